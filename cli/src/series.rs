//! What is kept of a file: one column's values, how they were written, and where the gaps were.

use crate::number::Numbers;
use crate::read::Decimal;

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

    /// The strings at some rising indices.
    pub fn pick(&self, indices: &[usize]) -> Vec<&str> {
        let mut pieces = self.pieces();
        let mut passed = 0;
        let pick = |&index: &usize| {
            let piece = pieces.nth(index - passed).expect("the indices are in range");
            passed = index + 1;
            as_text(piece)
        };
        indices.iter().map(pick).collect()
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
    /// In `written` alone.
    Words,
}

#[derive(Debug, Default)]
pub struct Series {
    pub notation: Notation,
    pub numbers: Numbers,
    pub written: Texts,
    pub gaps: Gaps,
    /// Whether `--column` named one of the file's columns.
    pub has_requested_column: bool,
    pub warnings: Vec<String>,
}

impl Series {
    pub fn len(&self) -> usize {
        if self.notation == Notation::Words { self.written.len } else { self.numbers.len() }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Counts a row that has no value.
    pub fn skip(&mut self) {
        self.gaps.push(self.len());
    }

    /// The values at some rising indices, as they were written.
    pub fn spell(&self, indices: &[usize]) -> Vec<String> {
        match self.notation {
            Notation::Numerals(_) | Notation::Words => {
                self.written.pick(indices).into_iter().map(String::from).collect()
            }
            Notation::Binary | Notation::NarrowFloats => {
                indices.iter().map(|&index| self.numbers.get(index).to_string()).collect()
            }
        }
    }
}
