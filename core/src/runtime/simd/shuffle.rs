//! What the instruction sets that can move lanes about cheaply offer beyond `Simd`. All lanes are `u32`s.

use super::avx2::Avx2;
use super::avx512::Avx512;
use super::{Simd, WINDOW};
use std::arch::x86_64::*;

/// A set of lanes, with a bit for each.
pub type Lanes = u16;

pub trait Shuffle: Simd {
    /// How many values `bisect` looks through.
    const SPAN: usize;

    /// As many of `words` as fit, and then zeros.
    fn load_some(self, words: &[u32]) -> Self::Vector<u32>;

    fn add(self, left: Self::Vector<u32>, right: Self::Vector<u32>) -> Self::Vector<u32>;

    /// Which lanes are greater in `left`. No lane may have its top bit set.
    fn greater(self, left: Self::Vector<u32>, right: Self::Vector<u32>) -> Lanes;

    /// The last lane of `before`, and then all but the last of `vector`.
    fn shift_in(self, before: Self::Vector<u32>, vector: Self::Vector<u32>) -> Self::Vector<u32>;

    /// The `chosen` lanes, moved to the front.
    fn compress(self, vector: Self::Vector<u32>, chosen: Lanes) -> Self::Vector<u32>;

    /// How many of the first `SPAN` values, which rise, are below each key. No key may have its top bit set. The
    /// bisection runs in registers.
    fn bisect(self, values: &[u32; 2 * WINDOW], keys: Self::Vector<u32>) -> Self::Vector<u32>;
}

#[inline(always)]
fn first_lanes(count: usize) -> Lanes {
    ((1u32 << count.min(16)) - 1) as Lanes
}

impl Shuffle for Avx512 {
    const SPAN: usize = 31;

    #[inline(always)]
    fn load_some(self, words: &[u32]) -> __m512i {
        // SAFETY: `self` proves AVX-512, and the lanes past the slice are not read.
        unsafe { _mm512_maskz_loadu_epi32(first_lanes(words.len()), words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn add(self, left: __m512i, right: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_add_epi32(left, right) }
    }

    #[inline(always)]
    fn greater(self, left: __m512i, right: __m512i) -> Lanes {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpgt_epu32_mask(left, right) }
    }

    #[inline(always)]
    fn shift_in(self, before: __m512i, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_alignr_epi32::<15>(vector, before) }
    }

    #[inline(always)]
    fn compress(self, vector: __m512i, chosen: Lanes) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_mask_compress_epi32(vector, chosen, vector) }
    }

    #[inline(always)]
    fn bisect(self, values: &[u32; 2 * WINDOW], keys: __m512i) -> __m512i {
        let (low, high) = (self.load(values), self.load(&values[16..]));
        let mut count = self.splat(0u32);
        for step in [16u32, 8, 4, 2, 1] {
            // SAFETY: `self` proves AVX-512.
            unsafe {
                let probed = _mm512_permutex2var_epi32(low, self.add(count, self.splat(step - 1)), high);
                count = _mm512_mask_add_epi32(count, _mm512_cmplt_epu32_mask(probed, keys), count, self.splat(step));
            }
        }
        count
    }
}

/// For each set of eight lanes, their numbers in turn, a byte each.
static CHOSEN_FIRST: [u64; 256] = {
    let mut table = [0; 256];
    let mut lanes: usize = 1;
    while lanes < 256 {
        // The lowest lane, and then the others.
        table[lanes] = lanes.trailing_zeros() as u64 | table[lanes & (lanes - 1)] << 8;
        lanes += 1;
    }
    table
};

impl Avx2 {
    /// All bits set in the first `count` of eight lanes.
    #[inline(always)]
    fn mask(self, count: usize) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_cmpgt_epi32(self.splat(count.min(8) as u32), self.load(&[0u32, 1, 2, 3, 4, 5, 6, 7])) }
    }
}

impl Shuffle for Avx2 {
    const SPAN: usize = 21;

    #[inline(always)]
    fn load_some(self, words: &[u32]) -> __m256i {
        // SAFETY: `self` proves AVX2, and the lanes past the slice are not read.
        unsafe { _mm256_maskload_epi32(words.as_ptr().cast(), self.mask(words.len())) }
    }

    #[inline(always)]
    fn add(self, left: __m256i, right: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi32(left, right) }
    }

    #[inline(always)]
    fn greater(self, left: __m256i, right: __m256i) -> Lanes {
        // SAFETY: `self` proves AVX2.
        let lanes = unsafe { _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(left, right))) };
        lanes as Lanes
    }

    #[inline(always)]
    fn shift_in(self, before: __m256i, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            // A byte shift stays within each half, so each half is first paired with the one before it.
            let halves_before = _mm256_permute2x128_si256::<0x21>(before, vector);
            _mm256_alignr_epi8::<12>(vector, halves_before)
        }
    }

    #[inline(always)]
    fn compress(self, vector: __m256i, chosen: Lanes) -> __m256i {
        let order = CHOSEN_FIRST[usize::from(chosen as u8)];
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_permutevar8x32_epi32(vector, _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(order as i64))) }
    }

    #[inline(always)]
    fn bisect(self, values: &[u32; 2 * WINDOW], keys: __m256i) -> __m256i {
        let mut total = self.splat(0u32);
        // A register holds seven values to bisect.
        for start in [0, 7, 14] {
            // SAFETY: `self` proves AVX2.
            unsafe {
                // The comparison is signed, and no key is above this.
                let values = _mm256_min_epu32(self.load(&values[start..]), self.splat(i32::MAX as u32));
                let mut count = self.splat(0u32);
                for step in [4u32, 2, 1] {
                    let probed = _mm256_permutevar8x32_epi32(values, self.add(count, self.splat(step - 1)));
                    count = self.add(count, _mm256_and_si256(_mm256_cmpgt_epi32(keys, probed), self.splat(step)));
                }
                total = self.add(total, count);
            }
        }
        total
    }
}
