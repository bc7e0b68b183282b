//! How many of one letter come before any position.

use crate::engine::rank_table::{RankTable, SPAN};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// For one letter, on both sides: its positions, and a table of them unless it is rare.
pub struct Counter<'m, 'p>([(&'p [u32], Option<RankTable<'m>>); 2]);

impl<'m, 'p> Counter<'m, 'p> {
    pub fn new(cx: &Cx<'m, '_>, problem: &'p Problem, letter: usize) -> Result<Self> {
        let of_side = |side: usize| {
            let positions = problem.sides[side].of(letter);
            // No table has more entries than members, so all of them together take linear memory.
            let entries = (positions[positions.len() - 1] - positions[0]) / SPAN;
            let table = (entries as usize <= positions.len()).then(|| RankTable::new(cx, positions, |&at| at));
            Ok((positions, table.transpose()?))
        };
        Ok(Self([of_side(0)?, of_side(1)?]))
    }

    /// How many come before each of two positions.
    #[inline(always)]
    pub fn before(&self, pair: Pair) -> [i64; 2] {
        [self.count(0, pair.x), self.count(1, pair.y)]
    }

    #[inline(always)]
    fn count(&self, side: usize, position: u32) -> i64 {
        match &self.0[side] {
            (_, Some(table)) => table.counter()(position).into(),
            (positions, None) => positions.partition_point(|&other| other < position) as i64,
        }
    }
}
