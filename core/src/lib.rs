//! The longest common increasing subsequence (LCIS) of two sequences, exactly, in about the time of a few sorts.
//!
//! ```
//! let a = [1, 3, 5, 2, 4, 6];
//! let b = [1, 2, 5, 4, 6];
//! assert_eq!(lcis::length(&a, &b)?, 4);
//!
//! let found = lcis::solve(&a, &b)?;
//! assert_eq!(found.indices(0), [0, 3, 4, 5]);
//! assert_eq!(found.indices(1), [0, 1, 3, 4]);
//! # Ok::<(), lcis::Error>(())
//! ```
//!
//! A [`Solver`] adds the other orders, threads, limits and progress, and a [`View`] reads strided data in place.
//! It also takes [one sequence or several](Solver::length_n), a whole [matrix](Solver::matrix) of pairs,
//! [elements of any kind](Solver::length_by), and [points](Solver::chain) with weights and groups.
//!
//! - Every answer is exact, and no value is reserved.
//! - One version, given the same inputs and options, returns the same indices on every CPU and thread count, unless
//!   memory runs short.
//! - A lack of memory is an [`Error`], never an abort. No thread outlives a call.
//! - This crate exports no C symbol and installs no panic hook. The C library is a shell over it.

// Each folder uses only those listed after it. `docs/internals.md` is the map.
mod api;

mod strategy;

mod engine;

mod bounds;

mod prepare;

mod model;

mod runtime;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod tests;

pub use api::{Column, Compared, Points};
pub use api::{Dynamic, Items, MAX_LENGTH, MAX_SEQUENCES, Number, Progress, Sequence, Solver, Type, View};
pub use api::{length, length_by, simd, solve, solve_by};
pub use engine::prefix_table::PrefixTable;
pub use model::order::Order;
pub use model::pair::SignificantPair;
pub use model::points::{Membership, Scores, Ties};
pub use model::subsequence::Subsequence;
pub use runtime::error::{Argument, Error};
pub use strategy::Algorithm;
