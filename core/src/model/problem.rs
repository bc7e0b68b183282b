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

    /// The elements of a symbol that have one of these positions.
    #[inline(always)]
    pub fn elements_within(&self, symbol: usize, wanted: &Range<u32>) -> Range<usize> {
        let (first, positions) = (self.starts[symbol] as usize, self.of(symbol));
        let before = |limit: u32| positions.partition_point(|&position| position < limit);
        first + before(wanted.start)..first + before(wanted.end.max(wanted.start))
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
    fn mirror(&mut self, cx: &Cx) -> Result<()> {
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

    /// The most pairs that a chain can have of one symbol.
    #[inline(always)]
    pub fn most_of(&self, symbol: usize) -> usize {
        let [a, b] = self.counts(symbol);
        if self.strict { 1 } else { a.min(b) }
    }

    /// The length of a chain that takes all it can of every symbol.
    pub fn ceiling(&self, cx: &Cx) -> Result<usize> {
        if self.strict {
            return Ok(self.symbols());
        }
        Ok(self.sum(cx, 0..self.symbols(), |[a, b]| a.min(b))? as usize)
    }

    /// Less than 2^62, as each side has fewer than 2^31 elements.
    pub fn matching_pairs(&self, cx: &Cx) -> Result<u64> {
        self.sum(cx, 0..self.symbols(), |[a, b]| a * b)
    }

    /// A measure of some symbols that the cost of finding their significant pairs is about proportional to.
    pub fn weight(&self, cx: &Cx, symbols: Range<usize>) -> Result<u64> {
        // However many matching pairs a symbol has, it costs no more than a pass over the live pairs.
        let pass = self.lengths()[0] as u64;
        self.sum(cx, symbols, |[a, b]| 4 * (a + b) + pass.min(a * b))
    }

    /// The sum of `term(counts)` over these symbols.
    fn sum(&self, cx: &Cx, symbols: Range<usize>, term: impl Fn([u64; 2]) -> u64) -> Result<u64> {
        let mut sum = 0;
        cx.stretches(symbols.len(), 2, |range| {
            for index in range {
                sum += term(self.counts(symbols.start + index).map(|count| count as u64));
            }
            Ok(())
        })?;
        Ok(sum)
    }

    /// What a symbol is called in the first problem.
    pub fn name(&self, symbol: usize) -> u32 {
        self.names.get(symbol).copied().unwrap_or(symbol as u32)
    }

    /// The box that holds these symbols and these positions of this problem. `symbols` is not empty.
    pub fn region(&self, symbols: Range<usize>, positions: [Range<u32>; 2]) -> Region {
        let clip = |side: usize| {
            positions[side].start.max(self.sides[side].begin)..positions[side].end.min(self.sides[side].end)
        };
        Region { symbols: self.name(symbols.start)..self.name(symbols.end - 1) + 1, positions: [clip(0), clip(1)] }
    }

    /// The part of this problem that lies in `region`, but for symbols that then lack a partner.
    pub fn restrict(&self, cx: &Cx<'m, '_>, region: &Region) -> Result<Self> {
        let within = |side: usize, symbol: usize| {
            let elements = self.sides[side].elements_within(symbol, &region.positions[side]);
            &self.sides[side].positions[elements]
        };
        let (mut names, mut sizes) = (cx.buf(), [0; 2]);
        for symbol in self.symbols_before(region.symbols.start)..self.symbols_before(region.symbols.end) {
            let counts = [within(0, symbol).len(), within(1, symbol).len()];
            if counts[0] > 0 && counts[1] > 0 {
                names.push(symbol as u32)?;
                sizes = [sizes[0] + counts[0], sizes[1] + counts[1]];
            }
            cx.tick(40)?;
        }
        let new_side = |side: usize| Side::new(cx, names.len(), sizes[side], region.positions[side].clone());
        let mut sides = [new_side(0)?, new_side(1)?];
        for name in names.iter_mut() {
            for (index, side) in sides.iter_mut().enumerate() {
                let positions = within(index, *name as usize);
                cx.stretches(positions.len(), 3, |range| side.positions.extend_from_slice(&positions[range]))?;
                side.close_symbol()?;
            }
            *name = self.name(*name as usize);
        }
        Ok(Self { sides, strict: self.strict, names })
    }

    /// How many symbols have a lower name.
    fn symbols_before(&self, name: u32) -> usize {
        if self.names.is_empty() { name as usize } else { self.names.partition_point(|&other| other < name) }
    }

    /// Turns a problem that was cut from another round, so that its chains are read from their ends. Its symbols keep
    /// their names, which then fall: it cannot be cut again.
    pub fn mirror(&mut self, cx: &Cx) -> Result<()> {
        debug_assert_eq!(self.names.len(), self.symbols());
        self.sides[0].mirror(cx)?;
        self.sides[1].mirror(cx)?;
        cx.reverse_with(&mut self.names, |name| name)
    }
}
