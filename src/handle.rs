//! What a solver handle holds, and the one way into it.

use super::boundary::{Failure, Outcome, guard};
use super::custom::Comparator;
use std::cell::{Cell, RefCell};
use std::ffi::{c_char, c_int, c_void};
use std::fmt::Write;
use std::ops::ControlFlow;

pub(crate) type Solver = lcis::Solver<ProgressCallback>;

pub(crate) struct ProgressCallback {
    pub function: unsafe extern "C" fn(f64, *mut c_void) -> c_int,
    pub user: *mut c_void,
}

impl lcis::Progress for ProgressCallback {
    fn report(&mut self, fraction: f64) -> ControlFlow<()> {
        // SAFETY: the header requires a callback that may be called with `user`, and returns.
        flow(unsafe { (self.function)(fraction, self.user) })
    }
}

/// What a C callback meant by its result.
pub(crate) fn flow(cancel: c_int) -> ControlFlow<()> {
    if cancel == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// A callback may call in again, so there is never a `&mut` to a handle.
pub(crate) struct Handle {
    /// Borrowed for the length of a call.
    solver: RefCell<Solver>,
    pub comparator: Cell<Option<Comparator>>,
    /// A C string. The last byte stays 0.
    error: [Cell<u8>; 128],
}

impl Handle {
    pub(crate) fn new() -> Self {
        Self { solver: RefCell::default(), comparator: Cell::new(None), error: [0; _].map(Cell::new) }
    }

    pub(crate) fn error(&self) -> *const c_char {
        self.error.as_ptr().cast()
    }

    /// Does nothing from inside a callback.
    pub(crate) fn trim(&self) {
        if let Ok(mut solver) = self.solver.try_borrow_mut() {
            solver.trim();
            self.error[0].set(0);
        }
    }

    /// Does `work` on the solver unless it is in a call already, and records how it went.
    pub(crate) fn enter(&self, work: impl FnOnce(&mut Solver) -> Outcome) -> Outcome {
        let outcome = match self.solver.try_borrow_mut() {
            Ok(mut solver) => {
                self.error[0].set(0);
                guard(|| work(&mut solver))
            }
            Err(_) => Err(Failure::Busy),
        };
        let mut message = Message(&self.error);
        if let Err(failure) = outcome {
            // Writing to a `Message` cannot fail.
            let _ = write!(message, "{failure}");
        }
        message.0[0].set(0);
        outcome
    }
}

/// The unwritten rest of an error buffer. Text that does not fit is cut short.
struct Message<'a>(&'a [Cell<u8>]);

impl Write for Message<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        let (written, rest) = self.0.split_at(text.len().min(self.0.len() - 1));
        written.iter().zip(text.bytes()).for_each(|(cell, byte)| cell.set(byte));
        self.0 = rest;
        Ok(())
    }
}
