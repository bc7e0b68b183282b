//! The functions that need no solver.

use super::boundary::{Out, Outcome, guard, hand_over};
use super::result::lcis_result;
use super::sequence::{LCIS_TYPE_I64, lcis_sequence, views};
use super::status::lcis_status;
use lcis::{Argument, Dynamic, Solver, View};
use std::ffi::c_char;
use std::ptr::null_mut;

/// The version of the library in use, as "major.minor.patch". Static.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The instruction set in use: "scalar", "avx2", "avx512" or "neon". Static.
///
/// It is the widest that the CPU has. The environment variable LCIS_SIMD, read once, caps it at one of those names; a
/// name that is unknown, or belongs to another architecture, is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_simd() -> *const c_char {
    lcis::simd().as_ptr()
}

/// Sets *length to the length of the longest strictly increasing sequence that is a subsequence of both a and b.
///
/// It runs on the calling thread, and keeps no memory. For other types and orders, or for many calls, use a solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_length(
    a: *const i64,
    a_len: usize,
    b: *const i64,
    b_len: usize,
    length: *mut usize,
) -> lcis_status {
    // SAFETY: the header requires valid arrays and a valid or null `length`.
    unsafe { compute([(a, a_len), (b, b_len)], Out::new(length, "length", 0), |[a, b]| Ok(lcis::length(a, b)?)) }
}

/// As lcis_length, but sets *result to one such subsequence. Free it with lcis_result_free, even if it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_solve(
    a: *const i64,
    a_len: usize,
    b: *const i64,
    b_len: usize,
    result: *mut *mut lcis_result,
) -> lcis_status {
    let solve = |[a, b]: &[View<Dynamic>; 2]| hand_over(lcis_result(lcis::solve(a, b)?));
    // SAFETY: the header requires valid arrays and a valid or null `result`.
    unsafe { compute([(a, a_len), (b, b_len)], Out::new(result, "result", null_mut()), solve) }
}

/// Sets *length to the length of the longest strictly increasing subsequence of one sequence, in O(n log n) time.
///
/// It runs on the calling thread, and keeps no memory. For other types and orders, use lcis_solver_length_n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_lis_length(values: *const i64, len: usize, length: *mut usize) -> lcis_status {
    // SAFETY: the header requires a valid array and a valid or null `length`.
    unsafe { compute_one((values, len), Out::new(length, "length", 0), |view| Ok(Solver::new().length_n(&[view])?)) }
}

/// As lcis_lis_length, but sets *result to one such subsequence: in all versions, that of LCIS_TIES_LATEST. Its indices
/// are those of sequence 0. Free it with lcis_result_free, even if it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn lcis_lis_solve(values: *const i64, len: usize, result: *mut *mut lcis_result) -> lcis_status {
    let solve = |view: View<Dynamic>| hand_over(lcis_result(Solver::new().solve_n(&[view])?));
    // SAFETY: the header requires a valid array and a valid or null `result`.
    unsafe { compute_one((values, len), Out::new(result, "result", null_mut()), solve) }
}

#[inline(always)]
fn sequence_of((data, length): (*const i64, usize)) -> lcis_sequence {
    lcis_sequence { data: data.cast(), length, r#type: LCIS_TYPE_I64, stride: 8 }
}

/// # Safety
/// The array is null or has that many elements.
#[inline(always)]
unsafe fn compute_one<T: Copy>(
    array: (*const i64, usize),
    out: Out<T>,
    work: impl FnOnce(View<Dynamic>) -> Outcome<T>,
) -> lcis_status {
    let (sequence, name) = (sequence_of(array), Argument::Sequences(0));
    out.fill(|value| {
        guard(|| {
            out.check()?;
            sequence.check_length(name)?;
            // SAFETY: the caller vouched for the array.
            *value = work(unsafe { sequence.view(name) }?)?;
            Ok(())
        })
    })
}

/// # Safety
/// Each array is null or has that many elements.
#[inline(always)]
unsafe fn compute<T: Copy>(
    arrays: [(*const i64, usize); 2],
    out: Out<T>,
    work: impl FnOnce(&[View<Dynamic>; 2]) -> Outcome<T>,
) -> lcis_status {
    out.fill(|value| {
        guard(|| {
            out.check()?;
            // SAFETY: the caller vouched for the arrays.
            let views = unsafe { views(sequence_of(arrays[0]), sequence_of(arrays[1])) }?;
            *value = work(&views)?;
            Ok(())
        })
    })
}
