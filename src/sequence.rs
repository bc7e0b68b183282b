//! The caller's sequences: what only C can get wrong about them is checked here, and the rest in the core.

use super::boundary::{Failure, Outcome};
use lcis::{Argument, Dynamic, Error, Type, View};
use libc::ptrdiff_t;
use std::ffi::c_void;

/// The most elements in one sequence.
pub const LCIS_MAX_LENGTH: usize = 2147483647;

/// The type of a sequence's elements, in the machine's byte order: one of LCIS_TYPE_*. 0 is invalid, so that a
/// forgotten type is an error and not a misread.
pub type lcis_type = u32;

/// int8_t
pub const LCIS_TYPE_I8: lcis_type = 1;
/// uint8_t
pub const LCIS_TYPE_U8: lcis_type = 2;
/// int16_t
pub const LCIS_TYPE_I16: lcis_type = 3;
/// uint16_t
pub const LCIS_TYPE_U16: lcis_type = 4;
/// int32_t
pub const LCIS_TYPE_I32: lcis_type = 5;
/// uint32_t
pub const LCIS_TYPE_U32: lcis_type = 6;
/// int64_t
pub const LCIS_TYPE_I64: lcis_type = 7;
/// uint64_t
pub const LCIS_TYPE_U64: lcis_type = 8;
/// float. Floats compare by value: -0.0 equals 0.0, infinities are ordinary, and NaN is LCIS_ERROR_NAN.
pub const LCIS_TYPE_F32: lcis_type = 9;
/// double
pub const LCIS_TYPE_F64: lcis_type = 10;
/// Anything else, such as strings, structs or 128-bit numbers. It needs lcis_solver_set_comparator.
pub const LCIS_TYPE_CUSTOM: lcis_type = 11;

/// A view of a sequence, which is read in place. It can describe an array, a column of structs, or either in reverse.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lcis_sequence {
    /// The first element. It need not be aligned, and may be NULL if the length is 0.
    pub data: *const c_void,
    /// In elements.
    pub length: usize,
    /// The same for all sequences of a call, but for the columns of lcis_points.
    pub r#type: lcis_type,
    /// The bytes from one element to the next, as in NumPy: the element's size when they are packed. It may be
    /// negative. With two or more elements, a stride shorter than an element is invalid, and so is one that would
    /// carry the sequence out of the address space. An element of LCIS_TYPE_CUSTOM counts as one byte.
    pub stride: ptrdiff_t,
}

const _: () = assert!(LCIS_MAX_LENGTH == lcis::MAX_LENGTH);

/// The views of `a` and `b`.
///
/// # Safety
/// The elements of a sequence that passes every check can be read for `'a`.
#[inline(always)]
pub(crate) unsafe fn views<'a>(a: lcis_sequence, b: lcis_sequence) -> Outcome<[View<'a, Dynamic>; 2]> {
    // A sequence that is too long is reported as that, whatever else is wrong.
    a.check_length(Argument::A)?;
    b.check_length(Argument::B)?;
    // SAFETY: the caller vouched for the elements.
    unsafe { Ok([a.view(Argument::A)?, b.view(Argument::B)?]) }
}

impl lcis_sequence {
    #[inline(always)]
    pub(crate) fn check_length(&self, name: Argument) -> Outcome {
        if self.length > LCIS_MAX_LENGTH { Err(Error::TooLong(name).into()) } else { Ok(()) }
    }

    #[inline(always)]
    pub(crate) fn check_data(&self, name: Argument) -> Outcome {
        if self.length > 0 && self.data.is_null() {
            return Err(Failure::InvalidSequence(name, "has elements but its data is NULL"));
        }
        Ok(())
    }

    /// The view of a sequence in a call whose first sequence is not custom.
    ///
    /// # Safety
    /// As for `views`.
    #[inline(always)]
    pub(crate) unsafe fn view<'a>(self, name: Argument) -> Outcome<View<'a, Dynamic>> {
        let element_type = match self.r#type {
            LCIS_TYPE_I8 => Type::I8,
            LCIS_TYPE_U8 => Type::U8,
            LCIS_TYPE_I16 => Type::I16,
            LCIS_TYPE_U16 => Type::U16,
            LCIS_TYPE_I32 => Type::I32,
            LCIS_TYPE_U32 => Type::U32,
            LCIS_TYPE_I64 => Type::I64,
            LCIS_TYPE_U64 => Type::U64,
            LCIS_TYPE_F32 => Type::F32,
            LCIS_TYPE_F64 => Type::F64,
            LCIS_TYPE_CUSTOM => return Err(Error::DifferentType(name).into()),
            _ => return Err(Failure::InvalidSequence(name, "has an unknown type")),
        };
        self.check_data(name)?;
        // SAFETY: the caller vouched for the elements, and the header requires that they do not change.
        Ok(unsafe { View::from_raw_parts(self.data.cast(), self.length, self.stride, element_type) })
    }
}
