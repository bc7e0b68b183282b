//! The calls on points.

use super::boundary::{Failure, Out, Outcome, hand_over, status_of};
use super::custom::{Comparator, Custom, Element, require};
use super::handle::Solver;
use super::result::lcis_result;
use super::sequence::{LCIS_MAX_LENGTH, LCIS_TYPE_CUSTOM, lcis_sequence};
use super::solver::{comparator_of, enter, lcis_solver};
use super::status::lcis_status;
use lcis::{Argument, Column, Compared, Dynamic, Membership, Points, Ties, View};
use std::alloc::Layout;
use std::cmp::Ordering;
use std::ptr::null_mut;
use std::slice;

/// Columns of one length. Row i is element i of each.
///
/// A chain is rows of one group, along which x rises and the values are in the solver's order. In a strict order x
/// rises strictly too, and in a non-strict one it may repeat. A best chain has the greatest total weight. Rows may come
/// in any order, and a group's need not be together.
///
/// Each column has its own type. All but the weights may be LCIS_TYPE_CUSTOM: the solver's comparator is then given two
/// elements of the same column. NaN in any column is LCIS_ERROR_NAN, named as in "weights[17] is NaN".
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lcis_points {
    /// Never NULL.
    pub values: *const lcis_sequence,
    /// With NULL, a row's x is its index.
    pub x: *const lcis_sequence,
    /// With NULL, each row weighs 1. A row that weighs 0 or less is in no chain. An infinite weight is invalid, and so
    /// are positive weights whose total overflows a double.
    ///
    /// Whole weights whose total is below 2^53 are exact. Any other is read as a double, and rounded to the nearest
    /// positive multiple of a power of two that is at most 2^-61 of the total of its group's positive weights. Sums of
    /// those are exact, so a chain holds every row that is LCIS_IN_ALL and none that is LCIS_IN_NONE.
    pub weights: *const lcis_sequence,
    /// The label of each row's group. With NULL, all rows are one group.
    pub groups: *const lcis_sequence,
}

/// One of LCIS_TIES_*: which of a group's best chains to give. Both rules hold for all versions.
///
/// They speak of the line of a group's rows: by x, then in the solver's order if that is non-strict and against it if it
/// is strict, and then by index.
pub type lcis_ties = u32;

/// The latest last row, then the latest before that, and so on. Patience sorting gives this one.
pub const LCIS_TIES_LATEST: lcis_ties = 0;
/// The earliest first row, then the earliest second, and so on.
pub const LCIS_TIES_EARLIEST: lcis_ties = 1;

/// The row is in none of its group's best chains.
pub const LCIS_IN_NONE: u8 = 0;
/// It is in some of them, but not in all.
pub const LCIS_IN_SOME: u8 = 1;
/// It is in all of them.
pub const LCIS_IN_ALL: u8 = 2;

const _: () = assert!(
    LCIS_IN_NONE == Membership::None as u8
        && LCIS_IN_SOME == Membership::Some as u8
        && LCIS_IN_ALL == Membership::All as u8
);

/// Sets *result to a best chain of each group, as sequence 0: the groups in rising order of their labels, and each chain
/// from its start. Free it with lcis_result_free, even if it is empty.
///
/// It takes O(n log n) time and O(n) memory, on the calling thread, and needs LCIS_ALGORITHM_AUTO. The memory limit and
/// progress apply, and the minimum length does not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_chain(
    solver: *mut lcis_solver,
    points: *const lcis_points,
    ties: lcis_ties,
    result: *mut *mut lcis_result,
) -> lcis_status {
    // SAFETY: the header requires a valid or null `result`.
    let out = unsafe { Out::new(result, "result", null_mut()) };
    out.fill(|value| {
        let mut find = |solver: &mut Solver, points: &Points| {
            out.check()?;
            let ties = match ties {
                LCIS_TIES_LATEST => Ties::Latest,
                LCIS_TIES_EARLIEST => Ties::Earliest,
                _ => return Err(Failure::Invalid("the rule for ties", "is unknown")),
            };
            *value = hand_over(lcis_result(solver.chain(points, ties)?))?;
            Ok(())
        };
        // SAFETY: the header requires each pointer to be valid or null.
        unsafe { compute(solver, points, &mut find) }
    })
}

