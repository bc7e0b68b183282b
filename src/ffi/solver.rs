//! Solver handles: their life, and the calls that compute.

use super::boundary::{Failure, Out, Outcome, guard, hand_over, take_back};
use super::options::Settings;
use super::result::lcis_result;
use super::sequence::{check, lcis_sequence};
use super::status::lcis_status;
use crate::engine::Algorithm;
use crate::progress::Callback;
use crate::simd::Isa;
use crate::solver::Solver;
use crate::sys::Arena;
use crate::tuning::TUNING;
use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::Write;
use std::ptr::null_mut;

/// Options, and scratch memory that is kept between calls. A solver may move between threads, and serves one call at a
/// time. From inside one of its callbacks, a call on it gives LCIS_ERROR_BUSY, trimming it does nothing, and freeing it
/// is forbidden.
pub struct lcis_solver {
    // A callback may call in again, so there is never a `&mut` to a solver.
    pub(super) arena: Arena,
    pub(super) settings: Cell<Settings>,
    busy: Cell<bool>,
    /// A C string. The last byte stays 0.
    error: [Cell<u8>; 128],
}

/// A solver with the default options, or NULL when out of memory. Free it with lcis_solver_free.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_solver_new() -> *mut lcis_solver {
    let (settings, error) = (Cell::new(Settings::DEFAULT), [0; _].map(Cell::new));
    hand_over(lcis_solver { arena: Arena::new(), settings, busy: Cell::new(false), error }).unwrap_or(null_mut())
}

/// Frees a solver and its scratch memory. Its results and tables stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_free(solver: *mut lcis_solver) {
    // SAFETY: the header requires a live solver that is not in a call, or null.
    unsafe { take_back(solver) }
}

/// Gives the scratch memory back, and keeps the options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_trim(solver: *mut lcis_solver) {
    // SAFETY: the header requires a live solver or null.
    if let Some(solver) = unsafe { solver.as_ref() }.filter(|solver| !solver.busy.get()) {
        solver.arena.trim();
        solver.error[0].set(0);
    }
}

/// Why the solver's last call failed, such as "b[17] is NaN", or "" if it did not. Never NULL,
/// and valid until the next call on this solver. The wording may change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_error(solver: *const lcis_solver) -> *const c_char {
    // SAFETY: the header requires a live solver or null.
    unsafe { solver.as_ref() }.map_or(c"".as_ptr(), |solver| solver.error.as_ptr().cast())
}

/// Sets *length to the length of the longest common subsequence of a and b that is in the solver's order.
///
/// On one thread it allocates nothing once the solver has served a call like it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_length(
    solver: *mut lcis_solver,
    a: *const lcis_sequence,
    b: *const lcis_sequence,
    length: *mut usize,
) -> lcis_status {
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(length, "length", 0), |solver| Ok(supported(solver)?.length()?)) }
}

/// As lcis_solver_length, but sets *result to one such subsequence. Free it with lcis_result_free, even if it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_solve(
    solver: *mut lcis_solver,
    a: *const lcis_sequence,
    b: *const lcis_sequence,
    result: *mut *mut lcis_result,
) -> lcis_status {
    let solve = |solver: &Solver| hand_over(lcis_result(supported(solver)?.solve()?));
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(result, "result", null_mut()), solve) }
}

fn supported<'s, 'a>(solver: &'s Solver<'a>) -> Outcome<&'s Solver<'a>> {
    if solver.options.algorithm == Algorithm::Duraj { strict(solver, "LCIS_ALGORITHM_DURAJ") } else { Ok(solver) }
}

pub(super) fn strict<'s, 'a>(solver: &'s Solver<'a>, subject: &'static str) -> Outcome<&'s Solver<'a>> {
    if solver.options.strict { Ok(solver) } else { Err(Failure::Invalid(subject, "needs a strict order")) }
}

/// Runs `work` on a solver that is not busy, and records how it went.
///
/// # Safety
/// `solver` is live or null.
pub(super) unsafe fn enter(solver: *mut lcis_solver, work: impl FnOnce(&lcis_solver) -> Outcome) -> Outcome {
    // SAFETY: the caller vouched for it.
    let solver = unsafe { solver.as_ref() }.ok_or(Failure::Invalid("solver", "is NULL"))?;
    let mut outcome = Err(Failure::Busy);
    if !solver.busy.replace(true) {
        solver.error[0].set(0);
        outcome = guard(|| work(solver));
        solver.busy.set(false);
    }
    let mut message = Message(&solver.error);
    if let Err(failure) = outcome {
        // Writing to a `Message` cannot fail.
        let _ = write!(message, "{failure}");
    }
    message.0[0].set(0);
    outcome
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

/// Checks the arguments of a call that computes, and runs it.
///
/// # Safety
/// Each pointer is valid or null, and the sequences' elements can be read.
pub(super) unsafe fn compute<T: Copy>(
    solver: *mut lcis_solver,
    [a, b]: [*const lcis_sequence; 2],
    out: Out<T>,
    work: impl FnOnce(&Solver) -> Outcome<T>,
) -> lcis_status {
    let read = |sequence: *const lcis_sequence, name| {
        // SAFETY: the caller vouched for the pointer.
        unsafe { sequence.as_ref() }.copied().ok_or(Failure::Invalid(name, "is NULL"))
    };
    let call = |solver: &lcis_solver| {
        out.check()?;
        let Settings { options, falling, progress: (callback, user) } = solver.settings.get();
        // SAFETY: the caller vouched for the elements.
        let [a, b] = &unsafe { check([read(a, "a")?, read(b, "b")?], falling) }?;
        // SAFETY: the header requires a callback that may be called with `user`, and returns.
        let report = callback.map(|callback| move |fraction| unsafe { callback(fraction, user) } != 0);
        let progress = report.as_ref().map(|report| report as Callback);
        work(&Solver { inputs: [a, b], options, arena: &solver.arena, isa: Isa::chosen().0, tuning: &TUNING, progress })
    };
    // SAFETY: the caller vouched for the solver.
    out.fill(|value| unsafe { enter(solver, |solver| call(solver).map(|computed| *value = computed)) })
}
