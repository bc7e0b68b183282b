//! Two sides, as the engines for a pair take them.

use super::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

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

    /// How many equally frequent symbols would repeat as often as these do. Rare ones hardly count.
    pub fn effective_symbols(&self, cx: &Cx) -> Result<u64> {
        let size = self.size() as u64;
        Ok(size * size / self.sum(cx, 0..self.symbols(), |[a, b]| (a + b) * (a + b))?)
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
