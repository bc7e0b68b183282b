//! A random sequence of C calls on one handle, checked against a model of its options.

use crate::{many::*, options::*, paper::*, points::*, result::*, sequence::*, solver::*, status::*};
use lcis_testkit::dice::Dice;
use lcis_testkit::oracle::{self, Order};
use lcis_testkit::typed::{self, Typed};
use lcis_testkit::{cases, groups, points};
use std::cell::Cell;
use std::ffi::{CStr, c_int, c_void};
use std::ptr::{null, null_mut};

/// A handle, the options that it should have, and what its callbacks have seen.
struct Model {
    solver: *mut lcis_solver,
    algorithm: lcis_algorithm,
    order: lcis_order,
    min_length: usize,
    limit: usize,
    /// The callback that cancels, counted from 1, and whether there is a progress callback.
    cancel_at: usize,
    reports: bool,
    calls: Cell<usize>,
    fraction: Cell<f64>,
}

pub fn drive(dice: &mut Dice) {
    let (solver, calls, fraction) = (lcis_solver_new(), Cell::new(0), Cell::new(0.0));
    let mut model = Model {
        solver,
        algorithm: 0,
        order: 0,
        min_length: 0,
        limit: 0,
        cancel_at: 0,
        reports: false,
        calls,
        fraction,
    };
    // SAFETY: the solver is live.
    assert_eq!(unsafe { lcis_solver_set_comparator(solver, Some(compare), null_mut()) }, LCIS_OK);
    for _ in 0..1 + dice.below(24) {
        match dice.below(7) {
            0 => model.compute_many(dice),
            1 | 2 => model.compute(dice),
            3 => model.compute_points(dice),
            _ => model.set(dice),
        }
    }
    // SAFETY: the solver is live, and not used again.
    unsafe { lcis_solver_free(solver) };
}

