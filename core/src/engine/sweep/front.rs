//! One front of the sweep, and the pipeline that runs a round of its stages.
//!
//! A stage needs a slice only as the stage before left it. So each thread takes the next few stages, and follows the
//! thread ahead of it along the slices. The pairs found do not depend on the number of threads.

use super::batch::Batch;
use super::frequent::Frequent;
use super::levels::{Levels, Outlook, Stream, Tally};
use super::live::{Live, LivePair, Slice};
use super::plan::{self, Planner, Stage};
use super::prune::Pruner;
use crate::engine::trail::TrailPair;
use crate::model::directed::DirectedSide;
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use crate::runtime::team;

/// More slices than this would keep no more threads busy.
const MAX_SLICES: usize = 64;
/// The most stages that one thread takes at a time.
const MAX_JOB: usize = 8;
/// With fewer, threads would stand idle for longer at the end of a round.
const JOBS_PER_THREAD: usize = 8;
/// A trail longer than this is likely to fill its room.
const SHORT_TRAIL: usize = 1 << 14;

pub struct Front<'m, 'p> {
    pub view: Outlook<'m, 'p>,
    pub live: Live<'m>,
    /// The symbols passed.
    pub done: usize,
    /// What the last round cost for each unit of weight.
    pub rate: f64,
    /// Every significant pair so far, unless they are not wanted or have outgrown `trail_room`.
    pub trail: Option<Buf<'m, TrailPair>>,
    pub trail_room: usize,
    /// No chain is longer.
    most: usize,
    planner: Planner,
}

pub struct Round {
    pub cost: u64,
    pub weight: u64,
    pub significant: u64,
}

/// A stage under way.
struct Runner<'m> {
    levels: Levels<'m>,
    step: Step<'m>,
}

enum Step<'m> {
    Narrow(Batch<'m, u16>),
    Wide(Batch<'m, u32>),
    Frequent(Frequent<'m>),
}

/// Consecutive stages for one thread, and what they leave.
struct Job<'m, 's> {
    stages: &'s [Stage],
    outcomes: Buf<'m, (Tally, u32, Option<Buf<'m, TrailPair>>)>,
}

impl<'m, 'p> Front<'m, 'p> {
    pub fn new(
        cx: &Cx<'m, '_>,
        problem: &'p Problem,
        backward: bool,
        pruner: Option<Pruner<'m, 'p>>,
        most: usize,
        trail_room: usize,
    ) -> Result<Self> {
        let sides = problem.sides.each_ref().map(|side| DirectedSide::new(side, backward));
        let view = Outlook { sides, strict: problem.strict, pruner };
        let trail = (trail_room > 0).then(|| cx.buf());
        Ok(Self {
            view,
            live: Live::new(cx, LivePair::default())?,
            done: 0,
            rate: 0.0,
            trail,
            trail_room,
            most,
            planner: Planner::new(),
        })
    }

    /// Runs up to `count` stages on the symbols before `end`. Gives up if the live pairs outgrow `room`.
    pub fn advance(&mut self, cx: &Cx<'m, '_>, end: usize, count: usize, room: usize) -> Result<Round> {
        let mut stages = self.planner.plan(cx, &self.view, &self.live, self.done..end, (count, self.most))?;
        let (ends, lowest) = (self.slice_ends(cx, &stages)?, self.live.lowest);
        match &mut self.view.pruner {
            Some(pruner) => pruner.prune(cx, &mut self.live, self.done, &ends)?,
            None => self.live.recut(cx, &ends, |_| true)?,
        }
        stages.iter_mut().for_each(|stage| stage.height -= (self.live.lowest - lowest) as usize);

        let mut jobs = divide(cx, &stages)?;
        let trail_room = self.trail.as_ref().map_or(0, |trail| (self.trail_room - trail.len()).div_ceil(stages.len()));
        let expected = stages.iter().map(|stage| stage.cost).sum();
        team::each(cx, expected, jobs.iter_mut(), |cx, turn, job| self.run(cx, turn, job, room, trail_room))?;

        let mut sum = Tally::default();
        for (tally, highest, marks) in jobs.iter_mut().flat_map(|job| job.outcomes.iter_mut()) {
            sum.cost += tally.cost + cx.tuning.stage_cost;
            (sum.scanning, sum.raising) = (sum.scanning + tally.scanning, sum.raising + tally.raising);
            sum.significant += tally.significant;
            (self.live.len, self.live.highest) = (tally.live, self.live.highest.max(*highest));
            match (&mut self.trail, marks.take()) {
                (Some(trail), Some(marks)) if trail.len() + marks.len() <= self.trail_room => {
                    // Growing by steps would leave holes in the arena. Room that is never written costs no memory.
                    if trail.len() >= SHORT_TRAIL {
                        trail.reserve(self.trail_room - trail.len())?;
                    }
                    trail.extend_from_slice(&marks)?
                }
                _ => self.trail = None,
            }
        }
        self.planner.learn(&stages, &sum);
        let symbols = self.done..stages[stages.len() - 1].symbols.end;
        let weight = plan::weight(cx, &self.view, symbols.clone())?;
        (self.done, self.rate) = (symbols.end, sum.cost as f64 / weight as f64);
        Ok(Round { cost: sum.cost, weight, significant: sum.significant })
    }

    /// Where to cut the list so that the slices have about equally many of these stages' rows.
    fn slice_ends(&self, cx: &Cx<'m, '_>, stages: &[Stage]) -> Result<Buf<'m, u32>> {
        /// The rows sampled for each slice.
        const SAMPLES: usize = 4;
        let cost = stages.iter().map(|stage| stage.cost).sum::<u64>() / stages.len() as u64;
        let slices = ((cost / cx.tuning.slice_cost) as usize).clamp(1, MAX_SLICES);
        let directed = &self.view.sides[0];
        let rows = directed.elements(self.done..stages[stages.len() - 1].symbols.end);
        // The golden ratio spreads the samples without falling in step with the symbols.
        let row =
            |sample: usize| ((u64::from((sample as u32).wrapping_mul(0x9E37_79B9)) * rows.len() as u64) >> 32) as usize;
        let mut xs = cx.collect(SAMPLES * slices, |sample| directed.position(rows.start + row(sample)))?;
        xs.sort_unstable();
        cx.collect(slices, |slice| xs.get(SAMPLES * (slice + 1)).copied().unwrap_or(u32::MAX))
    }

    fn run(&self, cx: &Cx<'m, '_>, turn: usize, job: &mut Job<'m, '_>, room: usize, trail_room: usize) -> Result<()> {
        let mut runners = cx.with_capacity(job.stages.len())?;
        for stage in job.stages {
            runners.push(Runner::new(cx, &self.view, stage, self.live.lowest, trail_room)?)?;
        }
        let mut scratch = cx.buf();
        for slice in self.live.slices.iter() {
            slice.visit(cx, turn, |slice| {
                runners.iter_mut().try_for_each(|runner| runner.pass(cx, &self.view, slice, &mut scratch, room))
            })?;
        }
        let outcome = |Runner { levels, .. }: &mut Runner<'m>| {
            (levels.tally, levels.lowest + levels.highest as u32, levels.trail.take())
        };
        job.outcomes.extend(runners.iter_mut().map(outcome))
    }
}

