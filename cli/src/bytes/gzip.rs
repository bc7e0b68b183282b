//! Unpacks gzip, and stops a small file that would unpack without end.

use std::io::{self, BufRead, Read, Take};

use flate2::bufread::GzDecoder;

use super::input::{Input, SIGNATURE_BYTES, buffered, peek};

const SIGNATURE: &[u8] = b"\x1F\x8B";

/// Any file may unpack to this size.
const ALWAYS_ALLOWED: u64 = 128 << 20;
/// Past that, it may grow by this factor. Real tables grow 3 to 30 times, and gzip can reach 1,000.
const MAX_GROWTH: u64 = 100;

/// Returns the first bytes of a file's content, and all of it, unpacked if it is gzip.
pub fn open<'a>(source: impl Read + 'a) -> io::Result<(Vec<u8>, Input<'a>)> {
    let (start, input) = peek(buffered(source), SIGNATURE_BYTES)?;
    if !start.starts_with(SIGNATURE) {
        return Ok((start, input));
    }
    let unpacker = Unpacker { member: Some(GzDecoder::new(input.take(u64::MAX))), unpacked: 0 };
    peek(buffered(unpacker), SIGNATURE_BYTES)
}

struct Unpacker<'a> {
    /// It is `None` after the last. `Take` is here to count the packed bytes.
    member: Option<GzDecoder<Take<Input<'a>>>>,
    unpacked: u64,
}

impl Read for Unpacker<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error| io::Error::other(format!("the gzip data is damaged or cut short: {error}"));
        while let Some(member) = &mut self.member {
            let count = member.read(buffer).map_err(damaged)?;
            if count > 0 || buffer.is_empty() {
                self.unpacked += count as u64;
                check_growth(u64::MAX - member.get_ref().limit(), self.unpacked)?;
                return Ok(count);
            }
            let has_more = pass_padding(member.get_mut())?;
            self.member = self.member.take().filter(|_| has_more).map(|done| GzDecoder::new(done.into_inner()));
        }
        Ok(0)
    }
}

/// Passes over the zeros with which tapes and some archivers fill a block. Returns whether anything follows.
fn pass_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let available = packed.fill_buf()?;
        match available.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!available.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}

fn check_growth(packed: u64, unpacked: u64) -> io::Result<()> {
    if unpacked > ALWAYS_ALLOWED.max(packed.saturating_mul(MAX_GROWTH)) {
        return Err(io::Error::other(format!(
            "it unpacks past the limit, to over {} MiB and {MAX_GROWTH} times its size. \
                 If that is right, pipe it through `gzip -dc`.",
            ALWAYS_ALLOWED >> 20
        )));
    }
    Ok(())
}
