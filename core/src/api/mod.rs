//! The safe interface: it checks the arguments, and turns sequences into keys.

mod solver;
#[allow(unsafe_code)]
mod view;

pub use solver::{Progress, Solver};
#[cfg(any(test, fuzzing))]
pub(crate) use view::NumberKeys;
pub use view::{Dynamic, MAX_LENGTH, Number, Sequence, Type, View};

use crate::model::subsequence::Subsequence;
use crate::runtime::error::Error;
use crate::runtime::simd::Isa;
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

/// The instruction set in use: "scalar", "avx2", "avx512" or "neon".
///
/// It is the widest that the CPU has. The environment variable `LCIS_SIMD`, read once, caps it at one of those names.
pub fn simd() -> &'static CStr {
    Isa::chosen().1
}
