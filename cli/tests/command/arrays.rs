//! NumPy's `.npy` files.

use crate::support::{Folder, read};

fn npy(descr: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

macro_rules! assert_reads_back {
    ($code:literal, $values:expr, $expected:literal) => {
        let little = npy(concat!("'<", $code, "'"), false, "(2,)", &$values.map(|value| value.to_le_bytes()).concat());
        let big = npy(concat!("'>", $code, "'"), false, "(2,)", &$values.map(|value| value.to_be_bytes()).concat());
        assert_eq!([read(little, &[]).values(), read(big, &[]).values()], [$expected; 2]);
    };
}

#[test]
fn every_type_in_both_byte_orders() {
    assert_reads_back!("i1", [i8::MIN, i8::MAX], "-128 127");
    assert_reads_back!("u1", [1, u8::MAX], "1 255");
    assert_reads_back!("i2", [i16::MIN, 258], "-32768 258");
    assert_reads_back!("u2", [258, u16::MAX], "258 65535");
    assert_reads_back!("i4", [i32::MIN, 258], "-2147483648 258");
    assert_reads_back!("u4", [258, u32::MAX], "258 4294967295");
    assert_reads_back!("i8", [i64::MIN, i64::MAX], "-9223372036854775808 9223372036854775807");
    assert_reads_back!("u8", [u64::MAX - 1, u64::MAX], "18446744073709551614 18446744073709551615");
    assert_reads_back!("f2", [0xC000u16, 0x3E00], "-2.0 1.5");
    assert_reads_back!("f4", [-2.0f32, 0.1], "-2.0 0.10000000149011612");
    assert_reads_back!("f8", [0.1, f64::INFINITY], "0.1 1e+999");
    assert_reads_back!("M8[s]", [i64::MIN, 2], "2000000000");
}

#[test]
fn a_column_in_either_layout() {
    let by_rows = npy("'|u1'", false, "(3, 2)", &[9, 1, 8, 2, 7, 3]);
    let by_columns = npy("'|u1'", true, "(3, 2)", &[9, 8, 7, 1, 2, 3]);
    let from_python_2 = npy("'|u1'", false, "(3L, 2L)", &[9, 1, 8, 2, 7, 3]);
    for file in [by_rows, by_columns, from_python_2] {
        assert_eq!(read(&file, &["-c2"]).values(), "1 2 3");
        read(&file, &[]).assert_refused("it has 2 columns");
    }
}

#[test]
fn one_row_or_one_column_is_a_sequence() {
    for shape in ["(1, 3)", "(3, 1)"] {
        assert_eq!(read(npy("'|u1'", false, shape, &[1, 2, 3]), &[]).values(), "1 2 3");
    }
}

#[test]
fn a_field_by_its_name() {
    let file = npy("[('open', '|u1'), ('close', '>u2')]", false, "(2,)", &[9, 0, 1, 8, 1, 0]);
    assert_eq!(read(file, &["-c", "Close"]).values(), "1 256");
}

#[test]
fn nan_is_missing() {
    let run = read(npy("'<f8'", false, "(3,)", &[1.0, f64::NAN, 2.0].map(f64::to_le_bytes).concat()), &[]);
    assert_eq!(run.indices(0), [0, 2]);
    assert!(run.stderr.contains("skipped 1 missing value"));
}

#[test]
fn singles_compare_exactly_with_text() {
    let singles = npy("'<f4'", false, "(2,)", &[0.1, 0.5].map(f32::to_le_bytes).concat());
    let run = Folder::new().with("a", "0.1 0.5").with("b", singles).run_line("--format json a b");
    assert_eq!(run.values(), "0.5");
    assert!(run.stderr.contains("narrower than doubles"));
}

#[test]
fn refusals() {
    read(npy("'|u1'", false, "(2, 2, 2)", &[0; 8]), &[]).assert_refused("3 dimensions");
    read(npy("'<c8'", false, "(1,)", &[0; 8]), &[]).assert_refused("complex");
    read(npy("'|O'", false, "(1,)", &[0; 8]), &[]).assert_refused("Python objects");
    read(npy("'<i8'", false, "(1000000000000,)", &[0; 8]), &[]).assert_refused("cut short");
    read(npy("'<i8'", false, "(99999999999, 99999999999)", &[]), &[]).assert_refused("impossibly large");
    read(npy(&"[".repeat(5000), false, "(1,)", &[]), &[]).assert_refused("nested too deeply");
    read(b"\x93NUMPY\x02\x00\xFF\xFF\xFF\xFF", &[]).assert_refused("over the limit");
}

#[test]
fn fields_with_titles_odd_names_and_odd_neighbours() {
    let descr = r"[(('Height', 'h'), '|u1'), ('s', '<U1'), ('', '|V1'), ('n', [('a', '|u1', (2,))]), ('vol (5L)', '|u1'), ('it\'s', '|u1')]";
    let file = npy(descr, false, "(1,)", &[1, 0, 0, 0, 0, 0, 0, 0, 2, 3]);
    for (name, value) in [("h", "1"), ("height", "1"), ("vol (5L)", "2"), ("it's", "3")] {
        assert_eq!(read(&file, &["-c", name]).values(), value);
    }
    read(&file, &["-c", "n"]).assert_refused("more than one number");

    let mut latin_1 = npy("[('t?', '|u1'), ('x', '|u1')]", false, "(1,)", &[7, 8]);
    *latin_1.iter_mut().rfind(|byte| **byte == b'?').unwrap() = 0xE9;
    assert_eq!(read(latin_1, &["-c", "t\u{E9}"]).values(), "7");
}

#[test]
fn times_in_any_unit_are_shown_as_times() {
    let times = |descr: &str, ticks: i64| npy(descr, false, "(1,)", &ticks.to_le_bytes());
    let shown = [
        ("'<M8[15m]'", 5, "1970-01-01T01:15:00"),
        ("'<M8[M]'", -1, "1969-12-01"),
        ("'<M8[Y]'", 54, "2024-01-01"),
        ("'<m8[ms]'", -90_000_500, "-25:00:00.5"),
        ("'<m8[Y]'", 2, "24 months"),
    ];
    for (descr, ticks, text) in shown {
        assert!(Folder::new().with("a", times(descr, ticks)).run_line("a").output().contains(&format!("\n{text} ")));
    }
    let folder = Folder::new().with("month", times("'<M8[M]'", 1)).with("days", times("'<m8[D]'", 31));
    let folder = folder.with("text", "day\n1970-02-01\n");
    assert_eq!(folder.run_line("--length month text").output(), "length: 1\n");
    folder.run_line("month days").assert_refused("do not compare");
    read(times("'<M8[Y]'", i64::MAX), &[]).assert_refused("out of range");
}

#[test]
fn a_sentinel_is_rounded_as_the_array_rounded_it() {
    let halves = npy("'<f2'", false, "(3,)", &[0xD640u16, 0x3C00, 0x7C00].map(u16::to_le_bytes).concat());
    assert_eq!(read(halves, &["--missing=-99.99", "--missing=1e20"]).indices(0), [1, 2]);
}

#[test]
fn a_single_row_has_columns_if_one_is_asked_for() {
    let folder = Folder::new().with("row", npy("'|u1'", false, "(1, 3)", &[1, 2, 3])).with("list", "1 2 3");
    assert_eq!(folder.run_line("--format json -c 2 row list").values(), "2");
    assert_eq!(folder.run_line("--format json -c 1 row list").values(), "1");
    assert_eq!(folder.run_line("--format json -c 1 -c 1 row list").values(), "1 2 3");
}

#[test]
fn several_columns_and_the_first_rows_in_either_layout() {
    let by_rows = npy("'|u1'", false, "(3, 3)", &[3, 0, 30, 1, 0, 10, 2, 0, 20]);
    let by_columns = npy("'|u1'", true, "(3, 3)", &[3, 1, 2, 0, 0, 0, 30, 10, 20]);
    for file in [by_rows, by_columns] {
        assert_eq!(read(&file, &["-c3", "--x=1", "--weight=3"]).values(), "10 20 30");
        assert_eq!(read(&file, &["-c3", "--x=1", "--max-rows=2"]).values(), "10 30");
    }
}
