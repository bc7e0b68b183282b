//! The parts of the `lcis` command that turn files into series of values, and answers into text.
//!
//! This is a library only so that the fuzzer can call it. It has no stable interface: programs use the package `lcis`.

#![forbid(unsafe_code)]

pub mod error;
pub mod escape;
pub mod keys;
pub mod number;
pub mod read;
pub mod series;
pub mod write;
