//! Elements that only the caller's comparator can read.

use super::boundary::{Failure, Outcome};
use super::sequence::{LCIS_TYPE_CUSTOM, lcis_sequence};
use lcis::{Argument, Error, Items};
use std::cmp::Ordering;
use std::ffi::{c_int, c_void};
use std::ptr;

#[derive(Clone, Copy)]
pub(crate) struct Comparator {
    pub function: unsafe extern "C" fn(*const c_void, *const c_void, *mut c_void) -> c_int,
    pub user: *mut c_void,
}

/// Stands at the address of an element. It has no size, so a reference to it claims no memory.
pub(crate) struct Element;

impl Comparator {
    /// The closure that the core calls.
    pub(crate) fn closure(self) -> impl Fn(&Element, &Element) -> Ordering {
        move |left, right| {
            let [left, right] =
                [left, right].map(|element| ptr::with_exposed_provenance(ptr::from_ref(element).addr()));
            // SAFETY: the header requires a comparator that may be called with two elements and `user`, and returns.
            unsafe { (self.function)(left, right, self.user) }.cmp(&0)
        }
    }
}

/// A sequence that has passed `check_custom`.
#[repr(transparent)]
pub(crate) struct Custom(lcis_sequence);

impl Custom {
    pub(crate) fn new(sequence: lcis_sequence, name: Argument) -> Outcome<Self> {
        check_custom(&sequence, name).map(|()| Self(sequence))
    }
}

impl Items for Custom {
    type Item = Element;

    fn item_count(&self) -> usize {
        self.0.length
    }

    fn item(&self, index: usize) -> &Element {
        assert!(index < self.0.length);
        let address = self.0.data.expose_provenance().wrapping_add_signed(index as isize * self.0.stride);
        // SAFETY: the address lies between those of the first and last elements, which are not null, and a reference to
        // a type without size needs no more.
        unsafe { &*ptr::without_provenance(address) }
    }
}

/// Checks a sequence, of a length that is allowed, that must be custom.
pub(crate) fn check_custom(sequence: &lcis_sequence, name: Argument) -> Outcome {
    sequence.check_data(name)?;
    if sequence.r#type != LCIS_TYPE_CUSTOM {
        return Err(Error::DifferentType(name).into());
    }
    if sequence.length < 2 {
        return Ok(());
    }
    if sequence.stride == 0 {
        return Err(Failure::InvalidSequence(name, "has a stride of 0"));
    }
    let reach = sequence.stride.checked_mul(sequence.length as isize - 1);
    match reach.and_then(|reach| sequence.data.addr().checked_add_signed(reach)) {
        Some(1..) => Ok(()),
        _ => Err(Error::AddressOverflow(name).into()),
    }
}

pub(crate) fn require(comparator: Option<Comparator>) -> Outcome<Comparator> {
    comparator.ok_or(Failure::Invalid("LCIS_TYPE_CUSTOM", "needs a comparator"))
}