/// Groups stages, which then share each slice while it is in one core's cache. A thread cannot pass the one ahead of
/// it, so jobs should cost about the same.
fn divide<'m, 's>(cx: &Cx<'m, '_>, mut stages: &'s [Stage]) -> Result<Buf<'m, Job<'m, 's>>> {
    let share = stages.iter().map(|stage| stage.cost).sum::<u64>() / cx.threads.saturating_mul(JOBS_PER_THREAD) as u64;
    let target = stages.iter().map(|stage| stage.cost).fold(share, u64::max);
    let mut jobs = cx.with_capacity(stages.len())?;
    while !stages.is_empty() {
        let (mut taken, mut cost) = (0, 0);
        while taken < stages.len().min(MAX_JOB) && cost + stages[taken].cost / 2 <= target {
            (taken, cost) = (taken + 1, cost + stages[taken].cost);
        }
        jobs.push(Job { stages: &stages[..taken], outcomes: cx.buf() })?;
        stages = &stages[taken..];
    }
    Ok(jobs)
}

impl<'m> Runner<'m> {
    fn new(cx: &Cx<'m, '_>, view: &Outlook, stage: &Stage, lowest: u32, trail_room: usize) -> Result<Self> {
        let mut levels = Levels::new(cx, view, lowest, stage.height, trail_room)?;
        let step = if stage.frequent {
            Step::Frequent(Frequent::new(cx, view, stage.symbols.start, &mut levels)?)
        } else if stage.height < cx.tuning.narrow_limit {
            Step::Narrow(Batch::new(cx, view, stage.symbols.clone(), &mut levels)?)
        } else {
            Step::Wide(Batch::new(cx, view, stage.symbols.clone(), &mut levels)?)
        };
        Ok(Self { levels, step })
    }

    fn pass(
        &mut self,
        cx: &Cx,
        view: &Outlook,
        slice: &mut Slice,
        scratch: &mut Buf<LivePair>,
        room: usize,
    ) -> Result<()> {
        let (levels, end) = (&mut self.levels, slice.end);
        let room = room - levels.tally.live;
        let stream = &mut Stream { input: &slice.pairs, output: scratch, written: 0 };
        match &mut self.step {
            Step::Narrow(batch) => dispatch!(cx.isa, simd => batch.run(simd, cx, levels, stream, end, room)),
            Step::Wide(batch) => dispatch!(cx.isa, simd => batch.run(simd, cx, levels, stream, end, room)),
            Step::Frequent(step) => dispatch!(cx.isa, simd => step.run(simd, cx, view, levels, stream, end, room)),
        }?;
        let written = stream.written;
        if written > room {
            return Err(Error::GaveUp);
        }
        levels.tally.live += written;
        slice.pairs.truncate(0);
        slice.pairs.extend_from_slice(&scratch[..written])
    }
}
