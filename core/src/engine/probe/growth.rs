//! How the probe's arrays grow. Reserving for the worst case would waste a memory limit, and so would doubling, which
//! holds the old array and the new at once. So under a limit an array grows in a few steps, towards its
//! foreseen length.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// The first step, and the least and the most that another multiplies the length by.
const FIRST_STEP: usize = 256;
const SHORTEST_STEP: f64 = 1.5;
const LONGEST_STEP: f64 = 8.0;
/// With no limit, room that is never touched costs nothing, while each copy costs page faults.
const FREE_STEP: f64 = 64.0;
/// What is reserved for each element foreseen.
const MARGIN: f64 = 1.125;

#[derive(Clone, Copy)]
pub struct Growth {
    factor: f64,
}

impl Growth {
    /// When this share of the symbols is passed.
    pub fn at(cx: &Cx, share: f64) -> Self {
        if !cx.arena.is_limited() {
            return Self { factor: FREE_STEP };
        }
        Self { factor: (MARGIN / share).clamp(SHORTEST_STEP, LONGEST_STEP) }
    }

    /// Makes room for `more` elements in an array that is unlikely to exceed `most`.
    #[inline(always)]
    pub fn make_room<'m, T: Copy>(self, cx: &Cx<'m, '_>, buf: &mut Buf<'m, T>, more: usize, most: usize) -> Result<()> {
        if buf.spare() >= more { Ok(()) } else { self.grow(cx, buf, more, most) }
    }

    #[cold]
    fn grow<'m, T: Copy>(self, cx: &Cx<'m, '_>, buf: &mut Buf<'m, T>, more: usize, most: usize) -> Result<()> {
        let foreseen = (buf.len() as f64 * self.factor) as usize;
        let mut larger = cx.with_capacity(foreseen.max(FIRST_STEP).min(most).max(buf.len() + more))?;
        // In stretches, since copying to fresh memory can take longer than a progress report may wait.
        cx.stretches(buf.len(), size_of::<T>(), |range| larger.extend_from_slice(&buf[range]))?;
        *buf = larger;
        Ok(())
    }
}
