//! What is kept of a column: its values, how they were written, and where the gaps were.

use crate::cell::numeral::Decimal;
use crate::cell::time::{self, DateOrder, Measure};
use crate::number::{Number, Numbers};

/// Many short strings, at one byte each over their own size.
#[derive(Debug, Default)]
pub struct Texts {
    bytes: Vec<u8>,
    len: usize,
}

impl Texts {
    /// Ends each string. UTF-8 never uses it.
    const END: u8 = 0xFF;

    #[inline]
    pub fn push(&mut self, utf8: &[u8]) {
        debug_assert!(str::from_utf8(utf8).is_ok());
        self.bytes.extend_from_slice(utf8);
        self.bytes.push(Self::END);
        self.len += 1;
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.pieces().map(as_text)
    }

    /// The strings at some different indices, in one pass.
    pub fn pick(&self, indices: &[usize]) -> Vec<&str> {
        let mut positions = Vec::from_iter(0..indices.len());
        positions.sort_unstable_by_key(|&position| indices[position]);
        let mut picked = vec![""; indices.len()];
        let mut pieces = self.pieces();
        let mut passed = 0;
        for position in positions {
            picked[position] = as_text(pieces.nth(indices[position] - passed).expect("the indices are in range"));
            passed = indices[position] + 1;
        }
        picked
    }

    fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        self.bytes.split(|&byte| byte == Self::END).take(self.len)
    }
}

fn as_text(piece: &[u8]) -> &str {
    str::from_utf8(piece).expect("only UTF-8 is pushed")
}

/// The rows whose value is missing.
#[derive(Debug, Default)]
pub struct Gaps {
    /// For each, how many values come before it.
    values_before: Vec<usize>,
}

impl Gaps {
    pub fn push(&mut self, values_before: usize) {
        self.values_before.push(values_before);
    }

    pub fn count(&self) -> usize {
        self.values_before.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = usize> {
        self.values_before.iter().enumerate().map(|(gaps_before, values_before)| gaps_before + values_before)
    }

    /// The data row of the value at `index`.
    pub fn row_of(&self, index: usize) -> usize {
        index + self.values_before.partition_point(|&before| before <= index)
    }
}

/// How a file holds its values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    /// In `numbers` alone.
    #[default]
    Binary,
    /// In `numbers` alone, and as floats that are narrower than a double.
    NarrowFloats,
    /// In `numbers`, and as they were spelled in `written`.
    Numerals(Decimal),
    /// The same for dates and times, with the order of the day and the month if any needed it.
    Times(Option<DateOrder>),
    /// In `written` alone.
    Words,
}

#[derive(Debug, Default)]
pub struct Series {
    pub notation: Notation,
    pub measure: Measure,
    pub numbers: Numbers,
    pub written: Texts,
    pub gaps: Gaps,
}

impl Series {
    pub fn len(&self) -> usize {
        if self.notation == Notation::Words { self.written.len } else { self.numbers.len() }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// With those that have no value.
    pub fn row_count(&self) -> usize {
        self.len() + self.gaps.count()
    }

    pub fn is_written(&self) -> bool {
        !matches!(self.notation, Notation::Binary | Notation::NarrowFloats)
    }

    /// Counts a row that has no value.
    pub fn skip(&mut self) {
        self.gaps.push(self.len());
    }

    /// Makes gaps of the values for which `is_left_out`, given the value's index and its row, says so.
    pub fn leave_out(&mut self, is_left_out: impl Fn(&Self, usize, usize) -> bool) {
        let mut kept = Self { notation: self.notation, measure: self.measure, ..Self::default() };
        let mut written = self.written.pieces();
        for index in 0..self.len() {
            let (row, text) = (self.gaps.row_of(index), written.next());
            if is_left_out(self, index, row) {
                continue;
            }
            (kept.row_count()..row).for_each(|_| kept.skip());
            if self.notation != Notation::Words {
                kept.numbers.push(self.numbers.get(index));
            }
            if let Some(text) = text {
                kept.written.push(text);
            }
        }
        (kept.row_count()..self.row_count()).for_each(|_| kept.skip());
        drop(written);
        *self = kept;
    }

    /// The values at some different indices, as they were written. An array's times are their counts.
    pub fn spell(&self, indices: &[usize]) -> Vec<String> {
        if self.is_written() {
            return self.written.pick(indices).into_iter().map(String::from).collect();
        }
        indices.iter().map(|&index| self.numbers.get(index).to_string()).collect()
    }

    /// The same for people, to whom an array's times are dates and durations.
    pub fn show(&self, indices: &[usize]) -> Vec<String> {
        if self.is_written() {
            return self.spell(indices);
        }
        indices.iter().map(|&index| self.standard(index)).collect()
    }

    /// A number or a time in one standard form, however it was written.
    pub fn standard(&self, index: usize) -> String {
        match self.numbers.get(index) {
            Number::Integer(count) => time::spell(count, self.measure),
            double => double.to_string(),
        }
    }
}

/// Leaves in each of a file's series only the rows that all of them have.
pub fn align(all: &mut [Series]) {
    if all.len() == 1 || all.iter().all(|series| series.gaps.count() == 0) {
        return;
    }
    let mut lacks_cell = vec![false; all[0].row_count()];
    for row in all.iter().flat_map(|series| series.gaps.rows()) {
        lacks_cell[row] = true;
    }
    for series in all {
        series.leave_out(|_, _, row| lacks_cell[row]);
    }
}
