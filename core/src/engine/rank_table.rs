//! How many of a set of positions lie before a given one, in a few instructions however they are spread.
//!
//! It has a bit for each position that the set spans. `Successors` is the smaller for a thin set, but slower.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// The positions of one entry.
pub const SPAN: u32 = u32::BITS;

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Which of its positions are in the set, and how many of earlier entries are.
    members: u32,
    before: u32,
}

pub struct RankTable<'m> {
    /// The least position of the set, where the first entry starts.
    first: u32,
    /// The last has no members, and stands for all later positions.
    entries: Buf<'m, Entry>,
}

impl<'m> RankTable<'m> {
    /// The set of these items' positions, which rise. There is at least one.
    pub fn new<T>(cx: &Cx<'m, '_>, items: &[T], position: impl Fn(&T) -> u32) -> Result<Self> {
        let (first, last) = (position(&items[0]), position(&items[items.len() - 1]));
        let mut entries = cx.filled(((last - first) / SPAN) as usize + 2, Entry::default())?;
        let slots = &mut entries[..];
        cx.stretches(items.len(), 2, |range| {
            for item in &items[range] {
                let offset = position(item) - first;
                slots[(offset / SPAN) as usize].members |= 1 << (offset % SPAN);
            }
            Ok(())
        })?;
        let mut before = 0;
        cx.stretches(entries.len(), 2, |range| {
            for entry in &mut entries[range] {
                entry.before = before;
                before += entry.members.count_ones();
            }
            Ok(())
        })?;
        Ok(Self { first, entries })
    }

    /// The function that counts the members before a position. It holds what it needs in registers.
    #[inline(always)]
    pub fn counter(&self) -> impl Fn(u32) -> u32 {
        let (first, entries) = (self.first, &self.entries[..]);
        let last = entries.len().checked_sub(1).expect("there is a last entry");
        #[inline(always)]
        move |position| {
            let offset = position.saturating_sub(first);
            let Entry { members, before } = entries[last.min((offset / SPAN) as usize)];
            let earlier = !(u32::MAX << (offset % SPAN));
            before + (members & earlier).count_ones()
        }
    }
}