/// Sets scores[i] to the weight of the heaviest chain that ends in row i, and membership[i] to one of LCIS_IN_*. A row
/// that weighs 0 or less gets 0 and LCIS_IN_NONE. Options, time and memory are as for lcis_solver_chain.
///
/// Each array is NULL or has an element for each value, and overlaps neither the other nor the inputs. On failure both
/// are zeroed, unless `points` or its values are NULL, or the values are too long: then nothing is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solver_scores(
    solver: *mut lcis_solver,
    points: *const lcis_points,
    scores: *mut f64,
    membership: *mut u8,
) -> lcis_status {
    // SAFETY: the header requires each pointer to be valid or null.
    let values = unsafe { points.as_ref().and_then(|points| points.values.as_ref()) };
    let fits = |&rows: &usize| rows <= LCIS_MAX_LENGTH && (scores.is_null() || Layout::array::<f64>(rows).is_ok());
    let rows = values.map(|values| values.length).filter(fits);
    let mut fill = |solver: &mut Solver, points: &Points| {
        let rows = rows.ok_or(Failure::Invalid("the size of the scores", "overflows"))?;
        // SAFETY: the header requires room for the rows, apart from all else. Zeros are a score and a `Membership`.
        let (scores, membership) = unsafe { (zeroed(scores, rows), zeroed(membership.cast(), rows)) };
        Ok(solver.scores_into(points, scores, membership)?)
    };
    // SAFETY: the header requires each pointer to be valid or null.
    let outcome = unsafe { compute(solver, points, &mut fill) };
    if let (Err(_), Some(rows)) = (outcome, rows) {
        // SAFETY: the header requires room for the rows.
        unsafe { (zeroed(scores, rows), zeroed(membership, rows)) };
    }
    status_of(outcome)
}

/// Clears an array, unless it is null.
///
/// # Safety
/// `array` is null, or has room for `len` elements that nothing else uses for `'a`. Zero bytes are a valid `T`.
unsafe fn zeroed<'a, T>(array: *mut T, len: usize) -> Option<&'a mut [T]> {
    // SAFETY: the caller vouched for the array.
    (!array.is_null()).then(|| unsafe {
        array.write_bytes(0, len);
        slice::from_raw_parts_mut(array, len)
    })
}

/// A column that has passed the checks that only C needs. `F` is the comparator's closure.
enum Checked<'a, F> {
    Numbers(View<'a, Dynamic>),
    Custom(Compared<Custom, F>),
}

impl<F: Fn(&Element, &Element) -> Ordering> Checked<'_, F> {
    fn column(&self) -> &dyn Column {
        match self {
            Self::Numbers(view) => view,
            Self::Custom(compared) => compared,
        }
    }
}

/// Checks the pointers and types of a call on points, and makes the call.
///
/// # Safety
/// Each pointer is valid or null, and the columns' elements can be read.
unsafe fn compute(
    solver: *mut lcis_solver,
    points: *const lcis_points,
    work: &mut dyn FnMut(&mut Solver, &Points) -> Outcome,
) -> Outcome {
    // SAFETY: the caller vouched for the solver.
    let comparator = unsafe { comparator_of(solver) };
    let call = |solver: &mut Solver| {
        // SAFETY: the caller vouched for the pointer.
        let given = unsafe { points.as_ref() }.ok_or(Failure::Invalid("points", "is NULL"))?;
        let columns = [
            (given.values, Argument::Values),
            (given.x, Argument::X),
            (given.weights, Argument::Weights),
            (given.groups, Argument::Groups),
        ];
        // SAFETY: the caller vouched for the pointers.
        let columns = columns.map(|(column, name)| unsafe { column.as_ref() }.map(|&column| (column, name)));
        // A column that is too long is reported as that, whatever else is wrong.
        columns.iter().flatten().try_for_each(|(column, name)| column.check_length(*name))?;
        let [values, x, weights, groups] = columns.map(|column| {
            let (column, name) = column?;
            Some(match column.r#type {
                LCIS_TYPE_CUSTOM => Custom::new(column, name).and_then(|items| {
                    Ok(Checked::Custom(Compared::new(items, Comparator::closure(require(comparator)?))))
                }),
                // SAFETY: the caller vouched for the elements.
                _ => unsafe { column.view(name) }.map(Checked::Numbers),
            })
        });
        let values = values.ok_or(Failure::Invalid("values", "is NULL"))??;
        let (x, weights, groups) = (x.transpose()?, weights.transpose()?, groups.transpose()?);

        let mut points = Points::new(values.column());
        if let Some(x) = &x {
            points = points.x(x.column());
        }
        match &weights {
            Some(Checked::Numbers(weights)) => points = points.weights(weights),
            Some(Checked::Custom(_)) => return Err(Failure::Invalid("weights", "must be numbers")),
            None => {}
        }
        if let Some(groups) = &groups {
            points = points.groups(groups.column());
        }
        work(solver, &points)
    };
    // SAFETY: the caller vouched for the solver.
    unsafe { enter(solver, call) }
}
