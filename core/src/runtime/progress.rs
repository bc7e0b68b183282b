//! The caller's progress callback, and the fraction that it is shown.
//!
//! The steps of a call cannot know their share of it in advance. Instead each says how much work it expects to be
//! left. The bar shows the share done, or if it is already past that, spreads what remains of it over the work left.
//! So a wrong estimate changes the bar's speed, but never moves it back.
//!
//! A bar that has run ahead cannot be mended, while one that lags can. So a step that may yet give way to a far slower
//! one gives only a lower limit, and the bar then stays within its first quarter.

use crate::runtime::error::{Error, Result};
use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// Receives a fraction, and says whether to go on.
pub type Callback<'a> = &'a dyn Fn(f64) -> ControlFlow<()>;

/// Only success is reported as 1.
const ALMOST_DONE: f64 = 0.999;
/// A step that overruns is taken to have this share of its estimate still to do.
const OVERRUN: f64 = 0.15;
/// While only a lower limit is known, the work left is taken to be at least this many times the work done.
const CAUTION: f64 = 3.0;
/// The bar takes at least this many cycles, about 0.2 s, to fill. An easy start cannot then use it up.
const LEAST_BAR: f64 = 7e8;

/// Passes fractions on to the callback, no more often than is due and never falling.
pub struct Reporter<'a> {
    callback: Callback<'a>,
    interval: Duration,
    /// The last report, and when it ended.
    shown: Cell<f64>,
    reported: Cell<Instant>,
    cancelled: Cell<bool>,
}

impl<'a> Reporter<'a> {
    /// Reports 0.
    pub fn start(callback: Callback<'a>, interval: Duration) -> Result<Self> {
        let (shown, reported, cancelled) = (Cell::new(0.0), Cell::new(Instant::now()), Cell::new(false));
        let reporter = Self { callback, interval, shown, reported, cancelled };
        reporter.report(0.0)?;
        Ok(reporter)
    }

    /// Reports this fraction if a report is due.
    pub fn offer(&self, fraction: f64) -> Result<()> {
        let is_due = self.reported.get().elapsed() >= self.interval;
        if is_due { self.report(fraction.min(ALMOST_DONE).max(self.shown.get())) } else { Ok(()) }
    }

    /// Reports 1.
    pub fn finish(&self) -> Result<()> {
        self.report(1.0)
    }

    pub fn cancelled(&self) -> bool {
        self.cancelled.get()
    }

    fn report(&self, fraction: f64) -> Result<()> {
        self.cancelled.set((self.callback)(fraction).is_break());
        self.shown.set(fraction);
        // Timed from the callback's return, so that a slow callback cannot starve the work.
        self.reported.set(Instant::now());
        if self.cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// Turns the work done, and what the steps expect, into a fraction.
pub struct Meter<'a> {
    pub reporter: Reporter<'a>,
    fraction: Cell<f64>,
    /// The current step's estimate, and what is left of it.
    expected: Cell<f64>,
    left: Cell<f64>,
    is_lower_limit: Cell<bool>,
    /// Work that waits behind the current step.
    later: Cell<f64>,
    /// The work done, in all and before `expect_later`.
    total: Cell<f64>,
    earlier: Cell<f64>,
}

impl<'a> Meter<'a> {
    pub fn new(reporter: Reporter<'a>) -> Self {
        let [fraction, expected, left, later, total, earlier] = [0.0; 6].map(Cell::new);
        Self { reporter, fraction, expected, left, is_lower_limit: Cell::new(false), later, total, earlier }
    }

    pub fn expect(&self, cost: f64) {
        self.expected.set(cost);
        self.left.set(cost);
        self.is_lower_limit.set(false);
    }

    pub fn expect_at_least(&self, cost: f64) {
        self.expect(cost);
        self.is_lower_limit.set(true);
    }

    /// This much work comes after the current step.
    pub fn expect_later(&self, cost: f64) {
        self.later.set(cost);
        self.earlier.set(self.total.get());
    }

    /// Records work, and reports if a report is due.
    pub fn advance(&self, cost: f64) -> Result<()> {
        let total = self.total.get() + cost;
        self.total.set(total);
        let mut left = (self.left.get() - cost).max(OVERRUN * self.expected.get());
        self.left.set(left);
        if self.is_lower_limit.get() {
            left = left.max(CAUTION * (total - self.earlier.get()));
        }
        let ahead = left + self.later.get() + 1.0;
        let share_done = ALMOST_DONE * total / (total + ahead);
        let shown = self.fraction.get();
        let step = if self.is_lower_limit.get() { 0.0 } else { (ALMOST_DONE - shown) * cost / (cost + ahead) };
        self.fraction.set((shown + step).max(share_done).min(total / LEAST_BAR));
        self.reporter.offer(self.fraction.get())
    }
}
