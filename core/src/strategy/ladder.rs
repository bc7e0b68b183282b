//! The one policy for the memory limit.
//!
//! Each engine is given a `Room` from what the limit leaves, and keeps to it: the probe stops, the sweep takes bands,
//! and a trail keeps fewer levels. A room counts only what can grow, so the arena may still refuse a block. That error
//! ends the attempt, and is caught here alone. The call then starts again on the next `Rung` of the ladder.

use super::Algorithm;
use super::call::Call;
use super::tuning::Tuning;
use crate::runtime::context::{Cx, Shared};
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::{Crew, Uncancellable, core_count};

/// One way to try a call. Each gives up all that those before it do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rung {
    /// As the options say.
    Roomy,
    /// One thread, and no memory held beyond the blocks in use, however high the limit is.
    Lean,
    /// Smaller rooms, and so narrower bands and fewer checkpoints.
    Narrow,
    /// No bounds, and no step that the sweep can do without.
    Bare,
    /// The dynamic program.
    Quadratic,
}

/// The ladder for a call that has only one method.
pub const ONE_METHOD: &[Rung] = &[Rung::Roomy, Rung::Lean];

/// From `Rung::Narrow` on, a room's share of the limit is smaller by this factor.
const NARROWING: f64 = 3.0;

impl Rung {
    pub fn adapt(self, tuning: &Tuning) -> Tuning {
        let mut tuning = *tuning;
        if self >= Self::Narrow {
            let rooms = [&mut tuning.live_room, &mut tuning.trail_room, &mut tuning.grid_room];
            let probe_rooms = [&mut tuning.probe_room, &mut tuning.traced_probe_room, &mut tuning.probe_trail_room];
            for room in rooms.into_iter().chain(probe_rooms) {
                room.bytes_each *= NARROWING;
            }
        }
        if self >= Self::Bare {
            tuning.auto.has_bounds = false;
            tuning.auto.grid_letters = 0;
            tuning.probe.places_per_element = 0;
        }
        tuning
    }
}

/// How much memory a step may take, in units of its own: pairs, cells or bytes.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// A count that is linear in the size of the input.
    pub per_four_values: usize,
    pub spare: usize,
    /// Under a memory limit, also no more than one for this many of the bytes that are left.
    pub bytes_each: f64,
}

impl Room {
    pub fn given(self, cx: &Cx) -> usize {
        let linear = (cx.input_size / 4).saturating_mul(self.per_four_values).saturating_add(self.spare);
        if cx.arena.is_limited() {
            linear.min((cx.arena.available() as f64 / self.bytes_each) as usize)
        } else {
            linear
        }
    }
}

impl Call<'_> {
    /// The ladder for a pair.
    pub fn pair_ladder(&self) -> &'static [Rung] {
        match self.options.algorithm {
            // With one thread, being lean saves too little to be worth a try of its own.
            Algorithm::Auto if self.options.threads == 1 => &[Rung::Roomy, Rung::Narrow, Rung::Bare, Rung::Quadratic],
            Algorithm::Auto => &[Rung::Roomy, Rung::Lean, Rung::Narrow, Rung::Bare, Rung::Quadratic],
            _ => ONE_METHOD,
        }
    }

    /// The algorithm for a pair on this rung.
    pub fn algorithm_on(&self, rung: Rung) -> Algorithm {
        if rung == Rung::Quadratic { Algorithm::Quadratic } else { self.options.algorithm }
    }

    /// Does `work` on each rung in turn, until one stays within the memory limit. The input has `input_size` values.
    #[inline(always)]
    pub fn descend<T>(
        &self,
        input_size: usize,
        ladder: &[Rung],
        mut work: impl FnMut(&Cx, Rung) -> Result<T>,
    ) -> Result<T> {
        let mut value = None;
        self.try_each(input_size, ladder, &mut |cx, rung| work(cx, rung).map(|found| value = Some(found)))?;
        Ok(value.expect("a rung succeeded"))
    }

    /// There is one copy of this for all calls, and a tiny call does not pay for its frame.
    #[inline(never)]
    fn try_each(
        &self,
        input_size: usize,
        ladder: &[Rung],
        work: &mut dyn FnMut(&Cx, Rung) -> Result<()>,
    ) -> Result<()> {
        let shared = Shared { arena: self.arena, isa: self.isa, pacing: &self.tuning.pacing, input_size };
        let _uncancellable = Uncancellable::begin();
        let threads = if self.options.threads == 0 { core_count() } else { self.options.threads };
        self.reporting(|meter| {
            Crew::scope(threads, |crew| {
                for &rung in ladder {
                    let threads = if rung == Rung::Roomy { threads } else { 1 };
                    // Near the limit, free space in many chunks would be of little use.
                    let _lean = (rung > Rung::Roomy || self.arena.is_tight(input_size)).then(|| self.arena.lean());
                    match work(&Cx::new(shared, threads, crew, meter), rung) {
                        Err(Error::MemoryLimit) => continue,
                        outcome => return outcome,
                    }
                }
                Err(Error::MemoryLimit)
            })
        })
    }
}
