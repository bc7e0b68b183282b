//! Comparing Python objects, with pauses, and with errors that name the two.

use crate::pauses::Pauses;
use crate::{interpreter, memory, numbers};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::{PyString, PyTuple};

/// One of the values to compare.
#[derive(Clone, Copy)]
pub struct Entry<'a, 'py> {
    value: Borrowed<'a, 'py, PyAny>,
    pub place: usize,
    lead: Lead,
}

impl<'a, 'py> Entry<'a, 'py> {
    #[inline]
    pub fn new(value: &'a Bound<'py, PyAny>, place: usize) -> Self {
        let lead = match value.cast_exact::<PyTuple>() {
            Ok(tuple) => Lead::of_tuple(tuple),
            Err(_) => Lead::of(value, 0),
        };
        Self { value: value.as_borrowed(), place, lead }
    }
}

/// How a number, a string, or a tuple that starts with one, begins. The first byte says which of those it is, and the
/// rest rise with the value. Two that differ only in the rest settle a comparison, with no call and no cache miss.
#[derive(Clone, Copy)]
struct Lead(u128);

impl Lead {
    const NONE: Self = Self(0);
    const REST_BITS: u32 = 120;
    const NUMBER: u8 = 1;
    const TEXT: u8 = 2;
    const TWO_NUMBERS: u8 = 3;
    const IN_TUPLE: u8 = 4;

    #[inline]
    fn new(kind: u8, rest: u128) -> Self {
        Self(u128::from(kind) << Self::REST_BITS | rest)
    }

    #[inline]
    fn of_tuple(tuple: &Bound<PyTuple>) -> Self {
        let mut parts = tuple.iter_borrowed();
        let Some(first) = parts.next() else { return Self::NONE };
        // Points often tie in their first number, so the room after it holds the top bits of the second.
        if let Some(high) = rising(&first)
            && let Some(low) = parts.next().and_then(|second| rising(&second))
        {
            let both = u128::from(high) << u64::BITS | u128::from(low);
            return Self::new(Self::TWO_NUMBERS | Self::IN_TUPLE, both >> (u128::BITS - Self::REST_BITS));
        }
        Self::of(&first, Self::IN_TUPLE)
    }

    #[inline]
    fn of(value: &Bound<PyAny>, nesting: u8) -> Self {
        if value.is_exact_instance_of::<PyString>() {
            // UTF-8 keeps the order of the code points. A string that holds a surrogate has none.
            let Ok(text) = value.extract::<&str>() else { return Self::NONE };
            let mut bytes = [0; 16];
            let len = text.len().min(15);
            bytes[1..=len].copy_from_slice(&text.as_bytes()[..len]);
            return Self::new(Self::TEXT | nesting, u128::from_be_bytes(bytes));
        }
        rising(value).map_or(Self::NONE, |bits| Self::new(Self::NUMBER | nesting, bits.into()))
    }

    /// Whether the first value is less, if the leads show.
    #[inline]
    fn is_less(self, other: Self) -> Option<bool> {
        (self.0 != other.0 && self.0 >> Self::REST_BITS == other.0 >> Self::REST_BITS).then_some(self.0 < other.0)
    }
}

/// Bits that compare exactly as the value does, if it is a number that an `f64` holds, and no NaN.
#[inline]
fn rising(value: &Bound<PyAny>) -> Option<u64> {
    let number = numbers::float(value).filter(|number| !number.is_nan())?;
    // Negating the magnitude makes -0.0 equal 0.0.
    let magnitude = number.abs().to_bits();
    Some(if number < 0.0 { (1 << 63) - magnitude } else { (1 << 63) + magnitude })
}

pub struct Comparer<'a, 'py> {
    /// Gives the name of the value at a place.
    describe: &'a Bound<'py, PyAny>,
    pub pauses: Pauses<'py>,
}

impl<'a, 'py> Comparer<'a, 'py> {
    pub fn new(describe: &'a Bound<'py, PyAny>) -> Self {
        Self { describe, pauses: Pauses::new(describe.py()) }
    }

    /// References that keep the first `count` values alive, whatever a comparison does to the caller's sequences.
    pub fn hold(&mut self, values: &Bound<'py, PyAny>, count: usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mut held = memory::with_capacity(count)?;
        for value in values.try_iter()?.take(count) {
            held.push(value?);
            self.pauses.step()?;
        }
        Ok(held)
    }

    #[inline]
    pub fn is_less(&mut self, left: Entry, right: Entry) -> PyResult<bool> {
        self.pauses.step()?;
        match left.lead.is_less(right.lead) {
            Some(is_less) => Ok(is_less),
            None => interpreter::compare(&left.value, CompareOp::Lt, &right.value)
                .or_else(|error| self.explain(error, left, right)),
        }
    }

    /// Whether `low` is less than `high`, given that it is not greater. Fails if they are not equal either.
    pub fn rises(&mut self, low: Entry, high: Entry) -> PyResult<bool> {
        if self.is_less(low, high)? {
            return Ok(true);
        }
        // As for `sorted`, it is enough that a class defines `<`. Then two values tie if neither is less.
        if interpreter::compare(&low.value, CompareOp::Eq, &high.value)?
            || (lacks_equality(&low.value)? && !self.is_less(high, low)?)
        {
            return Ok(false);
        }
        let both = self.describe_both(low, high)?;
        Err(PyValueError::new_err(format!("{both} are neither equal nor in a consistent order; a key can order them")))
    }

    #[cold]
    fn explain(&self, error: PyErr, left: Entry, right: Entry) -> PyResult<bool> {
        let py = self.describe.py();
        // An error with no traceback is Python's own refusal. Any other is the caller's, and comes out as it is.
        if !error.get_type(py).is(py.get_type::<PyTypeError>()) || error.traceback(py).is_some() {
            return Err(error);
        }
        let both = self.describe_both(left, right)?;
        Err(PyTypeError::new_err(format!("{both} cannot be compared: {}", error.value(py))))
    }

    fn describe_both(&self, one: Entry, other: Entry) -> PyResult<String> {
        let first = interpreter::call(self.describe, one.place.min(other.place))?;
        let second = interpreter::call(self.describe, one.place.max(other.place))?;
        Ok(format!("{first} and {second}"))
    }
}

/// Whether `==` on this value is only `object`'s test of identity.
fn lacks_equality(value: &Bound<PyAny>) -> PyResult<bool> {
    let py = value.py();
    let name = intern!(py, "__eq__");
    Ok(value.get_type().getattr(name)?.is(py.get_type::<PyAny>().getattr(name)?))
}
