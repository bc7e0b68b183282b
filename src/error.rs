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
    /// An engine found the input too costly for its method. `engine::auto` catches this and takes another.
    GaveUp,
}

pub type Result<T> = std::result::Result<T, Error>;
