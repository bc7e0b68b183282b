//! Lines that end in LF, CR LF or CR, in bounded memory.

use std::io::{self, BufRead};

use crate::error::{Error, Result};
use crate::read::Input;

/// The limit on a row of a table. A list may have a line of any length, and is read in pieces of this size.
pub const MAX_LINE_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    /// The rest of a line.
    Last,
    /// The line goes on.
    Partial,
}

pub struct Lines<'a> {
    pub input: Input<'a>,
    /// The number of the line that the next byte is on, from 1.
    pub next_number: u64,
}

impl Lines<'_> {
    /// Appends the rest of the line to `buffer`, without its end, or stops once the buffer is over the limit.
    #[inline]
    pub fn append_piece(&mut self, buffer: &mut Vec<u8>) -> io::Result<Option<Piece>> {
        let mut piece = None;
        loop {
            let available = self.input.fill_buf()?;
            if available.is_empty() {
                return Ok(piece);
            }
            let Some(end) = memchr::memchr2(b'\n', b'\r', available) else {
                let count = available.len();
                buffer.extend_from_slice(available);
                self.input.consume(count);
                if buffer.len() > MAX_LINE_BYTES {
                    return Ok(Some(Piece::Partial));
                }
                piece = Some(Piece::Last);
                continue;
            };
            let is_carriage_return = available[end] == b'\r';
            buffer.extend_from_slice(&available[..end]);
            self.input.consume(end + 1);
            if is_carriage_return && self.input.fill_buf()?.first() == Some(&b'\n') {
                self.input.consume(1);
            }
            self.next_number += 1;
            return Ok(Some(Piece::Last));
        }
    }

    /// The fast way through a file: offers `take` each line where it lies in the input's buffer, with no copy.
    /// It stops before the first line that `take` declines, or that the buffer does not hold with its end.
    #[inline]
    pub fn take_buffered(&mut self, mut take: impl FnMut(&[u8]) -> bool) -> io::Result<()> {
        let available = self.input.fill_buf()?;
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', available) {
            // The LF of a CR LF.
            if end < start {
                continue;
            }
            let next = match available[end..] {
                [b'\r', b'\n', ..] => end + 2,
                // An LF may follow in the next buffer.
                [b'\r'] => break,
                _ => end + 1,
            };
            if !take(&available[start..end]) {
                break;
            }
            start = next;
            self.next_number += 1;
        }
        self.input.consume(start);
        Ok(())
    }

    /// Appends a whole line to `buffer`. Returns false at the end of the file.
    #[inline]
    pub fn append_line(&mut self, buffer: &mut Vec<u8>) -> Result<bool> {
        let number = self.next_number;
        let piece = self.append_piece(buffer)?;
        if buffer.len() > MAX_LINE_BYTES {
            return Err(Error::at(
                number,
                format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20),
            ));
        }
        Ok(piece.is_some())
    }

    /// Passes over the lines before line `number`.
    pub fn skip_to(&mut self, number: u64) -> Result<()> {
        let mut line = Vec::new();
        while self.next_number < number && self.append_line(&mut line)? {
            line.clear();
        }
        Ok(())
    }
}
