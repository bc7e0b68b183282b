//! Tells the encoding.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::sample::SAMPLE_BYTES;
use crate::bytes::encoding::Charset;
use crate::cell::split;

/// Guessing is slow, and gains little from more text than this.
const MOST_BYTES_FOR_GUESS: usize = 1 << 14;

/// By a byte-order mark, or else by the zero that UTF-16 has in every other byte of digits and Latin letters.
pub fn unicode(start: &[u8]) -> Option<&'static Encoding> {
    let is_text = |byte: u8| byte >= b' ' || byte.is_ascii_whitespace();
    let mostly_latin = |low: usize, high: usize| {
        let units = start.chunks_exact(2);
        4 * units.filter(|unit| unit[high] == 0 && is_text(unit[low])).count() > 3 * (start.len() / 2)
    };
    if let Some((marked, _)) = Encoding::for_bom(start) {
        Some(marked)
    } else if mostly_latin(0, 1) {
        Some(UTF_16LE)
    } else {
        mostly_latin(1, 0).then_some(UTF_16BE)
    }
}

pub fn charset(sample: &[u8]) -> Charset {
    // An error with no length is a character that the sample's end cut in two.
    let is_legacy = str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
    if !is_legacy {
        return Charset { code_page: WINDOWS_1252, is_legacy };
    }
    let ascii = Encoding::ascii_valid_up_to(sample);
    let telling = &sample[ascii.saturating_sub(16)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&telling[..telling.len().min(MOST_BYTES_FOR_GUESS)], false);
    Charset { code_page: detector.guess(None, Utf8Detection::Deny), is_legacy }
}

/// The second byte of an East Asian letter can be that of a bar. Such a file must be converted before it is split, and
/// shows itself by lines that have more alike numbers of bars once it is.
pub fn hiding_bars(sample: &[u8], charset: Charset) -> Option<&'static Encoding> {
    if !charset.is_legacy || !sample.windows(2).any(|pair| !pair[0].is_ascii() && pair[1] == b'|') {
        return None;
    }
    // The sample's end may cut a letter in two.
    let sample = &sample
        [..memchr::memrchr2(b'\n', b'\r', sample).filter(|_| sample.len() == SAMPLE_BYTES).unwrap_or(sample.len())];
    let changes = |text: &[u8]| {
        let bars = split::lines(text).map(|line| memchr::memchr_iter(b'|', line).count());
        Vec::from_iter(bars.filter(|&count| count > 0)).chunk_by(usize::eq).count()
    };
    let evens_out = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        text.is_some_and(|text| (1..changes(sample)).contains(&changes(text.as_bytes())))
    };
    [charset.code_page, SHIFT_JIS, GBK, BIG5].into_iter().find(evens_out)
}
