//! Reads any bytes under any options. Nothing may panic, reach the terminal raw, or differ from how it was written.
#![no_main]

use lcis_cli::escape::is_unsafe;
use lcis_cli::number::Number;
use lcis_cli::read::{self, Decimal, Delimiter, Options, Request, Selector, plain_spelling};
use lcis_cli::series::{Notation, Series};
use lcis_testkit::dice::Dice;

/// The parts that files are made of. From raw bytes alone, the fuzzer would seldom reach a table.
#[rustfmt::skip]
const PIECES: [&str; 48] = [
    "\n", "\n", "\n", "\r\n", "\r", ",", ",", ";", "\t", "|", " ", " ", "  ", "\"", "'", "#", "%", "[", "]", "(", "=",
    "0", "1", "2", "500", "-", ".", "e", "1.5", "1,500", "9007199254740993", "2024", "2024-03-01", "10:00", "Mar",
    "NA", "price", "Date", "Total", "x", "$", "\u{2212}", "\u{A0}", "\u{1B}", "---", "sep=", "[1] ", "\u{FEFF}",
];

const OPENINGS: [&[u8]; 4] = [
    b"",
    b"\xFF\xFE",
    b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0",
    b"\x93NUMPY\x01\0\x40\0{'fortran_order': False, 'descr': '<i2', 'shape': (",
];

const OPTION_BYTES: usize = 8;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choices, rest)) = bytes.split_at_checked(OPTION_BYTES) else { return };
    let mut dice = Dice::from_bytes(choices);
    let file: Vec<u8> = if dice.one_in(4) {
        [dice.pick(&OPENINGS), rest].concat()
    } else {
        rest.iter().flat_map(|&byte| PIECES[usize::from(byte) % PIECES.len()].bytes()).collect()
    };
    check_bare_stream(&file);
    match read::read(&file[..], &options(&mut dice)) {
        Ok(series) => check_series(&series),
        Err(error) => check_message(&error.in_file("file")),
    }
});

fn options(dice: &mut Dice) -> Options {
    let selector = match dice.below(6) {
        0 => Some(Selector::Name("price".into())),
        position @ 1..=3 => Some(Selector::Position(position)),
        _ => None,
    };
    Options {
        column: selector.map(|selector| Request { selector, is_shared: dice.one_in(2) }),
        text: dice.one_in(6),
        delimiter: dice.pick(&[
            None,
            None,
            None,
            Some(Delimiter::COMMA),
            Some(Delimiter::Space),
            Some(Delimiter::None),
        ]),
        decimal: dice.pick(&[None, None, Some(Decimal::Point), Some(Decimal::Comma)]),
        skip: dice.one_in(8).into(),
        ..Options::default()
    }
}

/// Integers and white space are one stream, whatever else they look like.
fn check_bare_stream(file: &[u8]) {
    let text = String::from_utf8_lossy(file);
    let parse = |word: &str| word.parse().map(Number::Integer);
    if let Ok(expected) = text.split_ascii_whitespace().map(parse).collect::<Result<Vec<_>, _>>() {
        let series = read::read(file, &Options::default()).unwrap();
        assert_eq!(series.numbers.iter().collect::<Vec<_>>(), expected);
    }
}

fn check_series(series: &Series) {
    series.warnings.iter().for_each(|warning| check_message(warning));
    let written = series.spell(&Vec::from_iter(0..series.len()));
    if let Notation::Numerals(decimal) = series.notation {
        for (text, number) in written.iter().zip(series.numbers.iter()) {
            let plain = plain_spelling(text, decimal).unwrap();
            assert_eq!(plain.parse(), Ok(number.approximate()), "{text}");
        }
    }
}

fn check_message(message: &str) {
    assert!(!message.replace('\n', "").contains(is_unsafe), "{message:?}");
}
