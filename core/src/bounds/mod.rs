//! Bounds on the answer, which let the exact search skip most of its work.

pub mod beam;
pub mod runs;
