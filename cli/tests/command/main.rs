//! Tests that run the binary.

mod answers;
mod arrays;
mod cases;
mod cleaning;
mod containers;
mod dialects;
mod every_line;
mod imports;
mod outputs;
#[cfg(unix)]
mod process;
mod sounds;
mod support;
