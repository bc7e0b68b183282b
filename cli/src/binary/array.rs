//! Reads columns from records of a fixed size, which is what both arrays and sounds are.

use std::io::Read;

use super::scalar::{Kind, Scalar};
use crate::bytes::input::{BLOCK_BYTES, Input, pass_over};
use crate::cell::numeral::{self, Decimal};
use crate::columns::{self, Choice, Column, Role};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::options::Options;
use crate::series::{Notation, Series};

/// Where a column's value lies in each record.
#[derive(Clone)]
pub struct Field {
    /// A field that holds no number is refused only if it is chosen.
    pub scalar: Result<Scalar>,
    pub offset: usize,
}

pub struct Array {
    pub columns: Vec<Column>,
    /// One for each column.
    pub fields: Vec<Field>,
    pub record_size: usize,
    /// Whether each column is stored whole, after the one before. A record is then one value.
    pub is_by_columns: bool,
    /// If it is unknown, they run to the end of the file.
    pub rows: Option<u64>,
    /// What its columns and its values are called.
    pub nouns: [&'static str; 2],
}

/// A column that is being read.
struct Target {
    scalar: Scalar,
    choice: Choice,
    offset: usize,
    missing: Vec<Number>,
    series: Series,
}

impl Array {
    /// Columns of one type, side by side.
    pub fn uniform(columns: Vec<Column>, scalar: Scalar, rows: Option<u64>, nouns: [&'static str; 2]) -> Self {
        let fields =
            (0..columns.len()).map(|index| Field { scalar: Ok(scalar), offset: index * scalar.size }).collect();
        Self { record_size: columns.len() * scalar.size, columns, fields, is_by_columns: false, rows, nouns }
    }

    pub fn choose(&self, options: &Options) -> Result<Vec<Choice>> {
        columns::choose(&options.requests, &self.columns, |free| match *free {
            [only] => Ok(only),
            _ => {
                let cause = format!("it has {} {}", self.columns.len(), self.nouns[0]);
                Err(columns::refusal(&cause, Role::Value, &self.columns))
            }
        })
    }

    /// Reads from the start of the data, and returns a series for each choice.
    pub fn read(&self, mut input: Input, choices: &[Choice], options: &Options) -> Result<Vec<Series>> {
        let mut targets: Vec<Target> =
            choices.iter().map(|&choice| self.target(choice, options)).collect::<Result<_>>()?;
        let stored = self.rows.unwrap_or(u64::MAX);
        let wanted = options.max_rows.map_or(stored, |most| stored.min(most as u64));
        let mut in_stored_order: Vec<&mut Target> = targets.iter_mut().collect();
        in_stored_order.sort_by_key(|target| target.choice.index);
        let first_record =
            |target: &Target| if self.is_by_columns { stored.saturating_mul(target.choice.index as u64) } else { 0 };
        let mut records_passed = 0;
        for together in in_stored_order.chunk_by_mut(|left, right| first_record(left) == first_record(right)) {
            let first = first_record(together[0]);
            pass_over(&mut input, (first - records_passed).saturating_mul(self.record_size as u64))?;
            let found = self.read_records(&mut input, wanted, together)?;
            if found < wanted && self.rows.is_some() {
                return Err(Error::new(format!(
                    "the file is cut short: it has {found} of its {stored} {}",
                    self.nouns[1]
                )));
            }
            records_passed = first + found;
        }
        // Only at its end does gzip verify the checksum.
        if wanted == stored {
            pass_over(&mut input, u64::MAX)?;
        }
        Ok(targets.into_iter().map(|target| target.series).collect())
    }

    fn target(&self, choice: Choice, options: &Options) -> Result<Target> {
        let field = &self.fields[choice.index];
        let scalar = field.scalar.clone()?;
        let mut series = Series::default();
        if let Kind::Time(measure, _) = scalar.kind {
            series.measure = measure;
        } else if scalar.is_narrow_float() {
            series.notation = Notation::NarrowFloats;
        }
        // A sentinel such as -99.99 was rounded when it was stored.
        let missing = numeral::parse_each(&options.missing, options.decimal.unwrap_or(Decimal::Point));
        let missing = missing.into_iter().map(|number| scalar.rounded(number).unwrap_or(number)).collect();
        Ok(Target { scalar, choice, offset: if self.is_by_columns { 0 } else { field.offset }, missing, series })
    }

    /// Reads up to `count` records, and returns how many there were.
    /// It reserves nothing ahead, so a header that lies about the count costs no memory.
    fn read_records(&self, input: &mut Input, count: u64, targets: &mut [&mut Target]) -> Result<u64> {
        let mut block = Vec::new();
        let mut done = 0;
        while done < count {
            let wanted = (count - done).min(BLOCK_BYTES.div_ceil(self.record_size) as u64);
            block.clear();
            input.take(wanted * self.record_size as u64).read_to_end(&mut block)?;
            for Target { scalar, offset, missing, series, .. } in targets.iter_mut().map(|target| &mut **target) {
                for record in block.chunks_exact(self.record_size) {
                    let number = scalar.decode(&record[*offset..][..scalar.size])?;
                    if number.is_nan() || missing.contains(&number) {
                        series.skip();
                    } else {
                        series.numbers.push(number);
                    }
                }
            }
            let found = (block.len() / self.record_size) as u64;
            done += found;
            if found < wanted {
                break;
            }
        }
        Ok(done)
    }
}
