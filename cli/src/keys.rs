//! Brings the series to one type that the library takes, keeping their order and their equalities exactly.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::number::{Number, Numbers};
use crate::series::{Notation, Series};

/// One sequence for each series.
pub enum Keys<'a> {
    Integers(Vec<Cow<'a, [i64]>>),
    Doubles(Vec<Cow<'a, [f64]>>),
}

impl<'a> Keys<'a> {
    pub fn new(all: &'a [Series]) -> Self {
        if all.iter().any(|series| series.notation == Notation::Words) {
            Self::ranks(all.iter().map(|series| series.written.iter().map(composed)))
        } else if let Some(sequences) = all.iter().map(as_integers).collect() {
            Self::Integers(sequences)
        } else if let Some(sequences) = all.iter().map(as_doubles).collect() {
            Self::Doubles(sequences)
        } else {
            Self::ranks(all.iter().map(|series| series.numbers.iter()))
        }
    }

    /// Replaces each value by the number of different values below it.
    fn ranks<T: Ord>(sequences: impl Iterator<Item = impl Iterator<Item = T>>) -> Self {
        struct Entry<T> {
            value: T,
            sequence: usize,
            index: usize,
        }

        let mut entries = Vec::new();
        let mut ranks = Vec::new();
        for (sequence, values) in sequences.enumerate() {
            let before = entries.len();
            entries.extend(values.enumerate().map(|(index, value)| Entry { value, sequence, index }));
            ranks.push(vec![0; entries.len() - before]);
        }
        entries.sort_unstable_by(|left, right| left.value.cmp(&right.value));
        for (rank, equals) in (0..).zip(entries.chunk_by(|left, right| left.value == right.value)) {
            for entry in equals {
                ranks[entry.sequence][entry.index] = rank;
            }
        }
        Self::Integers(ranks.into_iter().map(Cow::Owned).collect())
    }

    /// One key, rounded to a double.
    pub fn approximate(&self, sequence: usize, index: usize) -> f64 {
        match self {
            Self::Integers(sequences) => sequences[sequence][index] as f64,
            Self::Doubles(sequences) => sequences[sequence][index],
        }
    }
}

/// Joins accents to their letters. macOS stores them apart, and the two forms are the same word.
pub fn composed(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || is_nfc(word) { Cow::Borrowed(word) } else { Cow::Owned(word.nfc().collect()) }
}

fn as_integers(series: &Series) -> Option<Cow<'_, [i64]>> {
    match &series.numbers {
        Numbers::Integers(integers) => Some(Cow::Borrowed(integers)),
        _ => None,
    }
}

fn as_doubles(series: &Series) -> Option<Cow<'_, [f64]>> {
    match &series.numbers {
        Numbers::Doubles(doubles) => Some(Cow::Borrowed(doubles)),
        numbers => numbers.iter().map(Number::as_double).collect::<Option<_>>().map(Cow::Owned),
    }
}
