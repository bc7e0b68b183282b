//! Numbered records that come and go. They lie in pages, so growing copies nothing and leaves no holes in the arena.

use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::{Arena, Buf};
use std::ops::{Index, IndexMut};

/// Ends a list of records.
pub const NONE: u32 = u32::MAX;

/// A record that can be in a list, as it is in that of the unused ones once it is removed.
pub trait Linked: Copy {
    fn link(&mut self) -> &mut u32;
}

pub struct Pool<'m, T> {
    arena: &'m Arena,
    pages: Buf<'m, Buf<'m, T>>,
    /// A page has 2^`page_bits` records.
    page_bits: u32,
    /// The records, in use or not.
    len: u32,
    unused: u32,
}

impl<'m, T: Linked> Pool<'m, T> {
    /// For an input of about `scale` values. Its pages are then few, and a nearly empty one wastes little.
    pub fn new(cx: &Cx<'m, '_>, scale: u32) -> Self {
        let page_bits = (scale / 16).clamp(1 << 6, 1 << 20).ilog2();
        Self { arena: cx.arena, pages: cx.buf(), page_bits, len: 0, unused: NONE }
    }

    pub fn len(&self) -> u32 {
        self.len
    }

    /// Stores a record, and returns its number.
    pub fn add(&mut self, record: T) -> Result<u32> {
        if self.unused != NONE {
            let index = self.unused;
            self.unused = *self[index].link();
            self[index] = record;
            return Ok(index);
        }
        if self.len == NONE {
            return Err(Error::OutOfMemory);
        }
        let page = (self.len >> self.page_bits) as usize;
        if page == self.pages.len() {
            let mut records = Buf::new(self.arena);
            records.reserve(1 << self.page_bits)?;
            self.pages.push(records)?;
        }
        self.pages[page].push(record)?;
        self.len += 1;
        Ok(self.len - 1)
    }

    pub fn remove(&mut self, index: u32) {
        *self[index].link() = self.unused;
        self.unused = index;
    }
}

impl<T> Index<u32> for Pool<'_, T> {
    type Output = T;

    fn index(&self, index: u32) -> &T {
        &self.pages[(index >> self.page_bits) as usize][index as usize % (1 << self.page_bits)]
    }
}

impl<T> IndexMut<u32> for Pool<'_, T> {
    fn index_mut(&mut self, index: u32) -> &mut T {
        &mut self.pages[(index >> self.page_bits) as usize][index as usize % (1 << self.page_bits)]
    }
}
