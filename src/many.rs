//! The calls on any number of sequences, and on a matrix of pairs.

use super::boundary::{Failure, Out, Outcome, hand_over, status_of};
use super::custom::{Comparator, require};
use super::handle::Solver;
use super::list::List;
use super::result::lcis_result;
use super::sequence::lcis_sequence;
use super::solver::{comparator_of, enter, lcis_solver};
use super::status::lcis_status;
use lcis::{Argument, Error};
use std::alloc::Layout;
use std::ptr::null_mut;

/// The most sequences that a subsequence can be common to.
pub const LCIS_MAX_SEQUENCES: usize = 1024;

const _: () = assert!(LCIS_MAX_SEQUENCES == lcis::MAX_SEQUENCES);

/// Sets *length to the length of the longest subsequence of all `count` sequences that is in the solver's order.
///
/// The count is from 1 to LCIS_MAX_SEQUENCES. Two sequences give just what lcis_solver_length gives, and any other count
/// needs LCIS_ALGORITHM_AUTO. An error names its place, as in "sequences[2][17] is NaN".
///
/// One sequence takes O(n log n) time. Three or more are quick if they are alike, or short, or long and of few symbols
/// in a strict order. At worst k sequences take n^k time and memory, so set a memory limit and a progress callback for
/// input that you do not know.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_length_n(
    solver: *mut lcis_solver,
    sequences: *const lcis_sequence,
    count: usize,
    length: *mut usize,
) -> lcis_status {
    let find = |solver: &mut Solver, list: List, comparator| match comparator {
        None => Ok(solver.length_n(list.numbers()?)?),
        Some(comparator) => Ok(solver.length_n_by(list.custom()?, Comparator::closure(comparator))?),
    };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute_n(solver, sequences, count, Out::new(length, "length", 0), find) }
}

/// As lcis_solver_length_n, but sets *result to one such subsequence. Read it with lcis_result_indices, and free it with
/// lcis_result_free, even if it is empty. For one sequence it is that of LCIS_TIES_LATEST, in all versions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_solve_n(
    solver: *mut lcis_solver,
    sequences: *const lcis_sequence,
    count: usize,
    result: *mut *mut lcis_result,
) -> lcis_status {
    let find = |solver: &mut Solver, list: List, comparator| {
        hand_over(lcis_result(match comparator {
            None => solver.solve_n(list.numbers()?)?,
            Some(comparator) => solver.solve_n_by(list.custom()?, Comparator::closure(comparator))?,
        }))
    };
    // SAFETY: the header requires each pointer to be valid or null.
    unsafe { compute_n(solver, sequences, count, Out::new(result, "result", null_mut()), find) }
}

/// Sets lengths[i * column_count + j] to what lcis_solver_length gives for rows[i] and columns[j]. One row makes it one
/// sequence against many. If `columns` is `rows`, with the same count, each pair is solved once.
///
/// Every option applies. Threads share out the pairs, and progress covers them all. Scratch memory is linear in the
/// input, whatever the number of pairs. `lengths` must not overlap the inputs.
///
/// An empty matrix is LCIS_OK, and its three pointers may be NULL. One whose size overflows is
/// LCIS_ERROR_INVALID_ARGUMENT, and nothing is written. On any other failure every length is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_matrix(
    solver: *mut lcis_solver,
    rows: *const lcis_sequence,
    row_count: usize,
    columns: *const lcis_sequence,
    column_count: usize,
    lengths: *mut u32,
) -> lcis_status {
    let size = matrix_size(row_count, column_count);
    // SAFETY: the header requires a live solver or null.
    let comparator = unsafe { comparator_of(solver) };
    let fill = |solver: &mut Solver| {
        let size = size.ok_or(Failure::Invalid("the size of the matrix", "overflows"))?;
        if size == 0 {
            return Ok(solver.matrix::<&[u8]>(&[], &[], &mut [])?);
        }
        if lengths.is_null() {
            return Err(Failure::Invalid("lengths", "is NULL"));
        }
        // SAFETY: the header requires each pointer to be valid or null, and `lengths` to lie apart. The size shows that
        // neither count is 0 or too great. The core writes the lengths without reading them.
        let (rows, columns, lengths) = unsafe {
            let rows = List::new(rows, row_count, "rows", Argument::Rows)?;
            let columns = List::new(columns, column_count, "columns", Argument::Columns)?;
            (rows, columns, std::slice::from_raw_parts_mut(lengths, size))
        };
        if rows.is_custom() {
            Ok(solver.matrix_by(rows.custom()?, columns.custom()?, lengths, require(comparator)?.closure())?)
        } else {
            Ok(solver.matrix(rows.numbers()?, columns.numbers()?, lengths)?)
        }
    };
    // SAFETY: the header requires a live solver or null.
    let outcome = unsafe { enter(solver, fill) };
    if let (Err(_), Some(size), false) = (outcome, size, lengths.is_null()) {
        // SAFETY: the header requires room for that many lengths.
        unsafe { lengths.write_bytes(0, size) };
    }
    status_of(outcome)
}

/// The number of lengths, unless they or the sequences could not fit in memory.
fn matrix_size(rows: usize, columns: usize) -> Option<usize> {
    let size = rows.checked_mul(columns)?;
    let fits = Layout::array::<u32>(size).is_ok() && Layout::array::<lcis_sequence>(rows.max(columns)).is_ok();
    (fits || size == 0).then_some(size)
}

/// Checks the pointers of a call on any number of sequences, and makes the call. `work` gets the comparator if the
/// sequences are custom.
///
/// # Safety
/// Each pointer is valid or null, and the sequences' elements can be read.
unsafe fn compute_n<T: Copy>(
    solver: *mut lcis_solver,
    sequences: *const lcis_sequence,
    count: usize,
    out: Out<T>,
    work: impl FnOnce(&mut Solver, List, Option<Comparator>) -> Outcome<T>,
) -> lcis_status {
    // SAFETY: the caller vouched for the solver.
    let comparator = unsafe { comparator_of(solver) };
    out.fill(|value| {
        let call = |solver: &mut Solver| {
            out.check()?;
            if !(1..=LCIS_MAX_SEQUENCES).contains(&count) {
                return Err(Error::SequenceCount(count).into());
            }
            // SAFETY: the caller vouched for the sequences, and the count is in range.
            let list = unsafe { List::new(sequences, count, "sequences", Argument::Sequences) }?;
            *value = work(solver, list, list.is_custom().then(|| require(comparator)).transpose()?)?;
            Ok(())
        };
        // SAFETY: the caller vouched for the solver.
        unsafe { enter(solver, call) }
    })
}
