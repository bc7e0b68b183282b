//! Plays the cases in `tests/cases`, each of which is a small text file and what the command must make of it.
//!
//! ```text
//! === a title
//! --- give ARGUMENT        one argument, if it needs any
//! the file's lines, with \t, \r and \xNN for bytes that are hard to see
//! --- values 1 2.5 3       as in the JSON; the series all rise, so that the answer shows every value
//! --- rows 0 2 3           their indices, unless they are 0, 1, 2 and so on
//! --- says TEXT            a part of standard error, which must otherwise be empty
//! --- refused TEXT         the same, with exit status 1
//! ```

use std::fs;

use crate::support;

#[derive(Default)]
struct Case<'a> {
    title: &'a str,
    args: Vec<&'a str>,
    content: Vec<u8>,
    values: Option<&'a str>,
    rows: Option<Vec<usize>>,
    messages: Vec<&'a str>,
}

impl<'a> Case<'a> {
    fn parse(text: &'a str) -> Self {
        let mut lines = text.trim_end().lines();
        let mut case = Self { title: lines.next().unwrap(), ..Self::default() };
        for line in lines {
            match line.strip_prefix("--- ").map(|rest| rest.split_once(' ').unwrap_or((rest, ""))) {
                Some(("give", argument)) => case.args.push(argument),
                Some(("values", values)) => case.values = Some(values),
                Some(("rows", rows)) => case.rows = Some(rows.split(' ').map(|row| row.parse().unwrap()).collect()),
                Some(("says" | "refused", message)) => case.messages.push(message),
                _ => case.content.extend(unescape(line).into_iter().chain(*b"\n")),
            }
        }
        assert!(case.values.is_some() || !case.messages.is_empty(), "{} expects nothing", case.title);
        case
    }

    /// What happened, if it was not what should.
    fn fault(&self) -> Option<String> {
        let run = support::read(&self.content, &self.args);
        let says_all = self.messages.iter().all(|message| run.stderr.contains(message));
        let is_result_right = match self.values {
            None => run.status == Some(1) && run.stdout.is_empty(),
            Some(values) => {
                let rows = || self.rows.clone().unwrap_or_else(|| (0..run.indices(0).len()).collect());
                run.status == Some(0) && run.values() == values && run.indices(0) == rows()
            }
        };
        let is_right = is_result_right && says_all && run.stderr.is_empty() == self.messages.is_empty();
        if !is_right {
            return Some(format!("=== {}\n{}{}", self.title, run.stdout, run.stderr));
        }
        // The options that `--explain` prints must give the same reading.
        self.values?;
        let options = support::explained_options(&self.content, &self.args);
        let fixed = support::read(&self.content, &Vec::from_iter(options.iter().map(String::as_str)));
        (fixed.stdout != run.stdout).then(|| format!("=== {}\n{}\n{fixed:#?}", self.title, options.join(" ")))
    }
}

fn unescape(line: &str) -> Vec<u8> {
    let line = line.replace("\\t", "\t").replace("\\r", "\r");
    let mut parts = line.split("\\x");
    let mut bytes = Vec::from(parts.next().unwrap());
    for part in parts {
        bytes.push(u8::from_str_radix(&part[..2], 16).unwrap());
        bytes.extend(part[2..].bytes());
    }
    bytes
}

fn play(name: &str) {
    let text = fs::read_to_string(format!("{}/tests/cases/{name}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cases: Vec<Case> = text.split("\n=== ").skip(1).map(Case::parse).collect();
    assert!(!cases.is_empty());
    let faults: Vec<String> = cases.iter().filter_map(Case::fault).collect();
    assert!(faults.is_empty(), "{} of {} cases failed:\n{}", faults.len(), cases.len(), faults.join("\n"));
}

#[test]
fn lists() {
    play("lists");
}

#[test]
fn numerals() {
    play("numerals");
}

#[test]
fn tables() {
    play("tables");
}

#[test]
fn programs() {
    play("programs");
}

#[test]
fn markets() {
    play("markets");
}

#[test]
fn science() {
    play("science");
}

#[test]
fn words() {
    play("words");
}

#[test]
fn signs() {
    play("signs");
}

#[test]
fn headings() {
    play("headings");
}

#[test]
fn times() {
    play("times");
}
