//! The form in which the engines take their input: the positions of each symbol.
//!
//! Symbols count from 0, and each occurs on both sides. Positions are those of the caller's sequences, counted from 1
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

pub struct Problem<'m> {
    pub sides: [Side<'m>; 2],
    /// Whether a chain's symbols must differ.
    pub strict: bool,
    /// In a problem cut from another, what each symbol is called in the first problem. Empty in that one.
    names: Buf<'m, u32>,
}

/// A box in the first problem.
#[derive(Clone, Debug)]
pub struct Region {
    pub symbols: Range<u32>,
    pub positions: [Range<u32>; 2],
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

    #[inline(always)]
    pub fn of(&self, symbol: usize) -> &[u32] {
        &self.positions[self.elements(symbol)]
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
            let mut kept = 0;
            cx.stretches(slots.len(), 2, |range| {
                for index in range {
                    let element = slots[index];
                    slots[kept] = element;
                    kept += usize::from(element.position != 0);
                }
                Ok(())
            })?;
            elements.truncate(len);
        } else {
            sort_by_key(cx, slots, |element| element.position.into())?;
        }
        Ok(elements)
    }
}

impl<'m> Problem<'m> {
    pub fn new(cx: &Cx<'m, '_>, sides: [Side<'m>; 2], strict: bool) -> Self {
        Self { sides, strict, names: cx.buf() }
    }

    pub fn symbols(&self) -> usize {
        self.sides[0].symbols()
    }

    /// The number of elements on each side.
    pub fn lengths(&self) -> [usize; 2] {
        self.sides.each_ref().map(|side| side.positions.len())
    }

    /// The number of elements on both sides together.
    pub fn size(&self) -> usize {
        self.lengths().iter().sum()
    }

    #[inline(always)]
    pub fn counts(&self, symbol: usize) -> [usize; 2] {
        [self.sides[0].elements(symbol).len(), self.sides[1].elements(symbol).len()]
    }

    /// The most links that a chain can have of one symbol.
    #[inline(always)]
    pub fn links(&self, symbol: usize) -> usize {
        let [a, b] = self.counts(symbol);
        if self.strict { 1 } else { a.min(b) }
    }

    /// The length of a chain that takes all it can of every symbol.
    pub fn ceiling(&self, cx: &Cx) -> Result<usize> {
        Ok(if self.strict { self.symbols() } else { self.sum(cx, |[a, b]| a.min(b) as u64)? as usize })
    }

    /// Less than 2^62, as each side has fewer than 2^31 elements.
    pub fn matching_pairs(&self, cx: &Cx) -> Result<u64> {
        self.sum(cx, |[a, b]| a as u64 * b as u64)
    }

    fn sum(&self, cx: &Cx, term: impl Fn([usize; 2]) -> u64) -> Result<u64> {
        let mut sum = 0;
        cx.stretches(self.symbols(), 2, |symbols| {
            sum += symbols.map(|symbol| term(self.counts(symbol))).sum::<u64>();
            Ok(())
        })?;
        Ok(sum)
    }

    fn name(&self, symbol: usize) -> u32 {
        self.names.get(symbol).copied().unwrap_or(symbol as u32)
    }

    /// The box that holds these symbols and these positions of this problem. `symbols` is not empty.
    pub fn region(&self, symbols: Range<usize>, positions: [Range<u32>; 2]) -> Region {
        let clip = |side: usize| {
            positions[side].start.max(self.sides[side].begin)..positions[side].end.min(self.sides[side].end)
        };
        Region { symbols: self.name(symbols.start)..self.name(symbols.end - 1) + 1, positions: [clip(0), clip(1)] }
    }

    /// The part of the first problem, which this must be, that lies in `region`.
    pub fn restrict(&self, cx: &Cx<'m, '_>, region: &Region) -> Result<Self> {
        let symbols = region.symbols.start as usize..region.symbols.end as usize;
        self.cut(cx, symbols, region.positions.clone(), |side, symbol| {
            let (positions, wanted) = (self.sides[side].of(symbol), &region.positions[side]);
            let from = positions.partition_point(|&position| position < wanted.start);
            positions[from..positions.partition_point(|&position| position < wanted.end).max(from)].iter().copied()
        })
    }

    /// The problem of the elements for which `keep(side, element)` holds.
    pub fn filter(&self, cx: &Cx<'m, '_>, keep: impl Fn(usize, usize) -> bool + Copy) -> Result<Self> {
        self.cut(cx, 0..self.symbols(), self.sides.each_ref().map(|side| side.begin..side.end), |side, symbol| {
            let kept = self.sides[side].elements(symbol).filter(move |&element| keep(side, element));
            kept.map(move |element| self.sides[side].positions[element])
        })
    }

    /// Copies the positions that `pick(side, symbol)` lists, but for symbols that then lack a partner.
    fn cut<I: Iterator<Item = u32>>(
        &self,
        cx: &Cx<'m, '_>,
        symbols: Range<usize>,
        [span_a, span_b]: [Range<u32>; 2],
        pick: impl Fn(usize, usize) -> I,
    ) -> Result<Self> {
        let (mut names, mut sizes) = (cx.buf(), [0; 2]);
        for symbol in symbols {
            let counts = [pick(0, symbol).count(), pick(1, symbol).count()];
            if counts[0] > 0 && counts[1] > 0 {
                names.push(symbol as u32)?;
                sizes = [sizes[0] + counts[0], sizes[1] + counts[1]];
            }
            cx.tick(20 + self.counts(symbol).iter().sum::<usize>())?;
        }
        let mut sides = [Side::new(cx, names.len(), sizes[0], span_a)?, Side::new(cx, names.len(), sizes[1], span_b)?];
        for name in names.iter_mut() {
            for (index, side) in sides.iter_mut().enumerate() {
                for position in pick(index, *name as usize) {
                    side.positions.push(position)?;
                    cx.tick(3)?;
                }
                side.close_symbol()?;
            }
            *name = self.name(*name as usize);
        }
        Ok(Self { sides, strict: self.strict, names })
    }
}
