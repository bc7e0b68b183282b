//! Reads one series from a file of any kind, in one pass. The kind is told from the content, never from the name.

mod binary;
mod column;
mod foreign;
mod gzip;
mod npy;
mod sentinel;
mod text;
mod wav;

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::Encoding;

pub use self::column::{Request, Selector};
pub use self::text::{Decimal, Delimiter, plain_spelling};
use crate::error::{Error, Result};
use crate::escape::count_of;
use crate::number::Number;
use crate::series::Series;

/// What the user has said about a file. Whatever is `None` is detected.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub column: Option<Request>,
    pub text: bool,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub encoding: Option<&'static Encoding>,
    pub skip: u64,
    /// More words and numbers that stand for a missing value.
    pub missing: Vec<String>,
}

impl Options {
    fn missing_numbers(&self) -> Vec<Number> {
        let parse = |word: &String| [Decimal::Point, Decimal::Comma].iter().find_map(|&mark| text::parse(word, mark));
        self.missing.iter().filter_map(parse).collect()
    }
}

type Input<'a> = Box<dyn BufRead + 'a>;

/// Enough to hold every signature, of which tar's is the furthest in, and to tell UTF-16 from binary data.
const SIGNATURE_BYTES: usize = 1024;

pub fn read<'a>(source: impl Read + 'a, options: &Options) -> Result<Series> {
    let (mut start, mut input) = peek(buffered(source), SIGNATURE_BYTES)?;
    if start.starts_with(gzip::SIGNATURE) {
        (start, input) = peek(buffered(gzip::Unpacker::new(input)), SIGNATURE_BYTES)?;
    }

    let is_npy = start.starts_with(npy::SIGNATURE);
    let is_wav = wav::has_signature(&start);
    let mut series = if options.text && (is_npy || is_wav) {
        return Err(Error::new("--text needs a text file, and this one is binary"));
    } else if is_npy {
        npy::read(input, options)?
    } else if is_wav {
        wav::read(input, options)?
    } else {
        foreign::refuse_binary(&start)?;
        text::read(input, &start, options)?
    };

    series.warnings.extend(sentinel::warning(&series.numbers));
    if series.gaps.count() > 0 {
        series.warnings.push(format!("skipped {}", count_of(series.gaps.count(), "missing value")));
    }
    if series.is_empty() {
        series.warnings.push("it holds no values, so its sequence is empty".into());
    }
    Ok(series)
}

fn buffered<'a>(source: impl Read + 'a) -> Input<'a> {
    Box::new(BufReader::with_capacity(1 << 16, source))
}

/// Returns up to `limit` bytes from the start of `input`, and an input that still has them. A pipe cannot seek.
fn peek(mut input: Input<'_>, limit: usize) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = Vec::new();
    input.by_ref().take(limit as u64).read_to_end(&mut start)?;
    let replay = Cursor::new(start.clone());
    // After its end, a terminal would wait for more.
    let whole: Input = if start.len() < limit { Box::new(replay) } else { Box::new(replay.chain(input)) };
    Ok((start, whole))
}