fn sequence_of(typed: &Typed) -> lcis_sequence {
    // The pointer is made from the whole buffer, since a negative stride reads before the first element.
    let data = typed.bytes.as_ptr().wrapping_add(typed.first).cast();
    lcis_sequence { data, length: typed.length, r#type: typed.kind, stride: typed.stride }
}

fn in_place(values: &[i64], r#type: lcis_type) -> lcis_sequence {
    lcis_sequence { data: values.as_ptr().cast(), length: values.len(), r#type, stride: 8 }
}

/// The values as one random type, which may be the custom one. The views last as long as the values and the storage.
fn lay_out(dice: &mut Dice, values: &[&[i64]]) -> (Vec<lcis_sequence>, Vec<Typed>) {
    let storage = typed::lay_out_all(dice, values);
    let custom = |values: &&[i64]| in_place(values, LCIS_TYPE_CUSTOM);
    let views =
        if dice.one_in(4) { values.iter().map(custom).collect() } else { storage.iter().map(sequence_of).collect() };
    (views, storage)
}

extern "C" fn compare(left: *const c_void, right: *const c_void, _: *mut c_void) -> c_int {
    // SAFETY: the custom elements of `lay_out` are `i64`s.
    unsafe { left.cast::<i64>().read().cmp(&right.cast::<i64>().read()) as c_int }
}

extern "C" fn report(fraction: f64, model: *mut c_void) -> c_int {
    // SAFETY: `Model::compute` passes itself.
    let model = unsafe { &*model.cast::<Model>() };
    assert!(model.fraction.replace(fraction) <= fraction && fraction <= 1.0);
    assert!(model.calls.get() > 0 || fraction == 0.0);
    model.called()
}

extern "C" fn visit(_: usize, _: usize, _: usize, model: *mut c_void) -> c_int {
    // SAFETY: `Model::compute` passes itself.
    unsafe { &*model.cast::<Model>() }.called()
}

impl Model {
    fn called(&self) -> c_int {
        assert!(!self.cancelled(), "called again after cancelling");
        self.calls.set(self.calls.get() + 1);
        // SAFETY: the solver is live.
        unsafe {
            assert_eq!(lcis_solver_set_memory_limit(self.solver, 1), LCIS_ERROR_BUSY);
            lcis_solver_trim(self.solver);
        }
        self.cancelled().into()
    }

    fn cancelled(&self) -> bool {
        self.cancel_at > 0 && self.calls.get() >= self.cancel_at
    }

    fn set(&mut self, dice: &mut Dice) {
        let (solver, constant) = (self.solver, dice.below(5) as u32);
        let accept = |option: &mut u32, count: u32, status| {
            assert_eq!(status, if constant < count { LCIS_OK } else { LCIS_ERROR_INVALID_ARGUMENT });
            *option = if constant < count { constant } else { *option };
        };
        // SAFETY: the solver is live.
        unsafe {
            match dice.below(7) {
                0 => accept(&mut self.algorithm, 3, lcis_solver_set_algorithm(solver, constant)),
                1 => accept(&mut self.order, 4, lcis_solver_set_order(solver, constant)),
                2 => assert_eq!(lcis_solver_set_threads(solver, dice.pick(&[0, 1, 1, 3, usize::MAX])), LCIS_OK),
                3 => {
                    self.min_length = dice.pick(&[0, 0, 3, 10, usize::MAX]);
                    assert_eq!(lcis_solver_set_min_length(solver, self.min_length), LCIS_OK);
                }
                4 => {
                    self.limit = dice.below(256) * dice.pick(&[0, 1, 100, 300]);
                    assert_eq!(lcis_solver_set_memory_limit(solver, self.limit), LCIS_OK);
                }
                5 => (self.reports, self.cancel_at) = (!dice.one_in(4), dice.below(40) * dice.below(2)),
                _ => lcis_solver_trim(solver),
            }
        }
    }

    /// Checks a status, and returns whether it is a success.
    fn accepts(&self, status: lcis_status, needs_strict: bool) -> bool {
        self.accepts_if(status, !needs_strict || Order::ALL[self.order as usize].strict)
    }

    /// The same, given whether the options suit the call.
    fn accepts_if(&self, status: lcis_status, is_valid: bool) -> bool {
        let expected = match status {
            _ if !is_valid => LCIS_ERROR_INVALID_ARGUMENT,
            _ if self.cancelled() => LCIS_ERROR_CANCELLED,
            LCIS_ERROR_MEMORY_LIMIT if self.limit > 0 => status,
            _ => LCIS_OK,
        };
        assert_eq!(status, expected);
        // SAFETY: the solver is live.
        assert_eq!(unsafe { CStr::from_ptr(lcis_solver_error(self.solver)) }.is_empty(), status == LCIS_OK);
        assert!(status != LCIS_OK || !self.reports || self.fraction.get() == 1.0);
        status == LCIS_OK
    }

    fn compute(&self, dice: &mut Dice) {
        let (call, order) = (dice.below(4), Order::ALL[self.order as usize]);
        let longest = if call == 2 { 30 } else { dice.pick(&[8, 40, 150]) };
        let [a, b] = cases::pair(dice, longest);
        let values = [&a[..], &b[..]];
        let (views, _storage) = lay_out(dice, &values);
        let (a, b) = (&views[0], &views[1]);
        let whole = oracle::length(values, order);
        let length = if whole < self.min_length { 0 } else { whole };
        let (solver, user, duraj) =
            (self.solver, (&raw const *self).cast_mut().cast(), self.algorithm == LCIS_ALGORITHM_DURAJ);
        self.calls.set(0);
        self.fraction.set(0.0);
        // SAFETY: the solver, the views and `self` outlive the calls, and each handle is freed once, after its use.
        unsafe {
            assert_eq!(lcis_solver_set_progress(solver, self.reports.then_some(report), user), LCIS_OK);
            match call {
                0 => {
                    let mut found = 1;
                    let done = self.accepts(lcis_solver_length(solver, a, b, &mut found), duraj);
                    assert_eq!(found, if done { length } else { 0 });
                }
                1 => {
                    let mut result = std::ptr::dangling_mut();
                    assert_eq!(self.accepts(lcis_solver_solve(solver, a, b, &mut result), duraj), !result.is_null());
                    if !result.is_null() {
                        oracle::assert_chain(values, order, indices(result), length);
                        self.assert_fresh_handle_agrees([a, b], indices(result));
                    }
                    lcis_result_free(result);
                }
                2 => {
                    let mut count = 1;
                    let done =
                        self.accepts(lcis_solver_significant_pairs(solver, a, b, Some(visit), user, &mut count), true);
                    assert_eq!(count as usize, if done { oracle::significant(values, order).len() } else { 0 });
                }
                _ => {
                    let mut table = std::ptr::dangling_mut();
                    let done = self.accepts(lcis_solver_prefix_table(solver, a, b, &mut table), true);
                    assert_eq!(lcis_prefix_table_length(table, a.length, b.length), if done { whole } else { 0 });
                    lcis_prefix_table_free(table);
                }
            }
        }
    }

    fn compute_many(&self, dice: &mut Dice) {
        let (call, order, count) = (dice.below(3), Order::ALL[self.order as usize], 1 + dice.below(5));
        let longest = if count == 1 { 400 } else { 24 };
        let group = groups::group(dice, count, longest);
        let values: Vec<&[i64]> = group.iter().map(Vec::as_slice).collect();
        let (views, _storage) = lay_out(dice, &values);
        let screened = |length: usize| if length < self.min_length { 0 } else { length };
        let length = || {
            screened(if count == 1 { groups::length_of_one(values[0], order) } else { groups::length(&values, order) })
        };
        let suits_pairs = order.strict || self.algorithm != LCIS_ALGORITHM_DURAJ;
        let is_valid = suits_pairs && (count == 2 || self.algorithm == LCIS_ALGORITHM_AUTO);
        let (solver, user, first) = (self.solver, (&raw const *self).cast_mut().cast(), views.as_ptr());
        self.calls.set(0);
        self.fraction.set(0.0);
        // SAFETY: the solver, the views and `self` outlive the calls, and the result is freed once, after its use.
        unsafe {
            assert_eq!(lcis_solver_set_progress(solver, self.reports.then_some(report), user), LCIS_OK);
            match call {
                0 => {
                    let mut found = 1;
                    let status = lcis_solver_length_n(solver, first, count, &mut found);
                    assert_eq!(found, if self.accepts_if(status, is_valid) { length() } else { 0 });
                }
                1 => {
                    let mut result = std::ptr::dangling_mut();
                    let status = lcis_solver_solve_n(solver, first, count, &mut result);
                    assert_eq!(self.accepts_if(status, is_valid), !result.is_null());
                    if !result.is_null() {
                        let indices: Vec<_> = (0..count).map(|sequence| indices_of(result, sequence)).collect();
                        groups::assert_chain(&values, order, &indices, length());
                    }
                    lcis_result_free(result);
                }
                _ => {
                    let rows = 1 + dice.below(count);
                    let mut lengths = vec![1; rows * count];
                    let status = lcis_solver_matrix(solver, first, rows, first, count, lengths.as_mut_ptr());
                    let done = self.accepts_if(status, suits_pairs);
                    for (cell, &found) in lengths.iter().enumerate() {
                        let whole = oracle::length([values[cell / count], values[cell % count]], order);
                        assert_eq!(found as usize, if done { screened(whole) } else { 0 });
                    }
                }
            }
        }
    }

    fn compute_points(&self, dice: &mut Dice) {
        let longest = dice.pick(&[8, 40, 300]);
        let table = points::table(dice, longest);
        let expected = table.count_chains(Order::ALL[self.order as usize]);
        let laid_out = [Some(&table.values), table.x.as_ref(), table.groups.as_ref()]
            .map(|column| column.map(|column| lay_out(dice, &[column])));
        let [values, x, groups] =
            laid_out.each_ref().map(|column| column.as_ref().map_or(null(), |(views, _)| &views[0]));
        let weights = table.weights.as_ref().map(|weights| in_place(weights, LCIS_TYPE_I64));
        let points = lcis_points { values, x, weights: weights.as_ref().map_or(null(), |weights| weights), groups };
        let (solver, user) = (self.solver, (&raw const *self).cast_mut().cast());
        let (is_valid, len) = (self.algorithm == LCIS_ALGORITHM_AUTO, table.values.len());
        self.calls.set(0);
        self.fraction.set(0.0);
        // SAFETY: the solver, the columns and `self` outlive the calls, and the result is freed once, after its use.
        unsafe {
            assert_eq!(lcis_solver_set_progress(solver, self.reports.then_some(report), user), LCIS_OK);
            if dice.one_in(2) {
                let (ties, mut result) = (dice.below(3), std::ptr::dangling_mut());
                let status = lcis_solver_chain(solver, &points, ties as lcis_ties, &mut result);
                assert_eq!(self.accepts_if(status, is_valid && ties < 2), !result.is_null());
                if !result.is_null() {
                    assert_eq!(indices_of(result, 0), [expected.latest, expected.earliest][ties]);
                    assert_eq!(lcis_result_weight(result), expected.weight);
                }
                lcis_result_free(result);
            } else {
                let (mut scores, mut membership) = (vec![0.5; len], vec![9; len]);
                let status = lcis_solver_scores(solver, &points, scores.as_mut_ptr(), membership.as_mut_ptr());
                let done = self.accepts_if(status, is_valid);
                assert_eq!(scores, if done { expected.scores } else { vec![0.0; len] });
                assert_eq!(membership, if done { expected.membership } else { vec![0; len] });
            }
        }
    }

    /// # Safety
    /// The views are valid.
    unsafe fn assert_fresh_handle_agrees(&self, [a, b]: [&lcis_sequence; 2], found: [&[usize]; 2]) {
        let (fresh, mut result) = (lcis_solver_new(), null_mut());
        // SAFETY: the caller vouched for the views, and both handles are freed after their last use.
        unsafe {
            lcis_solver_set_algorithm(fresh, self.algorithm);
            lcis_solver_set_comparator(fresh, Some(compare), null_mut());
            lcis_solver_set_order(fresh, self.order);
            lcis_solver_set_min_length(fresh, self.min_length);
            assert_eq!(lcis_solver_solve(fresh, a, b, &mut result), LCIS_OK);
            lcis_solver_free(fresh);
            assert!(self.limit > 0 || indices(result) == found, "a used handle differs from a fresh one");
            lcis_result_free(result);
        }
    }
}

/// # Safety
/// The result is live for as long as the slices are used.
unsafe fn indices<'a>(result: *const lcis_result) -> [&'a [usize]; 2] {
    // SAFETY: the caller vouched for the result.
    [0, 1].map(|sequence| unsafe { indices_of(result, sequence) })
}

/// # Safety
/// As for `indices`.
unsafe fn indices_of<'a>(result: *const lcis_result, sequence: usize) -> &'a [usize] {
    // SAFETY: the pointer is null or has the result's length.
    unsafe {
        let data = lcis_result_indices(result, sequence);
        assert_eq!(data.is_null(), lcis_result_length(result) == 0);
        if data.is_null() { &[] } else { std::slice::from_raw_parts(data, lcis_result_length(result)) }
    }
}
