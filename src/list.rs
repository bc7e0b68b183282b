//! The caller's arrays of sequences, checked and then read in place.

use super::boundary::{Failure, Outcome};
use super::custom::{Custom, check_custom};
use super::sequence::{LCIS_TYPE_CUSTOM, lcis_sequence};
use lcis::{Argument, Dynamic, Sequence, View};

/// One or more sequences, none of which is too long.
#[derive(Clone, Copy)]
pub(crate) struct List<'a> {
    sequences: &'a [lcis_sequence],
    /// Names a sequence by its index.
    name: fn(usize) -> Argument,
}

/// A sequence of numbers that has passed the checks of `lcis_sequence::view`.
#[repr(transparent)]
pub(crate) struct Numbers(lcis_sequence);

impl Sequence for Numbers {
    type Element = Dynamic;

    fn view(&self) -> View<'_, Dynamic> {
        // SAFETY: the caller of `List::new` vouched for the elements.
        unsafe { self.0.view(Argument::A) }.expect("the sequence has been checked")
    }
}

impl<'a> List<'a> {
    /// # Safety
    /// `first` is null, or points to `count` sequences that stay as they are for `'a`. `count` is not 0, and so many fit
    /// in memory. The elements of a sequence that passes every check can be read for `'a`.
    pub(crate) unsafe fn new(
        first: *const lcis_sequence,
        count: usize,
        argument: &'static str,
        name: fn(usize) -> Argument,
    ) -> Outcome<Self> {
        if first.is_null() {
            return Err(Failure::Invalid(argument, "is NULL"));
        }
        // SAFETY: the caller vouched for the array.
        let list = Self { sequences: unsafe { std::slice::from_raw_parts(first, count) }, name };
        list.check_each(lcis_sequence::check_length).map(|()| list)
    }

    pub(crate) fn is_custom(self) -> bool {
        self.sequences[0].r#type == LCIS_TYPE_CUSTOM
    }

    pub(crate) fn numbers(self) -> Outcome<&'a [Numbers]> {
        // SAFETY: the caller of `new` vouched for the elements.
        self.check_each(|sequence, name| unsafe { sequence.view(name) }.map(drop))?;
        // SAFETY: `Numbers` is laid out as a sequence is, and each has passed its checks.
        Ok(unsafe { std::slice::from_raw_parts(self.sequences.as_ptr().cast(), self.sequences.len()) })
    }

    pub(crate) fn custom(self) -> Outcome<&'a [Custom]> {
        self.check_each(check_custom)?;
        // SAFETY: `Custom` is laid out as a sequence is, and each has passed its checks.
        Ok(unsafe { std::slice::from_raw_parts(self.sequences.as_ptr().cast(), self.sequences.len()) })
    }

    fn check_each(self, check: impl Fn(&lcis_sequence, Argument) -> Outcome) -> Outcome {
        self.sequences.iter().enumerate().try_for_each(|(index, sequence)| check(sequence, (self.name)(index)))
    }
}
