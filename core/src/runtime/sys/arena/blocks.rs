//! Chunks from the global allocator, and the blocks that are cut from them.
//!
//! All blocks are in one list: chunk after chunk, and within a chunk in the order of their addresses. Free neighbours
//! are merged when a walk of the list meets them.

use super::poison;
use crate::runtime::error::{Error, Result};
use std::alloc::{Layout, alloc, dealloc};
use std::ptr::{NonNull, null_mut};

/// The alignment of every block: a cache line, and the widest vector.
pub const ALIGN: usize = 64;

/// Stands in the `ALIGN` bytes before each block.
struct Header {
    next: *mut Header,
    /// In bytes, with the header. A multiple of `ALIGN`.
    size: usize,
    used: bool,
    /// On a chunk's first block, the allocation that holds the chunk.
    chunk: Option<(NonNull<u8>, Layout)>,
}

pub struct Blocks {
    first: *mut Header,
    held: usize,
    used: usize,
}

// SAFETY: the list owns its headers, and nothing in it is tied to a thread.
unsafe impl Send for Blocks {}

/// A free block. It is valid until the list next changes.
pub struct Free(*mut Header);

/// The size of a block that holds `bytes`, with its header.
pub fn block_size(bytes: usize) -> Result<usize> {
    // The margin keeps sums of sizes from overflowing.
    if bytes > isize::MAX as usize / 2 {
        return Err(Error::OutOfMemory);
    }
    Ok(ALIGN + (bytes + poison::FENCE).next_multiple_of(ALIGN))
}

impl Blocks {
    pub const fn new() -> Self {
        const { assert!(size_of::<Header>() <= ALIGN) };
        Self { first: null_mut(), held: 0, used: 0 }
    }

    /// The bytes taken from the global allocator.
    pub fn held(&self) -> usize {
        self.held
    }

    /// The bytes of the blocks in use, with their headers.
    pub fn used(&self) -> usize {
        self.used
    }

    pub fn first_fit(&mut self, size: usize) -> Option<Free> {
        let mut at = self.first;
        // SAFETY: the list holds valid headers, and `&mut self` makes the access exclusive.
        while let Some(block) = unsafe { at.as_mut() } {
            if !block.used {
                block.absorb_followers();
                if block.size >= size {
                    return Some(Free(at));
                }
            }
            at = block.next;
        }
        None
    }

    /// Appends a chunk of `size` bytes, a multiple of `ALIGN`, as one free block. It takes `ALIGN` bytes more.
    pub fn add_chunk(&mut self, size: usize) -> Result<Free> {
        debug_assert!(size > 0 && size.is_multiple_of(ALIGN));
        // Aligning by hand keeps to plain `malloc`, which is quicker than `posix_memalign`.
        let layout = Layout::array::<u8>(size + ALIGN).map_err(|_| Error::OutOfMemory)?;
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or(Error::OutOfMemory)?;
        self.held += layout.size();
        prefer_huge_pages(start, layout.size());
        poison::forbid(start.as_ptr(), layout.size());
        // SAFETY: the allocation has `ALIGN` spare bytes to align the header with, and the list is exclusively ours.
        unsafe {
            let header = start.as_ptr().add(start.addr().get().wrapping_neg() % ALIGN).cast::<Header>();
            Header { next: null_mut(), size, used: false, chunk: Some((start, layout)) }.place_at(header);
            let mut link = &raw mut self.first;
            while !(*link).is_null() {
                link = &raw mut (**link).next;
            }
            *link = header;
            Ok(Free(header))
        }
    }

    /// Puts the start of a free block to use, and returns its `bytes` bytes.
    ///
    /// # Safety
    /// `free` is a valid block of this list, of at least `block_size(bytes)`.
    pub unsafe fn occupy(&mut self, Free(header): Free, bytes: usize) -> NonNull<u8> {
        let size = block_size(bytes).expect("a block has room for it");
        self.used += size;
        // SAFETY: the block has `size` bytes. Sizes are multiples of `ALIGN`, so any rest has room for a header.
        unsafe {
            let Header { next, size: whole, .. } = *header;
            if whole > size {
                let rest = header.byte_add(size);
                Header { next, size: whole - size, used: false, chunk: None }.place_at(rest);
                (*header).next = rest;
            }
            (*header).size = size;
            (*header).used = true;
            let data = header.byte_add(ALIGN).cast::<u8>();
            poison::allow(data, bytes);
            NonNull::new_unchecked(data)
        }
    }

