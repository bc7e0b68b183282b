//! Upper bounds from each sequence alone: the longest increasing run that starts at each element.
//!
//! A common chain is an increasing run of every side. So a pair or a tuple can gain no more than the shortest of the runs
//! that start at its elements. Patience sorting finds the runs in O(n log n).

use crate::model::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::{Simd, WINDOW, dispatch};
use crate::runtime::sys::Buf;
use crate::runtime::team;

/// About what they cost for each element, in cycles. It decides only on threads.
const COST: usize = 20;

pub struct Runs<'m> {
    /// By side, the longest run ahead of each element. They are found from the far end, and kept in that order.
    lengths: Buf<'m, Buf<'m, u32>>,
    /// The longest run of each side.
    pub longest: Buf<'m, usize>,
    /// No chain is longer.
    pub bound: usize,
}

impl<'m> Runs<'m> {
    pub fn new(cx: &Cx<'m, '_>, sides: &[Side], strict: bool) -> Result<Self> {
        let (mut lengths, mut longest) = (cx.collect(sides.len(), |_| cx.buf())?, cx.filled(sides.len(), 0)?);
        let cost = sides.iter().map(|side| COST as u64 * side.positions.len() as u64).sum();
        team::each(cx, cost, lengths.iter_mut().zip(longest.iter_mut()), |cx, side, (lengths, longest)| {
            (*lengths, *longest) = of_side(cx, &sides[side], strict)?;
            Ok(())
        })?;
        Ok(Self { lengths, bound: longest.iter().copied().min().unwrap_or(0), longest })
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
pub fn bound(cx: &Cx, [a, b]: &[Side; 2], strict: bool, enough: usize) -> Result<usize> {
    let (_, first) = of_side(cx, a, strict)?;
    Ok(if first < enough { first } else { first.min(of_side(cx, b, strict)?.1) })
}

/// The longest run that starts at each element, from the last to the first, and the longest of all.
fn of_side<'m>(cx: &Cx<'m, '_>, side: &Side, strict: bool) -> Result<(Buf<'m, u32>, usize)> {
    let mut lengths = cx.filled(side.positions.len(), 0u32)?;
    let longest = dispatch!(cx.isa, simd => deal(simd, cx, side, strict, &mut lengths))?;
    Ok((lengths, longest))
}

/// Patience sorting, on the side read from its far end: symbols and elements count from the top, and positions from
/// `end`. A run that starts somewhere then ends there. It sets `lengths` to the longest such run.
#[inline(always)]
fn deal(simd: impl Simd, cx: &Cx, side: &Side, strict: bool, lengths: &mut [u32]) -> Result<usize> {
    /// One symbol's elements are dealt in pieces of at most this many, so that the call can be stopped between them.
    const PIECE: usize = 1 << 14;
    // `tails[k]` is the least position at which a run of length k + 1 ends. Padding follows the first `longest`.
    let (mut tails, mut longest) = (cx.buf::<u32>(), 0);
    let (positions, len) = (&side.positions[..], side.positions.len());
    let position = |element: usize| side.end - positions[len - 1 - element];
    for bounds in side.starts.windows(2).rev() {
        let mut rest = len - bounds[1] as usize..len - bounds[0] as usize;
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

            // The positions rise. So each search ends near the one before, or is likely to extend the longest run.
            let mut before = 0;
            for (length, element) in lengths.iter_mut().zip(piece.clone()) {
                let position = position(element);
                if tails[before] < position {
                    before =
                        if tails[longest - 1] < position { longest } else { simd.skip_below(tails, before, position) };
                }
                *length = before as u32 + 1;
            }
            if !strict {
                (1..lengths.len()).for_each(|index| lengths[index] = lengths[index].max(lengths[index - 1] + 1));
            }
            for (&length, element) in lengths.iter().zip(piece.clone()).rev() {
                tails[length as usize - 1] = position(element);
            }
            longest = longest.max(lengths[lengths.len() - 1] as usize);
            cx.tick(COST * piece.len())?;
        }
    }
    Ok(longest)
}
