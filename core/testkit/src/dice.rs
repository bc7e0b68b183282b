//! Random choices that can be replayed.

/// Takes its choices from the fuzzer's bytes while they last, and then from a generator that they seeded.
pub struct Dice<'a> {
    bytes: &'a [u8],
    state: u64,
}

impl<'a> Dice<'a> {
    pub fn from_bytes(bytes: &'a [u8]) -> Self {
        Self { bytes, state: 0 }
    }

    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let Some((taken, rest)) = self.bytes.split_at_checked(if bound > 256 { 2 } else { 1 }) else {
            return (self.state >> 33) as usize % bound;
        };
        let value = taken.iter().fold(0, |value, &byte| value << 8 | usize::from(byte));
        (self.bytes, self.state) = (rest, self.state ^ value as u64);
        value % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }
}

/// Plays `case` with each of these seeds, and names the seed that fails.
pub fn each_seed(seeds: std::ops::Range<u64>, case: impl Fn(&mut Dice)) {
    for seed in seeds {
        let mut dice = Dice { bytes: &[], state: seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) };
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| case(&mut dice)));
        assert!(outcome.is_ok(), "failed with seed {seed}");
    }
}
