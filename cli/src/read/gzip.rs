//! Unpacks gzip, and stops a small file that would unpack without end.

use std::io::{self, BufRead, Read, Take};

use flate2::bufread::MultiGzDecoder;

pub const SIGNATURE: &[u8] = b"\x1F\x8B";

/// Any file may unpack to this size.
const ALWAYS_ALLOWED: u64 = 128 << 20;
/// Past that, it may grow by this factor. Real tables grow 3 to 30 times, and gzip can reach 1,000.
const MAX_GROWTH: u64 = 100;

pub struct Unpacker<R> {
    /// `Take` is here to count the packed bytes.
    decoder: MultiGzDecoder<Take<R>>,
    unpacked: u64,
}

impl<R: BufRead> Unpacker<R> {
    pub fn new(packed: R) -> Self {
        Self { decoder: MultiGzDecoder::new(packed.take(u64::MAX)), unpacked: 0 }
    }
}

impl<R: BufRead> Read for Unpacker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged = |error| io::Error::other(format!("the gzip data is damaged or cut short: {error}"));
        let count = self.decoder.read(buffer).map_err(damaged)?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > ALWAYS_ALLOWED.max(packed.saturating_mul(MAX_GROWTH)) {
            return Err(io::Error::other(format!(
                "it unpacks past the limit, to over {} MiB and {MAX_GROWTH} times its size. \
                 If that is right, pipe it through `gzip -dc`.",
                ALWAYS_ALLOWED >> 20
            )));
        }
        Ok(count)
    }
}
