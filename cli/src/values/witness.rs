//! A cell to cite in a message.

use std::fmt;

use crate::escape::quote;

pub struct Witness {
    pub text: String,
    pub line: u64,
}

impl Witness {
    pub fn new(text: &str, line: u64) -> Self {
        Self { text: text.into(), line }
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} on line {}", quote(&self.text), self.line)
    }
}
