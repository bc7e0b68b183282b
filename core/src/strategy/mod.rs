//! The one place that decides: which method runs, with what budget, and what happens when one stops.
//!
//! `call` holds what all calls share, `pair` the steps of a call on a pair, `auto` the choice among the engines, and
//! `tuning` every constant that those choices rest on.

mod auto;
mod call;
mod compared;
mod matrix;
mod pair;
mod several;
mod single;
mod stages;
mod survey;
pub mod tuning;
mod unfold;

pub use call::{Call, Options};

/// The method that a solver uses. All are exact, and they differ in time and memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The significant-pair method, tuned, with the dynamic program where that is the better tool.
    #[default]
    Auto,
    /// Duraj's algorithm as in the paper, van Emde Boas queues and all, for study. It needs a strict order.
    Duraj,
    /// The vectorised dynamic program: quadratic time, in the least memory.
    Quadratic,
}
