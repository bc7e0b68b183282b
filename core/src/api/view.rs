//! The caller's sequences of numbers: described, checked, and read in place as keys.

use crate::model::order::Order;
use crate::prepare::Keys;
use crate::prepare::line::Gather;
use crate::prepare::weights::Weights;
use crate::runtime::error::{Argument, Error, Result};
use std::fmt;
use std::marker::PhantomData;

/// The most elements in one sequence.
pub const MAX_LENGTH: usize = i32::MAX as usize;

mod sealed {
    /// A view trusts `Number::TYPE` to give the size of what it reads.
    pub trait Sealed {}
}

/// One of the ten element types. Floats compare by value: -0.0 equals 0.0, and NaN is [`Error::Nan`].
pub trait Number: Copy + sealed::Sealed + 'static {
    /// This type's name at run time.
    const TYPE: Type;
}

macro_rules! numbers {
    ($($name:ident $number:ty),*) => {
        /// An element type, named at run time.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Type {
            $(#[doc = concat!("`", stringify!($number), "`")] $name),*
        }

        impl Type {
            /// The bytes in one element.
            #[inline]
            pub const fn size(self) -> usize {
                match self {
                    $(Self::$name => size_of::<$number>()),*
                }
            }
        }

        $(
            impl sealed::Sealed for $number {}
            impl Number for $number {
                const TYPE: Type = Type::$name;
            }
        )*
    };
}
numbers!(I8 i8, U8 u8, I16 i16, U16 u16, I32 i32, U32 u32, I64 i64, U64 u64, F32 f32, F64 f64);

/// The element of a [`View`] whose type is known only at run time. Calls check that their views' types agree.
#[derive(Clone, Copy, Debug)]
pub enum Dynamic {}

/// Numbers that lie at even steps in memory: an array, a column of a table, or either in reverse.
///
/// ```
/// use lcis::View;
/// let table = [[1, 9], [2, 8], [3, 7]].concat();
/// let second_column_upwards = View::strided(&table, 5, 3, -2).unwrap();
/// assert_eq!(lcis::length(&second_column_upwards, &[7, 8, 9])?, 3);
/// # Ok::<(), lcis::Error>(())
/// ```
pub struct View<'a, T> {
    // If the view passes `NumberKeys::new`, each of its elements can be read for `'a`. They need not be aligned.
    data: *const u8,
    len: usize,
    /// In bytes.
    stride: isize,
    element_type: Type,
    borrowed: PhantomData<&'a [T]>,
}

// SAFETY: a view only reads plain numbers, as a shared slice of them would.
unsafe impl<T> Send for View<'_, T> {}
// SAFETY: as above.
unsafe impl<T> Sync for View<'_, T> {}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<T> fmt::Debug for View<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "View({} × {:?}, {} bytes apart)", self.len, self.element_type, self.stride)
    }
}

impl<'a, T: Number> View<'a, T> {
    /// All of a slice.
    #[inline]
    pub fn new(values: &'a [T]) -> Self {
        let stride = size_of::<T>() as isize;
        Self { data: values.as_ptr().cast(), len: values.len(), stride, element_type: T::TYPE, borrowed: PhantomData }
    }

    /// The `len` elements `values[first]`, `values[first + step]`, and so on. `None` if one lies outside the slice.
    pub fn strided(values: &'a [T], first: usize, len: usize, step: isize) -> Option<Self> {
        let size = size_of::<T>();
        let stride = if len > 1 { step.checked_mul(size as isize)? } else { 0 };
        Self::new(values).part(size_of_val(values), first.checked_mul(size)?, len, stride)
    }

    /// As [`strided`](Self::strided), but `first` and `stride` count bytes, as for a field of packed records. The
    /// elements are in the machine's byte order.
    pub fn from_bytes(bytes: &'a [u8], first: usize, len: usize, stride: isize) -> Option<Self> {
        Self { data: bytes.as_ptr(), ..Self::new(&[]) }.part(bytes.len(), first, len, stride)
    }

    /// A view within the `readable` bytes at `self.data`, if all its elements lie in them.
    fn part(self, readable: usize, first: usize, len: usize, stride: isize) -> Option<Self> {
        if let Some(steps) = len.checked_sub(1) {
            let reach = stride.checked_mul(steps.try_into().ok()?)?;
            let last = first.checked_add_signed(reach)?;
            if first.max(last).checked_add(size_of::<T>())? > readable {
                return None;
            }
        }
        Some(Self { data: self.data.wrapping_add(first), len, stride, ..self })
    }
}

