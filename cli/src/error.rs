//! Why a file was refused.

use std::io;

use crate::escape::printable;

pub type Result<T> = std::result::Result<T, Error>;

/// A fault in one file. Any of the file's own text in the message has been through [`crate::escape::quote`].
#[derive(Clone, Debug)]
pub struct Error {
    line: Option<u64>,
    message: String,
}

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }

    pub fn at(line: u64, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    /// Adds a line that says what to do about it.
    pub fn advise(mut self, advice: &str) -> Self {
        self.message = format!("{}\n{advice}", self.message);
        self
    }

    /// The message as compilers write theirs, so that editors can jump to the line.
    pub fn in_file(&self, name: &str) -> String {
        match self.line {
            Some(line) => format!("{}:{line}: {}", printable(name), self.message),
            None => format!("{}: {}", printable(name), self.message),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::new("the file is cut short"),
            _ => Self::new(printable(&error.to_string())),
        }
    }
}
