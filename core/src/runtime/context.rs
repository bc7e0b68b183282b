//! What every step of a call needs at hand: memory, the instruction set, and a way to notice that it must stop.

use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Meter;
use crate::runtime::simd::Isa;
use crate::runtime::sys::{Arena, Buf, Crew};
use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Loops over the input tick once in this many elements.
const STRETCH: usize = 1 << 13;

#[cfg(test)]
thread_local! {
    /// The work that this thread has done: in all, and the most between two polls.
    pub static ALL_STEPS: Cell<u64> = const { Cell::new(0) };
    pub static LONGEST_STEP: Cell<u64> = const { Cell::new(0) };
}

/// How often a call looks up from its work, and how much work is worth a thread.
#[derive(Clone, Copy, Debug)]
pub struct Pacing {
    /// The work between two looks at the clock.
    pub poll_cost: u64,
    /// The least time between two progress reports.
    pub report_interval: Duration,
    /// The work, over the steps of a call so far, that pays for starting one more thread.
    pub thread_cost: u64,
    /// The work of one step that pays for using one more thread that already runs.
    pub handover_cost: u64,
}

/// The part of a context that threads share.
#[derive(Clone, Copy)]
pub struct Shared<'m> {
    pub arena: &'m Arena,
    pub isa: Isa,
    pub pacing: &'m Pacing,
    /// The values in both of the caller's sequences. Memory is kept in proportion to this.
    pub input_size: usize,
}

/// One thread's context. Buffers borrow `'m` only, so they may outlive the context of the worker that filled them.
pub struct Cx<'m, 'c> {
    pub shared: Shared<'m>,
    /// How many threads a step may use.
    pub threads: usize,
    /// On the calling thread only.
    pub meter: Option<&'c Meter<'c>>,
    /// The call's workers, on the calling thread and between shared steps only.
    pub(super) crew: Option<&'c Crew<'c>>,
    /// Within a team: its size, and the flag that says that a member has failed.
    team: Option<(usize, &'c AtomicBool)>,
    unreported: Cell<u64>,
}

impl<'m> std::ops::Deref for Cx<'m, '_> {
    type Target = Shared<'m>;

    fn deref(&self) -> &Shared<'m> {
        &self.shared
    }
}

impl<'m, 'c> Cx<'m, 'c> {
    /// The calling thread's context. Without a crew, every step runs on this thread.
    pub fn new(shared: Shared<'m>, threads: usize, crew: Option<&'c Crew<'c>>, meter: Option<&'c Meter<'c>>) -> Self {
        Self { shared, threads, meter, crew, team: None, unreported: Cell::new(0) }
    }

    pub(super) fn in_team(shared: Shared<'m>, meter: Option<&'c Meter<'c>>, size: usize, stop: &'c AtomicBool) -> Self {
        Self { team: Some((size, stop)), ..Self::new(shared, 1, None, meter) }
    }

    /// This context, for steps that may use no more than so many threads.
    pub fn with_threads(&self, most: usize) -> Self {
        Self { threads: self.threads.min(most), unreported: Cell::new(self.unreported.take()), ..*self }
    }

    /// Records `cost` cycles of work. Every long loop calls this, and stops if it fails.
    #[inline(always)]
    pub fn tick(&self, cost: usize) -> Result<()> {
        let unreported = self.unreported.get() + cost as u64;
        self.unreported.set(unreported);
        if unreported >= self.pacing.poll_cost { self.poll() } else { Ok(()) }
    }

    /// Reports progress if that is due, and fails if the call must stop.
    #[cold]
    pub fn poll(&self) -> Result<()> {
        #[cfg(feature = "test-build")]
        crate::runtime::fault::strike(b"caller");
        let cost = self.unreported.take();
        #[cfg(test)]
        {
            ALL_STEPS.set(ALL_STEPS.get() + cost);
            LONGEST_STEP.set(LONGEST_STEP.get().max(cost));
        }
        match (self.team, self.meter) {
            (Some((_, stop)), _) if stop.load(Ordering::Relaxed) => Err(Error::Cancelled),
            // The other members are taken to work as fast as this one.
            (team, Some(meter)) => meter.advance(cost as f64 * team.map_or(1, |(size, _)| size) as f64),
            (_, None) => Ok(()),
        }
    }

