//! The constants for one sequence, for three or more, and for a matrix of pairs. Costs are in cycles.

/// For the progress bar: the share of a call that a comparator's ranking takes, with one sequence and with more.
pub const COMPARING_SHARE_OF_ONE: f64 = 0.9;
pub const COMPARING_SHARE_OF_MORE: f64 = 0.6;

/// For any number of sequences but two.
#[derive(Clone, Copy, Debug)]
pub struct Several {
    /// Up to this many tails of patience sorting, and levels of tuples, are taken to stay in the cache.
    pub cached_tails: usize,
    pub cached_levels: usize,
    /// Until a search knows better, the progress bar takes each element to cost at least this much.
    pub first_guess: u64,
    /// The most tuples in a front, in the search for a chain to beat.
    pub narrow_width: usize,
    /// A chain is near the bound if it falls short by at most the bound divided by this.
    pub near_divisor: usize,
}

impl Several {
    pub const MEASURED: Self = Self {
        // Half of a 32 KiB first-level cache.
        cached_tails: 2048,
        cached_levels: 1024,
        first_guess: 100,
        // With the tuple that is being added, a front then fills one narrow block.
        narrow_width: 7,
        // Further from the bound, aiming high drops so few tuples that each miss costs about as much as the answer.
        near_divisor: 5,
    };
    pub const CRAMPED: Self =
        Self { cached_tails: 20, cached_levels: 2, narrow_width: 1, near_divisor: 2, ..Self::MEASURED };
}

/// These change no result, as a matrix holds only lengths.
#[derive(Clone, Copy, Debug)]
pub struct Matrix {
    /// A bundle may have this many columns for each sequence in it. Longer sequences are better off as single pairs.
    pub columns_per_member: usize,
    /// The highest symbol kept in a 16-bit lane.
    pub narrow_symbols: usize,
    /// A job passes one sequence over bundles of about this many columns together.
    pub job_columns: usize,
    /// A job ranks sequences of about this many elements together.
    pub job_elements: usize,
    /// What ranking costs for each element.
    pub rank_cost: u64,
    /// What a single pair costs however short it is, and at the most for each element.
    pub pair_cost: u64,
    pub element_cost: u64,
    /// How many cells of the dynamic program take one cycle.
    pub cells_per_cycle: u64,
    /// A pair is given all the threads only if it costs this much, and this many times the share of one thread.
    pub large_cost: u64,
    pub large_excess: f64,
}

impl Matrix {
    pub const MEASURED: Self = Self {
        columns_per_member: 48,
        narrow_symbols: usize::MAX,
        // Enough to hide the cost of claiming a job, and to keep two threads off one cache line of the lengths.
        job_columns: 4096,
        job_elements: 1 << 15,
        rank_cost: 12,
        pair_cost: 500,
        element_cost: 100,
        cells_per_cycle: 16,
        // About a millisecond.
        large_cost: 4_000_000,
        // Threads gain less within a pair than between pairs, so a small excess is best left alone.
        large_excess: 1.25,
    };
    pub const CRAMPED: Self = Self {
        columns_per_member: 6,
        narrow_symbols: 20,
        job_columns: 16,
        job_elements: 40,
        large_cost: 1000,
        ..Self::MEASURED
    };
}
