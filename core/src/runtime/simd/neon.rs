//! NEON, on aarch64.

use super::{Isa, Simd, WINDOW, Word};
use std::arch::aarch64::*;

#[derive(Clone, Copy, Debug)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

impl super::Sealed for Neon {}

impl Simd for Neon {
    type Vector<W: Word> = uint32x4_t;

    /// NEON is in the baseline of aarch64, so there is nothing to enable.
    #[inline(never)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn isa(self) -> Isa {
        Isa::Neon(self)
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: W) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe { vdupq_n_u32(if W::NARROW { value.into() * 0x1_0001 } else { value.into() }) }
    }

    #[inline(always)]
    fn max<W: Word>(self, left: uint32x4_t, right: uint32x4_t) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            if W::NARROW {
                vreinterpretq_u32_u16(vmaxq_u16(vreinterpretq_u16_u32(left), vreinterpretq_u16_u32(right)))
            } else {
                vmaxq_u32(left, right)
            }
        }
    }

    #[inline(always)]
    fn max_where_less<W: Word>(self, operands: [uint32x4_t; 4]) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            if W::NARROW {
                let [old, new, left, right] = operands.map(|vector| vreinterpretq_u16_u32(vector));
                vreinterpretq_u32_u16(vmaxq_u16(old, vandq_u16(new, vcltq_u16(left, right))))
            } else {
                let [old, new, left, right] = operands;
                vmaxq_u32(old, vandq_u32(new, vcltq_u32(left, right)))
            }
        }
    }

    #[inline(always)]
    fn succ_where_equal<W: Word>(self, operands: [uint32x4_t; 4]) -> uint32x4_t {
        // SAFETY: `self` proves NEON.
        unsafe {
            if W::NARROW {
                let [old, new, left, right] = operands.map(|vector| vreinterpretq_u16_u32(vector));
                vreinterpretq_u32_u16(vbslq_u16(vceqq_u16(left, right), vaddq_u16(new, vdupq_n_u16(1)), old))
            } else {
                let [old, new, left, right] = operands;
                vbslq_u32(vceqq_u32(left, right), vaddq_u32(new, vdupq_n_u32(1)), old)
            }
        }
    }

    #[inline(always)]
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize {
        // SAFETY: `self` proves NEON.
        unsafe {
            // A true lane of a comparison is -1, so subtracting it counts.
            let count = |sum, four: &[u32]| vsubq_u32(sum, vcltq_u32(self.load(four), self.splat(bound)));
            vaddvq_u32(values.chunks_exact(4).fold(vdupq_n_u32(0), count)) as usize
        }
    }
}
