//! What every step of a call rests on: errors, memory, threads, progress, vectors and sorting.

pub mod context;
pub mod error;
#[cfg(feature = "test-build")]
pub mod fault;
pub mod pipeline;
pub mod progress;
#[allow(unsafe_code)]
pub mod simd;
pub mod sort;
#[allow(unsafe_code)]
pub mod sys;
pub mod team;
