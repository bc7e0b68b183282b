//! Writes a random series in a random dialect, and reads it back.

use encoding_rs::WINDOWS_1252;
use lcis_testkit::dice::{Dice, each_seed};

use crate::support::{gzip, read};

struct Dialect {
    delimiter: &'static str,
    decimal: &'static str,
    thousands: &'static str,
    minus: &'static str,
    unit: [&'static str; 2],
    missing: &'static str,
    quotes_all: bool,
    /// The header of a first column of labels, and what comes before the number in each.
    labels: Option<[&'static str; 2]>,
    has_rival: bool,
    has_header: bool,
    title: &'static str,
}

impl Dialect {
    fn new(dice: &mut Dice) -> Self {
        let delimiter = dice.pick(&[",", ";", "\t", "|", ", ", "  "]);
        let is_spaced = delimiter == "  ";
        let (decimal, other_mark) = dice.pick(&[(".", ","), (",", ".")]);
        let labels = dice.pick(&[None, Some(["Date", "2024-03-"]), Some(["Name", "item"]), Some(["", ""])]);
        let has_rival = dice.one_in(2);
        let is_one_column = labels.is_none() && !has_rival;
        let has_header = has_rival || labels == Some(["", ""]) || dice.one_in(2);
        Self {
            delimiter,
            decimal,
            thousands: dice.pick(&["", "", other_mark, "\u{A0}", "'"]),
            minus: dice.pick(&["-", "-", "\u{2212}"]),
            unit: dice.pick(&[["", ""], ["", ""], ["$", ""], ["", "\u{A0}€"], ["", "%"]]),
            missing: dice.pick(&["NA", "NaN", "null", if is_spaced || is_one_column { "N/A" } else { "" }]),
            quotes_all: dice.one_in(4),
            labels,
            has_rival,
            has_header,
            title: if has_header { dice.pick(&["", "", "# gauge 4\n", "Closing prices of 2024\n\n"]) } else { "" },
        }
    }

    fn number(&self, cents: i64) -> String {
        let mut whole = (cents.abs() / 100).to_string();
        for position in (1..whole.len()).rev().skip(2).step_by(3) {
            whole.insert_str(position, self.thousands);
        }
        let (sign, [before, after]) = (if cents < 0 { self.minus } else { "" }, self.unit);
        format!("{sign}{before}{whole}{}{:02}{after}", self.decimal, cents.abs() % 100)
    }

    fn row(&self, label: Option<String>, value: &str, rival: &str) -> String {
        let cells = label.as_deref().into_iter().chain([value]).chain(self.has_rival.then_some(rival));
        let needs_quotes = |cell: &str| self.quotes_all || (self.delimiter.contains(',') && cell.contains(','));
        let quoted = |cell: &str| if needs_quotes(cell) { format!("\"{cell}\"") } else { cell.into() };
        cells.map(quoted).collect::<Vec<_>>().join(self.delimiter) + "\n"
    }

    fn text(&self, series: &[Option<i64>]) -> String {
        let mut text = String::from(self.title);
        if self.has_header {
            text += &self.row(self.labels.map(|[name, _]| name.into()), "Höhe", "Count");
        }
        for (row, cents) in series.iter().enumerate() {
            let value = cents.map_or(self.missing.into(), |cents| self.number(cents));
            let label = self.labels.map(|[_, start]| format!("{start}{}", row + 1));
            text += &self.row(label, &value, &(row * 37 % 11).to_string());
        }
        text
    }
}

/// Cents that rise, with gaps.
fn series(dice: &mut Dice) -> Vec<Option<i64>> {
    let greatest_step = dice.pick(&[300, 100_000, 100_000_000]);
    let mut cents = -(dice.below(3 * greatest_step) as i64);
    let next = |row: usize| {
        cents += 1 + dice.below(greatest_step) as i64;
        (row == 1 || !dice.one_in(8)).then_some(cents)
    };
    let mut series: Vec<Option<i64>> = (0..25).map(next).collect();
    series.truncate(3 + dice.below(23));
    series
}

fn save(text: &str, dice: &mut Dice) -> Vec<u8> {
    let text = format!("{}{}", text.trim_end_matches('\n'), dice.pick(&["", "\n", "\n\n\n"]));
    let text = text.replace('\n', dice.pick(&["\n", "\r\n", "\r"]));
    let marked = format!("\u{FEFF}{text}");
    let bytes = match dice.below(6) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => marked.into_bytes(),
        3 => WINDOWS_1252.encode(&text.replace('\u{2212}', "-")).0.into_owned(),
        _ => text.into_bytes(),
    };
    if dice.one_in(5) { gzip(&bytes) } else { bytes }
}

#[test]
fn a_series_in_any_dialect_reads_back() {
    each_seed(0..600, |dice| {
        let (dialect, mut series) = (Dialect::new(dice), series(dice));
        // With no header above it, a label with no value could as well be a title.
        if !dialect.has_header && series[0].is_none() {
            series.remove(0);
        }
        let text = dialect.text(&series);
        let file = save(&text, dice);
        let mut args = Vec::from_iter(dialect.has_rival.then_some("--column=höhe"));
        let mut run = read(&file, &args);
        // With no header, "1,25" could as well be two columns.
        if !dialect.has_header && run.stderr.contains("more than one way") {
            args.extend(["--decimal", dialect.decimal]);
            run = read(&file, &args);
        }

        let spell = |cents: i64| format!("{:.2}", cents as f64 / 100.0);
        let values: Vec<String> = series.iter().flatten().copied().map(spell).collect();
        let rows: Vec<usize> = (0..series.len()).filter(|&row| series[row].is_some()).collect();
        let is_right = run.status == Some(0) && run.values() == values.join(" ") && run.indices(0) == rows;
        assert!(is_right, "{text}{run:#?}");
    });
}
