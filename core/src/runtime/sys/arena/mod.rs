//! A solver's scratch memory, and the one place where the memory limit is enforced.
//!
//! The arena takes chunks from the global allocator and cuts blocks from them, first fit, in the order that the chunks
//! came. So the same requests made again fit the same way, and a warm solver allocates nothing. Reuse also spares page
//! faults, which would otherwise cost as much as ranking does.
//!
//! Near the limit, free space in many chunks is of little use. There are two ways out, and a call takes one of them:
//!
//! - A call that returns a result needs room for it outside the arena. It is *lean*: every block is an allocation of
//!   its own, which goes back as soon as it is free.
//! - A call that returns only numbers is *steady*. It gathers all that the limit allows into one chunk, in which free
//!   neighbours always merge. It gives nothing back, so the next call like it allocates nothing.

mod blocks;
mod poison;

use super::lock;
use crate::runtime::error::{Error, Result};
pub use blocks::ALIGN;
use blocks::{Blocks, block_size};
use std::ptr::NonNull;
use std::sync::Mutex;

/// In test builds every block is an allocation of its own, which a test can refuse.
const ALWAYS_LEAN: bool = cfg!(feature = "test-build");
/// The least chunk. It serves a whole call on a few hundred values, but for the fuzzer, which should meet many chunks.
const LEAST_CHUNK: usize = if cfg!(fuzzing) { 2 << 10 } else { 96 << 10 };
/// A limit is tight up to this much for each input value, and `TIGHT_SPARE` more: a few times what calls use.
const TIGHT_BYTES_PER_VALUE: usize = 256;
const TIGHT_SPARE: usize = 16 << 20;

pub struct Arena(Mutex<State>);

struct State {
    blocks: Blocks,
    limit: usize,
    /// Whether each block gets a chunk of its own, which goes back as soon as the block does.
    lean: bool,
    /// Whether a steady call is under way.
    steady: bool,
    /// Whether a chunk was made to take all that the limit allowed.
    gathered: bool,
}

/// Changes the state back when it is dropped.
struct Restore<'a>(&'a Arena, fn(&mut State));

impl Drop for Restore<'_> {
    fn drop(&mut self) {
        self.1(&mut lock(&self.0.0));
    }
}

impl Arena {
    pub const fn new() -> Self {
        let blocks = Blocks::new();
        Self(Mutex::new(State { blocks, limit: usize::MAX, lean: ALWAYS_LEAN, steady: false, gathered: false }))
    }

    /// Sets the limit between calls, and trims if more than that is held.
    pub fn set_limit(&self, limit: usize) {
        let mut state = lock(&self.0);
        state.limit = limit;
        if state.blocks.held() > limit {
            state.trim();
        }
    }

    pub fn is_limited(&self) -> bool {
        lock(&self.0).limit != usize::MAX
    }

    /// Whether a call on `input_size` values may well meet the limit.
    pub fn is_tight(&self, input_size: usize) -> bool {
        lock(&self.0).is_tight(input_size)
    }

    /// The bytes left under the limit, counting free blocks. It follows from the blocks in use alone, so a warm arena
    /// says the same as a fresh one. A single request for this much can still fail: free blocks may lie apart.
    pub fn available(&self) -> usize {
        let state = lock(&self.0);
        state.limit.saturating_sub(state.blocks.used())
    }

    /// Makes a call on `input_size` values steady, until the guard is dropped. The call must not use `output`.
    pub fn steady(&self, input_size: usize) -> Option<impl Drop> {
        let mut state = lock(&self.0);
        if ALWAYS_LEAN || state.limit == usize::MAX {
            return None;
        }
        // The system may refuse the whole limit at once, and still grant what the call needs.
        state.steady = !state.is_tight(input_size) || state.gather().is_ok();
        Some(Restore(self, |state| state.steady = false))
    }

    /// Until the guard is dropped the arena wastes as little of the limit as it can.
    pub fn lean(&self) -> impl Drop {
        let mut state = lock(&self.0);
        state.steady = state.steady && state.gather().is_ok();
        if !state.steady {
            state.lean = true;
            state.trim();
        }
        Restore(self, |state| state.lean = ALWAYS_LEAN)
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
        let size = block_size(bytes)?;
        let mut state = lock(&self.0);
        if state.gathered && !state.steady && state.blocks.used() == 0 {
            // One block in that chunk would pin all of it, and leave no room for this call's result.
            state.trim();
        }
        let free = match state.blocks.first_fit(size) {
            Some(free) => free,
            None => {
                let chunk_size = state.make_room_for_chunk(size)?;
                state.blocks.add_chunk(chunk_size)?
            }
        };
        // SAFETY: `free` was just found or added, with room for `bytes`.
        Ok(unsafe { state.blocks.occupy(free, bytes) })
    }

    /// Lengthens a block to `bytes` where it lies, if the space after it is free. Says whether it did.
    ///
    /// # Safety
    /// `block` came from `take` on this arena, has not been given back, and is no longer than `bytes`.
    pub(super) unsafe fn extend(&self, block: NonNull<u8>, bytes: usize) -> bool {
        // SAFETY: the caller vouches for the block.
        unsafe { lock(&self.0).blocks.extend(block, bytes) }
    }

    /// # Safety
    /// `block` came from `take` on this arena, and is not used again.
    pub(super) unsafe fn give_back(&self, block: NonNull<u8>) {
        let mut state = lock(&self.0);
        // SAFETY: the caller vouches for the block.
        unsafe { state.blocks.vacate(block) };
        if state.lean {
            state.trim();
        }
    }

    /// The bytes taken from the global allocator.
    #[cfg(test)]
    pub fn held(&self) -> usize {
        lock(&self.0).blocks.held()
    }
}

impl State {
    fn is_tight(&self, input_size: usize) -> bool {
        let tight = input_size.saturating_mul(TIGHT_BYTES_PER_VALUE).saturating_add(TIGHT_SPARE);
        self.limit != usize::MAX && self.limit <= tight
    }

    /// What the limit still lets the arena take from the global allocator.
    fn headroom(&self) -> usize {
        self.limit - self.blocks.held()
    }

    fn trim(&mut self) {
        self.blocks.trim();
        self.gathered &= self.blocks.held() > 0;
    }

    fn make_room(&mut self, bytes: usize) -> Result<()> {
        if bytes > self.headroom() && !self.steady {
            self.trim();
        }
        if bytes > self.headroom() { Err(Error::MemoryLimit) } else { Ok(()) }
    }

    /// The size of a new chunk for a block of `size` bytes. A chunk takes `ALIGN` more than its size.
    fn make_room_for_chunk(&mut self, size: usize) -> Result<usize> {
        self.make_room(size + ALIGN)?;
        // Growing by a share of what is held keeps the chunks few.
        let roomy = size.max(LEAST_CHUNK).max((self.blocks.held() / 8).next_multiple_of(ALIGN));
        Ok(if !self.lean && roomy + ALIGN <= self.headroom() { roomy } else { size })
    }

    /// Exchanges the free chunks for one that takes all that the limit allows, unless that is done already.
    fn gather(&mut self) -> Result<()> {
        if self.gathered && self.headroom() < ALIGN {
            return Ok(());
        }
        self.trim();
        let size = (self.headroom() / ALIGN).saturating_sub(1) * ALIGN;
        if size > 0 {
            self.blocks.add_chunk(size)?;
            self.gathered = true;
        }
        Ok(())
    }
}
