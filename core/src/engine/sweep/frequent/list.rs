//! A list that is added to without a branch: a value is written to the next free place, which is then taken or not.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// It grows by this many places or more, since each step may take the arena's lock.
const STEP: usize = 256;

pub struct List<'m, T> {
    /// The first `len` are taken.
    places: Buf<'m, T>,
    len: usize,
}

impl<'m, T: Copy + Default> List<'m, T> {
    pub fn new(cx: &Cx<'m, '_>) -> Self {
        Self { places: cx.buf(), len: 0 }
    }

    /// The next `count` free places.
    #[inline(always)]
    pub fn room_for(&mut self, count: usize) -> Result<&mut [T]> {
        self.places.pad_to((self.len + count).next_multiple_of(STEP), T::default())?;
        Ok(&mut self.places[self.len..][..count])
    }

    /// Takes the next `count` free places, as they were last written.
    #[inline(always)]
    pub fn accept(&mut self, count: usize) {
        self.len += count;
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl<T> std::ops::Deref for List<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.places[..self.len]
    }
}
