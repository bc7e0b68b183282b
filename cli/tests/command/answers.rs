//! The answers against the oracle, and the options that shape them.

use lcis_testkit::dice::each_seed;
use lcis_testkit::{cases, oracle};

use crate::support::Folder;

const ORDERS: [&str; 4] = ["increasing", "non-decreasing", "decreasing", "non-increasing"];

fn three_files() -> Folder {
    Folder::new().with("a", "1 3 5 2 5 4 5").with("b", "1 2 5 3 5 4 5").with("c", "5 3 4 9")
}

#[test]
fn streams_of_numbers_give_the_oracles_answer() {
    each_seed(0..100, |dice| {
        let [a, b] = cases::pair(dice, 60);
        let mut stream = |values: &[i64]| -> String {
            values.iter().map(|value| format!("{value}{}", dice.pick(&[" ", "\t", "\n", "\r\n", " \n\n"]))).collect()
        };
        let folder = Folder::new().with("a", stream(&a)).with("b", stream(&b));
        let order = dice.below(ORDERS.len());
        let is_strict = oracle::Order::ALL[order].strict;
        let algorithm = dice.pick(&["auto", "quadratic", if is_strict { "duraj" } else { "auto" }]);
        let run = folder.run(&["--format=json", "--order", ORDERS[order], "--algorithm", algorithm, "a", "b"]);

        let order = oracle::Order::ALL[order];
        let length = oracle::length([&a, &b], order);
        assert_eq!(run.json()["length"], length);
        oracle::assert_chain([&a, &b], order, [&run.indices(0), &run.indices(1)], length);
    });
}

#[test]
fn one_file_or_three() {
    assert_eq!(three_files().run_line("--format json c").values(), "3 4 9");
    let run = three_files().run_line("--format json a b c");
    assert_eq!([0, 1, 2].map(|file| run.indices(file)), [[1, 5], [3, 5], [1, 2]]);
}

#[test]
fn matrix() {
    assert_eq!(three_files().run_line("--matrix a b c").output(), "file,a,b,c\na,4,4,2\nb,4,5,2\nc,2,2,3\n");
}

#[test]
fn length_and_its_minimum() {
    let folder = three_files();
    assert_eq!(folder.run_line("--length --threads 2 --memory-limit 100MB a b").output(), "length: 4\n");
    assert_eq!(folder.run_line("--length --format json a b").output(), "{\"length\": 4}\n");
    assert_eq!(folder.run_line("--min-length 5 a b").output(), "length: 0\n");
}

#[test]
fn the_memory_limit_is_kept() {
    let values: String = (0..50_000).map(|index| format!("{}\n", index * 7919 % 10_007)).collect();
    let reversed: String = values.lines().rev().map(|line| format!("{line}\n")).collect();
    Folder::new().with("a", values).with("b", reversed).run_line("--memory-limit 1000 a b").assert_refused("memory");
}

#[test]
fn a_column_for_all_files_or_for_each() {
    let folder = Folder::new().with("a", "x,y\n1,7\n2,8\n").with("b", "y,x\n7,2\n8,1\n").with("list", "7\n8\n");
    assert_eq!(folder.run_line("--format json -c y a b list").values(), "7 8");
    assert_eq!(folder.run_line("--format json -c 2 -c 1 a b").values(), "7 8");
    assert_eq!(folder.run_line("--format json -c x -c y a b").values(), "");
    folder.run_line("-c y list list").assert_refused("no file has a column");
}

#[test]
fn integers_and_doubles_compare_exactly() {
    let folder = Folder::new().with("integers", "2 9007199254740993").with("doubles", "2.0 9.007199254740992e15");
    assert_eq!(folder.run_line("--format json integers doubles").values(), "2");
}

#[test]
fn accents_compare_alike_however_they_are_stored() {
    let folder = Folder::new().with("a", "caf\u{E9}\n").with("b", "cafe\u{301}\n");
    assert_eq!(folder.run_line("--text --length a b").output(), "length: 1\n");
}

#[test]
fn bad_usage_exits_with_2() {
    let faults = [
        "",
        "--order up a",
        "-c 0 a",
        "-c 1 -c 1 a b c",
        "- -",
        "--plot a b",
        "--algorithm duraj a",
        "--algorithm duraj --order non-decreasing a b",
        "--matrix --format json a b",
        "--encoding none a",
        "--delimiter xy a",
    ];
    for args in faults {
        let run = three_files().run_line(args);
        assert!(run.status == Some(2) && run.stdout.is_empty() && !run.stderr.is_empty(), "{args}: {run:#?}");
    }
}

#[test]
fn files_that_cannot_be_opened_exit_with_1() {
    three_files().run_line("a absent").assert_refused("absent: ");
    three_files().run_line(".").assert_refused(".: ");
    three_files().run_line("--plot absent/picture.svg a").assert_refused("absent/picture.svg: ");
}

#[test]
fn help_has_examples() {
    assert!(Folder::new().run_line("--help").output().contains("Examples:\n  lcis a.txt b.txt"));
}
