//! One call on a solver: without the GIL, with progress and Ctrl-C, and with every failure as an exception.

use crate::interpreter;
use crate::options::Settings;
use lcis::{Dynamic, Error, Solver, View};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

/// Looking for a signal takes the GIL, which a busy thread gives up only after 5 ms. This keeps that to a tenth.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// A pair with no more values than this takes microseconds: less than it can take to get the GIL back.
const BRIEF: usize = 256;

/// A solver that reports to Python.
pub type Reporting<'a> = Solver<&'a mut dyn FnMut(f64) -> ControlFlow<()>>;

/// Whether the GIL is given up during a call.
#[derive(Clone, Copy)]
pub enum Gil {
    Keep,
    Release,
}

impl Gil {
    pub fn for_sequences(sequences: &[View<Dynamic>]) -> Self {
        let is_brief = sequences.len() <= 2 && sequences.iter().all(|sequence| sequence.len() <= BRIEF / 2);
        if is_brief { Self::Keep } else { Self::Release }
    }
}

/// Gives `work` a solver with these settings.
pub fn run<T: Send>(
    py: Python,
    settings: &Settings,
    gil: Gil,
    work: impl FnOnce(&mut Reporting) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let mut listener = Listener { progress: settings.progress.as_ref(), last_look: Instant::now(), raised: None };
    let mut report = |fraction| listener.report(fraction);
    let call = || catch_unwind(AssertUnwindSafe(|| work(&mut settings.solver().with_progress(&mut report))));
    let outcome = match gil {
        Gil::Keep => call(),
        Gil::Release => py.detach(call),
    };
    match (listener.raised, outcome) {
        (Some(raised), _) => Err(raised),
        (None, Ok(result)) => result.map_err(exception),
        (None, Err(panic)) => Err(internal_error(message(&*panic))),
    }
}

/// Passes the solver's reports on, and runs Python's signal handlers.
struct Listener<'a> {
    progress: Option<&'a Py<PyAny>>,
    last_look: Instant,
    /// The exception that cancelled the call.
    raised: Option<PyErr>,
}

impl Listener<'_> {
    fn report(&mut self, fraction: f64) -> ControlFlow<()> {
        if self.progress.is_none() && self.last_look.elapsed() < SIGNAL_INTERVAL {
            return ControlFlow::Continue(());
        }
        let outcome = Python::try_attach(|py| {
            interpreter::check_signals(py)?;
            self.progress.map_or(Ok(()), |progress| interpreter::call(progress.bind(py), fraction).map(drop))
        });
        self.last_look = Instant::now();
        // There is no outcome while the interpreter shuts down. The call goes on: it may be one of the last steps.
        if let Some(Err(raised)) = outcome {
            self.raised = Some(raised);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::OutOfMemory | Error::MemoryLimit => PyMemoryError::new_err(error.to_string()),
        Error::Nan { .. } => PyValueError::new_err(format!("{error}; missing=\"skip\" leaves such values out")),
        Error::Internal => internal_error("a worker thread failed"),
        _ => PyValueError::new_err(error.to_string()),
    }
}

fn internal_error(detail: &str) -> PyErr {
    PyRuntimeError::new_err(format!("an array changed during the call, or else this is a bug in lcis: {detail}"))
}

fn message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or_else(|| panic.downcast_ref().copied()).unwrap_or("no message")
}
