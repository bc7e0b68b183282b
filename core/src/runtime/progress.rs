//! The caller's progress callback, and the fraction that it is shown.
//!
//! The steps of a call cannot know their share of it in advance. Instead each says how much work it expects to be
//! left. The bar shows the share done, or if it is already past that, spreads what remains of it over the work left.
//! So a wrong estimate changes the bar's speed, but never moves it back.
//!
//! A bar that has run ahead cannot be mended, while one that lags can. So a step that may yet give way to a far slower
//! one gives only a lower limit, and the bar then stays within its first fifth.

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
const CAUTION: f64 = 4.0;
/// The bar takes at least this many cycles, about 0.2 s, to fill. An easy start cannot then use it up.
const LEAST_BAR: f64 = 7e8;

pub struct Meter<'a> {
    callback: Callback<'a>,
    interval: Duration,
    reported: Cell<Instant>,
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
    cancelled: Cell<bool>,
}

impl<'a> Meter<'a> {
    /// Reports 0.
    pub fn start(callback: Callback<'a>, interval: Duration) -> Result<Self> {
        let meter = Self {
            callback,
            interval,
            reported: Cell::new(Instant::now()),
            fraction: Cell::new(0.0),
            expected: Cell::new(0.0),
            left: Cell::new(0.0),
            is_lower_limit: Cell::new(false),
            later: Cell::new(0.0),
            total: Cell::new(0.0),
            earlier: Cell::new(0.0),
            cancelled: Cell::new(false),
        };
        meter.report(0.0)?;
        Ok(meter)
    }

    /// Reports 1.
    pub fn finish(&self) -> Result<()> {
        self.report(1.0)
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

    /// The work done since `expect_later`.
    pub fn spent(&self) -> f64 {
        self.total.get() - self.earlier.get()
    }

    pub fn cancelled(&self) -> bool {
        self.cancelled.get()
    }

    /// Records work, and reports if a report is due.
    pub fn advance(&self, cost: f64) -> Result<()> {
        let total = self.total.get() + cost;
        self.total.set(total);
        let mut left = (self.left.get() - cost).max(OVERRUN * self.expected.get());
        self.left.set(left);
        if self.is_lower_limit.get() {
            left = left.max(CAUTION * self.spent());
        }
        let ahead = left + self.later.get() + 1.0;
        let share_done = ALMOST_DONE * total / (total + ahead);
        let shown = self.fraction.get();
        let step = if self.is_lower_limit.get() { 0.0 } else { (ALMOST_DONE - shown) * cost / (cost + ahead) };
        self.fraction.set((shown + step).max(share_done).min(total / LEAST_BAR));
        if self.reported.get().elapsed() >= self.interval { self.report(self.fraction.get()) } else { Ok(()) }
    }

    fn report(&self, fraction: f64) -> Result<()> {
        self.cancelled.set((self.callback)(fraction).is_break());
        // Timed from the callback's return, so that a slow callback cannot starve the work.
        self.reported.set(Instant::now());
        if self.cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}
