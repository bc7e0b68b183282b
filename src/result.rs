//! Results.

use super::boundary::take_back;
use lcis::Subsequence;

/// A longest common subsequence, as indices into each sequence. It is immutable and owned by the caller, outlives the
/// inputs and the solver, and may be read from many threads.
pub struct lcis_result(pub(super) Subsequence);

/// The number of elements in the subsequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_length(result: *const lcis_result) -> usize {
    // SAFETY: the header requires a live result or null.
    unsafe { result.as_ref() }.map_or(0, |result| result.0.len())
}

/// The total weight of the rows that lcis_solver_chain gave. For a result of any other call, its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_weight(result: *const lcis_result) -> f64 {
    // SAFETY: the header requires a live result or null.
    unsafe { result.as_ref() }.map_or(0.0, |result| result.0.weight())
}

/// The subsequence's indices in a, counted from 0 and valid until the result is freed. NULL if it is empty. They rise,
/// but for points with an x or groups.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_a_indices(result: *const lcis_result) -> *const usize {
    // SAFETY: the header requires a live result or null.
    indices(unsafe { result.as_ref() }, 0)
}

/// The same for b. NULL for a result of one sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_b_indices(result: *const lcis_result) -> *const usize {
    // SAFETY: the header requires a live result or null.
    indices(unsafe { result.as_ref() }, 1)
}

/// The number of sequences that the subsequence is common to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_sequence_count(result: *const lcis_result) -> usize {
    // SAFETY: the header requires a live result or null.
    unsafe { result.as_ref() }.map_or(0, |result| result.0.sequence_count())
}

/// As lcis_result_a_indices, for any sequence: a is 0 and b is 1. NULL too if there is no such sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_indices(result: *const lcis_result, sequence: usize) -> *const usize {
    // SAFETY: the header requires a live result or null.
    indices(unsafe { result.as_ref() }, sequence)
}

/// Frees a result and its indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_result_free(result: *mut lcis_result) {
    // SAFETY: the header requires a live result or null.
    unsafe { take_back(result) }
}

fn indices(result: Option<&lcis_result>, sequence: usize) -> *const usize {
    result
        .filter(|result| sequence < result.0.sequence_count())
        .map(|result| result.0.indices(sequence))
        .filter(|indices| !indices.is_empty())
        .map_or(std::ptr::null(), <[_]>::as_ptr)
}
