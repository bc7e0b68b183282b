//! Jobs that follow each other along a row of cells, as the stages of a sweep do along its list.
//!
//! A job needs a cell only as the job before left it, so several threads can each take a job along the row. Jobs are
//! claimed in order, so the first unfinished one can always go on, and what a job computes never depends on the threads.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::lock;
use crate::runtime::team::wait_for;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A value that jobs 0, 1, 2, ... each visit once, in that order.
pub struct InTurn<T> {
    turn: AtomicUsize,
    value: Mutex<T>,
}

impl<T> InTurn<T> {
    pub fn new(value: T) -> Self {
        Self { turn: AtomicUsize::new(0), value: Mutex::new(value) }
    }

    /// Waits for this `turn`, runs `visit`, and passes the value on.
    pub fn visit(&self, cx: &Cx, turn: usize, visit: impl FnOnce(&mut T) -> Result<()>) -> Result<()> {
        wait_for(cx, || (self.turn.load(Ordering::Acquire) == turn).then_some(()))?;
        visit(&mut lock(&self.value))?;
        self.turn.store(turn + 1, Ordering::Release);
        Ok(())
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}
