//! The *border*: what the bands so far leave to the next, by symbol and then by y.
//!
//! Under a tight memory limit, two borders are most of what a sweep holds, and each is a little longer than the last.
//! As single arrays they would be copied as they grew, and none would fit the hole that an earlier one had left. So a
//! border lies in blocks of one size.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// A block has a pair for this many of the call's values. Blocks are then few, and a part-filled one wastes little.
const VALUES_PER_BLOCK_PAIR: usize = 256;
const LEAST_BLOCK: usize = 4;

/// A pair of an earlier band. Its x no longer matters.
#[derive(Clone, Copy, Debug)]
pub struct BorderPair {
    pub symbol: u32,
    pub y: u32,
    pub level: u32,
}

pub struct Border<'m> {
    /// None is empty.
    blocks: Buf<'m, Buf<'m, BorderPair>>,
}

impl<'m> Border<'m> {
    pub fn new(cx: &Cx<'m, '_>) -> Self {
        Self { blocks: cx.buf() }
    }

    /// Moves the pairs out, and leaves it empty.
    pub fn take(&mut self) -> Self {
        Self { blocks: self.blocks.take() }
    }

    pub fn len(&self) -> usize {
        self.blocks.iter().map(|block| block.len()).sum()
    }

    pub fn last(&self) -> Option<&BorderPair> {
        self.blocks.last()?.last()
    }

    /// Adds pairs that follow all so far.
    pub fn append(&mut self, cx: &Cx<'m, '_>, mut pairs: &[BorderPair]) -> Result<()> {
        while !pairs.is_empty() {
            if self.blocks.last().is_none_or(|block| block.spare() == 0) {
                self.blocks.push(cx.with_capacity(LEAST_BLOCK.max(cx.input_size / VALUES_PER_BLOCK_PAIR))?)?;
            }
            let block = self.blocks.last_mut().expect("there is one with room");
            let (fitting, rest) = pairs.split_at(pairs.len().min(block.spare()));
            block.extend_from_slice(fitting)?;
            cx.tick(fitting.len())?;
            pairs = rest;
        }
        Ok(())
    }

    /// The pairs of these symbols, a piece at a time. A piece may be empty.
    pub fn pieces(&self, symbols: &Range<usize>) -> impl Iterator<Item = &[BorderPair]> {
        let is_before = |pair: &BorderPair, symbol: usize| (pair.symbol as usize) < symbol;
        let first = self.blocks.partition_point(|block| is_before(&block[block.len() - 1], symbols.start));
        let blocks = self.blocks[first..].iter().take_while(move |block| is_before(&block[0], symbols.end));
        blocks.map(move |block| {
            let place = |symbol| block.partition_point(|pair| is_before(pair, symbol));
            &block[place(symbols.start)..place(symbols.end)]
        })
    }

    /// The same as one array.
    pub fn gather(&self, cx: &Cx<'m, '_>, symbols: &Range<usize>) -> Result<Buf<'m, BorderPair>> {
        let mut pairs = cx.with_capacity(self.pieces(symbols).map(<[_]>::len).sum())?;
        for piece in self.pieces(symbols) {
            pairs.extend_from_slice(piece)?;
            cx.tick(piece.len())?;
        }
        Ok(pairs)
    }
}
