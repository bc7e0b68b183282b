//! Bounds on the answer, which let the exact search skip most of its work.
//!
//! `runs` and `caps` bound it from above, by each side alone. `greedy`, `ridge` and `beam` bound it from below: they
//! find a chain to beat, which is the answer if none does.

pub mod beam;
pub mod caps;
pub mod greedy;
pub mod ridge;
pub mod runs;
pub mod seek;
