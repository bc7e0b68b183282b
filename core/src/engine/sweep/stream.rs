//! One slice of the live list on its way through a stage.

use super::list::List;
use crate::model::pair::LivePair;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::prefetch;

/// The most pairs between two ticks. A frequent stage keeps scratch space for as many.
const STRETCH: usize = 1 << 10;
/// A stage reads in short bursts, which the CPU does not see through. So it asks for the pair this far ahead.
const LOOKAHEAD: usize = 128;

pub struct Stream<'s, 'm> {
    /// The pairs not read yet. All lie left of x = `end`.
    pub input: &'s [LivePair],
    pub end: u32,
    /// The slice so far.
    pub output: &'s mut List<'m, LivePair>,
}

/// How many pairs were read, and how many of those were written.
pub struct Passed {
    pub read: usize,
    pub kept: usize,
}

impl Stream<'_, '_> {
    /// Moves on to `x`, and returns how many pairs that read. `pass_on(input, output)` reads the pairs left of `x`, and
    /// writes those that stay.
    #[inline(always)]
    pub fn advance(
        &mut self,
        cx: &Cx,
        x: u32,
        mut pass_on: impl FnMut(&[LivePair], &mut [LivePair]) -> Result<Passed>,
    ) -> Result<usize> {
        let unread = self.input.len();
        while self.input.first().is_some_and(|pair| pair.x < x) {
            let input = &self.input[..self.input.len().min(STRETCH)];
            let Passed { read, kept } = pass_on(input, self.output.room_for(input.len())?)?;
            self.input = &self.input[read..];
            self.output.accept(kept);
            cx.tick(5 * read)?;
        }
        Ok(unread - self.input.len())
    }
}

/// The pair at `index`, if there is one and it lies left of `x`.
#[inline(always)]
pub fn next_left_of(input: &[LivePair], index: usize, x: u32) -> Option<LivePair> {
    prefetch(input, index + LOOKAHEAD);
    input.get(index).copied().filter(|pair| pair.x < x)
}
