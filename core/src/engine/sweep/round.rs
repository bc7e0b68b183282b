//! A round of stages, run as a pipeline.
//!
//! A stage needs a slice only as the stage before left it, so several can be under way along the list. The pairs found
//! do not depend on the number of threads.

use super::batch::Batch;
use super::border::BorderPair;
use super::frequent::Frequent;
use super::list::List;
use super::live::{Live, Slice};
use super::outlook::Outlook;
use super::plan::{Kind, Plan};
use super::stage::{Round, Stage, Tally};
use super::stream::Stream;
use crate::bounds::caps::Caps;
use crate::engine::trail::Trail;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::pipeline::InTurn;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What a stage leaves, beside the live list.
pub struct Report<'m> {
    pub tally: Tally,
    pub highest: u32,
    pub border: Buf<'m, BorderPair>,
    pub trail: Option<Trail<'m>>,
    /// If it outgrew its room, the x of the row in which it did.
    pub overflow: Option<u32>,
}

/// A stage under way.
struct Worker<'m> {
    stage: Stage<'m>,
    step: Step<'m>,
    /// The first symbol after its own.
    next_symbol: usize,
    /// Where a slice is written, before it replaces the one that was read.
    scratch: List<'m, LivePair>,
}

enum Step<'m> {
    Narrow(Batch<'m, u16>),
    Wide(Batch<'m, u32>),
    Frequent(Frequent<'m>),
}

/// A report for each stage. Those after the first that overflowed say nothing.
pub fn pass<'m>(
    cx: &Cx<'m, '_>,
    outlook: &mut Outlook<'m, '_>,
    round: &Round,
    live: &Live<'m>,
    stages: &[Plan],
) -> Result<Buf<'m, Report<'m>>> {
    let blank = |_| Report { tally: Tally::default(), highest: 0, border: cx.buf(), trail: None, overflow: None };
    let mut reports = cx.collect(stages.len(), blank)?;
    let expected: u64 = stages.iter().map(|plan| plan.cost).sum();
    let worth_sharing = stages.iter().map(|plan| plan.cost.saturating_sub(outlook.costs.sharing_cost)).sum();
    // An overflow stops only the later stages. So which is the first to overflow does not depend on the threads.
    let first_overflow = AtomicUsize::new(usize::MAX);
    let is_stopped = |turn: usize| first_overflow.load(Ordering::Relaxed) <= turn;

    // Each stage under way has arrays for all its levels, so tall ones get few threads.
    let tallest = stages.iter().map(|plan| plan.height).max().unwrap_or(0);
    let affordable = cx.input_size / outlook.costs.values_per_thread_level / (tallest + 1);
    let cx = &cx.with_threads(affordable.max(2));

    // The caps go from stage to stage like a slice, and so must leave the outlook that the stages share.
    let mut caps = InTurn::new(outlook.caps.take());
    let shared = &*outlook;
    let jobs = stages.iter().zip(reports.iter_mut());
    let outcome = team::each(cx, worth_sharing, jobs, |cx, turn, (plan, report)| {
        // A stage that is stopped already takes no memory, but still passes the caps and the slices on.
        let new_stage = || Stage::new(cx, shared, round, plan.height, plan.cost as f64 / expected as f64);
        let mut stage = (!is_stopped(turn)).then(new_stage).transpose()?;
        caps.visit(cx, turn, |caps: &mut Option<Caps>| match (caps, &mut stage) {
            (Some(caps), Some(stage)) if !is_stopped(turn) => stage.apply_caps(cx, shared, caps, &plan.symbols),
            _ => Ok(()),
        })?;
        let new_worker = |stage| Worker::new(cx, shared, plan, stage);
        let mut worker = stage.filter(|_| !is_stopped(turn)).map(new_worker).transpose()?;

        // The border's pairs go into the first slice.
        let mut border = if worker.is_some() { round.border.gather(cx, &plan.symbols)? } else { cx.buf() };
        for slice in live.slices.iter() {
            slice.visit(cx, turn, |slice| {
                let Some(worker) = worker.as_mut().filter(|_| !is_stopped(turn)) else { return Ok(()) };
                report.overflow = worker.pass(cx, shared, &border.take(), slice)?;
                report.tally = worker.stage.tally;
                if report.overflow.is_some() {
                    first_overflow.fetch_min(turn, Ordering::Relaxed);
                }
                Ok(())
            })?;
        }
        worker.filter(|_| !is_stopped(turn)).map_or(Ok(()), |worker| worker.finish(cx, shared, report))
    });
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
        Ok(Self { stage, step, next_symbol: plan.symbols.end, scratch: List::new(cx) })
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
        let stream = &mut Stream { input: &slice.pairs, end: slice.end, output: &mut self.scratch };
        match &mut self.step {
            Step::Narrow(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, stage, border, stream)),
            Step::Wide(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, stage, border, stream)),
            Step::Frequent(step) => dispatch!(cx.isa, simd => step.pass(simd, cx, outlook, stage, border, stream)),
        }?;
        if stage.is_overloaded(stream) {
            let last_written = stream.output.last().map_or(0, |pair| pair.x);
            return Ok(Some(last_written.max(stage.row)));
        }
        debug_assert!(stream.input.is_empty());
        if let Some(joint) = outlook.joint(self.next_symbol) {
            let target = outlook.target();
            stage.charge_streaming(self.scratch.len());
            dispatch!(cx.isa, _simd => self.scratch.retain(
                #[inline(always)]
                |pair| pair.level + joint.after(pair.x, pair.y) >= target
            ));
        }
        debug_assert!(self.scratch.is_sorted_by_key(|pair| pair.x));
        stage.tally.live += self.scratch.len();
        self.scratch.move_to(&mut slice.pairs)?;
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
