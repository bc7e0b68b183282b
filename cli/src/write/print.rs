//! `--print`: copies a file's header and some of its rows, byte for byte, in a second pass over the file.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::bytes::gzip;
use crate::bytes::input::{Input, pass_over};
use crate::error::{Error, Result};
use crate::layout::{Layout, List, Shape};
use crate::read::Reading;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Rows {
    Kept,
    Dropped,
}

pub struct Printer<'a> {
    reading: &'a Reading,
    layout: &'a Layout,
}

impl<'a> Printer<'a> {
    /// Refuses a file whose rows are not lines of their own.
    pub fn new(reading: &'a Reading) -> Result<Self> {
        let layout =
            reading.layout.as_ref().ok_or_else(|| Error::new("--print needs a text file, and this one is binary"))?;
        let shares_line = reading.row_lines.windows(2).any(|pair| pair[0] == pair[1]);
        if shares_line || matches!(layout.shape, Shape::List(List::Bracketed)) {
            return Err(Error::new("--print needs a table, or a plain list with one value on each line"));
        }
        Ok(Self { reading, layout })
    }

    /// `source` is the file again from its start, and `chain` has indices among its values.
    pub fn print(&self, out: &mut impl Write, source: impl Read, rows: Rows, chain: &[usize]) -> io::Result<()> {
        let values = self.reading.values();
        let mut is_kept = vec![false; values.row_count()];
        for row in chain.iter().map(|&index| values.gaps.row_of(index)).chain(values.gaps.rows()) {
            is_kept[row] = true;
        }

        let (start, mut input) = gzip::open(source)?;
        let mark_size = Encoding::for_bom(&start).map_or(0, |(_, size)| size);
        out.write_all(&start[..mark_size])?;
        pass_over(&mut input, mark_size as u64)?;
        let mut lines = RawLines { input, encoding: self.layout.encoding, next_number: 1, next_unit: Vec::new() };
        if let Some(line) = self.layout.declaration {
            lines.copy(line..line + 1, out)?;
        }
        lines.copy(self.layout.header.clone(), out)?;
        for (row_lines, is_kept) in self.reading.row_lines.iter().zip(is_kept) {
            if is_kept == (rows == Rows::Kept) && !lines.copy(row_lines.clone(), out)? {
                return Err(io::Error::other("the file has changed since it was read"));
            }
        }
        Ok(())
    }
}

/// Lines with their ends, in the file's own encoding.
struct RawLines<'a> {
    input: Input<'a>,
    encoding: Option<&'static Encoding>,
    next_number: u64,
    /// In UTF-16, what was read to see whether an LF follows a CR.
    next_unit: Vec<u8>,
}

impl RawLines<'_> {
    /// Passes over the lines before `lines`, and copies those. Returns false if the file ends first.
    fn copy(&mut self, lines: Range<u64>, out: &mut impl Write) -> io::Result<bool> {
        let mut line = Vec::new();
        while self.next_number < lines.end {
            line.clear();
            match self.encoding {
                Some(encoding) if encoding == UTF_16LE => self.read_wide(&mut line, u16::to_le_bytes)?,
                Some(encoding) if encoding == UTF_16BE => self.read_wide(&mut line, u16::to_be_bytes)?,
                _ => self.read_narrow(&mut line)?,
            }
            if line.is_empty() {
                return Ok(false);
            } else if self.next_number >= lines.start {
                out.write_all(&line)?;
            }
            self.next_number += 1;
        }
        Ok(true)
    }

    fn read_narrow(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        loop {
            let available = self.input.fill_buf()?;
            let size = match (line.last(), available.first()) {
                (Some(b'\r'), Some(b'\n')) => 1,
                (Some(b'\r' | b'\n'), _) | (_, None) => return Ok(()),
                _ => memchr::memchr2(b'\n', b'\r', available).map_or(available.len(), |end| end + 1),
            };
            line.extend_from_slice(&available[..size]);
            self.input.consume(size);
        }
    }

    fn read_wide(&mut self, line: &mut Vec<u8>, encode: fn(u16) -> [u8; 2]) -> io::Result<()> {
        let [cr, lf] = [b'\r', b'\n'].map(|byte| encode(byte.into()));
        while !line.ends_with(&lf) {
            if self.next_unit.is_empty() {
                self.input.by_ref().take(2).read_to_end(&mut self.next_unit)?;
            }
            if self.next_unit.is_empty() || (line.ends_with(&cr) && self.next_unit != lf) {
                break;
            }
            line.append(&mut self.next_unit);
        }
        Ok(())
    }
}