    /// # Safety
    /// `data` came from `occupy` on this list, is in use, and is no longer than `bytes`.
    pub unsafe fn extend(&mut self, data: NonNull<u8>, bytes: usize) -> bool {
        // SAFETY: a header stands before every block, and the list is exclusively ours. Once the block has absorbed
        // enough, it is as good as a free one of that size, and `occupy` leaves its contents alone.
        unsafe {
            let header = data.as_ptr().sub(ALIGN).cast::<Header>();
            let block = &mut *header;
            let spare = block.free_follower().map_or(0, |follower| {
                follower.absorb_followers();
                follower.size
            });
            let fits = block_size(bytes).is_ok_and(|size| size <= block.size + spare);
            if fits {
                self.used -= block.size;
                block.absorb_followers();
                self.occupy(Free(header), bytes);
            }
            fits
        }
    }

    /// # Safety
    /// `data` came from `occupy` on this list, and is not used again.
    pub unsafe fn vacate(&mut self, data: NonNull<u8>) {
        // SAFETY: a header stands before every block, and the list is exclusively ours.
        let block = unsafe { &mut *data.as_ptr().sub(ALIGN).cast::<Header>() };
        debug_assert!(block.used);
        block.used = false;
        self.used -= block.size;
        poison::forbid(data.as_ptr(), block.size - ALIGN);
    }

    /// Gives back every chunk that has no block in use.
    pub fn trim(&mut self) {
        let mut link = &raw mut self.first;
        // SAFETY: the list is exclusively ours. A chunk is unlinked before it is freed, with the layout it was
        // allocated with, and only when one free block covers it.
        unsafe {
            while let Some(block) = (*link).as_mut() {
                if !block.used {
                    block.absorb_followers();
                }
                match block.chunk {
                    Some((start, layout)) if !block.used && block.size + ALIGN == layout.size() => {
                        *link = block.next;
                        self.held -= layout.size();
                        poison::allow(start.as_ptr(), layout.size());
                        dealloc(start.as_ptr(), layout);
                    }
                    _ => link = &raw mut block.next,
                }
            }
        }
    }
}

impl Drop for Blocks {
    fn drop(&mut self) {
        self.trim();
    }
}

impl Header {
    /// # Safety
    /// `place` is aligned, and lies in a chunk where no block is in use.
    unsafe fn place_at(self, place: *mut Self) {
        poison::allow(place.cast(), size_of::<Self>());
        // SAFETY: the caller vouches for the place.
        unsafe { place.write(self) };
    }

    /// The next block of the same chunk, if that is free.
    fn free_follower(&mut self) -> Option<&mut Self> {
        // SAFETY: `next` is null or another header of the list, to which the caller has exclusive access.
        unsafe { self.next.as_mut() }.filter(|next| next.chunk.is_none() && !next.used)
    }

    /// Joins this block with the free blocks that follow it in its chunk.
    fn absorb_followers(&mut self) {
        while let Some(&mut Self { next, size, .. }) = self.free_follower() {
            poison::forbid(self.next.cast(), size_of::<Self>());
            self.next = next;
            self.size += size;
        }
    }
}

/// Asks for huge pages on those that lie wholly in a chunk. They spare page faults, and misses in the TLB.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(start: NonNull<u8>, size: usize) {
    const HUGE: usize = 2 << 20;
    let skipped = start.addr().get().wrapping_neg() % HUGE;
    let len = size.saturating_sub(skipped) / HUGE * HUGE;
    if len > 0 {
        // SAFETY: the range lies in the chunk, and this advice changes no contents. A refusal does no harm.
        unsafe { libc::madvise(start.as_ptr().add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages(_: NonNull<u8>, _: usize) {}
