//! The ways in which a number is stored.

use half::f16;

use crate::cell::time::{self, Measure};
use crate::error::{Error, Result};
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Signed,
    Unsigned,
    /// IEEE 754, of 2, 4 or 8 bytes.
    Float,
    /// The x87's 80 bits, padded to 16 bytes.
    Extended,
    /// A signed count of ticks. The least count is NumPy's NaT.
    Time(Measure, Tick),
    /// The two logarithmic bytes of telephone sound, from ITU-T G.711.
    ALaw,
    MuLaw,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tick {
    Nanoseconds(i128),
    Months(i128),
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

    pub fn is_narrow_float(self) -> bool {
        self.kind == Kind::Float && self.size < 8
    }

    /// What `number` becomes if it is stored as a narrow float, unless it is too large for one.
    pub fn rounded(self, number: Number) -> Option<Number> {
        let exact = number.approximate();
        let rounded = if self.size == 2 { f16::from_f64(exact).into() } else { f64::from(exact as f32) };
        (self.is_narrow_float() && rounded.is_finite()).then_some(Number::Double(rounded))
    }

    /// A missing value comes back as NaN.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Result<Number> {
        let bits = self.bits(bytes);
        let unused_bits = 128 - 8 * self.size;
        let signed = ((bits << unused_bits) as i128) >> unused_bits;
        Ok(match (self.kind, self.size) {
            (Kind::Signed, _) => Number::Integer(signed),
            (Kind::Unsigned, _) => Number::Integer(bits as i128),
            (Kind::Float, 2) => Number::Double(f16::from_bits(bits as u16).into()),
            (Kind::Float, 4) => Number::Double(f32::from_bits(bits as u32).into()),
            (Kind::Float, _) => Number::Double(f64::from_bits(bits as u64)),
            (Kind::ALaw, _) => Number::Integer(expand_a_law(bits as u8)),
            (Kind::MuLaw, _) => Number::Integer(expand_mu_law(bits as u8)),
            (Kind::Extended, _) => decode_extended(bits)?,
            (Kind::Time(..), _) if signed == i64::MIN.into() => Number::Double(f64::NAN),
            (Kind::Time(measure, tick), _) => decode_time(signed, measure, tick)?,
        })
    }
}

fn decode_time(ticks: i128, measure: Measure, tick: Tick) -> Result<Number> {
    let count = match tick {
        Tick::Months(months) if measure == Measure::Date => ticks.checked_mul(months).and_then(time::start_of_month),
        Tick::Months(size) | Tick::Nanoseconds(size) => ticks.checked_mul(size),
    };
    let refusal = || Error::new("a time in it is out of range").advise("Save the array after .astype(numpy.int64).");
    count.map(Number::Integer).ok_or_else(refusal)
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