    /// Tells the progress bar that about `cost` cycles remain.
    pub fn expect(&self, cost: u64) {
        if let Some(meter) = self.meter {
            meter.expect(cost as f64);
        }
    }

    /// Tells the progress bar that at least `cost` cycles remain, and perhaps far more.
    pub fn expect_at_least(&self, cost: u64) {
        if let Some(meter) = self.meter {
            meter.expect_at_least(cost as f64);
        }
    }

    /// Reverses `values`, and applies `change` to each.
    pub fn reverse_with<T: Copy>(&self, values: &mut [T], change: impl Fn(T) -> T) -> Result<()> {
        let len = values.len();
        self.stretches(len.div_ceil(2), 4, |range| {
            for front in range {
                let back = len - 1 - front;
                (values[front], values[back]) = (change(values[back]), change(values[front]));
            }
            Ok(())
        })
    }

    /// Keeps the elements that pass `keep`, in order. It does not branch on the outcome.
    #[inline(always)]
    pub fn retain<T: Copy>(&self, buf: &mut Buf<T>, mut keep: impl FnMut(T) -> bool) -> Result<()> {
        let (values, mut kept) = (&mut buf[..], 0);
        self.stretches(values.len(), 3, |range| {
            for index in range {
                let value = values[index];
                values[kept] = value;
                kept += usize::from(keep(value));
            }
            Ok(())
        })?;
        buf.truncate(kept);
        Ok(())
    }

    /// Visits `0..len` in stretches, ticking `cost` for each element.
    #[inline(always)]
    pub fn stretches(&self, len: usize, cost: usize, mut visit: impl FnMut(Range<usize>) -> Result<()>) -> Result<()> {
        let mut start = 0;
        while start < len {
            let end = len.min(start + STRETCH);
            visit(start..end)?;
            self.tick((end - start) * cost)?;
            start = end;
        }
        Ok(())
    }

    pub fn buf<T>(&self) -> Buf<'m, T> {
        Buf::new(self.shared.arena)
    }

    pub fn with_capacity<T>(&self, capacity: usize) -> Result<Buf<'m, T>> {
        let mut buf = self.buf();
        buf.reserve(capacity)?;
        Ok(buf)
    }

    /// `Buf::reserve` for a buffer that can grow to gigabytes: the call can be stopped while it is copied.
    #[inline(always)]
    pub fn reserve<T: Copy>(&self, buf: &mut Buf<T>, more: usize) -> Result<()> {
        /// A buffer of up to this many bytes is copied in a few milliseconds.
        const SMALL: usize = 8 << 20;
        if size_of_val(&buf[..]) <= SMALL || more <= buf.spare() {
            return buf.reserve(more);
        }
        let old = buf.take();
        buf.reserve(old.len().saturating_add(more.max(old.len() / 2)))?;
        self.stretches(old.len(), size_of::<T>(), |range| buf.extend_from_slice(&old[range]))
    }

    /// A buffer of `value(0)`, ..., `value(len - 1)`.
    #[inline(always)]
    pub fn collect<T>(&self, len: usize, mut value: impl FnMut(usize) -> T) -> Result<Buf<'m, T>> {
        let mut buf = self.with_capacity(len)?;
        self.stretches(len, 1, |range| buf.extend(range.map(&mut value)))?;
        Ok(buf)
    }

    /// Out of line, as its unrolled loop would otherwise be copied to every caller.
    #[inline(never)]
    pub fn filled<T: Copy>(&self, len: usize, value: T) -> Result<Buf<'m, T>> {
        self.collect(len, |_| value)
    }
}
