//! How late a run of each length can start, among the symbols that a search has still to pass.
//!
//! These positions are the tails of the patience sort that found the runs, which went from the highest symbol down. A
//! search goes up, and so undoes that sort, at a constant cost for each element.

use super::runs::Runs;
use super::seek;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::ops::Range;

/// About what they cost for each element, in cycles. It decides only on threads.
const COST: u64 = 8;

pub struct Caps<'m, 'p> {
    problem: &'p Problem<'p>,
    runs: &'p Runs<'p>,
    sides: [SideCaps<'m>; 2],
    /// The symbols passed.
    passed: usize,
}

struct SideCaps<'m> {
    /// By length, the last position to come at which such a run starts, or 0 if none does. They fall.
    last_starts: Buf<'m, u32>,
    /// The same before any symbol was passed, if they are to be rewound.
    at_first: Buf<'m, u32>,
    /// From the last element to the first, what each replaced in `last_starts`.
    replaced: Buf<'m, u32>,
}

impl<'m, 'p> Caps<'m, 'p> {
    pub fn new(cx: &Cx<'m, '_>, problem: &'p Problem, runs: &'p Runs) -> Result<Self> {
        let mut sides = [(); 2].map(|()| SideCaps { last_starts: cx.buf(), at_first: cx.buf(), replaced: cx.buf() });
        team::each(cx, COST * problem.size() as u64, sides.iter_mut(), |cx, side, caps| {
            let positions = &problem.sides[side].positions;
            caps.last_starts = cx.filled(runs.longest[side] + 2, 0)?;
            // An empty run can start anywhere.
            caps.last_starts[0] = u32::MAX;
            caps.replaced = cx.with_capacity(positions.len())?;
            let (lengths, starts) = (runs.last_first(side), &mut caps.last_starts[..]);
            cx.stretches(positions.len(), 4, |range| {
                let positions = positions[from_the_end(&range, positions.len())].iter().rev();
                caps.replaced.extend(lengths[range].iter().zip(positions).map(|(&length, &position)| {
                    let start = &mut starts[length as usize];
                    std::mem::replace(start, position.max(*start))
                }))
            })
        })?;
        Ok(Self { problem, runs, sides, passed: 0 })
    }

    /// Forgets the symbols before `symbol`.
    pub fn pass_to(&mut self, cx: &Cx, symbol: usize) -> Result<()> {
        debug_assert!(self.passed <= symbol);
        for (side, caps) in self.sides.iter_mut().enumerate() {
            let starts = &self.problem.sides[side].starts;
            let (lengths, last_starts) = (self.runs.last_first(side), &mut caps.last_starts[..]);
            // Both lists run from the last element to the first.
            let end = lengths.len() - starts[self.passed] as usize;
            cx.stretches((starts[symbol] - starts[self.passed]) as usize, 2, |range| {
                let range = from_the_end(&range, end);
                for (&length, &replaced) in lengths[range.clone()].iter().zip(&caps.replaced[range]).rev() {
                    last_starts[length as usize] = replaced;
                }
                Ok(())
            })?;
        }
        self.passed = symbol;
        Ok(())
    }

    /// The same caps, which can be rewound. No symbol may have been passed.
    pub fn rewindable(mut self, cx: &Cx<'m, '_>) -> Result<Self> {
        debug_assert_eq!(self.passed, 0);
        for caps in &mut self.sides {
            caps.at_first = cx.collect(caps.last_starts.len(), |length| caps.last_starts[length])?;
        }
        Ok(self)
    }

    /// Back to the first symbol.
    pub fn rewind(&mut self) {
        for caps in &mut self.sides {
            caps.last_starts.copy_from_slice(&caps.at_first);
        }
        self.passed = 0;
    }

    /// A run of `length` elements follows a position just if that is less than this.
    #[inline(always)]
    pub fn last_start(&self, side: usize, length: u32) -> u32 {
        self.sides[side].last_starts[length as usize]
    }

    /// The longest run that follows `position`. It is quick if that is near `guess`.
    #[inline(always)]
    pub fn run_after(&self, side: usize, position: u32, guess: u32) -> u32 {
        let lengths = seek::near(&self.sides[side].last_starts, guess as usize + 1, |&start| start > position);
        // Those lengths include 0.
        lengths as u32 - 1
    }
}

/// The indices of a `range` that is counted backwards from `end`.
fn from_the_end(range: &Range<usize>, end: usize) -> Range<usize> {
    end - range.end..end - range.start
}
