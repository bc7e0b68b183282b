//! Tests that run the binary.

mod answers;
mod arrays;
mod cases;
mod containers;
mod dialects;
mod outputs;
#[cfg(unix)]
mod process;
mod sounds;
mod support;
