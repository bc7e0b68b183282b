//! Three or more sides, as their engine takes them.
//!
//! A *tuple* has a position in every side, and is to a group what a pair is to two sequences.

use super::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

pub struct Group<'m> {
    pub sides: Buf<'m, Side<'m>>,
    /// Whether a chain's symbols must differ.
    pub strict: bool,
    /// The length of a chain that takes all it can of every symbol.
    pub ceiling: usize,
}

impl<'m> Group<'m> {
    pub fn new(cx: &Cx, sides: Buf<'m, Side<'m>>, strict: bool) -> Result<Self> {
        let mut group = Self { sides, strict, ceiling: 0 };
        for symbol in 0..group.symbols() {
            group.ceiling += group.most_of(symbol);
            cx.tick(2 * group.sides.len())?;
        }
        Ok(group)
    }

    pub fn symbols(&self) -> usize {
        self.sides[0].symbols()
    }

    /// The most tuples that a chain can have of one symbol.
    #[inline(always)]
    pub fn most_of(&self, symbol: usize) -> usize {
        if self.strict { 1 } else { self.sides.iter().map(|side| side.elements(symbol).len()).min().unwrap_or(0) }
    }

    /// Whether some side has a symbol twice.
    pub fn has_repeats(&self) -> bool {
        self.sides.iter().any(|side| side.positions.len() > side.symbols())
    }
}
