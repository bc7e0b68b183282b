//! The safe interface: it checks the arguments, and turns sequences into keys.

mod compared;
mod many;
mod points;
mod solver;
#[allow(unsafe_code)]
mod view;

pub use compared::Items;
pub use many::MAX_SEQUENCES;
pub use points::{Column, Compared, Points};
pub use solver::{Progress, Solver};
#[cfg(any(test, fuzzing))]
pub(crate) use view::NumberKeys;
pub use view::{Dynamic, MAX_LENGTH, Number, Sequence, Type, View};

use crate::model::subsequence::Subsequence;
use crate::runtime::error::Error;
use crate::runtime::simd::Isa;
use std::cmp::Ordering;
use std::ffi::CStr;

/// The length of the longest strictly increasing sequence that is a subsequence of both `a` and `b`.
///
/// ```
/// assert_eq!(lcis::length(&[0.5, 2.0, 1.0, 3.0], &vec![0.5, 1.0, 3.0])?, 3);
/// assert_eq!(lcis::length(&[1.0], &[2.0, f64::NAN]).unwrap_err().to_string(), "b[1] is NaN");
/// # Ok::<(), lcis::Error>(())
/// ```
#[inline(always)]
pub fn length<A, B>(a: &A, b: &B) -> Result<usize, Error>
where
    A: Sequence + ?Sized,
    B: Sequence<Element = A::Element> + ?Sized,
{
    Solver::new().length(a, b)
}

/// As [`length`], but finds one such subsequence.
#[inline(always)]
pub fn solve<A, B>(a: &A, b: &B) -> Result<Subsequence, Error>
where
    A: Sequence + ?Sized,
    B: Sequence<Element = A::Element> + ?Sized,
{
    Solver::new().solve(a, b)
}

/// As [`length`], for elements of any kind that `compare` puts in order. For a type that is [`Ord`], pass `Ord::cmp`.
///
/// ```
/// assert_eq!(lcis::length_by(&["ant", "cat", "bee"], &["ant", "bee", "cat"], Ord::cmp)?, 2);
/// # Ok::<(), lcis::Error>(())
/// ```
pub fn length_by<A, B>(a: &A, b: &B, compare: impl FnMut(&A::Item, &A::Item) -> Ordering) -> Result<usize, Error>
where
    A: Items + ?Sized,
    B: Items<Item = A::Item> + ?Sized,
{
    Solver::new().length_by(a, b, compare)
}

/// As [`length_by`], but finds one such subsequence.
pub fn solve_by<A, B>(a: &A, b: &B, compare: impl FnMut(&A::Item, &A::Item) -> Ordering) -> Result<Subsequence, Error>
where
    A: Items + ?Sized,
    B: Items<Item = A::Item> + ?Sized,
{
    Solver::new().solve_by(a, b, compare)
}

/// The instruction set in use: "scalar", "avx2", "avx512" or "neon".
///
/// It is the widest that the CPU has. The environment variable `LCIS_SIMD`, read once, caps it at one of those names.
pub fn simd() -> &'static CStr {
    Isa::chosen().1
}
