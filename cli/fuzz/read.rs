//! Reads any bytes under any options. Nothing may panic, reach the terminal raw, or differ from how it was written,
//! and the rows that are kept and those that are dropped must be lines of the file.
#![no_main]

use lcis_cli::cell::dialect::Delimiter;
use lcis_cli::cell::numeral::{Decimal, plain_spelling};
use lcis_cli::cell::time::{self, DateOrder};
use lcis_cli::columns::{Request, Role, Selector};
use lcis_cli::escape::is_unsafe;
use lcis_cli::number::Number;
use lcis_cli::options::Options;
use lcis_cli::read::Reading;
use lcis_cli::series::{Notation, Series};
use lcis_cli::write::explain;
use lcis_cli::write::print::{Printer, Rows};
use lcis_testkit::dice::Dice;

/// The parts that files are made of. From raw bytes alone, the fuzzer would seldom reach a table.
#[rustfmt::skip]
const PIECES: [&str; 58] = [
    "\n", "\n", "\n", "\r\n", "\r", ",", ",", ";", "\t", "|", " ", " ", "  ", "\"", "'", "#", "%", "[", "]", "(", "=",
    "0", "1", "2", "500", "-", ".", "e", "1.5", "1,500", "9007199254740993", "2024", "2024-03-01", "10:00", "Mar",
    "NA", "price", "Date", "Total", "x", "$", "\u{2212}", "\u{A0}", "\u{1B}", "---", "sep=", "[1] ", "\u{FEFF}",
    "\\", "/", ":", "1/2/2024", "1/31/24", "31.01.2024", " PM", "T", "+01:00", "Z",
];

const OPENINGS: [&[u8]; 7] = [
    b"",
    b"\xFF\xFE",
    b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0",
    b"\x93NUMPY\x01\0\x40\0{'fortran_order': False, 'descr': '<i2', 'shape': (",
    b"\x93NUMPY\x01\0\x40\0{'fortran_order': True, 'shape': (2,), 'descr': '<M8[",
    b"\x93NUMPY\x01\0\x50\0{'fortran_order': False, 'shape': (2,), 'descr': [('price', ",
    b"a|price\n\x83||",
];

const OPTION_BYTES: usize = 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choices, rest)) = bytes.split_at_checked(OPTION_BYTES) else { return };
    let mut dice = Dice::from_bytes(choices);
    let file: Vec<u8> = if dice.one_in(4) {
        [dice.pick(&OPENINGS), rest].concat()
    } else {
        rest.iter().flat_map(|&byte| PIECES[usize::from(byte) % PIECES.len()].bytes()).collect()
    };
    check_bare_stream(&file);
    let (mut reading, options) = (Reading::default(), options(&mut dice));
    match reading.read(&file[..], &options) {
        Ok(()) => check_reading(&reading, &file),
        Err(error) => check_message(&error.in_file("file")),
    }
    let mut explained = Vec::new();
    explain::write(&mut explained, "file", &reading, &options).unwrap();
    check_message(str::from_utf8(&explained).unwrap());
});

fn options(dice: &mut Dice) -> Options {
    let request = |(role, odds): (Role, usize)| {
        let selector = match dice.below(odds) {
            0 => Selector::Name("price".into()),
            position @ 1..=3 => Selector::Position(position),
            _ => return None,
        };
        Some(Request { role, selector, is_shared: false })
    };
    let odds = [(Role::Value, 6), (Role::X, 30), (Role::Weight, 60), (Role::Group, 30)];
    let mut requests: Vec<Request> = odds.into_iter().filter_map(request).collect();
    if let [Request { role: Role::Value, is_shared, .. }] = &mut requests[..] {
        *is_shared = dice.one_in(2);
    }
    let delimiters = [Delimiter::COMMA, Delimiter::BAR, Delimiter::Space, Delimiter::Gap, Delimiter::None];
    Options {
        text: dice.one_in(6) && requests.first().is_none_or(|first| first.role == Role::Value),
        requests,
        delimiter: delimiters.get(dice.below(15)).copied(),
        quote: dice.pick(&[None, None, None, Some(None), Some(Some(b'"')), Some(Some(b'\''))]),
        comments: dice.one_in(8).then(Vec::new),
        decimal: dice.pick(&[None, None, Some(Decimal::Point), Some(Decimal::Comma)]),
        dates: DateOrder::ALL.get(dice.below(6)).copied(),
        skip: dice.one_in(8).into(),
        header: [0, 1, 2].get(dice.below(12)).copied(),
        max_rows: [0, 1, 3].get(dice.below(20)).copied(),
        missing: Vec::from_iter(dice.one_in(8).then(|| "1,500".into())),
        all_rows: dice.one_in(8),
        locates_rows: true,
        encoding: None,
    }
}

/// Integers and white space are one stream, whatever else they look like.
fn check_bare_stream(file: &[u8]) {
    let text = String::from_utf8_lossy(file);
    let parse = |word: &str| word.parse().map(Number::Integer);
    if let Ok(expected) = text.split_ascii_whitespace().map(parse).collect::<Result<Vec<_>, _>>() {
        let mut reading = Reading::default();
        reading.read(file, &Options::default()).unwrap();
        assert_eq!(reading.values().numbers.iter().collect::<Vec<_>>(), expected);
    }
}

fn check_reading(reading: &Reading, file: &[u8]) {
    reading.warnings.iter().for_each(|warning| check_message(warning));
    for series in &reading.series {
        assert!(series.len() == reading.values().len() && series.gaps.rows().eq(reading.values().gaps.rows()));
        check_series(series);
    }
    let Ok(printer) = Printer::new(reading) else { return };
    assert_eq!(reading.row_lines.len(), reading.values().row_count());
    let chain = Vec::from_iter((0..reading.values().len()).step_by(2));
    for rows in [Rows::Kept, Rows::Dropped] {
        let mut printed = Vec::new();
        printer.print(&mut printed, file, rows, &chain).unwrap();
        let mut bytes = file.iter();
        assert!(printed.iter().all(|byte| bytes.any(|other| other == byte)) || file.starts_with(b"\x1F\x8B"));
    }
}

fn check_series(series: &Series) {
    let written = series.spell(&Vec::from_iter(0..series.len()));
    for (text, number) in written.iter().zip(series.numbers.iter()) {
        match series.notation {
            Notation::Numerals(decimal) => {
                let plain = plain_spelling(text, decimal).unwrap();
                assert_eq!(plain.parse(), Ok(number.approximate()), "{text}");
            }
            Notation::Times(order) => {
                let time = time::parse(text, order.unwrap_or(DateOrder::Dmy)).unwrap();
                assert_eq!((Number::Integer(time.nanoseconds), time.measure), (number, series.measure), "{text}");
            }
            _ => {}
        }
    }
}

fn check_message(message: &str) {
    assert!(!message.replace('\n', "").contains(is_unsafe), "{message:?}");
}
