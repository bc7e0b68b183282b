//! Brings the series to one type that the library takes, keeping their order and their equalities exactly.

use std::borrow::Cow;
use std::iter;

use crate::bytes::encoding::composed;
use crate::cell::numeral::parse_plain;
use crate::number::{Number, Numbers};
use crate::series::{Notation, Series};

/// One sequence for each series.
pub enum Keys<'a> {
    Integers(Vec<Cow<'a, [i64]>>),
    Doubles(Vec<Cow<'a, [f64]>>),
}

impl<'a> Keys<'a> {
    pub fn new(all: &[&'a Series]) -> Self {
        if all.iter().any(|series| series.notation == Notation::Words) {
            Self::ranks(all.iter().map(|series| series.written.iter().map(composed)))
        } else if let Some(sequences) = all.iter().copied().map(as_integers).collect() {
            Self::Integers(sequences)
        } else if let Some(sequences) = all.iter().copied().map(as_doubles).collect() {
            Self::Doubles(sequences)
        } else {
            Self::ranks(all.iter().map(|series| series.numbers.iter()))
        }
    }

    /// The labels of groups. Words that are all plain numbers rise as numbers do, but 07 is still not 7.
    pub fn of_labels(labels: &'a Series) -> Self {
        if labels.notation != Notation::Words {
            return Self::new(&[labels]);
        }
        // A group's rows are mostly together, so there are far fewer runs to rank than rows.
        let mut runs: Vec<(&str, usize)> = Vec::new();
        for label in labels.written.iter() {
            match runs.last_mut() {
                Some((last, size)) if *last == label => *size += 1,
                _ => runs.push((label, 1)),
            }
        }
        let number = |label: &str| parse_plain(label.as_bytes()).ok();
        let are_numbers = runs.iter().all(|(label, _)| number(label).is_some());
        let keys = runs.iter().map(|(label, _)| (number(label).filter(|_| are_numbers), composed(label)));
        let ranks = ranks([keys].into_iter()).remove(0);
        let for_each_row = runs.iter().zip(ranks).flat_map(|(&(_, size), rank)| iter::repeat_n(rank, size));
        Self::Integers(vec![for_each_row.collect()])
    }

    fn ranks<T: Ord>(sequences: impl Iterator<Item = impl Iterator<Item = T>>) -> Self {
        Self::Integers(ranks(sequences).into_iter().map(Cow::Owned).collect())
    }

    /// One key, rounded to a double.
    pub fn approximate(&self, sequence: usize, index: usize) -> f64 {
        match self {
            Self::Integers(sequences) => sequences[sequence][index] as f64,
            Self::Doubles(sequences) => sequences[sequence][index],
        }
    }
}

/// Replaces each value by the number of different values below it.
fn ranks<T: Ord>(sequences: impl Iterator<Item = impl Iterator<Item = T>>) -> Vec<Vec<i64>> {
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
    ranks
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
