//! AVX-512 (F, BW, DQ and VL), as on Skylake servers and Zen 4.

use super::climb::{self, Columns, Holds};
use super::{Simd, WINDOW, Word};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        present.then_some(Self(()))
    }

    /// How many of the first 31 `values`, which rise, are below each key. The bisection runs in registers.
    #[inline(always)]
    fn bisect(self, values: &[u32], keys: __m512i) -> __m512i {
        let (low, high) = (self.load(values), self.load(&values[16..]));
        let mut count = self.splat(0u32);
        for step in [16u32, 8, 4, 2, 1] {
            // SAFETY: `self` proves AVX-512.
            unsafe {
                let probed = _mm512_permutex2var_epi32(low, _mm512_add_epi32(count, self.splat(step - 1)), high);
                count = _mm512_mask_add_epi32(count, _mm512_cmplt_epu32_mask(probed, keys), count, self.splat(step));
            }
        }
        count
    }
}

impl super::Sealed for Avx512 {}

impl Simd for Avx512 {
    type Vector<W: Word> = __m512i;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: W) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            if W::NARROW { _mm512_set1_epi16(value.into() as i16) } else { _mm512_set1_epi32(value.into() as i32) }
        }
    }

    #[inline(always)]
    fn max_where_less<W: Word>(self, [old, new, left, right]: [__m512i; 4]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            if W::NARROW {
                _mm512_mask_max_epu16(old, _mm512_cmplt_epi16_mask(left, right), old, new)
            } else {
                _mm512_mask_max_epu32(old, _mm512_cmplt_epi32_mask(left, right), old, new)
            }
        }
    }

    #[inline(always)]
    fn succ_where_equal<W: Word>(self, [old, new, left, right]: [__m512i; 4]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            if W::NARROW {
                _mm512_mask_add_epi16(old, _mm512_cmpeq_epi16_mask(left, right), new, _mm512_set1_epi16(1))
            } else {
                _mm512_mask_add_epi32(old, _mm512_cmpeq_epi32_mask(left, right), new, _mm512_set1_epi32(1))
            }
        }
    }

    #[inline(always)]
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmplt_epu32_mask(self.load(values), self.splat(bound)).count_ones() as usize }
    }

    #[inline(always)]
    fn climb<W: Word>(self, holds: Holds<W>, columns: Columns, found: Columns) -> usize {
        /// Below this many columns, or above this many levels for each, it is quicker to take them one by one.
        const FEW: usize = 4;
        const SPARSE: usize = 64;
        let (Holds { least_ys, offers, floor }, len) = (holds, columns.ys.len());
        if len < FEW
            || least_ys
                .get(floor.max(columns.levels[0]) as usize + SPARSE * len)
                .is_some_and(|&y| y < columns.ys[len - 1])
        {
            return climb::one_by_one(self, holds, columns, found);
        }
        let (slots, levels) = (&columns.slots[..len], &mut columns.levels[..len]);
        let last_slot =
            self.splat(offers.len().checked_sub(2).expect("offers are padded").min(i32::MAX as usize) as u32);
        let (mut count, mut before) = (0, self.splat(0u32));
        for first in (0..len).step_by(16) {
            let lanes = (len - first).min(16);
            let (in_use, last_y) = (u16::MAX >> (16 - lanes), columns.ys[first + lanes - 1]);
            // SAFETY: `self` proves AVX-512. The masked loads and the store touch only the `lanes` words from `first`,
            // which each array has. The gather reads four bytes at a slot that is at least two before the end.
            unsafe {
                let ys = _mm512_maskz_loadu_epi32(in_use, columns.ys.as_ptr().add(first).cast());
                let slots = _mm512_maskz_loadu_epi32(in_use, slots.as_ptr().add(first).cast());
                let known = _mm512_maskz_loadu_epi32(in_use, levels.as_ptr().add(first).cast());
                let known = _mm512_max_epu32(known, self.splat(floor));
                let (places, table) = (_mm512_min_epu32(slots, last_slot), offers.as_ptr().cast());
                let offered = match W::NARROW {
                    true => _mm512_and_si512(_mm512_i32gather_epi32::<2>(places, table), self.splat(0xFFFFu32)),
                    false => _mm512_i32gather_epi32::<4>(places, table),
                };
                let mut level = self.skip_below(least_ys, floor.max(levels[first]) as usize, columns.ys[first]);
                let mut reached = self.splat(level as u32);
                while least_ys[level] < last_y {
                    reached = _mm512_add_epi32(reached, self.bisect(&least_ys[level..], ys));
                    level += 31;
                }
                let reached = _mm512_max_epu32(_mm512_max_epu32(reached, known), offered);
                _mm512_mask_storeu_epi32(levels.as_mut_ptr().add(first).cast(), in_use, reached);
                let beaten = _mm512_max_epu32(known, _mm512_alignr_epi32::<15>(reached, before));
                let risen = _mm512_mask_cmpgt_epu32_mask(in_use, reached, beaten);
                self.store(&mut found.ys[count..], _mm512_mask_compress_epi32(ys, risen, ys));
                self.store(&mut found.slots[count..], _mm512_mask_compress_epi32(slots, risen, slots));
                self.store(&mut found.levels[count..], _mm512_mask_compress_epi32(reached, risen, reached));
                (count, before) = (count + risen.count_ones() as usize, reached);
            }
        }
        count
    }

    #[inline(always)]
    fn compare(self, keys: &[u64; 8], key: u64) -> (u8, u8) {
        // SAFETY: `self` proves AVX-512, and the array is one vector long.
        unsafe {
            let (keys, key) = (_mm512_loadu_si512(keys.as_ptr().cast()), _mm512_set1_epi64(key as i64));
            (_mm512_cmplt_epu64_mask(keys, key), _mm512_cmpeq_epu64_mask(keys, key))
        }
    }
}
