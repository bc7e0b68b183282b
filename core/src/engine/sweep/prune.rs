//! Which pairs can no longer matter, given the symbols that a front has still to pass.
//!
//! A pair is useless if it lies below the *floor*, the level of a pair that precedes all elements to come. It is also
//! useless if, on either side, no increasing run after it is long enough to bring its chain to the target.

use super::live::{Live, LivePair};
use crate::bounds::runs::Runs;
use crate::model::directed::DirectedSide;
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// The first positions to come are tabled for at most this many places along the symbols.
const CHECKPOINTS: usize = 4096;

pub struct Pruner<'m, 'p> {
    sides: [DirectedSide<'p>; 2],
    runs: Option<&'p Runs<'p>>,
    /// The least length of interest, or 0 without `runs`.
    target: usize,
    /// By side, the last position to come at which a run of each length starts. These are the tails of patience
    /// sorting, and `covered` holds what each element replaced there, so that the sort can be undone.
    last_starts: [Buf<'m, u32>; 2],
    covered: [Buf<'m, u32>; 2],
    /// The least positions from each `step`-th symbol on.
    firsts: Buf<'m, Pair>,
    step: usize,
    passed: usize,
}

impl<'m, 'p> Pruner<'m, 'p> {
    pub fn new(
        cx: &Cx<'m, '_>,
        problem: &'p Problem,
        backward: bool,
        runs: Option<&'p Runs>,
        target: usize,
    ) -> Result<Self> {
        let sides = problem.sides.each_ref().map(|side| DirectedSide::new(side, backward));
        let (symbols, step) = (problem.symbols(), problem.symbols() / CHECKPOINTS + 1);
        let mut firsts = cx.filled(symbols.div_ceil(step), Pair::default())?;
        let mut first = [u32::MAX; 2];
        for (index, slot) in firsts.iter_mut().enumerate().rev() {
            for (first, directed) in first.iter_mut().zip(&sides) {
                let own = (index * step..symbols.min((index + 1) * step))
                    .map(|symbol| directed.position(directed.start(symbol)));
                *first = own.fold(*first, u32::min);
            }
            *slot = Pair { x: first[0], y: first[1] };
            cx.tick(4 * step)?;
        }

        let target = if runs.is_some() { target } else { 0 };
        let (mut last_starts, mut covered) =
            ([cx.filled(target + 1, 0)?, cx.filled(target + 1, 0)?], [cx.buf(), cx.buf()]);
        for (side, directed) in sides.iter().enumerate() {
            let (starts, elements) = (&mut last_starts[side][..], directed.start(symbols));
            starts[0] = u32::MAX;
            if let Some(runs) = runs {
                covered[side] = cx.collect(elements, |index| {
                    let element = elements - 1 - index;
                    let start = &mut starts[target.min(runs.onward(side, element) as usize)];
                    std::mem::replace(start, directed.position(element).max(*start))
                })?;
            }
        }
        Ok(Self { sides, runs, target, last_starts, covered, firsts, step, passed: 0 })
    }

    /// Forgets the symbols before `symbol`, and drops the pairs that are then useless. See `Live::recut` for `ends`.
    pub fn prune(&mut self, cx: &Cx<'m, '_>, live: &mut Live<'m>, symbol: usize, ends: &[u32]) -> Result<()> {
        for (side, directed) in self.sides.iter().enumerate() {
            let Some(runs) = self.runs else { break };
            for element in directed.elements(self.passed..symbol) {
                let run = self.target.min(runs.onward(side, element) as usize);
                self.last_starts[side][run] = self.covered[side].pop().expect("each element covered one position");
                cx.tick(4)?;
            }
        }
        self.passed = symbol;
        let first = self.firsts[symbol / self.step];
        let before = live.pairs().take_while(|pair| pair.x < first.x).filter(|pair| pair.y < first.y);
        let floor = before.map(|pair| pair.level).max().unwrap_or(0);
        live.recut(cx, ends, |LivePair { x, y, level }| {
            (level >= floor) & (x < self.cap(0, level)) & (y < self.cap(1, level))
        })
    }

    /// The level from which there is no cap.
    pub fn target(&self) -> u32 {
        self.target as u32
    }

    /// A pair of this level is useless from this position on.
    #[inline(always)]
    pub fn cap(&self, side: usize, level: u32) -> u32 {
        self.last_starts[side][self.target.saturating_sub(level as usize)]
    }

    /// The least level that is worth extending by this element.
    #[inline(always)]
    pub fn need(&self, side: usize, element: usize) -> u32 {
        let onward = |runs: &Runs| runs.onward(side, element);
        self.runs.map_or(0, |runs| (self.target as u32).saturating_sub(onward(runs)))
    }
}
