//! The form in which the engines take a sequence: the positions of each symbol.
//!
//! Symbols count from 0, and each occurs on every side. Positions are those of the caller's sequences, counted from 1
//! as in the paper, so that (0, 0) precedes every pair and no index ever has to be mapped back.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// One sequence. Its *elements* are numbered by symbol, and within a symbol by position.
pub struct Side<'m> {
    /// The first element of each symbol, then the number of elements.
    pub starts: Buf<'m, u32>,
    /// The position of each element.
    pub positions: Buf<'m, u32>,
    /// Every position lies in `begin..end`.
    pub begin: u32,
    pub end: u32,
}

/// An element, as listed in the order of its sequence.
#[derive(Clone, Copy)]
pub struct Element {
    pub position: u32,
    pub symbol: u32,
}

impl<'m> Side<'m> {
    /// A side with no symbols yet.
    pub fn new(cx: &Cx<'m, '_>, symbols: usize, elements: usize, span: Range<u32>) -> Result<Self> {
        let mut starts = cx.with_capacity(symbols + 1)?;
        starts.push(0)?;
        Ok(Self { starts, positions: cx.with_capacity(elements)?, begin: span.start, end: span.end })
    }

    /// Makes a symbol of the positions pushed since the last one.
    #[inline]
    pub fn close_symbol(&mut self) -> Result<()> {
        self.starts.push(self.positions.len() as u32)
    }

    pub fn symbols(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn elements(&self, symbol: usize) -> Range<usize> {
        self.starts[symbol] as usize..self.starts[symbol + 1] as usize
    }

    /// How many elements the symbols from this one up have.
    pub fn elements_from(&self, symbol: usize) -> usize {
        self.positions.len() - self.starts[symbol] as usize
    }

    #[inline(always)]
    pub fn of(&self, symbol: usize) -> &[u32] {
        &self.positions[self.elements(symbol)]
    }

    /// The first element of a symbol that lies past `position`.
    #[inline(always)]
    pub fn successor(&self, symbol: usize, position: u32) -> Option<usize> {
        self.elements(symbol).nth(self.of(symbol).partition_point(|&other| other <= position))
    }

    /// The elements of a symbol that have one of these positions.
    #[inline(always)]
    pub fn elements_within(&self, symbol: usize, wanted: &Range<u32>) -> Range<usize> {
        let (first, positions) = (self.starts[symbol] as usize, self.of(symbol));
        let before = |limit: u32| positions.partition_point(|&position| position < limit);
        first + before(wanted.start)..first + before(wanted.end.max(wanted.start))
    }

    /// The side with only every `step`-th element of each symbol, from the first.
    pub fn thinned(&self, cx: &Cx<'m, '_>, step: usize) -> Result<Self> {
        let mut thin =
            Self::new(cx, self.symbols(), self.positions.len() / step + self.symbols(), self.begin..self.end)?;
        for symbol in 0..self.symbols() {
            let kept = self.of(symbol).iter().step_by(step).copied();
            cx.tick(4 + 4 * kept.len())?;
            thin.positions.extend(kept)?;
            thin.close_symbol()?;
        }
        Ok(thin)
    }

    /// The symbol at a position that has one. This takes linear time.
    pub fn symbol_at(&self, cx: &Cx, position: u32) -> Result<usize> {
        let mut element = 0;
        cx.stretches(self.positions.len(), 1, |range| {
            if let Some(offset) = self.positions[range.clone()].iter().position(|&other| other == position) {
                element = range.start + offset;
            }
            Ok(())
        })?;
        debug_assert_eq!(self.positions[element], position);
        Ok(self.starts.partition_point(|&start| start as usize <= element) - 1)
    }

    /// The position that mirroring exchanges with this one: the first of `begin..end` with the last, and so on.
    #[inline(always)]
    pub fn mirrored(&self, position: u32) -> u32 {
        self.begin + (self.end - 1 - position)
    }

    /// Reverses the order of the positions, and that of the symbols.
    pub(super) fn mirror(&mut self, cx: &Cx) -> Result<()> {
        let (elements, begin, last) = (self.positions.len() as u32, self.begin, self.end - 1);
        cx.reverse_with(&mut self.positions, |position| begin + (last - position))?;
        cx.reverse_with(&mut self.starts, |start| elements - start)
    }

    /// The elements in the order of the sequence.
    pub fn in_order(&self, cx: &Cx<'m, '_>) -> Result<Buf<'m, Element>> {
        let len = self.positions.len();
        // Where positions are dense, each element goes straight to its place, and the gaps are then closed.
        let span = (self.end - self.begin) as usize;
        let dense = span <= 2 * len + 64;
        let mut elements = cx.filled(if dense { span } else { len }, Element { position: 0, symbol: 0 })?;
        let (slots, starts, mut symbol) = (&mut elements[..], &self.starts[..], 0);
        cx.stretches(len, 6, |range| {
            for (element, &position) in range.clone().zip(&self.positions[range]) {
                symbol += usize::from(element as u32 == starts[symbol + 1]);
                slots[if dense { (position - self.begin) as usize } else { element }] =
                    Element { position, symbol: symbol as u32 };
            }
            Ok(())
        })?;
        if dense {
            cx.retain(&mut elements, |element| element.position != 0)?;
        } else {
            sort_by_key(cx, slots, |element| element.position.into())?;
        }
        Ok(elements)
    }
}
