//! The paper's own objects: significant pairs, and the table of prefixes.

use super::boundary::{Out, hand_over, take_back};
use super::handle::{Solver, flow};
use super::sequence::lcis_sequence;
use super::solver::{Pair, compute, lcis_solver};
use super::status::lcis_status;
use lcis::{PrefixTable, SignificantPair};
use std::ffi::{c_int, c_void};

/// Receives a significant pair, and the length of the longest common subsequence that ends in it. Returning non-zero
/// cancels the call.
pub type lcis_pair_fn =
    Option<unsafe extern "C" fn(a_index: usize, b_index: usize, length: usize, user: *mut c_void) -> c_int>;

/// The answer for every two prefixes of a pair of sequences. It is immutable and owned by the caller, outlives the
/// inputs and the solver, and may be read from many threads.
pub struct lcis_prefix_table(PrefixTable);

/// Passes each significant pair to `visit` once, with `user`, and sets *count to their number. A pair (i, j) with
/// a[i] == b[j] is significant if no other pair of that value, with neither index later, ends a subsequence as long.
///
/// Pairs come value by value, in the solver's order, which must be strict. `visit` may be NULL to count only, and
/// `count` may be NULL if `visit` is not. The algorithm and the minimum length play no part. There can be almost
/// quadratically many pairs, and memory can grow likewise: the memory limit bounds it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_significant_pairs(
    solver: *mut lcis_solver,
    a: *const lcis_sequence,
    b: *const lcis_sequence,
    visit: lcis_pair_fn,
    user: *mut c_void,
    count: *mut u64,
) -> lcis_status {
    let visit = visit.map(|visit| {
        // SAFETY: the header requires a callback that may be called with `user`, and returns.
        move |pair: SignificantPair| flow(unsafe { visit(pair.a_index, pair.b_index, pair.length, user) })
    });
    let list = |solver: &mut Solver, pair: &Pair| {
        Ok(match (pair, visit) {
            (Pair::Numbers([a, b]), None) => solver.count_significant_pairs(a, b)?,
            (Pair::Numbers([a, b]), Some(visit)) => solver.significant_pairs(a, b, visit)?,
            (Pair::Custom([a, b], by), None) => solver.count_significant_pairs_by(a, b, by.closure())?,
            (Pair::Custom([a, b], by), Some(visit)) => solver.significant_pairs_by(a, b, by.closure(), visit)?,
        })
    };
    let mut unwanted = 0;
    let count = if count.is_null() && visit.is_some() { &raw mut unwanted } else { count };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(count, "count", 0), list) }
}

/// Sets *table to the prefix table of a and b. Free it with lcis_prefix_table_free.
///
/// The solver's order must be strict. The algorithm and the minimum length play no part. The table can be almost
/// quadratic in size: the memory limit bounds it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_prefix_table(
    solver: *mut lcis_solver,
    a: *const lcis_sequence,
    b: *const lcis_sequence,
    table: *mut *mut lcis_prefix_table,
) -> lcis_status {
    let build = |solver: &mut Solver, pair: &Pair| {
        hand_over(lcis_prefix_table(match pair {
            Pair::Numbers([a, b]) => solver.prefix_table(a, b)?,
            Pair::Custom([a, b], comparator) => solver.prefix_table_by(a, b, comparator.closure())?,
        }))
    };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute(solver, [a, b], Out::new(table, "table", std::ptr::null_mut()), build) }
}

/// The answer for the first a_len elements of a and the first b_len of b, in O(log^2 n) time. A prefix longer than its
/// sequence means the whole sequence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_prefix_table_length(
    table: *const lcis_prefix_table,
    a_len: usize,
    b_len: usize,
) -> usize {
    // SAFETY: the header requires a live table or null.
    unsafe { table.as_ref() }.map_or(0, |table| table.0.length(a_len, b_len))
}

/// Frees a table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_prefix_table_free(table: *mut lcis_prefix_table) {
    // SAFETY: the header requires a live table or null.
    unsafe { take_back(table) }
}
