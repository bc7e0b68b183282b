//! Plain Rust for any CPU, in a shape that the compiler can vectorise with the target's baseline instructions.

use super::{Isa, Simd, WINDOW, Word};
use std::array::from_fn;

#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl super::Sealed for Portable {}

impl Simd for Portable {
    type Vector<W: Word> = [W; 8];

    #[inline(never)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn isa(self) -> Isa {
        Isa::Portable(self)
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: W) -> [W; 8] {
        [value; 8]
    }

    #[inline(always)]
    fn max<W: Word>(self, left: [W; 8], right: [W; 8]) -> [W; 8] {
        from_fn(|lane| left[lane].max(right[lane]))
    }

    #[inline(always)]
    fn max_where_less<W: Word>(self, [old, new, left, right]: [[W; 8]; 4]) -> [W; 8] {
        from_fn(|lane| old[lane].max(if left[lane] < right[lane] { new[lane] } else { W::ZERO }))
    }

    #[inline(always)]
    fn succ_where_equal<W: Word>(self, [old, new, left, right]: [[W; 8]; 4]) -> [W; 8] {
        from_fn(
            |lane| if left[lane] == right[lane] { W::truncate(new[lane].into().wrapping_add(1)) } else { old[lane] },
        )
    }

    #[inline(always)]
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize {
        values.iter().map(|&value| u32::from(value < bound)).sum::<u32>() as usize
    }
}
