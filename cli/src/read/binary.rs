//! Reads one field from records of a fixed size, which is what both arrays and sounds are.

use std::io::{self, Read};

use super::Options;
use super::column::{self, Column};
use crate::error::{Error, Result};
use crate::number::Number;
use crate::series::{Notation, Series};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Signed,
    Unsigned,
    /// IEEE 754, of 2, 4 or 8 bytes.
    Float,
    /// The x87's 80 bits, padded to 16 bytes.
    Extended,
    /// A signed count of ticks, each of so many nanoseconds. The least count is NumPy's NaT.
    Time(i64),
    /// The two logarithmic bytes of telephone sound, from ITU-T G.711.
    ALaw,
    MuLaw,
}

/// How a number is stored.
#[derive(Clone, Copy, Debug)]
pub struct Scalar {
    pub kind: Kind,
    /// From 1 to 16 bytes.
    pub size: usize,
    pub big_endian: bool,
}

impl Scalar {
    pub fn bits(self, bytes: &[u8]) -> u128 {
        debug_assert_eq!(bytes.len(), self.size);
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        if self.big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
    }

    /// A missing value comes back as NaN.
    fn decode(self, bytes: &[u8]) -> Result<Number> {
        let bits = self.bits(bytes);
        let unused_bits = 128 - 8 * self.size;
        let signed = ((bits << unused_bits) as i128) >> unused_bits;
        Ok(match (self.kind, self.size) {
            (Kind::Signed, _) => Number::Integer(signed),
            (Kind::Unsigned, _) => Number::Integer(bits as i128),
            (Kind::Float, 2) => Number::Double(half::f16::from_bits(bits as u16).into()),
            (Kind::Float, 4) => Number::Double(f32::from_bits(bits as u32).into()),
            (Kind::Float, _) => Number::Double(f64::from_bits(bits as u64)),
            (Kind::ALaw, _) => Number::Integer(expand_a_law(bits as u8)),
            (Kind::MuLaw, _) => Number::Integer(expand_mu_law(bits as u8)),
            (Kind::Extended, _) => decode_extended(bits)?,
            (Kind::Time(_), _) if signed == i64::MIN.into() => Number::Double(f64::NAN),
            (Kind::Time(nanoseconds), _) => Number::Integer(signed * i128::from(nanoseconds)),
        })
    }
}

/// Once every other bit is flipped, the byte is a sign, three bits of exponent and four of significand.
fn expand_a_law(byte: u8) -> i128 {
    let byte = byte ^ 0x55;
    let (exponent, significand) = (byte >> 4 & 7, i128::from(byte & 15));
    let middle_of_step = 16 * significand + 8;
    let magnitude = if exponent == 0 { middle_of_step } else { (256 + middle_of_step) << (exponent - 1) };
    if byte >= 0x80 { magnitude } else { -magnitude }
}

/// The same fields once every bit is flipped, with a bias that puts the first step at zero.
fn expand_mu_law(byte: u8) -> i128 {
    const BIAS: i128 = 132;
    let byte = !byte;
    let (exponent, significand) = (byte >> 4 & 7, i128::from(byte & 15));
    let magnitude = ((8 * significand + BIAS) << exponent) - BIAS;
    if byte >= 0x80 { -magnitude } else { magnitude }
}

/// Takes a long double that is also a double or an integer.
fn decode_extended(bits: u128) -> Result<Number> {
    const BIAS: i32 = 16383;
    const NOT_FINITE: i32 = 0x7FFF;
    let significand = bits as u64;
    let biased_exponent = (bits >> 64) as i32 & NOT_FINITE;
    let sign = if bits >> 79 & 1 == 1 { -1 } else { 1 };
    if biased_exponent == NOT_FINITE {
        return Ok(Number::Double(if significand << 1 == 0 { f64::from(sign) * f64::INFINITY } else { f64::NAN }));
    }
    if significand == 0 {
        return Ok(Number::Double(0.0));
    }

    // The magnitude is odd * 2^exponent.
    let odd = significand >> significand.trailing_zeros();
    let exponent = biased_exponent - BIAS - 63 + significand.trailing_zeros() as i32;
    let width = odd.ilog2() as i32 + 1;
    if width <= 53 && exponent >= -1022 && exponent + width <= 1024 {
        let power_of_two = f64::from_bits(((exponent + 1023) as u64) << 52);
        Ok(Number::Double(f64::from(sign) * odd as f64 * power_of_two))
    } else if exponent >= 0 && exponent + width <= 127 {
        Ok(Number::Integer(i128::from(sign) * (i128::from(odd) << exponent)))
    } else {
        Err(Error::new("a long double in it would be rounded")
            .advise("If that is fine, save the array after .astype(numpy.float64)."))
    }
}

/// Where one value lies in each record.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub scalar: Scalar,
    pub offset: usize,
    pub record_size: usize,
}

/// The requested one of `columns`, or else the only one. `noun` is what they are called.
pub fn choose(columns: &[Column], noun: &str, options: &Options, series: &mut Series) -> Result<usize> {
    if let Some(request) = &options.column
        && let Some(index) = request.find(columns)?
    {
        series.has_requested_column = true;
        return Ok(index);
    }
    match columns.len() {
        1 => Ok(0),
        count => Err(column::refusal(&format!("it has {count} {noun}"), columns)),
    }
}

/// Reads `field` from up to `count` records, and returns how many there were.
/// It reserves nothing ahead, so a header that lies about the count costs no memory.
pub fn read_field(
    input: &mut impl Read,
    field: Field,
    count: u64,
    options: &Options,
    series: &mut Series,
) -> Result<u64> {
    const BLOCK_BYTES: usize = 1 << 16;
    let is_narrow = field.scalar.kind == Kind::Float && field.scalar.size < 8;
    series.notation = if is_narrow { Notation::NarrowFloats } else { Notation::Binary };
    let mut missing = options.missing_numbers();
    if is_narrow {
        // A sentinel such as -99.99 was rounded when it was stored.
        missing.extend(missing.clone().iter().map(|number| Number::Double((number.approximate() as f32).into())));
    }

    let mut block = Vec::new();
    let mut done = 0;
    while done < count {
        let wanted = (count - done).min(BLOCK_BYTES.div_ceil(field.record_size) as u64);
        block.clear();
        input.take(wanted * field.record_size as u64).read_to_end(&mut block)?;
        for record in block.chunks_exact(field.record_size) {
            let number = field.scalar.decode(&record[field.offset..][..field.scalar.size])?;
            if number.is_nan() || missing.contains(&number) {
                series.skip();
            } else {
                series.numbers.push(number);
            }
        }
        let found = (block.len() / field.record_size) as u64;
        done += found;
        if found < wanted {
            break;
        }
    }
    Ok(done)
}

/// Passes over up to `count` bytes, and returns how many there were.
pub fn pass_over(input: &mut impl Read, count: u64) -> io::Result<u64> {
    io::copy(&mut input.take(count), &mut io::sink())
}
