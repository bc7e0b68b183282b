//! Arrays and sounds. Each has a header that gives an `Array`, which one reader then follows.

mod array;
mod literal;
pub mod npy;
mod scalar;
pub mod wav;
