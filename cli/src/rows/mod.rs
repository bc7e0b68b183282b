//! Follows a layout through the whole file, and hands on the cells of the chosen columns.
//!
//! The sample can be wrong about the rest, so each row is checked against the layout. A row that does not fit is
//! refused, or left out with a warning. It is never read in some other way without a word.

pub mod list;
mod omissions;
pub mod sink;
pub mod table;
