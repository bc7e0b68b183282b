//! Why a call failed.

use std::fmt;

/// One of the sequences of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// The first of a pair.
    A,
    /// The second of a pair.
    B,
    /// One of any number of sequences, by its index.
    Sequences(usize),
    /// A row of a matrix, by its index.
    Rows(usize),
    /// A column of a matrix, by its index.
    Columns(usize),
    /// The values of some points.
    Values,
    /// Their x.
    X,
    /// Their weights.
    Weights,
    /// Their groups.
    Groups,
}

/// Why a call failed. The solver keeps its options, and stays usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An element is NaN. This is the first one.
    Nan {
        /// The sequence that holds it.
        sequence: Argument,
        /// Its index there.
        index: usize,
    },
    /// A sequence is longer than [`MAX_LENGTH`](crate::MAX_LENGTH).
    TooLong(Argument),
    /// A sequence has two or more elements, and they overlap.
    ShortStride(Argument),
    /// A sequence would reach outside the address space.
    AddressOverflow(Argument),
    /// A sequence's type is not that of the first.
    DifferentType(Argument),
    /// The paper's algorithm, its significant pairs and its prefix table are defined for strict orders only.
    NeedsStrictOrder,
    /// There are this many sequences: none, or more than [`MAX_SEQUENCES`](crate::MAX_SEQUENCES).
    SequenceCount(usize),
    /// Any number of sequences but two needs [`Algorithm::Auto`](crate::Algorithm::Auto).
    NeedsAutoAlgorithm,
    /// The lengths of a matrix are not as many as its rows times its columns.
    MatrixSize,
    /// A column of some points is not as long as their values.
    DifferentLength(Argument),
    /// The weight at this index is infinite.
    InfiniteWeight(usize),
    /// The positive weights add up to more than an `f64` holds.
    WeightOverflow,
    /// A slice for scores or memberships does not have an element for each row.
    ScoresSize,
    /// The system refused memory.
    OutOfMemory,
    /// The solver's own memory limit is too low for this input.
    MemoryLimit,
    /// A callback said to stop.
    Cancelled,
    /// A worker thread panicked, which is a bug in this crate.
    Internal,
}

pub type Result<T> = std::result::Result<T, Error>;

impl fmt::Display for Argument {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::A => out.write_str("a"),
            Self::B => out.write_str("b"),
            Self::Sequences(index) => write!(out, "sequences[{index}]"),
            Self::Rows(index) => write!(out, "rows[{index}]"),
            Self::Columns(index) => write!(out, "columns[{index}]"),
            Self::Values => out.write_str("values"),
            Self::X => out.write_str("x"),
            Self::Weights => out.write_str("weights"),
            Self::Groups => out.write_str("groups"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Nan { sequence, index } => write!(out, "{sequence}[{index}] is NaN"),
            Self::TooLong(sequence) => write!(out, "{sequence} is longer than {} elements", i32::MAX),
            Self::ShortStride(sequence) => write!(out, "{sequence} has a stride shorter than its elements"),
            Self::AddressOverflow(sequence) => {
                write!(out, "{sequence} has a length and stride that overflow the address space")
            }
            Self::DifferentType(sequence) => write!(out, "{sequence} and the first sequence have different types"),
            Self::NeedsStrictOrder => {
                out.write_str("the paper's algorithm, significant pairs and prefix table each need a strict order")
            }
            Self::SequenceCount(count) => write!(out, "there must be from 1 to 1024 sequences, not {count}"),
            Self::NeedsAutoAlgorithm => out.write_str("any number of sequences but two needs the automatic algorithm"),
            Self::MatrixSize => out.write_str("the matrix must have one length for each row and column"),
            Self::DifferentLength(column) => write!(out, "{column} and values have different lengths"),
            Self::InfiniteWeight(index) => write!(out, "weights[{index}] is infinite"),
            Self::WeightOverflow => out.write_str("the total of the weights overflows"),
            Self::ScoresSize => out.write_str("there must be one score and one membership for each row"),
            Self::OutOfMemory => out.write_str("out of memory"),
            Self::MemoryLimit => out.write_str("the memory limit is too low for this input"),
            Self::Cancelled => out.write_str("cancelled by a callback"),
            Self::Internal => out.write_str("internal error in liblcis"),
        }
    }
}

impl std::error::Error for Error {}
