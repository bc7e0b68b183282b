//! A vector in an arena, whose every growth can fail.

use super::arena::{ALIGN, Arena};
use crate::runtime::error::Result;
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};

/// The first `len` of the `capacity` slots at `data` are initialised. With no capacity there is no block.
pub struct Buf<'m, T> {
    data: NonNull<T>,
    len: usize,
    capacity: usize,
    arena: &'m Arena,
}

// SAFETY: a `Buf` owns its elements as a `Vec` does, and the arena is `Sync`.
unsafe impl<T: Send> Send for Buf<'_, T> {}
// SAFETY: a shared `Buf` gives out shared elements only.
unsafe impl<T: Sync> Sync for Buf<'_, T> {}

impl<'m, T> Buf<'m, T> {
    pub fn new(arena: &'m Arena) -> Self {
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= ALIGN) };
        Self { data: NonNull::dangling(), len: 0, capacity: 0, arena }
    }

    /// Makes room for `more` elements. An empty buffer gets just that; a growing one at least half as much again.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<()> {
        if more > self.capacity - self.len { self.grow(more) } else { Ok(()) }
    }

    /// How many more elements there is room for.
    pub fn spare(&self) -> usize {
        self.capacity - self.len
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<()> {
        let capacity = self.len.saturating_add(more).max(self.capacity + self.capacity / 2).max(4);
        let bytes = capacity.saturating_mul(size_of::<T>());
        // SAFETY: a buffer with capacity owns a block of its arena, which is shorter than `bytes`.
        if self.capacity > 0 && unsafe { self.arena.extend(self.data.cast(), bytes) } {
            self.capacity = capacity;
            return Ok(());
        }
        let data = self.arena.take(bytes)?.cast::<T>();
        // SAFETY: the new block is aligned, distinct from the old, and has room for `len` elements.
        unsafe { ptr::copy_nonoverlapping(self.data.as_ptr(), data.as_ptr(), self.len) };
        let len = std::mem::take(&mut self.len);
        *self = Self { data, len, capacity, arena: self.arena };
        Ok(())
    }

    #[inline]
    pub fn push(&mut self, value: T) -> Result<()> {
        self.reserve(1)?;
        // SAFETY: slot `len` was just reserved.
        unsafe { self.data.add(self.len).write(value) };
        self.len += 1;
        Ok(())
    }

    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the slot was initialised, and now lies past `len`, so it is read this once.
        Some(unsafe { self.data.add(self.len).read() })
    }

    #[inline]
    pub fn extend(&mut self, values: impl ExactSizeIterator<Item = T>) -> Result<()> {
        let more = values.len();
        self.reserve(more)?;
        let mut len = self.len;
        for (_, value) in (0..more).zip(values) {
            // SAFETY: at most `more` slots are written, and that many were reserved.
            unsafe { self.data.add(len).write(value) };
            len += 1;
        }
        self.len = len;
        Ok(())
    }

    /// Moves the contents out, leaving an empty buffer.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::new(self.arena))
    }
}

impl<T: Copy> Buf<'_, T> {
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    pub fn extend_from_slice(&mut self, values: &[T]) -> Result<()> {
        self.reserve(values.len())?;
        // SAFETY: the slots were just reserved, and `values` cannot borrow from this buffer.
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), self.data.as_ptr().add(self.len), values.len()) };
        self.len += values.len();
        Ok(())
    }

    /// Appends copies of `value` until there are at least `len` elements.
    #[inline]
    pub fn pad_to(&mut self, len: usize, value: T) -> Result<()> {
        if len > self.len { self.append_copies(len - self.len, value) } else { Ok(()) }
    }

    /// Out of line, as its unrolled loop would otherwise be copied into every kernel that pads.
    #[inline(never)]
    fn append_copies(&mut self, count: usize, value: T) -> Result<()> {
        self.extend((0..count).map(|_| value))
    }
}

impl<T> Deref for Buf<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` slots are initialised.
        unsafe { std::slice::from_raw_parts(self.data.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Buf<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` slots are initialised, and `&mut self` makes the access exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.data.as_ptr(), self.len) }
    }
}

impl<T> Drop for Buf<'_, T> {
    fn drop(&mut self) {
        // SAFETY: the elements are ours to drop, and a buffer with capacity owns a block of its arena.
        unsafe {
            ptr::drop_in_place(&raw mut **self);
            if self.capacity > 0 {
                self.arena.give_back(self.data.cast());
            }
        }
    }
}
