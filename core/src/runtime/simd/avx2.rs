//! AVX2 with BMI, as on Haswell and Zen.

use super::{Isa, Simd, WINDOW, Word};
use std::arch::x86_64::*;

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

impl super::Sealed for Avx2 {}

impl Simd for Avx2 {
    type Vector<W: Word> = __m256i;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `self` proves that the CPU has these features.
        unsafe { enabled(work) }
    }

    #[inline(always)]
    fn isa(self) -> Isa {
        Isa::Avx2(self)
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: W) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if W::NARROW { _mm256_set1_epi16(value.into() as i16) } else { _mm256_set1_epi32(value.into() as i32) }
        }
    }

    #[inline(always)]
    fn max<W: Word>(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { if W::NARROW { _mm256_max_epu16(left, right) } else { _mm256_max_epu32(left, right) } }
    }

    #[inline(always)]
    fn max_where_less<W: Word>(self, [old, new, left, right]: [__m256i; 4]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if W::NARROW {
                _mm256_max_epu16(old, _mm256_and_si256(new, _mm256_cmpgt_epi16(right, left)))
            } else {
                _mm256_max_epu32(old, _mm256_and_si256(new, _mm256_cmpgt_epi32(right, left)))
            }
        }
    }

    #[inline(always)]
    fn succ_where_equal<W: Word>(self, [old, new, left, right]: [__m256i; 4]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // A true lane of the mask is -1, so subtracting it adds one.
            if W::NARROW {
                let equal = _mm256_cmpeq_epi16(left, right);
                _mm256_sub_epi16(_mm256_blendv_epi8(old, new, equal), equal)
            } else {
                let equal = _mm256_cmpeq_epi32(left, right);
                _mm256_sub_epi32(_mm256_blendv_epi8(old, new, equal), equal)
            }
        }
    }

    #[inline(always)]
    fn which_below(self, values: &[u32; WINDOW], bound: u32) -> u16 {
        let (low, high, bound) = (self.load(&values[..8]), self.load(&values[8..]), self.splat(bound));
        // SAFETY: `self` proves AVX2.
        unsafe {
            // The sign of a difference says which is less.
            let low = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_sub_epi32(low, bound)));
            let high = _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_sub_epi32(high, bound)));
            (high << 8 | low) as u16
        }
    }

    #[inline(always)]
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize {
        let (low, high, bound) = (self.load(&values[..8]), self.load(&values[8..]), self.splat(bound));
        // SAFETY: `self` proves AVX2.
        let not_below = unsafe {
            let low = _mm256_cmpeq_epi32(_mm256_min_epu32(low, bound), bound);
            let high = _mm256_cmpeq_epi32(_mm256_min_epu32(high, bound), bound);
            _mm256_movemask_epi8(_mm256_packs_epi32(low, high))
        };
        not_below.count_zeros() as usize / 2
    }

    #[inline(always)]
    fn compare(self, keys: &[u64; 8], key: u64) -> (u8, u8) {
        let (mut less, mut equal) = (0, 0);
        for half in [0, 4] {
            // SAFETY: `self` proves AVX2, and four keys, one vector, follow `half`.
            unsafe {
                let sign = _mm256_set1_epi64x(i64::MIN);
                let keys = _mm256_xor_si256(_mm256_loadu_si256(keys[half..].as_ptr().cast()), sign);
                let key = _mm256_xor_si256(_mm256_set1_epi64x(key as i64), sign);
                less |= _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(key, keys))) << half;
                equal |= _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(key, keys))) << half;
            }
        }
        (less as u8, equal as u8)
    }
}
