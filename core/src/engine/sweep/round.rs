//! A round of stages, run as a pipeline.
//!
//! A stage needs a slice only as the stage before left it, so several can be under way along the list. The pairs found
//! do not depend on the number of threads.

use super::batch::Batch;
use super::frequent::Frequent;
use super::live::{Live, LivePair, Slice};
use super::outlook::Outlook;
use super::plan::{Kind, Plan};
use super::stage::{BorderPair, Stage, Tally};
use super::stream::Stream;
use crate::bounds::caps::Caps;
use crate::engine::trail::{Sampling, Trail};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::pipeline::{self, Relay};
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What the stages of a round share.
pub struct Round<'r, 'm> {
    /// The x of the band's rows.
    pub band: Range<u32>,
    pub live: &'r Live<'m>,
    /// The level from which the stages count.
    pub lowest: u32,
    /// What the earlier bands left.
    pub border: &'r [BorderPair],
    /// How the sweep's trail is sampled, if it has one.
    pub sampling: Option<Sampling>,
    /// The greatest load that a stage may have.
    pub room: usize,
}

/// What a stage leaves, beside the live list.
pub struct Report<'m> {
    pub tally: Tally,
    pub highest: u32,
    pub border: Buf<'m, BorderPair>,
    pub trail: Option<Trail<'m>>,
    /// If it outgrew its room, the x of the row in which it did.
    pub overflow: Option<u32>,
}

/// A stage's place in the pipeline.
struct Job<'r, 'm> {
    turn: usize,
    /// Its symbols' pairs of the border, until they have gone into the first slice.
    border: &'r [BorderPair],
    /// `None` if it was stopped before it started.
    worker: Option<Worker<'m>>,
    report: &'r mut Report<'m>,
}

/// A stage under way.
struct Worker<'m> {
    stage: Stage<'m>,
    step: Step<'m>,
    /// Where a slice is written, before it replaces the one that was read.
    scratch: Buf<'m, LivePair>,
}

