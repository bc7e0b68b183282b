//! What the writers are given.

use crate::read::Reading;
use crate::series::{Notation, Series};

#[derive(Clone, Copy)]
pub struct Total {
    pub length: usize,
    /// Only a chain of rows has one.
    pub weight: Option<f64>,
}

/// A subsequence, and the files that it is in. Each slice has one item for each file, of which there is at least one.
pub struct Answer<'a> {
    pub names: &'a [String],
    pub files: &'a [Reading],
    /// Among a file's values, and so not counting its gaps.
    pub indices: &'a [Vec<usize>],
    pub total: Total,
}

impl Answer<'_> {
    pub fn length(&self) -> usize {
        self.total.length
    }

    pub(super) fn series(&self, file: usize) -> &Series {
        self.files[file].values()
    }

    pub(super) fn is_text(&self) -> bool {
        self.series(0).notation == Notation::Words
    }

    /// The values, as the first file has them.
    pub(super) fn values(&self) -> Vec<String> {
        self.series(0).spell(&self.indices[0])
    }

    /// The data row in which a file has the value at `position` of the subsequence.
    pub(super) fn row(&self, file: usize, position: usize) -> usize {
        self.series(file).gaps.row_of(self.indices[file][position])
    }

    /// That row in each file.
    pub(super) fn rows(&self, position: usize) -> impl Iterator<Item = String> {
        (0..self.names.len()).map(move |file| self.row(file, position).to_string())
    }
}