impl View<'_, Dynamic> {
    /// `len` elements of any type, the first at `data` and each `stride` bytes after the one before.
    ///
    /// # Safety
    /// For as long as the view is used, its elements can be read. They need not be aligned. A view that calls refuse,
    /// for [`Error::TooLong`], [`Error::ShortStride`] or [`Error::AddressOverflow`], is never read.
    ///
    /// No other Rust thread writes to the elements during a call. The progress function may, and so may foreign code
    /// that shares the memory, such as an interpreter. The call then gives a meaningless result, fails or panics, but
    /// keeps within its memory: it holds no reference to an element, and no unsafe code trusts two reads to agree.
    #[inline]
    pub unsafe fn from_raw_parts(data: *const u8, len: usize, stride: isize, element_type: Type) -> Self {
        Self { data, len, stride, element_type, borrowed: PhantomData }
    }
}

impl<'a, T> View<'a, T> {
    /// The number of elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The type of its elements.
    pub fn element_type(&self) -> Type {
        self.element_type
    }

    /// The same view, typed at run time.
    #[inline]
    pub fn to_dynamic(self) -> View<'a, Dynamic> {
        let Self { data, len, stride, element_type, .. } = self;
        View { data, len, stride, element_type, borrowed: PhantomData }
    }

    #[inline(always)]
    pub(super) fn check_length(&self, name: Argument) -> Result<()> {
        if self.len > MAX_LENGTH { Err(Error::TooLong(name)) } else { Ok(()) }
    }

    /// Whether every element of a view that is not empty has a valid address, and an offset that fits an `isize`.
    #[inline(always)]
    fn fits_address_space(&self) -> bool {
        let size = self.element_type.size();
        let Some(reach) = self.stride.checked_mul(self.len as isize - 1) else { return false };
        let first = self.data.addr();
        let Some(last) = first.checked_add_signed(reach) else { return false };
        reach.unsigned_abs() <= isize::MAX as usize - size && last > 0 && first.max(last).checked_add(size).is_some()
    }
}

/// Something that calls can read as a sequence of numbers: a slice, an array, a vector or a [`View`].
pub trait Sequence {
    /// A [`Number`], or [`Dynamic`].
    type Element;

    /// Where its elements lie.
    fn view(&self) -> View<'_, Self::Element>;
}

impl<T> Sequence for View<'_, T> {
    type Element = T;

    #[inline]
    fn view(&self) -> View<'_, T> {
        *self
    }
}

impl<S: Sequence + ?Sized> Sequence for &S {
    type Element = S::Element;

    #[inline]
    fn view(&self) -> View<'_, S::Element> {
        S::view(self)
    }
}

macro_rules! contiguous {
    ($([$($generics:tt)*] $container:ty),*) => {$(
        impl<T: Number, $($generics)*> Sequence for $container {
            type Element = T;

            #[inline]
            fn view(&self) -> View<'_, T> {
                View::new(self)
            }
        }
    )*};
}
contiguous!([] [T], [const N: usize] [T; N], [] Vec<T>, [] Box<[T]>, [] &mut [T]);

/// A view that has passed its checks.
pub(crate) struct NumberKeys<'a> {
    view: View<'a, Dynamic>,
    name: Argument,
    /// All ones for a falling order, which turns the keys upside down.
    flip: u64,
}

const SIGN: u64 = 1 << 63;

impl<'a> NumberKeys<'a> {
    #[inline(always)]
    pub fn new<T>(view: View<'a, T>, name: Argument, order: Order) -> Result<Self> {
        view.check_length(name)?;
        if view.len > 1 && view.stride.unsigned_abs() < view.element_type.size() {
            return Err(Error::ShortStride(name));
        }
        if view.len > 0 && !view.fits_address_space() {
            return Err(Error::AddressOverflow(name));
        }
        let flip = if order.is_falling() { u64::MAX } else { 0 };
        Ok(Self { view: view.to_dynamic(), name, flip })
    }

