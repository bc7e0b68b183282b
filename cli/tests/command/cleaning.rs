//! Chains of a table's rows, `--print` and `--explain`.

use std::fs::{self, File};

use lcis_testkit::dice::each_seed;
use serde_json::json;

use crate::support::{Folder, Run, gzip};

const HEADER: &str = "van,day,km,trust\n";

fn odometer() -> Folder {
    let rows = "B,3,5300,1\nA,1,100,1\nA,2,9150,1\nB,1,5000,1\nA,4,230,1\nA,3,180,1\nB,2,510,3\nA,5,,1\nB,4,5420,1\n";
    Folder::new().with("a", format!("{HEADER}{rows}"))
}

#[test]
fn the_rows_to_drop_follow_the_ties_and_the_weights() {
    let dropped = |more: &str| odometer().run_line(&format!("-c km --x day --group van --print dropped {more} a"));
    assert_eq!(dropped("").output(), format!("{HEADER}A,2,9150,1\nB,1,5000,1\n"));
    assert_eq!(dropped("--ties earliest").output(), format!("{HEADER}A,2,9150,1\nB,2,510,3\n"));
    assert_eq!(dropped("--ties earliest --weight trust").output(), dropped("").output());
    assert!(dropped("").stderr.contains("skipped 1 row with a missing value"));
}

#[test]
fn a_row_that_lacks_any_cell_is_kept() {
    let text = "g,x,v,w\na,1,5,1\n,2,0,1\na,NA,0,1\na,3,,1\na,4,0,\n,,,\na,5,0,1\na,6,6,1\n";
    let run = Folder::new().with("a", text).run_line("-c v --x x --group g --weight w --ties earliest --print kept a");
    assert_eq!(run.output(), text.replace("a,5,0,1\n", ""));
    assert!(run.stderr.contains("skipped 5 rows"));
}

#[test]
fn json_has_the_weight_and_each_groups_chain_in_turn() {
    let run = odometer().run_line("--x day --group van --weight trust --format json a");
    let values = [100, 180, 230, 510, 5300, 5420];
    assert_eq!(run.json(), json!({"length": 6, "weight": 8, "values": values, "indices": [[1, 5, 4, 6, 0, 8]]}));
    let run = odometer().run_line("-c km --weight trust --length --format json a");
    assert_eq!(run.json(), json!({"length": 4, "weight": 6}));
    assert_eq!(odometer().run_line("-c km --ties latest --min-length 5 a").output(), "length: 0\n");
}

#[test]
fn labels_that_are_numbers_rise_as_numbers_and_stay_apart() {
    let run = Folder::new().with("a", "g,v\n10,1\n7,2\n07,3\n9,4\n").run_line("-c v --group g --format json a");
    assert_eq!(run.values(), "3 2 4 1");
}

#[test]
fn words_may_be_the_values() {
    let folder = Folder::new().with("a", "t;name\n2,5;c\n0,5;a\n1,5;b\n3;a\n");
    assert_eq!(folder.run_line("--text -c name --x t --format json a").values(), r#""a" "b" "c""#);
}

#[test]
fn a_timetable_whose_hours_pass_24() {
    let header = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\r\n";
    let rows = "N1,23:50:00,23:50:00,A,9\r\nN1,,,B,10\r\nN1,0:05:00,0:05:00,C,11\r\nN1,24:10:00,24:10:00,D,12\r\n\
                N1,23:40:00,23:40:00,Z,2\r\nD7, 9:58:00, 9:58:00,A,1\r\nD7,10:00:00,10:00:00,B,2\r\nD7,10:00:00,10:01:00,C,3\r\n";
    let run = Folder::new().with("stop_times.txt", format!("\u{FEFF}{header}{rows}")).run_line(
        "-c arrival_time --x stop_sequence --group trip_id --order non-decreasing --print dropped stop_times.txt",
    );
    assert_eq!(run.output(), format!("\u{FEFF}{header}N1,0:05:00,0:05:00,C,11\r\n"));
}

#[test]
fn the_chain_is_as_heavy_as_the_best_of_all_subsets() {
    each_seed(0..100, |dice| {
        let count = 1 + dice.below(9);
        let rows: Vec<[usize; 4]> = (0..count).map(|_| [2, 5, 5, 4].map(|bound| dice.below(bound))).collect();
        let lines =
            rows.iter().map(|[group, x, value, weight]| format!("g{group},1/{}/2024,{value}:30,{weight}\n", 20 + x));
        let is_strict = dice.one_in(2);
        let order = if is_strict { "increasing" } else { "non-decreasing" };
        let folder = Folder::new().with("a", format!("g,x,v,w\n{}", String::from_iter(lines)));
        let run = folder.run_line(&format!("-c v --x x --group g --weight w --order {order} --format json a"));

        let precedes = |a: [usize; 4], b: [usize; 4]| {
            if is_strict { a[1] < b[1] && a[2] < b[2] } else { a[1] <= b[1] && a[2] <= b[2] }
        };
        let fit = |a: usize, b: usize| {
            a == b || rows[a][0] != rows[b][0] || precedes(rows[a], rows[b]) || precedes(rows[b], rows[a])
        };
        let weight_if_chain = |subset: Vec<usize>| {
            let is_chain = subset.iter().all(|&a| subset.iter().all(|&b| fit(a, b)));
            is_chain.then(|| subset.iter().map(|&row| rows[row][3]).sum::<usize>())
        };
        let subsets = (0..1usize << count).map(|bits| (0..count).filter(|row| bits >> row & 1 == 1).collect());
        let best = subsets.filter_map(weight_if_chain).max();
        assert_eq!(weight_if_chain(run.indices(0)), best);
        assert_eq!(run.json()["weight"], best.unwrap());
    });
}

#[test]
fn rows_are_printed_byte_for_byte() {
    let text = |row: &str| format!("\u{FEFF}sep=;\r\nn;\u{10D}\u{A0A}\r1;\"a\r\nb\"\n{row} 3 ; c");
    let encoders: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            text.chars().skip(1).map(|character| if character.is_ascii() { character as u8 } else { 0xE9 }).collect()
        },
    ];
    for encode in encoders {
        let file = encode(&text("2;x\r\n0;y\r\n\n# note\n"));
        let folder = Folder::new().with("plain", &file).with("packed", gzip(&file));
        for name in ["plain", "packed", "-"] {
            let input = File::open(folder.0.path().join("packed")).unwrap();
            let output = folder.command(&["--print=kept", name]).stdin(input).output().unwrap();
            assert_eq!(output.stdout, encode(&text("2;x\r\n")), "{:?}", String::from_utf8_lossy(&output.stderr));
        }
    }
}

