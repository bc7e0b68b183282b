//! Upper bounds from each sequence alone: the longest increasing run that starts at each element.
//!
//! A common chain is an increasing run of either side. So a pair can gain no more than the shorter of the runs that
//! start at its two elements. Patience sorting finds the runs in O(n log n).

use crate::model::mirrored::MirroredSide;
use crate::model::problem::{Problem, Side};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, WINDOW, dispatch};
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::hint::select_unpredictable;

pub struct Runs<'m> {
    /// By side, the longest run ahead of each element. They are found from the far end, and kept in that order.
    lengths: [Buf<'m, u32>; 2],
    /// The longest run of each side.
    pub longest: [usize; 2],
    /// No chain is longer.
    pub bound: usize,
}

impl<'m> Runs<'m> {
    pub fn new(cx: &Cx<'m, '_>, problem: &Problem) -> Result<Self> {
        let deal = |cx: &Cx<'m, '_>, side| patience(cx, &problem.sides[side], problem.strict);
        let [(a, longest_a), (b, longest_b)] = team::both(cx, cx.pacing.runs_cost * problem.size() as u64, deal)?;
        Ok(Self { lengths: [a, b], longest: [longest_a, longest_b], bound: longest_a.min(longest_b) })
    }

    /// `onward` for all of a side's elements, from the last to the first.
    pub fn last_first(&self, side: usize) -> &[u32] {
        &self.lengths[side]
    }

    /// The longest run that starts at an element.
    #[inline(always)]
    pub fn onward(&self, side: usize, element: usize) -> u32 {
        self.lengths[side][self.lengths[side].len() - 1 - element]
    }
}

/// `Runs::bound` alone. It may stop at any bound that is less than `enough`.
pub fn bound(cx: &Cx, problem: &Problem, enough: usize) -> Result<usize> {
    let longest = |side: usize| patience(cx, &problem.sides[side], problem.strict).map(|run| run.1);
    let first = longest(0)?;
    Ok(if first < enough { first } else { first.min(longest(1)?) })
}

/// The longest run that starts at each element, from the last to the first, and the longest of all.
fn patience<'m>(cx: &Cx<'m, '_>, side: &Side, strict: bool) -> Result<(Buf<'m, u32>, usize)> {
    let mut lengths = cx.filled(side.positions.len(), 0u32)?;
    let longest = dispatch!(cx.isa, simd => deal(simd, cx, MirroredSide::new(side), strict, &mut lengths))?;
    Ok((lengths, longest))
}

/// Sets `lengths` to the longest run that ends at each element of the mirrored side.
#[inline(always)]
fn deal(simd: impl Simd, cx: &Cx, side: MirroredSide, strict: bool, lengths: &mut [u32]) -> Result<usize> {
    /// One symbol's elements are dealt in pieces of at most this many, so that the call can be stopped between them.
    const PIECE: usize = 1 << 14;
    // `tails[k]` is the least position at which a run of length k + 1 ends. Padding follows the first `longest`.
    let (mut tails, mut longest) = (cx.buf::<u32>(), 0);
    for symbol in 0..side.symbols() {
        let mut rest = side.elements(symbol);
        while !rest.is_empty() {
            // In a strict run an element must not follow one of its own symbol, so the later pieces go first.
            let piece = if strict {
                rest.end - PIECE.min(rest.len())..rest.end
            } else {
                rest.start..rest.end.min(rest.start + PIECE)
            };
            rest = if strict { rest.start..piece.start } else { piece.end..rest.end };
            tails.pad_to(longest + if strict { 1 } else { piece.len() } + WINDOW, u32::MAX)?;
            let (tails, lengths) = (&mut tails[..], &mut lengths[piece.clone()]);

            count_tails_before(simd, tails, longest, |index| side.position(piece.start + index), lengths);
            if !strict {
                (1..lengths.len()).for_each(|index| lengths[index] = lengths[index].max(lengths[index - 1] + 1));
            }
            for (&length, element) in lengths.iter().zip(piece.clone()).rev() {
                tails[length as usize - 1] = side.position(element);
            }
            longest = longest.max(lengths[lengths.len() - 1] as usize);
            cx.tick(cx.pacing.runs_cost as usize * piece.len())?;
        }
    }
    Ok(longest)
}

/// Sets each of `lengths` to one more than the number of tails before that element. The positions rise.
#[inline(always)]
fn count_tails_before(
    simd: impl Simd,
    tails: &[u32],
    longest: usize,
    position: impl Fn(usize) -> u32,
    lengths: &mut [u32],
) {
    /// This many searches go in step, so that their loads overlap. More would not fit in the registers.
    const ABREAST: usize = 4;
    if lengths.len() > 2 * longest || lengths.len() < ABREAST {
        // Each search ends near the one before, or is likely to extend the longest run.
        let mut before = 0;
        for (index, length) in lengths.iter_mut().enumerate() {
            let position = position(index);
            if tails[before] < position {
                before = if tails[longest - 1] < position { longest } else { simd.skip_below(tails, before, position) };
            }
            *length = before as u32 + 1;
        }
        return;
    }
    for (group, lengths) in lengths.chunks_mut(ABREAST).enumerate() {
        let positions: [u32; ABREAST] =
            std::array::from_fn(|lane| position(group * ABREAST + lane.min(lengths.len() - 1)));
        let (mut starts, mut size) = ([0; ABREAST], longest);
        while size > WINDOW {
            for (start, position) in starts.iter_mut().zip(positions) {
                let middle = *start + size / 2;
                *start = select_unpredictable(tails[middle] < position, middle, *start);
            }
            size -= size / 2;
        }
        for ((length, start), position) in lengths.iter_mut().zip(starts).zip(positions) {
            *length = simd.skip_below(tails, start, position) as u32 + 1;
        }
    }
}
