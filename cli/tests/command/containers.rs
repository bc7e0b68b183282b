//! Gzip, standard input, other kinds of file, long files and the limits.

use std::fs::File;

use crate::support::{Folder, Run, gzip, read};

#[test]
fn gzip_of_several_members() {
    assert_eq!(read([gzip(b"price\n1\n"), gzip(b"2\n")].concat(), &[]).values(), "1 2");
}

#[test]
fn damaged_gzip() {
    let mut packed = gzip(b"1\n2\n3\n");
    read(&packed[..packed.len() - 1], &[]).assert_refused("damaged or cut short");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    read(packed, &[]).assert_refused("damaged or cut short");
}

#[test]
fn standard_input() {
    let folder = Folder::new().with("piped", gzip(b"1 2 3")).with("b", "1 3");
    let input = File::open(folder.0.path().join("piped")).unwrap();
    let run = Run::from(folder.command(&["--format=csv", "-", "b"]).stdin(input).output().unwrap());
    assert_eq!(run.output(), "value,stdin,b\n1,0,0\n3,2,1\n");
}

#[test]
fn other_kinds_are_named() {
    read(b"PK\x03\x04\x14\0[Content_Types].xml", &[]).assert_refused("workbook");
    read(b"PK\x03\x04\x14\0arr_0.npy", &[]).assert_refused(".npz");
    read(b"\xD0\xCF\x11\xE0\xA1\xB1", &[]).assert_refused("Save the sheet as CSV");
    read(b"PAR1\x15\x04\0", &[]).assert_refused("Parquet");
    read(b"fLaC\0\0\0\x22", &[]).assert_refused("ffmpeg");
    read([0; 100], &[]).assert_refused("binary data");
}

#[test]
fn a_list_may_be_one_line_of_any_length() {
    let count = 1_500_000;
    for delimiter in [" ", ","] {
        let line: String = (0..count).map(|index| format!("{index:012}{delimiter}")).collect();
        assert_eq!(read(line, &["--length"]).json()["length"], count);
    }
}

#[test]
fn rows_past_the_sample_are_checked_too() {
    let rows: String = (0..3000).map(|index| format!("x;{index};\n")).collect();
    let ending_in = |last: &str| read(format!("name;a;b\n{rows}{last}"), &[]);
    assert!(ending_in("x;3.000;\nx;3.000,5;\n").values().ends_with("2999 3000 3000.5"));
    ending_in("x;many;\n").assert_refused("file:3002: \"many\"");
    ending_in("x;3000;1\n").assert_refused("column 3 (b) holds numbers too");
}

#[test]
fn lines_are_counted_across_buffers() {
    for (end, row) in [("\n", "77"), ("\r\n", "777"), ("\r", "77"), ("\r\n", "a,7")] {
        let text = format!("{row}{end}").repeat(1_500_000) + &row.replace('7', "x");
        read(text, &[]).assert_refused("file:1500001:");
    }
}

#[test]
fn limits() {
    let rows = "a,1\n".repeat(2000);
    read("7".repeat(2 << 20), &[]).assert_refused("limit");
    read("x".repeat(5 << 20), &[]).assert_refused("limit");
    read(format!("{rows}b,{}", "7".repeat(2 << 20)), &[]).assert_refused("file:2001: a cell is longer than the limit");
    read(format!("{rows}{}", "x".repeat(17 << 20)), &[]).assert_refused("file:2001: the line is longer than the limit");
    read(format!("{rows}{}", ",".repeat(2 << 20)), &[]).assert_refused("file:2001: the row has more than the limit");

    let comment = gzip(format!("#{}\n", " ".repeat(1 << 20)).as_bytes());
    read([gzip(rows.as_bytes()), comment.repeat(200)].concat(), &[]).assert_refused("unpacks past the limit");
}

#[test]
fn gzip_may_be_padded_with_zeros_and_nothing_else() {
    assert_eq!(read([gzip(b"1\n2\n"), vec![0; 100_000]].concat(), &[]).values(), "1 2");
    read([gzip(b"1\n2\n"), b"\0\0more".into()].concat(), &[]).assert_refused("damaged");
}

#[test]
fn a_long_file_whose_letters_hide_bars() {
    // One of the two puts the sample's end inside a letter.
    for header in ["name|n\n", "names|n\n"] {
        let row = [&b"\x83|".repeat(2000)[..], b"|12\n"].concat();
        let run = read([header.as_bytes(), &row.repeat(1100)].concat(), &["-cn", "--order=non-decreasing", "--length"]);
        assert_eq!(run.json()["length"], 1100);
    }
}
