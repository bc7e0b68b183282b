//! The syntax of text: how lines divide into cells, and what one cell says.

pub(crate) mod brackets;
pub mod dialect;
pub(crate) mod kind;
pub mod numeral;
pub(crate) mod record;
pub(crate) mod split;
pub mod time;
