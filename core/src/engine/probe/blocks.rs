//! Short staircases of pairs, all kept in one array. In a staircase x rises and y falls.

use crate::model::pair::Pair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// Marks the end of a list of free blocks.
const NO_BLOCK: u32 = u32::MAX;

/// The pairs at `start..start + len` of the pool. It has `room` places, a power of two.
#[derive(Clone, Copy)]
pub struct Block {
    pub start: u32,
    pub len: u8,
    pub room: u8,
}

pub struct Pool<'m> {
    places: Buf<'m, Pair>,
    /// For each room, by its logarithm, the start of a free block. The x of its first place leads to the next.
    free: [u32; 8],
}

impl<'m> Pool<'m> {
    pub fn new(cx: &Cx<'m, '_>, places: usize) -> Result<Self> {
        Ok(Self { places: cx.with_capacity(places)?, free: [NO_BLOCK; 8] })
    }

    /// The places that no block has had yet.
    pub fn spare(&self) -> usize {
        self.places.spare()
    }

    #[inline(always)]
    pub fn pairs(&self, block: Block) -> &[Pair] {
        &self.places[block.start as usize..][..usize::from(block.len)]
    }

    /// An empty block.
    #[inline(always)]
    pub fn take(&mut self, room: u8) -> Result<Block> {
        let free = &mut self.free[room.ilog2() as usize];
        let mut start = *free;
        if start == NO_BLOCK {
            start = self.places.len() as u32;
            self.places.pad_to(self.places.len() + usize::from(room), Pair::ORIGIN)?;
        } else {
            *free = self.places[start as usize].x;
        }
        Ok(Block { start, len: 0, room })
    }

    pub fn give_back(&mut self, block: Block) {
        let free = &mut self.free[block.room.ilog2() as usize];
        self.places[block.start as usize].x = *free;
        *free = block.start;
    }

    /// Moves the pairs of `from` that are past its first `kept` into the empty block `to`.
    pub fn move_tail(&mut self, from: &mut Block, kept: u8, to: &mut Block) {
        debug_assert!(to.len == 0 && from.len - kept <= to.room);
        let start = from.start as usize;
        self.places.copy_within(start + usize::from(kept)..start + usize::from(from.len), to.start as usize);
        to.len = from.len - kept;
        from.len = kept;
    }

    /// Puts `pair` in place of the `removed` pairs from `at` on. If none is removed, the block must not be full.
    #[inline(always)]
    pub fn splice(&mut self, block: &mut Block, at: usize, removed: usize, pair: Pair) {
        let len = usize::from(block.len);
        let places = &mut self.places[block.start as usize..][..usize::from(block.room)];
        if removed != 1 && at + removed < len {
            places.copy_within(at + removed..len, at + 1);
        }
        places[at] = pair;
        block.len = (len + 1 - removed) as u8;
    }

    /// Removes the first `count` pairs.
    pub fn remove_first(&mut self, block: &mut Block, count: usize) {
        let start = block.start as usize;
        self.places.copy_within(start + count..start + usize::from(block.len), start);
        block.len -= count as u8;
    }
}
