//! A list that is added to without a branch.
//!
//! Whether a value is wanted cannot be predicted. So each is written to the next free place, which is then taken or not.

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
    pub fn retain(&mut self, keep: impl Fn(T) -> bool) {
        let (values, mut kept) = (&mut self.places[..self.len], 0);
        for index in 0..values.len() {
            let value = values[index];
            values[kept] = value;
            kept += usize::from(keep(value));
        }
        self.len = kept;
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.len = 0;
    }

    /// Replaces the contents of `buf` with its own, and is then empty.
    pub fn move_to(&mut self, buf: &mut Buf<'m, T>) -> Result<()> {
        let len = std::mem::take(&mut self.len);
        // An exchange saves the copy, but must not leave a few values in a long buffer.
        if self.places.len() + self.places.spare() <= len + len / 2 {
            std::mem::swap(buf, &mut self.places);
            buf.truncate(len);
            return Ok(());
        }
        buf.truncate(0);
        buf.extend_from_slice(&self.places[..len])
    }
}

impl<T> std::ops::Deref for List<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.places[..self.len]
    }
}
