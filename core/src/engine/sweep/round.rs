//! The pipeline that runs a round of stages.
//!
//! A stage needs a slice only as the stage before left it. So each thread takes the next stage, and follows the thread
//! ahead of it along the slices. The pairs found do not depend on the number of threads.

use super::batch::Batch;
use super::frequent::Frequent;
use super::levels::{BorderPair, Levels, Stream, Tally};
use super::live::{Live, LivePair, Slice};
use super::outlook::Outlook;
use super::plan::Stage;
use crate::bounds::caps::Caps;
use crate::engine::trail::{Sampling, Trail};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use crate::runtime::team::{self, Relay};
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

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
}

/// A stage under way.
struct Worker<'m> {
    levels: Levels<'m>,
    step: Step<'m>,
    /// Where a slice is written, before it replaces the one that was read.
    scratch: Buf<'m, LivePair>,
}

enum Step<'m> {
    Narrow(Batch<'m, u16>),
    Wide(Batch<'m, u32>),
    Frequent(Frequent<'m>),
}

/// A report for each stage, or `None` if one of them outgrew the room.
pub fn run<'m>(
    cx: &Cx<'m, '_>,
    outlook: &mut Outlook<'m, '_>,
    round: &Round<'_, 'm>,
    stages: &[Stage],
) -> Result<Option<Buf<'m, Report<'m>>>> {
    let blank = |_| Report { tally: Tally::default(), highest: 0, border: cx.buf(), trail: None };
    let mut reports = cx.collect(stages.len(), blank)?;
    let expected: u64 = stages.iter().map(|stage| stage.cost).sum();
    // Which stage overflows first depends on the threads, but not whether one does.
    let overflowed = AtomicBool::new(false);
    let has_overflowed = || overflowed.load(Ordering::Relaxed);

    // The caps go from stage to stage like a slice, and so must leave the outlook that the stages share.
    let mut caps = Relay::new(outlook.caps.take());
    let shared = &*outlook;
    let outcome = team::each(cx, expected, stages.iter().zip(reports.iter_mut()), |cx, turn, (stage, report)| {
        let mut levels = Levels::new(cx, shared, round, stage.height, stage.cost as f64 / expected as f64)?;
        caps.visit(cx, turn, |caps: &mut Option<Caps>| match caps {
            Some(caps) => levels.apply_caps(cx, shared, caps, &stage.symbols),
            None => Ok(()),
        })?;
        let mut worker = if has_overflowed() { None } else { Some(Worker::new(cx, shared, round, stage, levels)?) };
        // Even after an overflow each slice is passed on, since the next stage may be waiting for it.
        for (index, slice) in round.live.slices.iter().enumerate() {
            slice.visit(cx, turn, |slice| {
                let Some(worker) = worker.as_mut().filter(|_| !has_overflowed()) else { return Ok(()) };
                let border = if index == 0 { BorderPair::of(round.border, &stage.symbols) } else { &[] };
                if !worker.pass(cx, shared, border, slice)? {
                    overflowed.store(true, Ordering::Relaxed);
                }
                Ok(())
            })?;
        }
        match worker {
            Some(worker) if !has_overflowed() => worker.finish(cx, shared, report),
            _ => Ok(()),
        }
    });
    outlook.caps = caps.get_mut().take();
    outcome?;
    Ok((!has_overflowed()).then_some(reports))
}

impl<'m> Worker<'m> {
    fn new(cx: &Cx<'m, '_>, outlook: &Outlook, round: &Round, stage: &Stage, mut levels: Levels<'m>) -> Result<Self> {
        let step = if stage.frequent {
            Step::Frequent(Frequent::new(cx, outlook, &round.band, stage.symbols.start, &mut levels)?)
        } else if stage.height < outlook.costs.narrow_limit {
            Step::Narrow(Batch::new(cx, outlook, &round.band, stage.symbols.clone(), &mut levels)?)
        } else {
            Step::Wide(Batch::new(cx, outlook, &round.band, stage.symbols.clone(), &mut levels)?)
        };
        Ok(Self { levels, step, scratch: cx.buf() })
    }

    /// Rewrites one slice, after these pairs of the border. Returns false if the stage has outgrown its room.
    fn pass(&mut self, cx: &Cx, outlook: &Outlook, border: &[BorderPair], slice: &mut Slice) -> Result<bool> {
        let levels = &mut self.levels;
        let stream = &mut Stream { input: &slice.pairs, end: slice.end, output: &mut self.scratch, written: 0 };
        match &mut self.step {
            Step::Narrow(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, levels, border, stream)),
            Step::Wide(batch) => dispatch!(cx.isa, simd => batch.pass(simd, cx, outlook, levels, border, stream)),
            Step::Frequent(step) => dispatch!(cx.isa, simd => step.pass(simd, cx, outlook, levels, border, stream)),
        }?;
        if levels.is_overloaded(stream) {
            return Ok(false);
        }
        debug_assert!(stream.input.is_empty());
        let count = stream.written;
        let written = &self.scratch[..count];
        debug_assert!(written.is_sorted_by_key(|pair| pair.x));
        levels.tally.live += written.len();
        slice.pairs.truncate(0);
        slice.pairs.extend_from_slice(written)?;
        Ok(true)
    }

    fn finish(self, cx: &Cx, outlook: &Outlook, report: &mut Report<'m>) -> Result<()> {
        let Self { levels, step, .. } = self;
        if levels.band.end < outlook.rows().end {
            match step {
                Step::Narrow(batch) => batch.leave_border(cx, outlook, &levels, &mut report.border),
                Step::Wide(batch) => batch.leave_border(cx, outlook, &levels, &mut report.border),
                Step::Frequent(step) => step.leave_border(cx, &levels, &mut report.border),
            }?;
        }
        report.tally = levels.tally;
        report.highest = levels.lowest + levels.highest as u32;
        report.trail = levels.trail;
        Ok(())
    }
}