enum Step<'m> {
    Narrow(Batch<'m, u16>),
    Wide(Batch<'m, u32>),
    Frequent(Frequent<'m>),
}

/// A report for each stage. Those after the first that overflowed say nothing.
pub fn run<'m>(
    cx: &Cx<'m, '_>,
    outlook: &mut Outlook<'m, '_>,
    round: &Round<'_, 'm>,
    stages: &[Plan],
) -> Result<Buf<'m, Report<'m>>> {
    let blank = |_| Report { tally: Tally::default(), highest: 0, border: cx.buf(), trail: None, overflow: None };
    let mut reports = cx.collect(stages.len(), blank)?;
    let expected: u64 = stages.iter().map(|plan| plan.cost).sum();
    let worth_sharing = stages.iter().map(|plan| plan.cost.saturating_sub(outlook.costs.sharing_cost)).sum();
    // An overflow stops only the later stages. So which is the first to overflow does not depend on the threads.
    let first_overflow = AtomicUsize::new(usize::MAX);
    let is_stopped = |turn: usize| first_overflow.load(Ordering::Relaxed) <= turn;

    // The caps go from stage to stage like a slice, and so must leave the outlook that the stages share.
    let mut caps = Relay::new(outlook.caps.take());
    let shared = &*outlook;
    let outcome = pipeline::run(
        cx,
        worth_sharing,
        stages.iter().zip(reports.iter_mut()),
        &round.live.slices,
        |cx, turn, (plan, report)| {
            // A stage that is stopped already takes no memory, but still passes the caps and the slices on.
            let share = plan.cost as f64 / expected as f64;
            let new_stage = || Stage::new(cx, shared, round, plan.height, share);
            let mut stage = (!is_stopped(turn)).then(new_stage).transpose()?;
            caps.visit(cx, turn, |caps: &mut Option<Caps>| match (caps, &mut stage) {
                (Some(caps), Some(stage)) if !is_stopped(turn) => stage.apply_caps(cx, shared, caps, &plan.symbols),
                _ => Ok(()),
            })?;
            let new_worker = |stage| Worker::new(cx, shared, plan, stage);
            let worker = stage.filter(|_| !is_stopped(turn)).map(new_worker).transpose()?;
            Ok(Job { turn, border: BorderPair::of(round.border, &plan.symbols), worker, report })
        },
        |cx, job, _, slice| {
            let Some(worker) = job.worker.as_mut().filter(|_| !is_stopped(job.turn)) else { return Ok(()) };
            job.report.overflow = worker.pass(cx, shared, std::mem::take(&mut job.border), slice)?;
            job.report.tally = worker.stage.tally;
            if job.report.overflow.is_some() {
                first_overflow.fetch_min(job.turn, Ordering::Relaxed);
            }
            Ok(())
        },
        |cx, job| match job.worker {
            Some(worker) if !is_stopped(job.turn) => worker.finish(cx, shared, job.report),
            _ => Ok(()),
        },
    );
    outlook.caps = caps.get_mut().take();
    outcome.map(|()| reports)
}

impl<'m> Worker<'m> {
    fn new(cx: &Cx<'m, '_>, outlook: &Outlook, plan: &Plan, mut stage: Stage<'m>) -> Result<Self> {
        let step = if plan.kind == Kind::Frequent {
            Step::Frequent(Frequent::new(cx, outlook, plan.symbols.start, &mut stage)?)
        } else if plan.height < outlook.costs.narrow_limit {
            Step::Narrow(Batch::new(cx, outlook, plan, &mut stage)?)
        } else {
            Step::Wide(Batch::new(cx, outlook, plan, &mut stage)?)
        };
        Ok(Self { stage, step, scratch: cx.buf() })
    }

    /// Rewrites one slice, after these pairs of the border. Returns `Report::overflow`.
    fn pass(
        &mut self,
        cx: &Cx,
        outlook: &Outlook,
        border: &[BorderPair],
        slice: &mut Slice<'m>,
    ) -> Result<Option<u32>> {
        let stage = &mut self.stage;
        let stream = &mut Stream { input: &slice.pairs, end: slice.end, output: &mut self.scratch, written: 0 };
        match &mut self.step {
            Step::Narrow(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, stage, border, stream)),
            Step::Wide(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, stage, border, stream)),
            Step::Frequent(step) => dispatch!(cx.isa, simd => step.pass(simd, cx, outlook, stage, border, stream)),
        }?;
        if stage.is_overloaded(stream) {
            let last_written = stream.output[..stream.written].last().map_or(0, |pair| pair.x);
            return Ok(Some(last_written.max(stage.row)));
        }
        debug_assert!(stream.input.is_empty());
        let count = stream.written;
        debug_assert!(self.scratch[..count].is_sorted_by_key(|pair| pair.x));
        stage.tally.live += count;
        // An exchange saves the copy, but must not leave a short slice in a long buffer.
        if self.scratch.len() + self.scratch.spare() <= count + count / 2 {
            std::mem::swap(&mut slice.pairs, &mut self.scratch);
            slice.pairs.truncate(count);
        } else {
            slice.pairs.truncate(0);
            slice.pairs.extend_from_slice(&self.scratch[..count])?;
        }
        Ok(None)
    }

    fn finish(self, cx: &Cx, outlook: &Outlook, report: &mut Report<'m>) -> Result<()> {
        let Self { mut stage, step, .. } = self;
        if let Step::Frequent(step) = &step {
            stage.highest = step.highest();
        }
        if stage.band.end < outlook.rows().end {
            match step {
                Step::Narrow(batch) => batch.leave_border(cx, outlook, &stage, &mut report.border),
                Step::Wide(batch) => batch.leave_border(cx, outlook, &stage, &mut report.border),
                Step::Frequent(step) => step.leave_border(cx, &stage, &mut report.border),
            }?;
        }
        report.tally = stage.tally;
        report.highest = stage.lowest + stage.highest as u32;
        report.trail = stage.trail;
        Ok(())
    }
}
