//! A stream of bytes that may be a pipe, and so cannot seek.

use std::io::{self, BufRead, BufReader, Cursor, Read};

pub type Input<'a> = Box<dyn BufRead + 'a>;

pub const BLOCK_BYTES: usize = 1 << 16;
/// Enough to hold every signature, of which tar's is the furthest in, and to tell UTF-16 from binary data.
pub const SIGNATURE_BYTES: usize = 1024;

pub fn buffered<'a>(source: impl Read + 'a) -> Input<'a> {
    Box::new(BufReader::with_capacity(BLOCK_BYTES, source))
}

/// Returns up to `limit` bytes from the start of `input`, and an input that still has them.
pub fn peek(mut input: Input<'_>, limit: usize) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = Vec::new();
    input.by_ref().take(limit as u64).read_to_end(&mut start)?;
    let replay = Cursor::new(start.clone());
    // After its end, a terminal would wait for more.
    let whole: Input = if start.len() < limit { Box::new(replay) } else { Box::new(replay.chain(input)) };
    Ok((start, whole))
}

/// Passes over up to `count` bytes, and returns how many there were.
pub fn pass_over(input: &mut impl Read, count: u64) -> io::Result<u64> {
    io::copy(&mut input.take(count), &mut io::sink())
}
