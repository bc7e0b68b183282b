//! AVX-512 (F, BW, DQ and VL), as on Skylake servers and Zen 4.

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
}

/// Operations on sixteen `u32`s. A `u16` holds one bit for each lane.
impl Avx512 {
    /// Up to sixteen of `words`, and then zeros.
    #[inline(always)]
    pub fn load_some(self, words: &[u32]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the lanes past the slice are not read.
        unsafe { _mm512_maskz_loadu_epi32(first_lanes(words.len()), words.as_ptr().cast()) }
    }

    /// Stores over up to sixteen of `words`.
    #[inline(always)]
    pub fn store_some(self, words: &mut [u32], vector: __m512i) {
        // SAFETY: `self` proves AVX-512, and the lanes past the slice are not written.
        unsafe { _mm512_mask_storeu_epi32(words.as_mut_ptr().cast(), first_lanes(words.len()), vector) }
    }

    #[inline(always)]
    pub fn add(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi32(left, right) }
    }

    #[inline(always)]
    pub fn greatest(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_max_epu32(left, right) }
    }

    /// Which of the first `count` lanes are greater in `left`.
    #[inline(always)]
    pub fn greater(self, left: __m512i, right: __m512i, count: usize) -> u16 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_cmpgt_epu32_mask(first_lanes(count), left, right) }
    }

    /// The last lane of `before`, and then the first fifteen of `vector`.
    #[inline(always)]
    pub fn shift_in(self, before: __m512i, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_alignr_epi32::<15>(vector, before) }
    }

    /// The `chosen` lanes, moved to the front.
    #[inline(always)]
    pub fn compress(self, vector: __m512i, chosen: u16) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_compress_epi32(vector, chosen, vector) }
    }

    /// How many of the first 31 `values`, which rise, are below each key. The bisection runs in registers.
    #[inline(always)]
    pub fn bisect(self, values: &[u32; 32], keys: __m512i) -> __m512i {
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

#[inline(always)]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(16)) - 1) as u16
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
    fn which_below(self, values: &[u32; WINDOW], bound: u32) -> u16 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmplt_epu32_mask(self.load(values), self.splat(bound)) }
    }

    #[inline(always)]
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmplt_epu32_mask(self.load(values), self.splat(bound)).count_ones() as usize }
    }

    #[inline(always)]
    fn as_avx512(self) -> Option<Avx512> {
        Some(self)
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
