//! Tells the encoding. UTF-16 and a named encoding are converted as they are read. Other bytes are left alone until a
//! cell is needed, since delimiters and digits are the same in UTF-8 and in every Windows code page.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::read::{Input, buffered};

/// A header is too short to tell its code page for sure, so `--column` tries each of these.
const CODE_PAGES: [&str; 13] = [
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "macintosh",
    "shift_jis",
    "gbk",
    "euc-kr",
    "big5",
];

/// Guessing is slow, and gains little from more text than this.
const MOST_BYTES_FOR_GUESS: usize = 1 << 14;

/// Drops a byte-order mark, and converts to UTF-8 if the encoding is known to be another.
pub fn transcode<'a>(input: Input<'a>, start: &[u8], named: Option<&'static Encoding>) -> Input<'a> {
    let encoding = named.or_else(|| unmarked_utf16(start));
    buffered(DecodeReaderBytesBuilder::new().encoding(encoding).utf8_passthru(true).strip_bom(true).build(input))
}

/// In UTF-16, every other byte of digits and Latin letters is zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let is_text = |byte: u8| byte >= b' ' || byte.is_ascii_whitespace();
    let mostly_latin = |low: usize, high: usize| {
        let units = start.chunks_exact(2);
        4 * units.filter(|unit| unit[high] == 0 && is_text(unit[low])).count() > 3 * (start.len() / 2)
    };
    if Encoding::for_bom(start).is_some() {
        None
    } else if mostly_latin(0, 1) {
        Some(UTF_16LE)
    } else {
        mostly_latin(1, 0).then_some(UTF_16BE)
    }
}

/// How to read the cells that are not UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Charset {
    pub code_page: &'static Encoding,
    /// Then no cell is UTF-8, though a short one may look it.
    is_legacy: bool,
}

impl Charset {
    pub fn guess(sample: &[u8]) -> Self {
        // An error with no length is a character that the sample's end cut in two.
        let is_legacy = str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
        if !is_legacy {
            return Self { code_page: WINDOWS_1252, is_legacy };
        }
        let ascii = Encoding::ascii_valid_up_to(sample);
        let telling = &sample[ascii.saturating_sub(16)..];
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&telling[..telling.len().min(MOST_BYTES_FOR_GUESS)], false);
        Self { code_page: detector.guess(None, Utf8Detection::Deny), is_legacy }
    }

    /// Whether decoding these bytes rests on the guess.
    pub fn is_guessing(self, bytes: &[u8]) -> bool {
        !bytes.is_ascii() && (self.is_legacy || str::from_utf8(bytes).is_err())
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        if self.is_guessing(bytes) {
            self.code_page.decode_without_bom_handling(bytes).0
        } else {
            String::from_utf8_lossy(bytes)
        }
    }

    /// The other texts that the bytes may stand for.
    pub fn other_readings(self, bytes: &[u8]) -> Vec<String> {
        if !self.is_guessing(bytes) {
            return Vec::new();
        }
        let code_pages = CODE_PAGES.iter().filter_map(|label| Encoding::for_label(label.as_bytes()));
        let readings = code_pages.map(|code_page| code_page.decode_without_bom_handling(bytes).0.into_owned());
        readings.chain(str::from_utf8(bytes).map(String::from)).collect()
    }
}

/// Decodes a cell that may be a number. The no-break space and the currency signs are where Windows-1252 has them in
/// nearly all its kin, which is safer than a guess made from so few letters.
pub fn decode_numeral(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}