    /// These keys, of a rising order, with the way back to their numbers.
    pub fn as_weights(&self) -> Weights<'_> {
        debug_assert_eq!(self.flip, 0);
        fn each(keys: &mut [u64], number: impl Fn(u64) -> f64) {
            keys.iter_mut().for_each(|key| *key = number(*key).to_bits());
        }
        let decode: fn(&mut [u64]) = match self.view.element_type {
            Type::I8 | Type::I16 | Type::I32 | Type::I64 => |keys| each(keys, |key| (key ^ SIGN) as i64 as f64),
            Type::U8 | Type::U16 | Type::U32 | Type::U64 => |keys| each(keys, |key| key as f64),
            Type::F32 => |keys| each(keys, |key| float_of(key, |bits| f32::from_bits(bits as u32).into())),
            Type::F64 => |keys| each(keys, |key| float_of(key, f64::from_bits)),
        };
        Weights { keys: self, decode }
    }

    /// Copies the element at each of `rows`, whose size is `SIZE`, to the start of a cell.
    fn copy_out<const SIZE: usize>(&self, rows: &[u32], cells: &mut [[u8; 8]]) {
        let View { data, len, stride, element_type, .. } = self.view;
        assert!(SIZE == element_type.size());
        for (&row, cell) in rows.iter().zip(cells) {
            assert!((row as usize) < len);
            // SAFETY: the element exists and the view has passed its checks, so it can be read and its offset does not
            // overflow.
            let bytes = unsafe { data.byte_offset(row as isize * stride).cast::<[u8; SIZE]>().read() };
            cell[..SIZE].copy_from_slice(&bytes);
        }
    }

    /// `Keys::read` for elements that have the size of `T`, and whose every bit pattern is a `T`.
    #[inline(always)]
    fn convert<T: Number>(&self, start: usize, keys: &mut [u64], key: impl Fn(T) -> u64) {
        let View { data, len, stride, element_type, .. } = self.view;
        assert!(start <= len && keys.len() <= len - start && size_of::<T>() == element_type.size());
        let mut fill = |stride: isize| {
            for (index, slot) in (start..).zip(keys.iter_mut()) {
                // SAFETY: the element exists and the view has passed its checks, so it can be read and its offset does
                // not overflow.
                let value = unsafe { data.byte_offset(index as isize * stride).cast::<T>().read_unaligned() };
                *slot = key(value) ^ self.flip;
            }
        };
        // A constant stride lets the compiler use vectors.
        if stride == size_of::<T>() as isize { fill(size_of::<T>() as isize) } else { fill(stride) }
    }

    /// Fails at the first key of a float whose magnitude is beyond `infinity`'s.
    fn refuse_nan(&self, start: usize, keys: &[u64], infinity: u64) -> Result<()> {
        let is_nan = |key: &u64| {
            let above_minus_infinity = (key ^ self.flip).wrapping_sub(SIGN - infinity);
            above_minus_infinity > 2 * infinity
        };
        match keys.iter().position(is_nan) {
            Some(index) => Err(Error::Nan { sequence: self.name, index: start + index }),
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

/// Undoes `float_key`.
fn float_of(key: u64, from_bits: impl Fn(u64) -> f64) -> f64 {
    let magnitude = from_bits(key.abs_diff(SIGN));
    if key < SIGN { -magnitude } else { magnitude }
}

impl Keys for NumberKeys<'_> {
    fn len(&self) -> usize {
        self.view.len
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        match self.view.element_type {
            Type::I8 => self.convert::<i8>(start, keys, signed_key),
            Type::U8 => self.convert::<u8>(start, keys, u64::from),
            Type::I16 => self.convert::<i16>(start, keys, signed_key),
            Type::U16 => self.convert::<u16>(start, keys, u64::from),
            Type::I32 => self.convert::<i32>(start, keys, signed_key),
            Type::U32 => self.convert::<u32>(start, keys, u64::from),
            Type::I64 => self.convert::<i64>(start, keys, signed_key),
            Type::U64 => self.convert::<u64>(start, keys, u64::from),
            Type::F32 => {
                self.convert(start, keys, |value: f32| {
                    float_key(value.is_sign_negative(), value.abs().to_bits().into())
                });
                return self.refuse_nan(start, keys, f32::INFINITY.to_bits().into());
            }
            Type::F64 => {
                self.convert(start, keys, |value: f64| float_key(value.is_sign_negative(), value.abs().to_bits()));
                return self.refuse_nan(start, keys, f64::INFINITY.to_bits());
            }
        }
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        matches!(self.view.element_type, Type::F32 | Type::F64)
    }
}

impl Gather for NumberKeys<'_> {
    /// The elements are first copied side by side, by a loop so plain that its cache misses overlap.
    fn gather(&self, rows: &[u32], keys: &mut [u64]) -> Result<()> {
        const CELLS: usize = 64;
        let copy_out = match self.view.element_type.size() {
            1 => Self::copy_out::<1>,
            2 => Self::copy_out::<2>,
            4 => Self::copy_out::<4>,
            _ => Self::copy_out::<8>,
        };
        let mut cells = [[0; 8]; CELLS];
        for (rows, keys) in rows.chunks(CELLS).zip(keys.chunks_mut(CELLS)) {
            copy_out(self, rows, &mut cells);
            let view = View { data: cells.as_ptr().cast(), len: rows.len(), stride: 8, ..self.view };
            NumberKeys { view, ..*self }.read(0, keys)?;
        }
        Ok(())
    }
}
