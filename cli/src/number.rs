//! Integers and doubles, compared without rounding either.

use std::cmp::Ordering;
use std::fmt;

/// Every integer up to this magnitude is also a double.
pub const EXACT_IN_DOUBLE: u64 = 1 << f64::MANTISSA_DIGITS;

/// A value from any kind of file. A series holds no NaN, so the order is total.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i128),
    Double(f64),
}

impl Number {
    pub fn is_nan(self) -> bool {
        matches!(self, Self::Double(double) if double.is_nan())
    }

    /// The nearest double.
    pub fn approximate(self) -> f64 {
        match self {
            Self::Integer(integer) => integer as f64,
            Self::Double(double) => double,
        }
    }

    /// The double that equals it, if it is small enough to be sure of one.
    pub fn as_double(self) -> Option<f64> {
        match self {
            Self::Integer(integer) => {
                (integer.unsigned_abs() <= EXACT_IN_DOUBLE.into()).then_some(integer as i64 as f64)
            }
            Self::Double(double) => Some(double),
        }
    }
}

fn compare_mixed(integer: i128, double: f64) -> Ordering {
    // Rounding keeps the order, so only a tie needs a closer look. In a tie the double is a whole number.
    match (integer as f64).partial_cmp(&double).expect("a series holds no NaN") {
        // The largest integers round up to 2^127, which the cast below would clamp.
        Ordering::Equal if double == i128::MAX as f64 => Ordering::Less,
        Ordering::Equal => integer.cmp(&(double as i128)),
        unequal => unequal,
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (*self, *other) {
            (Self::Integer(left), Self::Integer(right)) => left.cmp(&right),
            (Self::Integer(left), Self::Double(right)) => compare_mixed(left, right),
            (Self::Double(left), Self::Integer(right)) => compare_mixed(right, left).reverse(),
            (Self::Double(left), Self::Double(right)) => left.partial_cmp(&right).expect("a series holds no NaN"),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(integer) => write!(formatter, "{integer}"),
            // Unlike `Display`, `Debug` writes very large and very small values with an exponent.
            Self::Double(double) => write!(formatter, "{double:?}"),
        }
    }
}

/// Numbers in the narrowest form that holds them all exactly.
#[derive(Debug)]
pub enum Numbers {
    Integers(Vec<i64>),
    Doubles(Vec<f64>),
    /// Four times the size, and rare: integers past 2^53 beside fractions, or past 2^63.
    Mixed(Vec<Number>),
}

impl Default for Numbers {
    fn default() -> Self {
        Self::Integers(Vec::new())
    }
}

impl Numbers {
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Doubles(doubles) => doubles.len(),
            Self::Mixed(numbers) => numbers.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, index: usize) -> Number {
        match self {
            Self::Integers(integers) => Number::Integer(integers[index].into()),
            Self::Doubles(doubles) => Number::Double(doubles[index]),
            Self::Mixed(numbers) => numbers[index],
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Number> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// Whether some fraction here is no `f32`.
    pub fn needs_doubles(&self) -> bool {
        matches!(self, Self::Doubles(doubles) if doubles.iter().any(|&double| f64::from(double as f32) != double))
    }

    #[inline(always)]
    pub fn push(&mut self, number: Number) {
        debug_assert!(!number.is_nan());
        match (&mut *self, number) {
            (Self::Integers(integers), Number::Integer(integer)) if i64::try_from(integer).is_ok() => {
                integers.push(integer as i64);
            }
            (Self::Doubles(doubles), _) if number.as_double().is_some() => doubles.extend(number.as_double()),
            (Self::Mixed(numbers), _) => numbers.push(number),
            _ => self.widen_for(number),
        }
    }

    #[cold]
    fn widen_for(&mut self, number: Number) {
        let all = || self.iter().chain([number]);
        let doubles: Option<Vec<f64>> = all().map(Number::as_double).collect();
        *self = doubles.map_or_else(|| Self::Mixed(all().collect()), Self::Doubles);
    }
}
