//! The table, CSV, JSON and the picture.

use std::fs;

use crate::support::Folder;

/// In rising order.
const WORDS: [&str; 6] = ["\u{1B}[2J", "+1", "</text><script>&", "=SUM(A1)", "@a;=1", "say \"\\\"\u{202E}"];

fn prices() -> Folder {
    Folder::new().with("a", "Tag;Preis\nMo;NA\nDi;7,50\nMi;1.500\n").with("b", "7.5 1500")
}

fn words() -> Folder {
    Folder::new().with("words", WORDS.join("\n"))
}

fn picture(folder: &Folder, args: &str) -> String {
    folder.run_line(&format!("--plot out.svg {args}")).output();
    fs::read_to_string(folder.0.path().join("out.svg")).unwrap()
}

fn marks_in_panels(svg: &str) -> Vec<usize> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths = document.descendants().filter(|node| node.attribute("class") == Some("marks"));
    paths.map(|path| path.attribute("d").unwrap().matches('M').count()).collect()
}

#[test]
fn values_are_as_they_were_written() {
    let table =
        "length: 2\nvalue  index in a  index in b\n 7,50           1           0\n1.500           2           1\n";
    assert_eq!(prices().run_line("a b").output(), table);
    assert_eq!(prices().run_line("--format csv a b").output(), "value,a,b\n\"7,50\",1,0\n1.500,2,1\n");
    let json = "{\"length\": 2, \"values\": [7.50, 1500], \"indices\": [[1, 2], [0, 1]]}\n";
    assert_eq!(prices().run_line("--format json a b").output(), json);
}

#[test]
fn only_the_table_is_abridged() {
    let folder = Folder::new().with("a", (0..1000).map(|value| format!("{value}\n")).collect::<String>());
    let table = folder.run_line("a");
    assert!(table.output().contains("(980 more)") && table.output().ends_with(" 999\n"));
    assert_eq!(table.output().lines().count(), 23);
    assert_eq!(folder.run_line("--format csv a").output().lines().count(), 1001);
}

#[test]
fn words_cannot_drive_a_terminal() {
    for args in ["--text", "--text --format=csv", "--text --format=json", "numbers"] {
        let run = words().with("numbers", format!("1\n2\n{}", WORDS[0])).run_line(&format!("{args} words"));
        let said = run.stdout + &run.stderr;
        assert!(said.contains("[2J") && !said.contains(['\u{1B}', '\u{202E}']), "{said:?}");
    }
}

#[test]
fn words_come_back_from_json() {
    assert_eq!(words().run_line("--text --format json words").json()["values"], serde_json::json!(WORDS));
}

#[test]
fn words_and_names_are_no_formulas() {
    let run = words().with("=name", WORDS.join("\n")).run_line("--text --format csv words =name");
    let mut reader = csv::Reader::from_reader(run.output().as_bytes());
    assert_eq!(&reader.headers().unwrap()[2], "'=name");
    let cells: Vec<String> = reader.records().map(|record| record.unwrap()[0].into()).collect();
    assert_eq!(cells[1..5], ["'+1", "</text><script>&", "'=SUM(A1)", "'@a;=1"]);
}

#[test]
fn words_and_names_stay_text_in_the_picture() {
    let svg = picture(&words().with("R&D", WORDS.join("\n")), "--text words R&D");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let has_text =
        |start: &str| document.descendants().any(|node| node.text().is_some_and(|text| text.starts_with(start)));
    assert!(has_text("R&D") && has_text("</text><sc"), "{svg}");
}

#[test]
fn the_picture_marks_the_subsequence_in_each_series() {
    assert_eq!(marks_in_panels(&picture(&prices(), "a b")), [2, 2]);
    assert_eq!(marks_in_panels(&picture(&prices().with("empty", ""), "a empty")), [0, 0]);
}

#[test]
fn a_million_values_make_a_small_picture() {
    let noisy_rise: String = (0..1_000_000u64).map(|index| format!("{}\n", index + index * index % 99_991)).collect();
    let svg = picture(&Folder::new().with("a", noisy_rise), "a");
    assert!(svg.len() < 100_000 && marks_in_panels(&svg)[0] > 100);
}
