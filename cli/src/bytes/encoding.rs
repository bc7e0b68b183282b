//! Encodings. UTF-16 and a named encoding are converted as they are read. Other bytes are left alone until a cell is
//! needed, since delimiters and digits are the same in UTF-8 and in every Windows code page.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::input::{Input, buffered};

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

/// Drops a byte-order mark, and converts to UTF-8.
pub fn transcode<'a>(input: Input<'a>, encoding: Option<&'static Encoding>) -> Input<'a> {
    buffered(DecodeReaderBytesBuilder::new().encoding(encoding).utf8_passthru(true).strip_bom(true).build(input))
}

/// How to read the cells that are not UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Charset {
    pub code_page: &'static Encoding,
    /// Then no cell is UTF-8, though a short one may look it.
    pub is_legacy: bool,
}

impl Charset {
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

    /// For a refusal that the guess may have caused.
    pub fn advice(self) -> String {
        format!("The file is not UTF-8, and is read as {}. If that is wrong, give --encoding.", self.code_page.name())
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

/// Joins accents to their letters. macOS stores them apart, and the two forms are the same word.
pub fn composed(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || is_nfc(word) { Cow::Borrowed(word) } else { Cow::Owned(word.nfc().collect()) }
}
