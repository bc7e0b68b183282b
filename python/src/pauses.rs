//! Pauses in long loops that hold the GIL, for Ctrl-C and for other threads.

use crate::interpreter;
use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// A busy thread keeps the GIL for 5 ms once it has it, so pausing much more often would slow the loop.
const INTERVAL: Duration = Duration::from_millis(25);
/// The clock takes as long to read as a quick step, so it is read once in this many.
const STEPS_PER_LOOK: usize = 32;

pub struct Pauses<'py> {
    py: Python<'py>,
    steps: usize,
    /// When the loop last paused, or first read the clock. A short one never reads it.
    last: Option<Instant>,
}

impl<'py> Pauses<'py> {
    pub fn new(py: Python<'py>) -> Self {
        Self { py, steps: 0, last: None }
    }

    /// Counts a step, and pauses if that is due. Fails if a signal handler raises.
    #[inline]
    pub fn step(&mut self) -> PyResult<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(STEPS_PER_LOOK) { self.look() } else { Ok(()) }
    }

    fn look(&mut self) -> PyResult<()> {
        let now = Instant::now();
        if now - *self.last.get_or_insert(now) >= INTERVAL {
            self.py.detach(|| ());
            interpreter::check_signals(self.py)?;
            self.last = Some(Instant::now());
        }
        Ok(())
    }
}
