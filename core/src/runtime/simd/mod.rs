//! The small vector interface that the engines are written over, and the choice of instruction set.
//!
//! A value of a type that implements `Simd` proves that the CPU has its instructions, so the methods are safe.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
pub mod shuffle;

use sealed::Sealed;
use std::ffi::CStr;
use std::sync::atomic::{AtomicUsize, Ordering};

mod sealed {
    /// Unsafe code trusts the sizes of `Word` and of `Simd::Vector`, so only this module can name what they require.
    pub trait Sealed {}
}

/// The most lanes that any vector has.
pub const MAX_LANES: usize = 32;
/// How many values `Simd::count_below` takes.
pub const WINDOW: usize = 16;

/// A lane: `u16` where the lengths fit, `u32` otherwise.
pub trait Word: Sealed + Copy + Ord + Send + Sync + Into<u32> + 'static {
    const NARROW: bool = size_of::<Self>() == 2;
    const ZERO: Self;
    fn truncate(value: u32) -> Self;
}

macro_rules! word {
    ($($word:ty),*) => {$(
        impl Sealed for $word {}
        impl Word for $word {
            const ZERO: Self = 0;
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}
word!(u16, u32);

/// In the lane-wise operations, `left` and `right` must have their top bit clear: AVX2 compares with sign.
pub trait Simd: Sealed + Copy {
    type Vector<W: Word>: Copy;

    #[inline(always)]
    fn lanes<W: Word>(self) -> usize {
        size_of::<Self::Vector<W>>() / size_of::<W>()
    }

    /// Runs `work` compiled for this instruction set. It must be `#[inline(always)]`, as must all that it calls with
    /// vectors.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    /// Which set this is. A `match` on it costs nothing.
    fn isa(self) -> Isa;

    fn splat<W: Word>(self, value: W) -> Self::Vector<W>;

    /// Loads the first `lanes` words.
    #[inline(always)]
    fn load<W: Word>(self, words: &[W]) -> Self::Vector<W> {
        let words = &words[..self.lanes::<W>()];
        // SAFETY: a vector is `lanes` plain words, and the slice holds that many.
        unsafe { words.as_ptr().cast::<Self::Vector<W>>().read_unaligned() }
    }

    /// Stores over the first `lanes` words.
    #[inline(always)]
    fn store<W: Word>(self, words: &mut [W], vector: Self::Vector<W>) {
        let words = &mut words[..self.lanes::<W>()];
        // SAFETY: a vector is `lanes` plain words, and the slice holds that many.
        unsafe { words.as_mut_ptr().cast::<Self::Vector<W>>().write_unaligned(vector) }
    }

    fn max<W: Word>(self, left: Self::Vector<W>, right: Self::Vector<W>) -> Self::Vector<W>;

    /// `if left < right { max(old, new) } else { old }`
    fn max_where_less<W: Word>(self, operands: [Self::Vector<W>; 4]) -> Self::Vector<W>;

    /// As `max_where_less`, for a result that is stored over `old` and may be loaded again at once.
    #[inline(always)]
    fn raise_where_less<W: Word>(self, operands: [Self::Vector<W>; 4]) -> Self::Vector<W> {
        self.max_where_less::<W>(operands)
    }

    /// `if left == right { new + 1 } else { old }`
    fn succ_where_equal<W: Word>(self, operands: [Self::Vector<W>; 4]) -> Self::Vector<W>;

    /// How many of `values` are less than `bound`.
    fn count_below(self, values: &[u32; WINDOW], bound: u32) -> usize;

    /// A bit for each of `values` that is less than `bound`. None of them, nor the bound, may exceed 2^31.
    #[inline(always)]
    fn which_below(self, values: &[u32; WINDOW], bound: u32) -> u16 {
        let bit = |(lane, &value): (usize, &u32)| (value.wrapping_sub(bound) as i32 >> 31) as u32 & 1 << lane;
        values.iter().enumerate().map(bit).sum::<u32>() as u16
    }

    /// Bit masks of the keys that are less than `key`, and of those equal to it.
    #[inline(always)]
    fn compare(self, keys: &[u64; 8], key: u64) -> (u8, u8) {
        keys.iter()
            .rev()
            .fold((0, 0), |(less, equal), &k| (less << 1 | u8::from(k < key), equal << 1 | u8::from(k == key)))
    }

    /// The first index from `start` on whose value is not less than `bound`. The values from `start` on that are less
    /// must come first, and the last `WINDOW` values must not be less.
    #[inline(always)]
    fn skip_below(self, values: &[u32], start: usize, bound: u32) -> usize {
        let window = values[start..].first_chunk().expect("the values are padded");
        match self.count_below(window, bound) {
            WINDOW => {
                // Long strides find the window that holds the answer.
                let (mut low, mut stride) = (start + WINDOW, 4 * WINDOW);
                while low + stride < values.len() && values[low + stride - 1] < bound {
                    (low, stride) = (low + stride, 4 * stride);
                }
                while stride > WINDOW {
                    stride /= 2;
                    low += if values[(low + stride).min(values.len()) - 1] < bound { stride } else { 0 };
                }
                low + self.count_below(values[low..].first_chunk().expect("the values are padded"), bound)
            }
            count => start + count,
        }
    }
}

/// Asks for the cache line at this index, which need not be in the slice.
#[inline(always)]
pub fn prefetch<T>(values: &[T], index: usize) {
    let address = values.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has this instruction, and it faults at no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    Portable(portable::Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(neon::Neon),
}

/// This architecture's instruction sets, from the narrowest, each with the test for it.
type Rung = (&'static CStr, fn() -> Option<Isa>);
const LADDER: &[Rung] = &[
    (c"scalar", || Some(Isa::Portable(portable::Portable))),
    #[cfg(target_arch = "x86_64")]
    (c"avx2", || avx2::Avx2::detect().map(Isa::Avx2)),
    #[cfg(target_arch = "x86_64")]
    (c"avx512", || avx512::Avx512::detect().map(Isa::Avx512)),
    #[cfg(target_arch = "aarch64")]
    (c"neon", || neon::Neon::detect().map(Isa::Neon)),
];

impl Isa {
    /// The widest set that the CPU has and `LCIS_SIMD` allows, with its name.
    pub fn chosen() -> (Isa, &'static CStr) {
        static RUNG: AtomicUsize = AtomicUsize::new(usize::MAX);
        let mut rung = RUNG.load(Ordering::Relaxed);
        if rung == usize::MAX {
            let named = |name: &[u8]| LADDER.iter().position(|rung| rung.0.to_bytes() == name);
            let cap = crate::runtime::sys::with_env(c"LCIS_SIMD", named).unwrap_or(LADDER.len() - 1);
            rung = LADDER[..=cap].iter().rposition(|rung| rung.1().is_some()).unwrap_or(0);
            RUNG.store(rung, Ordering::Relaxed);
        }
        let (name, detect) = LADDER[rung];
        (detect().unwrap_or(Isa::Portable(portable::Portable)), name)
    }

    #[cfg(any(test, fuzzing))]
    pub fn all() -> impl Iterator<Item = Isa> {
        LADDER.iter().filter_map(|rung| rung.1())
    }
}

/// `dispatch!(isa, simd => expression)` evaluates the expression with `simd` bound to the `Simd` of `isa`.
macro_rules! dispatch {
    ($isa:expr, $simd:ident => $work:expr) => {{
        use $crate::runtime::simd::{Isa, Simd};
        match $isa {
            Isa::Portable($simd) => $simd.run(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2($simd) => $simd.run(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512($simd) => $simd.run(
                #[inline(always)]
                || $work,
            ),
            #[cfg(target_arch = "aarch64")]
            Isa::Neon($simd) => $simd.run(
                #[inline(always)]
                || $work,
            ),
        }
    }};
}
pub(crate) use dispatch;
