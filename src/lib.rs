//! The longest common increasing subsequence (LCIS) of two sequences, behind a C ABI.
//!
//! A call runs one way: `ffi` checks the C arguments, `solver` orders the steps, `prepare` turns values into symbols,
//! and an `engine` finds the chain. `include/lcis.h` is the reference manual and `docs/algorithm.md` the guide.

mod context;
mod engine;
mod error;
#[cfg(feature = "test-build")]
mod fault;
#[allow(unsafe_code)]
mod ffi;
mod prepare;
mod progress;
#[allow(unsafe_code)]
mod simd;
mod solver;
mod sort;
#[allow(unsafe_code)]
mod sys;
mod team;
#[cfg(any(test, fuzzing))]
pub mod tests;
mod tuning;
