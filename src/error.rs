//! Why a computation stopped.

/// The reasons that a computation on valid arguments can stop for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// The element at `index` of sequence `side` (`b'a'` or `b'b'`) is NaN.
    Nan {
        side: u8,
        index: u32,
    },
    OutOfMemory,
    MemoryLimit,
    Cancelled,
    /// A worker thread panicked.
    Internal,
    /// An engine found the input too costly for its method. Its caller sees that through `attempt`, and takes another.
    GaveUp,
}

pub type Result<T> = std::result::Result<T, Error>;

/// `None` if the method gave up.
pub fn attempt<T>(outcome: Result<T>) -> Result<Option<T>> {
    if matches!(outcome, Err(Error::GaveUp)) { Ok(None) } else { outcome.map(Some) }
}
