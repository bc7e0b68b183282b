//! Which method runs, with what budget and room, and what happens when one stops.
//!
//! An engine decides only how to do its own work, such as how wide a band is. It never calls another in its stead, and
//! never looks at a memory limit's error. `call` holds what all calls share, `ladder` the policy for memory, `pair` the
//! steps of a call on a pair, and `auto` the choice among the engines. `tuning` has every constant that chooses between
//! methods. One that only shapes a method's own loops, or feeds the progress bar, stands beside its use.

mod auto;
mod bounding;
mod call;
mod compared;
pub mod ladder;
mod matrix;
mod pair;
mod points;
mod several;
mod single;
mod trace;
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
