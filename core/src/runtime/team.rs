//! Work shared between threads: independent jobs, and pipelines of jobs over a row of cells.
//!
//! Jobs are claimed in order, and a job waits for earlier ones only. So any number of threads, one included, finishes
//! them, and what a job computes never depends on that number.

use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::{lock, with_helpers};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

/// Runs `work(cx, index, job)` on every job. Threads are started only as far as `cost`, in cycles, pays for them.
pub fn each<'m, J: Send>(
    cx: &Cx<'m, '_>,
    cost: u64,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    work: impl Fn(&Cx<'m, '_>, usize, J) -> Result<()> + Sync,
) -> Result<()> {
    let threads = cx.threads.min(jobs.len()).min((cost / cx.pacing.thread_cost) as usize);
    let mut jobs = jobs.enumerate();
    if threads <= 1 {
        return jobs.try_for_each(|(index, job)| work(cx, index, job));
    }
    let jobs = Mutex::new(jobs);
    together(cx, threads, &|cx| {
        loop {
            let Some((index, job)) = lock(&jobs).next() else { return Ok(()) };
            work(cx, index, job)?;
        }
    })
}

/// `work(cx, 0)` and `work(cx, 1)`, side by side if that pays.
pub fn both<'m, T: Send>(
    cx: &Cx<'m, '_>,
    cost: u64,
    work: impl Fn(&Cx<'m, '_>, usize) -> Result<T> + Sync,
) -> Result<[T; 2]> {
    let mut results = [None, None];
    each(cx, cost, results.iter_mut(), |cx, index, result| work(cx, index).map(|value| *result = Some(value)))?;
    Ok(results.map(|result| result.expect("both jobs ran")))
}

/// Two different pieces of work, side by side if that pays.
pub fn side_by_side<'m, A: Send, B: Send>(
    cx: &Cx<'m, '_>,
    cost: u64,
    first: impl Fn(&Cx<'m, '_>) -> Result<A> + Sync,
    second: impl Fn(&Cx<'m, '_>) -> Result<B> + Sync,
) -> Result<(A, B)> {
    let either =
        |cx: &Cx<'m, '_>, index| Ok(if index == 0 { (Some(first(cx)?), None) } else { (None, Some(second(cx)?)) });
    let [(a, _), (_, b)] = both(cx, cost, either)?;
    Ok(a.zip(b).expect("both jobs ran"))
}

/// Runs `member` on each of up to `threads` threads, and returns the first failure.
fn together<'m>(cx: &Cx<'m, '_>, threads: usize, member: &(dyn Fn(&Cx<'m, '_>) -> Result<()> + Sync)) -> Result<()> {
    let (shared, stop, helping) = (cx.shared, AtomicBool::new(false), AtomicUsize::new(0));
    let outcome = Mutex::new(Ok(()));
    let attempt = |part: &dyn Fn() -> Result<()>| {
        if let Err(error) = catch_unwind(AssertUnwindSafe(part)).unwrap_or(Err(Error::Internal)) {
            let mut outcome = lock(&outcome);
            *outcome = outcome.and(Err(error));
            stop.store(true, Ordering::Relaxed);
        }
    };
    let helper = || {
        helping.fetch_add(1, Ordering::Relaxed);
        attempt(&|| {
            #[cfg(feature = "test-build")]
            crate::runtime::fault::strike(b"worker");
            member(&Cx::in_team(shared, None, threads, &stop))
        });
        helping.fetch_sub(1, Ordering::Relaxed);
    };
    with_helpers(threads - 1, &helper, &mut || {
        let own = Cx::in_team(shared, cx.meter, threads, &stop);
        // Progress is reported on this thread alone, so it keeps polling until the helpers are done.
        attempt(&|| member(&own).and_then(|()| wait_until(&own, || helping.load(Ordering::Relaxed) == 0)));
    });
    // A helper's failure may be retried by the caller, and must not hide that the callback said to stop.
    if cx.meter.is_some_and(|meter| meter.cancelled()) { Err(Error::Cancelled) } else { *lock(&outcome) }
}

/// Waits, politely if it takes long: there may be more threads than cores.
fn wait_until(cx: &Cx, ready: impl Fn() -> bool) -> Result<()> {
    const SPINS: u32 = 64;
    const YIELDS: u32 = 2048;
    let mut tries = 0u32;
    while !ready() {
        tries = tries.saturating_add(1);
        if tries < SPINS {
            std::hint::spin_loop();
            continue;
        }
        cx.poll()?;
        if tries < YIELDS { std::thread::yield_now() } else { std::thread::sleep(Duration::from_micros(100)) }
    }
    Ok(())
}

/// A cell of a pipeline. Jobs 0, 1, 2, ... each visit it once, in that order.
pub struct Relay<T> {
    turn: AtomicUsize,
    value: Mutex<T>,
}

impl<T> Relay<T> {
    pub fn new(value: T) -> Self {
        Self { turn: AtomicUsize::new(0), value: Mutex::new(value) }
    }

    /// Waits for the turn of `job`, runs `visit`, and passes the cell on.
    pub fn visit(&self, cx: &Cx, job: usize, visit: impl FnOnce(&mut T) -> Result<()>) -> Result<()> {
        wait_until(cx, || self.turn.load(Ordering::Acquire) == job)?;
        visit(&mut lock(&self.value))?;
        self.turn.store(job + 1, Ordering::Release);
        Ok(())
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}
