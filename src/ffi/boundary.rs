//! The one place where a panic or an error becomes a status.

use super::status::*;
use crate::error::Error;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Failure {
    /// What is wrong, as a subject and the rest of a sentence.
    Invalid(&'static str, &'static str),
    TooLong(&'static str),
    Busy,
    Stopped(Error),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

impl Failure {
    fn status(self) -> lcis_status {
        match self {
            Self::Invalid(..) => LCIS_ERROR_INVALID_ARGUMENT,
            Self::TooLong(_) => LCIS_ERROR_TOO_LONG,
            Self::Busy => LCIS_ERROR_BUSY,
            Self::Stopped(Error::Nan { .. }) => LCIS_ERROR_NAN,
            Self::Stopped(Error::OutOfMemory) => LCIS_ERROR_OUT_OF_MEMORY,
            Self::Stopped(Error::MemoryLimit) => LCIS_ERROR_MEMORY_LIMIT,
            Self::Stopped(Error::Cancelled) => LCIS_ERROR_CANCELLED,
            Self::Stopped(Error::Internal | Error::GaveUp) => LCIS_ERROR_INTERNAL,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Invalid(subject, fault) => write!(out, "{subject} {fault}"),
            Self::TooLong(name) => write!(out, "{name} is longer than LCIS_MAX_LENGTH"),
            Self::Stopped(Error::Nan { side, index }) => write!(out, "{}[{index}] is NaN", char::from(side)),
            _ => out.write_str(describe(self.status()).to_str().unwrap_or_default()),
        }
    }
}

pub(super) fn status_of(outcome: Outcome) -> lcis_status {
    outcome.map_or_else(Failure::status, |()| LCIS_OK)
}

/// Runs `work`, and turns a panic into a failure without a word on stderr.
#[inline(always)]
pub(super) fn guard(work: impl FnOnce() -> Outcome) -> Outcome {
    static SILENCED: AtomicBool = AtomicBool::new(false);
    // The hook is this library's own, not that of any Rust code in the host: each has its own standard library. An
    // empty closure takes no memory to box.
    if !cfg!(any(test, fuzzing)) && !SILENCED.load(Ordering::Acquire) {
        std::panic::set_hook(Box::new(|_| {}));
        SILENCED.store(true, Ordering::Release);
    }
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(Error::Internal.into()))
}

/// An out-parameter. It is written through its pointer alone, as it may lie in an input or be read by a callback.
pub(super) struct Out<T> {
    place: *mut T,
    name: &'static str,
    /// What a failure leaves there.
    blank: T,
}

impl<T: Copy> Out<T> {
    /// # Safety
    /// `place` is null, or may be written until `fill` returns.
    pub unsafe fn new(place: *mut T, name: &'static str, blank: T) -> Self {
        Self { place, name, blank }
    }

    pub fn check(&self) -> Outcome {
        if self.place.is_null() { Err(Failure::Invalid(self.name, "is NULL")) } else { Ok(()) }
    }

    /// Calls `call` with a place for the value, then stores that, or the blank if the call failed.
    #[inline(always)]
    pub fn fill(&self, call: impl FnOnce(&mut T) -> Outcome) -> lcis_status {
        let mut value = self.blank;
        let outcome = call(&mut value);
        if !self.place.is_null() {
            // SAFETY: the caller of `new` vouched for the pointer.
            unsafe { self.place.write(if outcome.is_ok() { value } else { self.blank }) };
        }
        status_of(outcome)
    }
}

/// Moves a value to the heap for the caller to own.
pub(super) fn hand_over<T>(value: T) -> Outcome<*mut T> {
    Ok(Box::into_raw(crate::sys::try_box(value)?))
}

/// # Safety
/// `handle` is null, or came from `hand_over` and is not used again.
pub(super) unsafe fn take_back<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: `hand_over` made it from a box.
        drop(unsafe { Box::from_raw(handle) });
    }
}
