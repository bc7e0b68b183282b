//! What the Rust tests and the fuzz targets share. None of it uses the library.

pub mod cases;
pub mod dice;
pub mod groups;
pub mod oracle;
pub mod points;
pub mod typed;
