//! A solver's scratch memory, and the one place where the memory limit is enforced.
//!
//! The arena takes chunks from the global allocator and cuts blocks from them, first fit, in the order that the chunks
//! came. So the same requests made again fit the same way, and a warm solver allocates nothing. Reuse also spares page
//! faults, which would otherwise cost as much as ranking does.

use super::lock;
use crate::runtime::error::{Error, Result};
use std::alloc::{Layout, alloc, dealloc};
use std::ptr::{NonNull, null_mut};
use std::sync::Mutex;

/// The alignment of every block: a cache line, and the widest vector.
pub const ALIGN: usize = 64;
/// The least chunk. It serves a whole call on a few hundred values.
const LEAST_CHUNK: usize = 96 << 10;
/// In test builds every block is an allocation of its own, which a test can refuse and a sanitizer can fence.
const ALWAYS_LEAN: bool = cfg!(any(fuzzing, feature = "test-build"));

/// Stands in the `ALIGN` bytes before each block. The blocks of a chunk follow each other in memory and in the list.
struct Header {
    next: *mut Header,
    /// In bytes, with the header.
    size: usize,
    used: bool,
    /// On a chunk's first block, the allocation that holds the chunk.
    chunk: Option<(NonNull<u8>, Layout)>,
}

struct Blocks {
    first: *mut Header,
    /// Bytes taken from the global allocator.
    held: usize,
    /// Bytes in the blocks that are in use, with their headers.
    used: usize,
    limit: usize,
    /// Whether each block gets a chunk of its own, which goes back as soon as the block does.
    lean: bool,
}

// SAFETY: the list owns its headers, and nothing in it is tied to a thread.
unsafe impl Send for Blocks {}

pub struct Arena(Mutex<Blocks>);

impl Arena {
    pub const fn new() -> Self {
        Self(Mutex::new(Blocks { first: null_mut(), held: 0, used: 0, limit: usize::MAX, lean: ALWAYS_LEAN }))
    }

    /// Sets the limit between calls, and trims if more than that is held.
    pub fn set_limit(&self, limit: usize) {
        let mut blocks = lock(&self.0);
        blocks.limit = limit;
        if blocks.held > limit {
            blocks.trim();
        }
    }

    pub fn is_limited(&self) -> bool {
        lock(&self.0).limit != usize::MAX
    }

    /// The bytes left under the limit, counting free blocks. It follows from the blocks in use alone, so a warm arena
    /// says the same as a fresh one. A single request for this much can still fail: free blocks may lie apart.
    #[allow(dead_code)]
    pub fn available(&self) -> usize {
        let blocks = lock(&self.0);
        blocks.limit.saturating_sub(blocks.used)
    }

    /// Until the guard is dropped the arena is slower, but holds nothing beyond the blocks in use.
    pub fn lean(&self) -> impl Drop {
        struct Guard<'a>(&'a Arena);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                lock(&self.0.0).lean = ALWAYS_LEAN;
            }
        }
        let mut blocks = lock(&self.0);
        blocks.lean = true;
        blocks.trim();
        Guard(self)
    }

    /// Gives back every chunk that has no block in use.
    pub fn trim(&self) {
        lock(&self.0).trim();
    }

    /// An empty vector for the caller to keep. It counts against the limit, with the `extra` bytes of its handle, but
    /// only now: it must be the last allocation of its call.
    pub fn output<T>(&self, capacity: usize, extra: usize) -> Result<Vec<T>> {
        lock(&self.0).make_room(capacity.saturating_mul(size_of::<T>()).saturating_add(extra))?;
        let mut vector = Vec::new();
        vector.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
        Ok(vector)
    }

    /// A block of `bytes` uninitialised bytes, aligned to `ALIGN`.
    pub(super) fn take(&self, bytes: usize) -> Result<NonNull<u8>> {
        if bytes > isize::MAX as usize / 2 {
            return Err(Error::OutOfMemory);
        }
        let size = bytes.next_multiple_of(ALIGN) + ALIGN;
        let mut blocks = lock(&self.0);
        let header = match blocks.first_fit(size) {
            Some(header) => header,
            None => blocks.add_chunk(size)?,
        };
        blocks.used += size;
        // SAFETY: `header` is a free block of at least `size` bytes, and the lock is held. Sizes are multiples of
        // `ALIGN`, so any remainder has room for an aligned header.
        unsafe {
            let block = &mut *header;
            if block.size > size {
                let rest = header.byte_add(size);
                rest.write(Header { next: block.next, size: block.size - size, used: false, chunk: None });
                (block.next, block.size) = (rest, size);
            }
            block.used = true;
            Ok(NonNull::new_unchecked(header.byte_add(ALIGN).cast()))
        }
    }

    /// # Safety
    /// `block` came from `take` on this arena, and is not used again.
    pub(super) unsafe fn give_back(&self, block: NonNull<u8>) {
        let mut blocks = lock(&self.0);
        // SAFETY: a header stands before every block, and the lock is held.
        let header = unsafe { &mut *block.as_ptr().sub(ALIGN).cast::<Header>() };
        header.used = false;
        blocks.used -= header.size;
        if blocks.lean {
            blocks.trim();
        }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        self.0.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner()).trim();
    }
}

