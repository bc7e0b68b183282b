//! Plain passes over sequences of keys.

use super::Keys;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;

/// Keys are read this many at a time: few enough for the stack and the first-level cache.
pub const BLOCK: usize = 256;

/// Calls `visit` on all the keys, a block at a time. It takes about `cost` cycles for each key.
#[inline(always)]
pub fn blocks(cx: &Cx, input: &dyn Keys, cost: usize, mut visit: impl FnMut(&[u64]) -> Result<()>) -> Result<()> {
    let mut keys = [0; BLOCK];
    let len = input.len();
    for start in (0..len).step_by(BLOCK) {
        let keys = &mut keys[..BLOCK.min(len - start)];
        input.read(start, keys)?;
        visit(keys)?;
        cx.tick(cost * keys.len())?;
    }
    cx.tick(BLOCK / 4)
}

/// The bits in which some keys differ.
#[derive(Default)]
pub struct Spread {
    first: Option<u64>,
    differing: u64,
}

impl Spread {
    /// Takes in a sequence's keys, and returns the least and the greatest. Of an empty one, the first is the greater.
    pub fn take_in(&mut self, cx: &Cx, input: &dyn Keys) -> Result<(u64, u64)> {
        let mut found = (u64::MAX, 0, self.differing);
        blocks(cx, input, 2, |keys| {
            let first = *self.first.get_or_insert(keys[0]);
            let widen = |(low, high, bits): (u64, u64, u64), &key| (low.min(key), high.max(key), bits | (key ^ first));
            found = dispatch!(cx.isa, _simd => keys.iter().fold(found, widen));
            Ok(())
        })?;
        self.differing = found.2;
        Ok((found.0, found.1))
    }

    /// The low bits that no key differs in. They say nothing, and without them whole numbers stored as floats may fit a
    /// table.
    pub fn shift(&self) -> u32 {
        self.differing.trailing_zeros() % u64::BITS
    }
}

/// Fails at the first NaN. Threads that share the reading afterwards cannot then disagree on which that is.
pub fn refuse_nan(cx: &Cx, inputs: &[&dyn Keys]) -> Result<()> {
    inputs.iter().filter(|input| input.may_hold_nan()).try_for_each(|&input| blocks(cx, input, 2, |_| Ok(())))
}

/// Whether the two have the same keys. One that holds a NaN equals nothing.
pub fn are_equal(cx: &Cx, [a, b]: [&dyn Keys; 2]) -> Result<bool> {
    /// Most pairs differ at once, and should not pay for a whole block.
    const STEP: usize = 32;
    let len = a.len();
    if len != b.len() {
        return Ok(false);
    }
    let (mut a_keys, mut b_keys) = ([0; STEP], [0; STEP]);
    for start in (0..len).step_by(STEP) {
        let count = STEP.min(len - start);
        let read = a.read(start, &mut a_keys[..count]).and_then(|()| b.read(start, &mut b_keys[..count]));
        if read.is_err() || a_keys != b_keys {
            return Ok(false);
        }
        cx.tick(2 * STEP)?;
    }
    Ok(true)
}

/// The number of elements in all of them. Sequences may overlap, so it can be more than fit in memory.
pub fn total_len(inputs: &[&dyn Keys]) -> usize {
    inputs.iter().fold(0, |total, input| total.saturating_add(input.len()))
}
