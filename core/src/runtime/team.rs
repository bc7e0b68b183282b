//! Independent jobs, shared between threads.
//!
//! Jobs are claimed in order. Any number of threads, one included, finishes them, and what a job computes never depends
//! on that number.

use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::{Backoff, Crew, lock};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

/// Runs `work(cx, index, job)` on every job, with as many threads as `cost`, in cycles, pays for.
///
/// If the jobs are shared, a step that one of them starts runs on that job's thread alone.
pub fn each<'m, J: Send>(
    cx: &Cx<'m, '_>,
    cost: u64,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    work: impl Fn(&Cx<'m, '_>, usize, J) -> Result<()> + Sync,
) -> Result<()> {
    let mut jobs = jobs.enumerate();
    let Some(team) = Team::for_step(cx, cost, jobs.len()) else {
        return jobs.try_for_each(|(index, job)| work(cx, index, job));
    };
    let jobs = Mutex::new(jobs);
    team.run(cx, &|cx| {
        loop {
            let Some((index, job)) = lock(&jobs).next() else { return Ok(()) };
            work(cx, index, job)?;
        }
    })
}

/// The threads that share one step: the calling one, and some of the call's crew.
struct Team<'c> {
    crew: &'c Crew<'c>,
    size: usize,
}

impl<'c> Team<'c> {
    /// `None` if the step is best left to this thread.
    fn for_step(cx: &Cx<'_, 'c>, cost: u64, jobs: usize) -> Option<Self> {
        let paid_for = |cost: u64, price: u64| usize::try_from(cost / price).unwrap_or(usize::MAX);
        let crew = cx.crew?;
        let wanted = cx.threads.min(jobs).min(paid_for(cost, cx.pacing.handover_cost));
        if wanted <= 1 {
            return None;
        }
        // A worker serves the rest of the call, so many small steps pay for starting it as well as one large one does.
        let affordable = paid_for(crew.add_demand(cost), cx.pacing.thread_cost);
        let workers = crew.grow_to(wanted.min(affordable).saturating_sub(1));
        (workers > 0).then_some(Self { crew, size: wanted.min(workers + 1) })
    }

    /// Runs `member` on this thread and on each worker that comes in time, and returns the first failure.
    ///
    /// A worker's panic is `Error::Internal`. One on this thread, which may be from the caller's own callback, goes on
    /// unwinding once the workers have left.
    fn run<'m>(&self, cx: &Cx<'m, '_>, member: &(dyn Fn(&Cx<'m, '_>) -> Result<()> + Sync)) -> Result<()> {
        let (shared, size) = (cx.shared, self.size);
        let stop = AtomicBool::new(false);
        let outcome = Mutex::new(Ok(()));
        let record = |result: Result<()>| {
            if result.is_err() {
                let mut outcome = lock(&outcome);
                *outcome = outcome.and(result);
                stop.store(true, Ordering::Relaxed);
            }
        };
        let help = || {
            #[cfg(feature = "test-build")]
            crate::runtime::fault::strike(b"worker");
            member(&Cx::in_team(shared, None, size, &stop))
        };
        let task = || record(catch_unwind(AssertUnwindSafe(help)).unwrap_or(Err(Error::Internal)));
        self.crew.share(size - 1, &task, |offer| {
            let _stop_on_panic = RaiseOnDrop(&stop);
            #[cfg(feature = "test-build")]
            crate::runtime::fault::await_victim(b"worker", || offer.is_full());
            let own = Cx::in_team(shared, cx.meter, size, &stop);
            record(member(&own));
            offer.withdraw();
            // Progress is reported on this thread alone, so it keeps polling until the workers are done.
            record(wait_for(&own, || offer.is_deserted().then_some(())));
        });
        // A worker's failure may be retried by the caller, and must not hide that the callback said to stop.
        if cx.meter.is_some_and(|meter| meter.reporter.cancelled()) { Err(Error::Cancelled) } else { *lock(&outcome) }
    }
}

struct RaiseOnDrop<'a>(&'a AtomicBool);

impl Drop for RaiseOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Waits until another thread of the team lets `look` find something, and fails if the step must stop.
#[inline]
pub(super) fn wait_for<T>(cx: &Cx, mut look: impl FnMut() -> Option<T>) -> Result<T> {
    let mut backoff = Backoff::default();
    loop {
        if let Some(found) = look() {
            return Ok(found);
        }
        if !backoff.is_spinning() {
            cx.poll()?;
        }
        backoff.pause();
    }
}
