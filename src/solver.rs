//! Solver handles: their life, and the calls that compute.

use super::boundary::{Failure, Out, Outcome, hand_over, take_back};
use super::custom::{Comparator, Custom, require};
use super::handle::{Handle, Solver};
use super::result::lcis_result;
use super::sequence::{LCIS_TYPE_CUSTOM, lcis_sequence, views};
use super::status::lcis_status;
use lcis::{Argument, Dynamic, View};
use std::ffi::c_char;
use std::ptr::null_mut;

/// Options, and scratch memory that is kept between calls. A solver may move between threads, and serves one call at a
/// time. From inside one of its callbacks, a call on it gives LCIS_ERROR_BUSY, trimming it does nothing, and freeing it
/// is forbidden.
pub struct lcis_solver(pub(super) Handle);

/// A solver with the default options, or NULL when out of memory. Free it with lcis_solver_free.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_solver_new() -> *mut lcis_solver {
    hand_over(lcis_solver(Handle::new())).unwrap_or(null_mut())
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
    if let Some(solver) = unsafe { solver.as_ref() } {
        solver.0.trim();
    }
}

/// Why the solver's last call failed, such as "b[17] is NaN", or "" if it did not. Never NULL,
/// and valid until the next call on this solver. The wording may change between versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_error(solver: *const lcis_solver) -> *const c_char {
    // SAFETY: the header requires a live solver or null.
    unsafe { solver.as_ref() }.map_or(c"".as_ptr(), |solver| solver.0.error())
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
    let find = |solver: &mut Solver, pair: &Pair| match pair {
        Pair::Numbers([a, b]) => Ok(solver.length(a, b)?),
        Pair::Custom([a, b], comparator) => Ok(solver.length_by(a, b, comparator.closure())?),
    };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(length, "length", 0), find) }
}

/// As lcis_solver_length, but sets *result to one such subsequence. Free it with lcis_result_free, even if it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_solve(
    solver: *mut lcis_solver,
    a: *const lcis_sequence,
    b: *const lcis_sequence,
    result: *mut *mut lcis_result,
) -> lcis_status {
    let solve = |solver: &mut Solver, pair: &Pair| {
        hand_over(lcis_result(match pair {
            Pair::Numbers([a, b]) => solver.solve(a, b)?,
            Pair::Custom([a, b], comparator) => solver.solve_by(a, b, comparator.closure())?,
        }))
    };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(result, "result", null_mut()), solve) }
}

/// The sequences `a` and `b` of a call.
pub(super) enum Pair<'a> {
    Numbers([View<'a, Dynamic>; 2]),
    Custom([Custom; 2], Comparator),
}

impl Pair<'_> {
    #[cold]
    fn custom(a: lcis_sequence, b: lcis_sequence, comparator: Option<Comparator>) -> Outcome<Self> {
        a.check_length(Argument::A)?;
        b.check_length(Argument::B)?;
        Ok(Self::Custom([Custom::new(a, Argument::A)?, Custom::new(b, Argument::B)?], require(comparator)?))
    }
}

/// # Safety
/// `solver` is live or null.
pub(super) unsafe fn comparator_of(solver: *mut lcis_solver) -> Option<Comparator> {
    // SAFETY: the caller vouched for it.
    unsafe { solver.as_ref() }?.0.comparator.get()
}

/// `Handle::enter`, for a pointer.
///
/// # Safety
/// `solver` is live or null.
pub(super) unsafe fn enter(solver: *mut lcis_solver, work: impl FnOnce(&mut Solver) -> Outcome) -> Outcome {
    // SAFETY: the caller vouched for it.
    let solver = unsafe { solver.as_ref() }.ok_or(Failure::Invalid("solver", "is NULL"))?;
    solver.0.enter(work)
}

/// Checks the pointers of a call that computes on a pair, and makes the call.
///
/// # Safety
/// Each pointer is valid or null, and the sequences' elements can be read.
pub(super) unsafe fn compute<T: Copy>(
    solver: *mut lcis_solver,
    [a, b]: [*const lcis_sequence; 2],
    out: Out<T>,
    work: impl FnOnce(&mut Solver, &Pair) -> Outcome<T>,
) -> lcis_status {
    let read = |sequence: *const lcis_sequence, name| {
        // SAFETY: the caller vouched for the pointer.
        unsafe { sequence.as_ref() }.copied().ok_or(Failure::Invalid(name, "is NULL"))
    };
    // SAFETY: the caller vouched for the solver.
    let comparator = || unsafe { comparator_of(solver) };
    out.fill(|value| {
        let call = |solver: &mut Solver| {
            out.check()?;
            let (a, b) = (read(a, "a")?, read(b, "b")?);
            let pair = match a.r#type {
                LCIS_TYPE_CUSTOM => Pair::custom(a, b, comparator())?,
                // SAFETY: the caller vouched for the elements.
                _ => Pair::Numbers(unsafe { views(a, b) }?),
            };
            *value = work(solver, &pair)?;
            Ok(())
        };
        // SAFETY: the caller vouched for the solver.
        unsafe { enter(solver, call) }
    })
}