impl Header {
    /// Joins a free block with the free blocks that follow it in its chunk. Says whether it now ends the chunk.
    fn absorb_followers(&mut self) -> bool {
        // SAFETY: `next` is null or another header of the list, which the caller has locked.
        while let Some(next) = unsafe { self.next.as_ref() }.filter(|next| next.chunk.is_none()) {
            if next.used {
                return false;
            }
            (self.next, self.size) = (next.next, self.size + next.size);
        }
        true
    }
}

impl Blocks {
    fn first_fit(&mut self, size: usize) -> Option<*mut Header> {
        let mut at = self.first;
        // SAFETY: the list holds valid headers, and `&mut self` makes the access exclusive.
        while let Some(block) = unsafe { at.as_mut() } {
            if !block.used {
                block.absorb_followers();
                if block.size >= size {
                    return Some(at);
                }
            }
            at = block.next;
        }
        None
    }

    fn make_room(&mut self, bytes: usize) -> Result<()> {
        if bytes > self.limit - self.held {
            self.trim();
        }
        if bytes > self.limit - self.held { Err(Error::MemoryLimit) } else { Ok(()) }
    }

    /// Appends a chunk of at least `size` bytes, as one free block.
    fn add_chunk(&mut self, mut size: usize) -> Result<*mut Header> {
        self.make_room(size + ALIGN)?;
        // Growing by a share of what is held keeps the chunks few.
        let roomy = size.max(LEAST_CHUNK).max((self.held / 8).next_multiple_of(ALIGN));
        if !self.lean && roomy + ALIGN <= self.limit - self.held {
            size = roomy;
        }
        // Aligning by hand keeps to plain `malloc`, which is quicker than `posix_memalign`.
        let layout = Layout::array::<u8>(size + ALIGN).map_err(|_| Error::OutOfMemory)?;
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or(Error::OutOfMemory)?;
        self.held += layout.size();
        prefer_huge_pages(start, layout.size());
        // SAFETY: the allocation has `ALIGN` spare bytes to align the header with, and the list is exclusively ours.
        unsafe {
            let header = start.as_ptr().add(start.addr().get().wrapping_neg() % ALIGN).cast::<Header>();
            header.write(Header { next: null_mut(), size, used: false, chunk: Some((start, layout)) });
            let mut link = &raw mut self.first;
            while !(*link).is_null() {
                link = &raw mut (**link).next;
            }
            *link = header;
            Ok(header)
        }
    }

    fn trim(&mut self) {
        let mut link = &raw mut self.first;
        // SAFETY: the list is exclusively ours. A chunk is unlinked before it is freed, with the layout it was
        // allocated with, and only when one free block covers it.
        unsafe {
            while let Some(block) = (*link).as_mut() {
                let reaches_end = !block.used && block.absorb_followers();
                match block.chunk {
                    Some((start, layout)) if reaches_end => {
                        *link = block.next;
                        self.held -= layout.size();
                        dealloc(start.as_ptr(), layout);
                    }
                    _ => link = &raw mut block.next,
                }
            }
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
