//! Lines that end in LF, CR LF or CR, in bounded memory and with no copy of each.

use std::io::{self, Cursor, Read};

use super::input::{BLOCK_BYTES, Input};
use crate::error::{Error, Result};

/// The limit on a row of a table. A list may have a line of any length, and is read in pieces of this size.
const MAX_LINE_BYTES: usize = 16 << 20;
const LEAST_ROOM_BYTES: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Piece {
    /// The rest of a line.
    Last,
    /// The line goes on.
    Partial,
}

/// In the buffer, `start..end` is the current text, and `next..filled` is yet to be looked at.
pub struct Lines<'a> {
    input: Input<'a>,
    is_exhausted: bool,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    next: usize,
    filled: usize,
    /// The number of the line that the next byte is on, from 1.
    pub next_number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(input: Input<'a>, next_number: u64) -> Self {
        Self { input, is_exhausted: false, buffer: Vec::new(), start: 0, end: 0, next: 0, filled: 0, next_number }
    }

    /// What was last read, without its line end.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads a line, or as much of it as the limit allows. Returns `None` at the end of the file.
    #[inline(always)]
    pub fn read_piece(&mut self) -> io::Result<Option<Piece>> {
        (self.start, self.end) = (self.next, self.next);
        self.append_piece()
    }

    /// Leaves the last bytes of a partial line to be read again.
    pub fn put_back(&mut self, count: usize) {
        debug_assert!(self.end == self.next && count <= self.end - self.start);
        self.next -= count;
    }

    /// Reads a whole line. Returns false at the end of the file.
    #[inline(always)]
    pub fn read_line(&mut self) -> Result<bool> {
        (self.start, self.end) = (self.next, self.next);
        self.append_line()
    }

    /// The same, but the text so far stays before it.
    #[inline(always)]
    pub fn append_line(&mut self) -> Result<bool> {
        let number = self.next_number;
        let piece = self.append_piece()?;
        if self.end - self.start > MAX_LINE_BYTES {
            let message = format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            return Err(Error::at(number, message));
        }
        Ok(piece.is_some())
    }

    /// Passes over the lines before line `number`.
    pub fn skip_to(&mut self, number: u64) -> Result<()> {
        while self.next_number < number && self.read_line()? {}
        Ok(())
    }

    /// The bytes that have not been read.
    pub fn into_rest(mut self) -> Input<'a> {
        self.buffer.truncate(self.filled);
        let buffered = Cursor::new(self.buffer.split_off(self.next));
        if self.is_exhausted { Box::new(buffered) } else { Box::new(buffered.chain(self.input)) }
    }

    #[inline(always)]
    fn append_piece(&mut self) -> io::Result<Option<Piece>> {
        // It counts from the start, since a refill moves the text.
        let mut searched = self.next - self.start;
        loop {
            let from = self.start + searched;
            let unread = &self.buffer[from..self.filled];
            let size = memchr::memchr2(b'\n', b'\r', unread).unwrap_or(unread.len());
            let (piece, end_size) = match unread[size..] {
                [b'\n', ..] => (Piece::Last, 1),
                [b'\r', b'\n', ..] => (Piece::Last, 2),
                [] if searched + size > MAX_LINE_BYTES => (Piece::Partial, 0),
                // After a CR, an LF may be yet to come.
                [] | [b'\r'] if !self.is_exhausted => {
                    searched += size;
                    self.refill()?;
                    continue;
                }
                [] if self.next == self.filled => return Ok(None),
                [] => (Piece::Last, 0),
                _ => (Piece::Last, 1),
            };
            self.end = from + size;
            self.next = self.end + end_size;
            self.next_number += u64::from(piece == Piece::Last);
            return Ok(Some(piece));
        }
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        let passed = self.start;
        if passed > 0 {
            self.buffer.copy_within(passed..self.filled, 0);
            for position in [&mut self.start, &mut self.end, &mut self.next, &mut self.filled] {
                *position -= passed;
            }
        }
        // The room starts small, since guessing reads a short sample many times over.
        let room = (2 * self.buffer.len()).clamp(LEAST_ROOM_BYTES, BLOCK_BYTES);
        self.buffer.resize(self.filled + room, 0);
        match self.input.read(&mut self.buffer[self.filled..]) {
            Ok(0) => self.is_exhausted = true,
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
