//! From a file's bytes to its lines.

pub mod encoding;
pub mod foreign;
pub mod gzip;
pub mod input;
pub mod lines;
