//! The caller's sequences: checked, and read in place as keys.

use super::boundary::{Failure, Outcome};
use crate::error::{Error, Result};
use crate::prepare::Keys;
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

/// A view of a sequence, which is read in place. It can describe an array, a column of structs, or either in reverse.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct lcis_sequence {
    /// The first element. It need not be aligned, and may be NULL if the length is 0.
    pub data: *const c_void,
    /// In elements.
    pub length: usize,
    /// The same for both sequences of a call.
    pub r#type: lcis_type,
    /// The bytes from one element to the next, as in NumPy: the element's size when they are packed. It may be
    /// negative. With two or more elements, a stride shorter than an element is invalid, and so is one that would
    /// carry the sequence out of the address space.
    pub stride: ptrdiff_t,
}

const SIGN: u64 = 1 << 63;

/// A sequence that has passed its checks.
pub(crate) struct Checked {
    sequence: lcis_sequence,
    /// `b'a'` or `b'b'`.
    side: u8,
    /// All ones for a falling order, which turns the keys upside down.
    flip: u64,
}

// SAFETY: the elements are only read, and the caller leaves them alone for the whole call.
unsafe impl Sync for Checked {}

/// # Safety
/// The elements of a sequence that passes the checks can be read for as long as the result is used.
#[inline(always)]
pub(crate) unsafe fn check([a, b]: [lcis_sequence; 2], falling: bool) -> Outcome<[Checked; 2]> {
    for (sequence, name) in [(a, "a"), (b, "b")] {
        if sequence.length > LCIS_MAX_LENGTH {
            return Err(Failure::TooLong(name));
        }
    }
    check_layout(a).map_err(|fault| Failure::Invalid("a", fault))?;
    check_layout(b).map_err(|fault| Failure::Invalid("b", fault))?;
    if a.r#type != b.r#type {
        return Err(Failure::Invalid("a and b", "have different types"));
    }
    let flip = if falling { u64::MAX } else { 0 };
    Ok([Checked { sequence: a, side: b'a', flip }, Checked { sequence: b, side: b'b', flip }])
}

#[inline(always)]
fn check_layout(
    lcis_sequence { data, length, r#type, stride }: lcis_sequence,
) -> std::result::Result<(), &'static str> {
    let size = match r#type {
        LCIS_TYPE_I8 | LCIS_TYPE_U8 => 1,
        LCIS_TYPE_I16 | LCIS_TYPE_U16 => 2,
        LCIS_TYPE_I32 | LCIS_TYPE_U32 | LCIS_TYPE_F32 => 4,
        LCIS_TYPE_I64 | LCIS_TYPE_U64 | LCIS_TYPE_F64 => 8,
        _ => return Err("has an unknown type"),
    };
    if length == 0 {
        return Ok(());
    } else if data.is_null() {
        return Err("has elements but its data is NULL");
    } else if length > 1 && stride.unsigned_abs() < size {
        return Err("has a stride shorter than its elements");
    }
    let reach =
        stride.checked_mul(length as isize - 1).filter(|reach| reach.unsigned_abs() <= isize::MAX as usize - size);
    let last = reach.and_then(|reach| data.addr().checked_add_signed(reach)).filter(|&last| last > 0);
    let end = last.and_then(|last| last.max(data.addr()).checked_add(size));
    end.map(|_| ()).ok_or("has a length and stride that overflow the address space")
}

impl Checked {
    /// `Keys::read` for elements of type `T`.
    #[inline(always)]
    fn convert<T>(&self, start: usize, keys: &mut [u64], key: impl Fn(T) -> u64) {
        let lcis_sequence { data, length, stride, .. } = self.sequence;
        assert!(start + keys.len() <= length);
        let mut fill = |stride: isize| {
            for (index, slot) in (start..).zip(keys.iter_mut()) {
                // SAFETY: the element exists, so the caller of `check` vouched for it and its offset does not overflow.
                *slot =
                    key(unsafe { data.byte_offset(index as isize * stride).cast::<T>().read_unaligned() }) ^ self.flip;
            }
        };
        // A constant stride lets the compiler use vectors.
        if stride == size_of::<T>() as isize { fill(size_of::<T>() as isize) } else { fill(stride) }
    }

    /// Fails at the first key of a float whose magnitude is beyond `infinity`'s.
    fn refuse_nan(&self, start: usize, keys: &[u64], infinity: u64) -> Result<()> {
        match keys.iter().position(|key| (key ^ self.flip).wrapping_sub(SIGN - infinity) > 2 * infinity) {
            Some(index) => Err(Error::Nan { side: self.side, index: (start + index) as u32 }),
            None => Ok(()),
        }
    }
}

fn signed_key(value: impl Into<i64>) -> u64 {
    value.into() as u64 ^ SIGN
}

/// Negating the magnitude, where flipping its bits would also do, makes -0.0 equal 0.0 and keeps low zero bits.
fn float_key(negative: bool, magnitude: u64) -> u64 {
    (if negative { magnitude.wrapping_neg() } else { magnitude }) ^ SIGN
}

impl Keys for Checked {
    fn len(&self) -> usize {
        self.sequence.length
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        match self.sequence.r#type {
            LCIS_TYPE_I8 => self.convert::<i8>(start, keys, signed_key),
            LCIS_TYPE_U8 => self.convert::<u8>(start, keys, u64::from),
            LCIS_TYPE_I16 => self.convert::<i16>(start, keys, signed_key),
            LCIS_TYPE_U16 => self.convert::<u16>(start, keys, u64::from),
            LCIS_TYPE_I32 => self.convert::<i32>(start, keys, signed_key),
            LCIS_TYPE_U32 => self.convert::<u32>(start, keys, u64::from),
            LCIS_TYPE_I64 => self.convert::<i64>(start, keys, signed_key),
            LCIS_TYPE_U64 => self.convert::<u64>(start, keys, u64::from),
            LCIS_TYPE_F32 => {
                self.convert(start, keys, |bits: u32| float_key(bits >> 31 == 1, (bits << 1 >> 1).into()));
                return self.refuse_nan(start, keys, f32::INFINITY.to_bits().into());
            }
            _ => {
                self.convert(start, keys, |bits: u64| float_key(bits >= SIGN, bits & !SIGN));
                return self.refuse_nan(start, keys, f64::INFINITY.to_bits());
            }
        }
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        matches!(self.sequence.r#type, LCIS_TYPE_F32 | LCIS_TYPE_F64)
    }
}
