//! AVX-512 (F, BW, DQ and VL), as on Skylake servers and Zen 4.

use super::{Isa, Simd, WINDOW, Word};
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
    fn isa(self) -> Isa {
        Isa::Avx512(self)
    }

    #[inline(always)]
    fn splat<W: Word>(self, value: W) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            if W::NARROW { _mm512_set1_epi16(value.into() as i16) } else { _mm512_set1_epi32(value.into() as i32) }
        }
    }

    #[inline(always)]
    fn max<W: Word>(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { if W::NARROW { _mm512_max_epu16(left, right) } else { _mm512_max_epu32(left, right) } }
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

    /// It uses no mask, since the compiler would make the store a masked one, and loads must wait for those.
    #[inline(always)]
    fn raise_where_less<W: Word>(self, [old, new, left, right]: [__m512i; 4]) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            if W::NARROW {
                _mm512_max_epu16(old, _mm512_and_si512(new, _mm512_srai_epi16::<15>(_mm512_sub_epi16(left, right))))
            } else {
                _mm512_max_epu32(old, _mm512_and_si512(new, _mm512_srai_epi32::<31>(_mm512_sub_epi32(left, right))))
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
    fn compare(self, keys: &[u64; 8], key: u64) -> (u8, u8) {
        // SAFETY: `self` proves AVX-512, and the array is one vector long.
        unsafe {
            let (keys, key) = (_mm512_loadu_si512(keys.as_ptr().cast()), _mm512_set1_epi64(key as i64));
            (_mm512_cmplt_epu64_mask(keys, key), _mm512_cmpeq_epu64_mask(keys, key))
        }
    }
}
