//! Upper bounds from each sequence alone: the longest increasing run that ends, and that starts, at each element.
//!
//! A common chain is an increasing run of either side. So an element whose two runs together are shorter than a target
//! is in no chain that long, and a pair can gain no more than the shorter of the runs that start at its two elements.
//! Patience sorting finds the runs in O(n log n).

use super::problem::{Course, Problem};
use crate::context::Cx;
use crate::error::Result;
use crate::simd::{Simd, WINDOW, dispatch};
use crate::sys::Buf;
use crate::team;

/// About what one direction costs for each element, in cycles.
pub const COST: u64 = 20;

pub struct Runs<'m> {
    /// By side and direction, the length of the longest run that ends at each element of that course.
    lengths: [[Buf<'m, u32>; 2]; 2],
    /// No chain is longer.
    pub bound: usize,
}

impl<'m> Runs<'m> {
    pub fn new(cx: &Cx<'m, '_>, problem: &Problem) -> Result<Self> {
        let mut lengths = [[cx.buf(), cx.buf()], [cx.buf(), cx.buf()]];
        let mut longest = [0; 4];
        let jobs = lengths.as_flattened_mut().iter_mut().zip(&mut longest);
        team::each(cx, 2 * COST * problem.size() as u64, jobs, |cx, index, (lengths, longest)| {
            (*lengths, *longest) =
                patience(cx, Course::new(&problem.sides[index / 2], index % 2 == 1), problem.strict)?;
            Ok(())
        })?;
        Ok(Self { lengths, bound: longest[0].min(longest[2]) })
    }

    /// The longest run that starts at an element, both as read forwards or as read backwards.
    #[inline(always)]
    pub fn onward(&self, side: usize, backward: bool, element: usize) -> u32 {
        let lengths = &self.lengths[side][usize::from(!backward)];
        lengths[lengths.len() - 1 - element]
    }

    /// The longest run that passes through an element.
    #[inline(always)]
    pub fn through(&self, side: usize, element: usize) -> usize {
        self.lengths[side][0][element] as usize + self.onward(side, false, element) as usize - 1
    }
}

/// `Runs::bound` alone, at half the cost. It may stop at any bound that is less than `enough`.
pub fn bound(cx: &Cx, problem: &Problem, enough: usize) -> Result<usize> {
    let longest = |side: usize| patience(cx, Course::new(&problem.sides[side], false), problem.strict).map(|run| run.1);
    let first = longest(0)?;
    Ok(if first < enough { first } else { first.min(longest(1)?) })
}

/// The longest run that ends at each element, and the longest of all.
fn patience<'m>(cx: &Cx<'m, '_>, course: Course, strict: bool) -> Result<(Buf<'m, u32>, usize)> {
    let mut lengths = cx.filled(course.start(course.symbols()), 0u32)?;
    let longest = dispatch!(cx.isa, simd => deal(simd, cx, course, strict, &mut lengths))?;
    Ok((lengths, longest))
}

#[inline(always)]
fn deal(simd: impl Simd, cx: &Cx, course: Course, strict: bool, lengths: &mut [u32]) -> Result<usize> {
    /// One symbol's elements are dealt in hands of at most this many, so that the call can be stopped between them.
    const HAND: usize = 1 << 14;
    // `tails[k]` is the least position at which a run of length k + 1 ends. Padding follows the first `longest`.
    let (mut tails, mut longest) = (cx.buf::<u32>(), 0);
    for symbol in 0..course.symbols() {
        let mut rest = course.elements(symbol..symbol + 1);
        let crowded = 8 * rest.len() >= longest;
        while !rest.is_empty() {
            // In a strict run an element must not follow one of its own symbol, so the later hands go first.
            let hand = if strict {
                rest.end - HAND.min(rest.len())..rest.end
            } else {
                rest.start..rest.end.min(rest.start + HAND)
            };
            rest = if strict { rest.start..hand.start } else { hand.end..rest.end };
            tails.pad_to(longest + if strict { 1 } else { hand.len() } + WINDOW, u32::MAX)?;
            let (tails, lengths) = (&mut tails[..], &mut lengths[hand.clone()]);

            // The searches change nothing, so the CPU can overlap them.
            let mut before = 0;
            for (length, element) in lengths.iter_mut().zip(hand.clone()) {
                let position = course.position(element);
                if crowded {
                    if tails[before] < position {
                        before = simd.skip_below(tails, before, position);
                    }
                } else if tails[longest - 1] < position {
                    before = longest;
                } else {
                    before = tails[..longest].partition_point(|&tail| tail < position);
                }
                *length = before as u32 + 1;
            }
            if !strict {
                (1..lengths.len()).for_each(|index| lengths[index] = lengths[index].max(lengths[index - 1] + 1));
            }
            for (&length, element) in lengths.iter().zip(hand.clone()).rev() {
                tails[length as usize - 1] = course.position(element);
            }
            longest = longest.max(lengths[lengths.len() - 1] as usize);
            cx.tick(COST as usize * hand.len())?;
        }
    }
    Ok(longest)
}
