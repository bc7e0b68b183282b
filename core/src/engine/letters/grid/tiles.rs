//! The tiles in which each cut of a long enough chain may lie.

use super::cross::{BYTES_PER_SINK, Tile, cross};
use super::frame::Frame;
use crate::engine::letters::counter::Counter;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;

pub struct Tiles<'m> {
    frame: Frame,
    /// Letter k lies between cuts k and k + 1. The first cut is at the start of the sides, and the last at their end.
    cuts: Buf<'m, Buf<'m, Tile>>,
}

impl<'m> Tiles<'m> {
    /// One tile for each cut, for chains of at most `most` pairs.
    pub fn new(cx: &Cx<'m, '_>, problem: &Problem, most: usize) -> Result<Self> {
        let (letters, most) = (problem.symbols(), most as u32);
        let mut cuts = cx.with_capacity(letters + 1)?;
        for cut in 0..=letters {
            // A new frame faces backward, so nothing lies ahead of the first cut, nor behind the last.
            let ahead = if cut == 0 { 0 } else { most };
            let behind = if cut == letters { 0 } else { most };
            cuts.push(cx.filled(1, Tile { place: [0, 0], behind, ahead })?)?;
        }
        Ok(Self { frame: Frame::new(problem), cuts })
    }

    pub fn count(&self) -> usize {
        self.cuts.iter().map(|tiles| tiles.len()).sum()
    }

    pub fn halvings_left(&self) -> u32 {
        self.frame.halvings_left()
    }

    /// About the most memory that `halve` will hold, if about half of the halves are kept.
    pub fn bytes_to_halve(&self) -> usize {
        let largest = self.cuts.iter().map(|tiles| tiles.len()).max().unwrap_or(0);
        (self.count() * size_of::<Tile>()).saturating_add(largest.saturating_mul(2 * BYTES_PER_SINK))
    }

    /// Whether some cut has nowhere left to lie.
    pub fn is_exhausted(&self) -> bool {
        self.cuts.iter().any(|tiles| tiles.is_empty())
    }

    pub fn is_settled(&self) -> bool {
        self.halvings_left() == 0 || self.is_exhausted()
    }

    /// Halves the tiles, and keeps the halves that a chain of `target` pairs may pass.
    ///
    /// Only the bounds behind them are found anew. Those ahead are from the last halving, which went the other way.
    pub fn halve(&mut self, cx: &Cx<'m, '_>, counters: &[Counter], target: usize) -> Result<()> {
        let side = self.frame.halve();
        let first = self.cut_after(0);
        self.cuts[first] = self.halves(cx, first, side)?;
        for step in 0..counters.len() {
            let (from, to) = (self.cut_after(step), self.cut_after(step + 1));
            let halves = self.halves(cx, to, side)?;
            self.cuts[to] = cross(cx, &self.frame, &counters[from.min(to)], &self.cuts[from], halves, target)?;
            if self.cuts[to].is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// A copy with no more than `kept` tiles for each cut: those with the highest bounds.
    pub fn most_promising(&self, cx: &Cx<'m, '_>, kept: usize) -> Result<Self> {
        let mut cuts = cx.with_capacity(self.cuts.len())?;
        for tiles in self.cuts.iter() {
            let mut sorted = cx.collect(tiles.len(), |index| tiles[index])?;
            sort_by_key(cx, &mut sorted, |tile| tile.bound() as u64)?;
            let best = &sorted[sorted.len().saturating_sub(kept)..];
            cuts.push(cx.collect(best.len(), |index| best[index])?)?;
        }
        Ok(Self { frame: self.frame, cuts })
    }

    /// How many pairs a longest chain through these tiles has of each letter. They are points, so their bounds are
    /// exact.
    pub fn trace(&self, cx: &Cx<'m, '_>, counters: &[Counter]) -> Result<Buf<'m, usize>> {
        debug_assert!(self.halvings_left() == 0 && !self.is_exhausted());
        let mut counts = cx.filled(counters.len(), 0)?;
        let mut later = self.cuts[self.cut_after(counters.len())][0];
        for step in (0..counters.len()).rev() {
            let (from, to) = (self.cut_after(step), self.cut_after(step + 1));
            let (letter, tiles) = (from.min(to), &self.cuts[from]);
            let leads_on = |earlier: &&Tile| {
                let between = self.pairs_between(&counters[letter], earlier, &later);
                between.is_some_and(|between| earlier.behind + between == later.behind)
            };
            let mut found = None;
            cx.stretches(tiles.len(), 20, |range| {
                found = found.or_else(|| tiles[range].iter().find(leads_on));
                Ok(())
            })?;
            let earlier = *found.expect("an exact bound comes from a tile of the cut before");
            counts[letter] = (later.behind - earlier.behind) as usize;
            later = earlier;
        }
        Ok(counts)
    }

    /// The pairs of a letter that a chain can have between two points, or `None` if they are out of order.
    fn pairs_between(&self, letter: &Counter, earlier: &Tile, later: &Tile) -> Option<u32> {
        let frame = &self.frame;
        let is_in_order = |side: usize| frame.directed(earlier.place[side]) <= frame.directed(later.place[side]);
        let [x, y] = frame.passed_on_entry(letter, earlier.place);
        let [end_x, end_y] = frame.passed_on_exit(letter, later.place);
        (is_in_order(0) && is_in_order(1)).then(|| (end_x - x).min(end_y - y) as u32)
    }

    /// The cut that follows so many letters in the current direction.
    fn cut_after(&self, letters: usize) -> usize {
        if self.frame.is_forward { letters } else { self.cuts.len() - 1 - letters }
    }

    /// Takes a cut's tiles, and returns their halves in the frame that has just been halved along `side`.
    fn halves(&mut self, cx: &Cx<'m, '_>, cut: usize, side: usize) -> Result<Buf<'m, Tile>> {
        let wholes = self.cuts[cut].take();
        let mut halves = cx.collect(2 * wholes.len(), |index| {
            let Tile { mut place, behind, ahead } = wholes[index / 2];
            place[side] = 2 * place[side] + (index % 2) as u32;
            // The frame has turned round.
            Tile { place, behind: ahead, ahead: behind }
        })?;
        // No half may lie past the end of its side. The first cut stays at the start, and the last at the end.
        let last = self.frame.last_place()[side];
        let least = if cut == self.cuts.len() - 1 { last } else { 0 };
        let greatest = if cut == 0 { 0 } else { last };
        cx.retain(&mut halves, |half| (least..=greatest).contains(&half.place[side]))?;
        Ok(halves)
    }
}
