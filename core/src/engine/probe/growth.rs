//! How the probe's arrays grow. Reserving for the worst case would waste a memory limit, and so would doubling, which
//! holds the old array and the new at once. So an array grows in a few long steps, towards its foreseen length.

use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// The first step, and the most that another multiplies the length by.
const FIRST_STEP: usize = 256;
const LONGEST_STEP: f64 = 8.0;
/// What is reserved for each element foreseen.
const MARGIN: f64 = 1.125;

#[derive(Clone, Copy)]
pub struct Growth {
    factor: f64,
}

impl Growth {
    /// When this share of the symbols is passed.
    pub fn at(share: f64) -> Self {
        Self { factor: LONGEST_STEP.min(MARGIN / share) }
    }

    /// Makes room for `more` elements in an array that is unlikely to exceed `most`.
    #[inline(always)]
    pub fn make_room<T>(self, buf: &mut Buf<T>, more: usize, most: usize) -> Result<()> {
        if buf.spare() >= more {
            return Ok(());
        }
        let foreseen = (buf.len() as f64 * self.factor) as usize;
        let capacity = foreseen.max(FIRST_STEP).min(most);
        buf.reserve(capacity.saturating_sub(buf.len()).max(more))
    }
}
