//! Built as a shared library, which exports every C symbol that its dependencies define.
#![forbid(unsafe_code)]

pub use lcis::length;
