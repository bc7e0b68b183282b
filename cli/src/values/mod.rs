//! Turns a column's cells into a series of numbers, times or words.
//!
//! "1,500" and "1/2/2024" each have two readings, and the cell that shows which is meant may be the last. So cells are
//! read one way until one does, and are read again from their written forms if that was the wrong way.

pub mod collect;
mod numbers;
pub mod sentinel;
mod times;
mod witness;
