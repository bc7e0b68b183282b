//! The level that is on offer to each column of a row: one more than that of the best pair that it can follow.
//!
//! That pair is either *old*, from before the batch, or the batch's own. There are two ways to keep track of them.

use super::super::plan::Kind;
use super::super::stage::Stage;
use super::columns::{Columns, Row, Slot, Table};
use super::dense::Dense;
use super::search::{self, Old};
use super::sparse::Sparse;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, Word};

pub enum Offers<'m, W> {
    /// For the batch's own pairs. The old ones are searched for, column by column.
    Sparse(Sparse<'m, W>),
    Dense(Dense<'m, W>),
}

impl<'m, W: Word> Offers<'m, W> {
    /// None yet. A row has at most `widest` columns. It sets `places` to the place of each column, by index.
    pub fn new(
        cx: &Cx<'m, '_>,
        kind: Kind,
        slots: &[Slot],
        widest: usize,
        strict: bool,
        places: &mut [u32],
    ) -> Result<Self> {
        match kind {
            Kind::Dense => Dense::new(cx, slots, strict, places).map(Self::Dense),
            _ => Sparse::new(cx, slots, widest, strict, places).map(Self::Sparse),
        }
    }

    /// Takes in pairs that have just been streamed into `Stage::old`.
    #[inline(always)]
    pub fn add_old(&mut self, pairs: &[LivePair], lowest: u32) {
        if let Self::Dense(dense) = self {
            dense.add_old(pairs, lowest);
        }
    }

    /// Takes in the first `count` pairs of `found`, a row's significant ones. Returns its work, in blocks.
    #[inline(always)]
    pub fn add_own(&mut self, simd: impl Simd, stage: &Stage, symbol: u32, found: &mut Table, count: usize) -> u64 {
        match self {
            Self::Sparse(sparse) => sparse.raise(simd, symbol, found.part(0..count + 1), &stage.old),
            Self::Dense(dense) => {
                dense.add_own(found.part(0..count));
                0
            }
        }
    }

    /// Sets `offered` for these columns of a row. An offer is exact only if it is above both the column's level and the
    /// row's need. It may write to `OVERHANG` more places. Returns its work, in blocks.
    #[inline(always)]
    pub fn look_up(&mut self, simd: impl Simd, stage: &Stage, row: Row, columns: Columns, offered: &mut [u32]) -> u64 {
        match self {
            Self::Sparse(sparse) => {
                let old = Old { least_ys: &stage.old, need: row.need, highest: stage.highest as u32 };
                search::look_up(simd, stage.goes_abreast, old, &sparse.levels, columns, offered);
                0
            }
            Self::Dense(dense) => {
                dense.look_up(simd, row.symbol, columns.places, offered);
                dense.blocks()
            }
        }
    }
}
