//! The C ABI, a shell over the package `lcis`: pointers in, statuses out. cbindgen turns the public items into
//! `lcis.h`, so their comments are written for C programmers. `cbindgen.toml` holds the rules that they share.

// The header's rules stand in for a safety section on each function.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

#[cfg(not(panic = "unwind"))]
compile_error!("liblcis needs panic = \"unwind\": it catches panics, so that none ends its host");

mod boundary;
/// cbindgen:ignore
mod custom;
/// cbindgen:ignore
mod handle;
/// cbindgen:ignore
mod list;
#[cfg(any(test, fuzzing))]
/// cbindgen:ignore
pub mod tests;

// The header lists them in this order, and the blank lines keep rustfmt from sorting them.
pub mod status;

pub mod plain;
pub mod result;
pub mod sequence;
pub mod solver;

pub mod many;
pub mod options;
pub mod paper;
pub mod points;
