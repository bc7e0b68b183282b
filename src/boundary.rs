//! The one place where a panic or an error becomes a status.

use super::status::*;
use lcis::{Argument, Error};
use std::alloc::{Layout, alloc};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Failure {
    /// What is wrong, as a subject and the rest of a sentence.
    Invalid(&'static str, &'static str),
    /// The same, where the subject is a sequence.
    InvalidSequence(Argument, &'static str),
    Busy,
    Core(Error),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl Failure {
    fn status(self) -> lcis_status {
        match self {
            Self::Busy => LCIS_ERROR_BUSY,
            Self::Core(Error::TooLong(_)) => LCIS_ERROR_TOO_LONG,
            Self::Core(Error::Nan { .. }) => LCIS_ERROR_NAN,
            Self::Core(Error::OutOfMemory) => LCIS_ERROR_OUT_OF_MEMORY,
            Self::Core(Error::MemoryLimit) => LCIS_ERROR_MEMORY_LIMIT,
            Self::Core(Error::Cancelled) => LCIS_ERROR_CANCELLED,
            Self::Core(Error::Internal) => LCIS_ERROR_INTERNAL,
            // The core's other errors are all about its arguments.
            Self::Core(_) | Self::Invalid(..) | Self::InvalidSequence(..) => LCIS_ERROR_INVALID_ARGUMENT,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Invalid(subject, fault) => write!(out, "{subject} {fault}"),
            Self::InvalidSequence(sequence, fault) => write!(out, "{sequence} {fault}"),
            Self::Busy => out.write_str(describe(LCIS_ERROR_BUSY).to_str().unwrap_or_default()),
            Self::Core(Error::TooLong(sequence)) => write!(out, "{sequence} is longer than LCIS_MAX_LENGTH"),
            Self::Core(error) => error.fmt(out),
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

/// Moves a value to the heap for the caller to own. `Box::new` would abort if memory ran out.
pub(super) fn hand_over<T>(value: T) -> Outcome<*mut T> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout is not empty.
    let handle = unsafe { alloc(Layout::new::<T>()) }.cast::<T>();
    if handle.is_null() {
        return Err(Error::OutOfMemory.into());
    }
    // SAFETY: the global allocator returned room for one `T`.
    unsafe { handle.write(value) };
    Ok(handle)
}

/// # Safety
/// `handle` is null, or came from `hand_over` and is not used again.
pub(super) unsafe fn take_back<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: `hand_over` allocated it as a box would.
        drop(unsafe { Box::from_raw(handle) });
    }
}
