//! How the sweep finds the chain itself in linear memory. For each front it uses the first of three ways that fits.
//!
//! 1. The front's *trail* has every significant pair, and the chain is read from it.
//! 2. The front left *snapshots* of its live pairs. The other front then starts afresh from the last link known, and
//!    runs with a trail to the nearest snapshot, where joining gives the next link to start from. This suits a long,
//!    narrow problem, which halving would pass over once for each halving.
//! 3. The front's part is left as a region. With so many live pairs the problem is wide, and regions shrink fast.

use super::front::Front;
use super::live::{Live, LivePair};
use super::{Ends, join};
use crate::engine::trail;
use crate::model::answer::{Answer, Pairs, Part};
use crate::model::pair::Pair;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result, attempt};
use crate::runtime::sys::Buf;
use std::ops::Range;

/// The live pairs of a front that had passed `done` symbols.
struct Snapshot<'m> {
    done: usize,
    levels: Range<u32>,
    pairs: Buf<'m, LivePair>,
}

pub struct Snapshots<'m> {
    /// Empty once they have outgrown their room.
    taken: Buf<'m, Snapshot<'m>>,
    /// The pairs that may still be kept.
    room: usize,
    /// The significant pairs between two snapshots, and those since the last.
    spacing: u64,
    since: u64,
}

impl<'m> Snapshots<'m> {
    /// For a front that has just started. None are taken if it keeps no trail.
    pub fn new(cx: &Cx<'m, '_>, front: &mut Front) -> Result<Self> {
        let mut snapshots =
            Self { taken: cx.buf(), room: front.trail_room, spacing: front.trail_room as u64 / 2, since: 0 };
        snapshots.take(cx, front)?;
        Ok(snapshots)
    }

    /// Called after each round, which found this many significant pairs.
    pub fn update(&mut self, cx: &Cx<'m, '_>, front: &mut Front, significant: u64) -> Result<()> {
        self.since += significant;
        if self.since >= self.spacing { self.take(cx, front) } else { Ok(()) }
    }

    fn take(&mut self, cx: &Cx<'m, '_>, front: &mut Front) -> Result<()> {
        let Some(room) = self.room.checked_sub(front.live.len) else {
            (self.room, self.taken) = (0, cx.buf());
            return Ok(());
        };
        (self.room, self.since) = (room, 0);
        let (len, levels) = (front.live.len, front.live.levels());
        let mut live = front.live.pairs();
        let pairs = cx.collect(len, |_| live.next().unwrap_or_default())?;
        self.taken.push(Snapshot { done: front.done, levels, pairs })
    }
}

/// The chain through the two pairs where the fronts met. At most about `budget` cycles go to using the snapshots.
pub fn chain<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    mut fronts: [Front<'m, '_>; 2],
    mut snapshots: [Snapshots<'m>; 2],
    met: [LivePair; 2],
    mut budget: u64,
) -> Result<Answer<'m>> {
    let (length, symbols) = ((met[0].level + met[1].level) as usize, problem.symbols());
    let mut answer = Answer::of_length(cx, length);
    for side in 0..2 {
        if fronts[side].trail.is_some() || snapshots[side].taken.len() < 2 {
            snapshots[side].taken.take();
            add_part(cx, problem, &mut answer, &fronts[side], 0, [LivePair::default(), met[side]])?;
        }
        fronts[side].trail = None;
    }
    for (side, snapshots) in snapshots.iter_mut().enumerate() {
        // The links of this side must end where its own did, since those of the other may have changed too.
        let Pair { x, y } = Ends::of(problem).mirror(met[side].x + 1, met[side].y + 1);
        let (front, mut known) = (&mut fronts[1 - side], LivePair { x, y, level: met[1 - side].level });
        front.trail_room *= 2;
        while let Some(Snapshot { done, levels, pairs }) = snapshots.taken.pop() {
            let start = front.done;
            (front.live, front.trail) = (Live::new(cx, known)?, Some(cx.buf()));
            if attempt(reach(cx, front, symbols - done, &mut budget))?.is_none() {
                // This way round is the costly one, so all that is left becomes a region.
                let Pair { x, y } = Ends::of(problem).mirror(1, 1);
                (front.done, front.trail) = (symbols, None);
                add_part(cx, problem, &mut answer, front, start, [known, LivePair { x, y, level: length as u32 }])?;
                break;
            }
            let joined = join(cx, Ends::of(problem), (pairs.iter().copied(), levels), &mut front.live, length)?;
            let [_, next] = joined.expect("a longest chain passes every snapshot");
            add_part(cx, problem, &mut answer, front, start, [known, next])?;
            known = next;
        }
        front.trail = None;
    }
    Ok(answer)
}

/// Advances a front until it has passed `end` symbols, unless it runs out of room or budget.
fn reach<'m>(cx: &Cx<'m, '_>, front: &mut Front<'m, '_>, end: usize, budget: &mut u64) -> Result<()> {
    while front.done < end {
        let round = front.advance(cx, end, cx.tuning.round_stages, cx.tuning.live_room.given(cx.input_size) / 2)?;
        *budget = budget.checked_sub(round.cost).ok_or(Error::GaveUp)?;
    }
    Ok(())
}

/// Adds the links after `from` and up to `to`, which the front found since it had passed `start` symbols.
fn add_part<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    answer: &mut Answer<'m>,
    front: &Front,
    start: usize,
    [from, to]: [LivePair; 2],
) -> Result<()> {
    let (levels, backward, ends) =
        (from.level as usize..to.level as usize, front.view.sides[0].backward, Ends::of(problem));
    if levels.is_empty() {
        return Ok(());
    }
    let turn = |range: Range<usize>, end: usize| if backward { end - range.end..end - range.start } else { range };
    let part = match &front.trail {
        Some(marks) => {
            let mut chain = trail::follow(cx, marks, problem.strict, Pair { x: to.x, y: to.y }, levels.clone())?;
            if backward {
                chain.reverse();
                chain.iter_mut().for_each(|link| *link = ends.mirror(link.x, link.y));
            }
            Pairs::Known(chain)
        }
        None => {
            let (first, last) = (ends.mirror(to.x, to.y), ends.mirror(from.x, from.y));
            let positions = if backward {
                [first.x..last.x, first.y..last.y]
            } else {
                [from.x + 1..to.x + 1, from.y + 1..to.y + 1]
            };
            Pairs::Within(problem.region(turn(start..front.done, problem.symbols()), positions))
        }
    };
    answer.parts.push(Part { places: turn(levels, answer.length), pairs: part })
}
