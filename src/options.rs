//! A solver's options.

use super::boundary::{Failure, Outcome, status_of};
use super::custom::Comparator;
use super::handle::{ProgressCallback, Solver};
use super::solver::{enter, lcis_solver};
use super::status::lcis_status;
use lcis::{Algorithm, Order};
use std::ffi::{c_int, c_void};

/// One of LCIS_ALGORITHM_*. All are exact, and they differ in time and memory.
pub type lcis_algorithm = u32;

/// The default: the significant-pair method, tuned, with the dynamic program where that is the better tool.
pub const LCIS_ALGORITHM_AUTO: lcis_algorithm = 0;
/// Duraj's algorithm as in the paper, van Emde Boas queues and all, for study. It needs a strict order, runs on one
/// thread, and can take quadratic memory.
pub const LCIS_ALGORITHM_DURAJ: lcis_algorithm = 1;
/// The vectorised dynamic program: quadratic time, in the least memory.
pub const LCIS_ALGORITHM_QUADRATIC: lcis_algorithm = 2;

/// One of LCIS_ORDER_*: how each element of the subsequence stands to the one before.
pub type lcis_order = u32;

/// Greater. The default.
pub const LCIS_ORDER_INCREASING: lcis_order = 0;
/// Greater or equal.
pub const LCIS_ORDER_NON_DECREASING: lcis_order = 1;
/// Less.
pub const LCIS_ORDER_DECREASING: lcis_order = 2;
/// Less or equal.
pub const LCIS_ORDER_NON_INCREASING: lcis_order = 3;

/// Receives an estimate of the share of a call's time that has passed. Returning non-zero cancels the call.
pub type lcis_progress_fn = Option<unsafe extern "C" fn(fraction: f64, user: *mut c_void) -> c_int>;

/// Receives the addresses of two elements. The result is negative, 0 or positive as `left` is less than, equal to or
/// greater than `right`, as for qsort.
pub type lcis_compare_fn =
    Option<unsafe extern "C" fn(left: *const c_void, right: *const c_void, user: *mut c_void) -> c_int>;

/// Passes `value` to `setter`, unless it is a failure.
///
/// # Safety
/// `solver` is live or null.
unsafe fn set<T>(
    solver: *mut lcis_solver,
    setter: fn(&mut Solver, T) -> &mut Solver,
    value: Outcome<T>,
) -> lcis_status {
    let apply = |solver: &mut Solver| {
        setter(solver, value?);
        Ok(())
    };
    // SAFETY: the caller vouched for it.
    status_of(unsafe { enter(solver, apply) })
}

/// Chooses the algorithm. LCIS_ALGORITHM_DURAJ with a non-strict order is refused by the call that computes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_algorithm(solver: *mut lcis_solver, algorithm: lcis_algorithm) -> lcis_status {
    let known = match algorithm {
        LCIS_ALGORITHM_AUTO => Ok(Algorithm::Auto),
        LCIS_ALGORITHM_DURAJ => Ok(Algorithm::Duraj),
        LCIS_ALGORITHM_QUADRATIC => Ok(Algorithm::Quadratic),
        _ => Err(Failure::Invalid("the algorithm", "is unknown")),
    };
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_algorithm, known) }
}

/// Chooses the order of the subsequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_order(solver: *mut lcis_solver, order: lcis_order) -> lcis_status {
    let known = match order {
        LCIS_ORDER_INCREASING => Ok(Order::Increasing),
        LCIS_ORDER_NON_DECREASING => Ok(Order::NonDecreasing),
        LCIS_ORDER_DECREASING => Ok(Order::Decreasing),
        LCIS_ORDER_NON_INCREASING => Ok(Order::NonIncreasing),
        _ => Err(Failure::Invalid("the order", "is unknown")),
    };
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_order, known) }
}

/// Sets the most threads that a call may use, the calling one included. The default is 1, and 0 means every core
/// that the process may use, within a container's CPU quota.
///
/// Threads are started only where they pay, and are joined before the call returns. If the system refuses one, the
/// call goes on with fewer. The result does not depend on their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_threads(solver: *mut lcis_solver, threads: usize) -> lcis_status {
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_threads, Ok(threads)) }
}

/// Limits the heap memory of the solver's scratch and of the result being built, together. The default, 0, is no limit.
/// Results already returned, the handle itself and the stacks of threads do not count.
///
/// A limit below what the solver holds trims it. Under a limit, LCIS_ALGORITHM_AUTO keeps fewer pairs at a time. With
/// 20 bytes for each value of a pair, and 32 for its subsequence, that mostly takes under twice as long. Below that the
/// time rises in steps, and one step can be a hundredfold: a call that meets the limit starts again with one thread,
/// with fewer pairs still, without its bounds, and at last with the dynamic program. Then it gives
/// LCIS_ERROR_MEMORY_LIMIT. A matrix whose ranks do not fit is solved pair by pair. One sequence, three or more, and
/// points have no slower way. Which longest subsequence comes back may depend on the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_memory_limit(solver: *mut lcis_solver, bytes: usize) -> lcis_status {
    let limit = (bytes > 0).then_some(bytes);
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_memory_limit, Ok(limit)) }
}

/// Sets the least length of interest, for screening many pairs. The default is 0. A shorter answer comes back as
/// LCIS_OK with length 0, as soon as a bound shows that it is shorter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_min_length(solver: *mut lcis_solver, length: usize) -> lcis_status {
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_min_length, Ok(length)) }
}

/// Sets the progress callback, which is passed `user`. NULL clears it.
///
/// The fraction starts at 0, never falls, and ends at 1 on success. In between it is reported at least every 50 ms, and
/// no more than about 100 times a second. Non-zero from any report, the first and last too, gives LCIS_ERROR_CANCELLED.
/// The 50 ms are of the library's own work: the system can add to them when it maps or unmaps gigabytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_progress(
    solver: *mut lcis_solver,
    callback: lcis_progress_fn,
    user: *mut c_void,
) -> lcis_status {
    let callback = callback.map(|function| ProgressCallback { function, user });
    // SAFETY: the header requires a live solver or null.
    unsafe { set(solver, Solver::set_progress, Ok(callback)) }
}

/// Sets the comparator for LCIS_TYPE_CUSTOM, which is passed `user`. NULL clears it. Other types do not use it.
///
/// It gets the addresses `data + i * stride`, which the library never reads through, O(n log n) times for n elements in
/// all. Elements match if it calls them equal. If it is not a consistent order, the result means nothing, but its
/// indices are in range and the call ends as usual. The ranks that it gives take up to 16 bytes an element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_set_comparator(
    solver: *mut lcis_solver,
    compare: lcis_compare_fn,
    user: *mut c_void,
) -> lcis_status {
    let comparator = compare.map(|function| Comparator { function, user });
    let apply = |_: &mut Solver| {
        // SAFETY: `enter` has found the solver not to be null, and the header requires it to be live.
        unsafe { &*solver }.0.comparator.set(comparator);
        Ok(())
    };
    // SAFETY: the header requires a live solver or null.
    status_of(unsafe { enter(solver, apply) })
}