#[test]
fn half_a_unit_at_the_end_of_utf_16_is_printed_too() {
    let file = b"\xFF\xFEa\0\r\0b";
    assert_eq!(Folder::new().with("a", file).command(&["--text", "--print=kept", "a"]).output().unwrap().stdout, file);
}

#[test]
fn a_list_is_printed_only_if_its_values_have_lines_of_their_own() {
    let folder = Folder::new().with("lines", "1\n9\n2\n3\n").with("line", "1 9 2 3").with("empty", HEADER);
    assert_eq!(folder.run_line("--print dropped lines").output(), "9\n");
    assert_eq!(folder.run_line("-c km --x day --print kept empty").output(), HEADER);
    folder.run_line("--print dropped line").assert_refused("one value on each line");
}

#[test]
fn the_picture_shows_the_dropped_values() {
    let folder = odometer();
    folder.run_line("-c km --x day --group van --plot out.svg a").output();
    let svg = fs::read_to_string(folder.0.path().join("out.svg")).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let dots = |class: &str| {
        let path = document.descendants().find(|node| node.attribute("class") == Some(class)).unwrap();
        path.attribute("d").unwrap().matches('M').count()
    };
    assert_eq!([dots("marks"), dots("dropped")], [6, 2]);
}

#[test]
fn explain_shows_the_options_the_columns_and_the_first_values() {
    let folder = Folder::new().with("a", "Prices\n\nTag;Preis\n13.01.2024;\n14.01.2024;1.500,5\n");
    let expected = "a: a table
options: --encoding utf-8 --skip 2 --header 1 --delimiter ';' --quote '\"' --comment '#' --dates dmy --decimal , \
--column 2 --x 1
columns:
   1  Tag    \"13.01.2024\"
   2  Preis  \"1.500,5\"
values: 1 in 2 rows, read as numbers
  line  index   value           x
     5      1  1500.5  2024-01-14
";
    assert_eq!(folder.run_line("--explain --x tag a").output(), expected);
}

#[test]
fn explain_shows_what_it_can_of_a_file_that_cannot_be_read() {
    assert!(odometer().run_line("--explain a").output().contains("   3  km"));
    let Run { status, stdout, stderr } = odometer().run_line("--explain -c van a");
    assert!(status == Some(1) && stdout.contains("--header 1") && stderr.contains("a:2: \"B\""));
    let run = Folder::new().with("a", "v,x\nNA\n").run_line("--explain --x x a");
    assert!(run.status == Some(1) && run.stderr.contains("no table is found"));
}

#[test]
fn refusals() {
    odometer().run_line("-c km --x hour a").assert_refused("Choose one with --x NAME");
    odometer().run_line("-c km --weight van a").assert_refused("a:2: \"B\" in column 1 (van) is not a number");
    let unlike = Folder::new().with("dates", "t\n2024-03-01\n").with("clock", "t\n9:58\n").with("numbers", "1");
    unlike.run_line("dates clock").assert_refused("do not compare");
    unlike.run_line("numbers clock").assert_refused("do not compare");
    let faults = ["--x 1 a a", "--print kept a a", "--print kept --format csv a", "--text --x 1 a", "--quote ab a"];
    for args in faults {
        assert_eq!(odometer().run_line(args).status, Some(2), "{args}");
    }
}
