//! The cost model's constants. Costs are in cycles of a Zen 4 core with AVX-512.
//!
//! They are the same on every CPU, since the choice of method decides which of several longest chains comes back.
//! They are a value so that tests can shrink them, and reach every method with inputs that an oracle can check.

pub mod many;

use crate::runtime::context::Pacing;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub pacing: Pacing,
    pub several: many::Several,
    pub matrix: many::Matrix,
    /// The longest side that `tiny` takes without ranking.
    pub tiny_rows: usize,
    /// The greatest level kept in a 16-bit lane.
    pub narrow_limit: usize,

    /// What 64 cells of the dynamic program cost.
    pub cells_cost: u64,
    /// The most columns in a strip, and rows in a block, of the dynamic program.
    pub strip_columns: usize,
    pub block_rows: usize,

    /// What the other methods cost for each element, at the least. A cheaper dynamic program is run at once.
    pub element_cost: u64,
    /// What `probe` may spend beyond its running allowance.
    pub probe_slack: u64,
    /// Bounds are not worth finding below this many matching pairs for each element.
    pub sparse_pairs: u64,
    /// The most that the search for a lower bound may spend on each element.
    pub beam_cost: u64,

    /// What a stage of the sweep costs however little it does.
    pub stage_cost: u64,
    /// What the frequent step costs for each live pair, beyond streaming it.
    pub offer_cost: u64,
    /// The stages between two prunings of the live pairs.
    pub round_stages: usize,
    /// The least work in one slice of a stage.
    pub slice_cost: u64,
    /// How many live pairs, and how many marks of a trail, may be kept.
    pub live_room: Room,
    pub trail_room: Room,

    /// `Duraj` divides the paper's threshold for a frequent symbol by this. At 0 no symbol is frequent.
    pub frequent_divisor: usize,
}

/// A count that is linear in the size of the input.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub per_four_elements: usize,
    pub spare: usize,
}

impl Room {
    pub fn given(self, elements: usize) -> usize {
        (elements / 4).saturating_mul(self.per_four_elements).saturating_add(self.spare)
    }
}

/// What calls run with.
pub const TUNING: Tuning = if cfg!(any(fuzzing, feature = "test-build")) { CRAMPED } else { MEASURED };

pub const MEASURED: Tuning = Tuning {
    several: many::Several::MEASURED,
    matrix: many::Matrix::MEASURED,
    pacing: Pacing {
        // About 30 µs: the clock then costs a thousandth of the time.
        poll_cost: 100_000,
        report_interval: Duration::from_millis(12),
        // Starting and joining a thread costs about a fifth of this.
        thread_cost: 1_000_000,
        // Handing a step over takes about a microsecond, and moving its data between the caches some more.
        handover_cost: 60_000,
    },
    tiny_rows: 256,
    narrow_limit: u16::MAX as usize,
    cells_cost: 5,
    // A strip's two arrays take half of a 32 KiB first-level cache.
    strip_columns: 4096,
    // Filling the wavefront takes up to 128 rows a block.
    block_rows: 8192,
    element_cost: 150,
    probe_slack: 30_000,
    sparse_pairs: 8,
    beam_cost: 24,
    stage_cost: 20_000,
    offer_cost: 6,
    round_stages: 32,
    slice_cost: 50_000,
    // With the problem and its bounds, these keep a call within 64 bytes a value and 8 MiB.
    live_room: Room { per_four_elements: 4, spare: 100_000 },
    trail_room: Room { per_four_elements: 3, spare: 100_000 },
    // Undivided, the threshold is over half of b, which a symbol hardly reaches once adjacent repeats are dropped.
    // This makes it about a thirteenth, so that bases and digits are frequent.
    frequent_divisor: 8,
};

/// Makes a hundred values behave like a million: threads, reports, slices, regions and giving up.
pub const CRAMPED: Tuning = Tuning {
    several: many::Several::CRAMPED,
    matrix: many::Matrix::CRAMPED,
    pacing: Pacing { poll_cost: 2000, report_interval: Duration::ZERO, thread_cost: 5000, handover_cost: 1000 },
    tiny_rows: 8,
    narrow_limit: 12,
    cells_cost: 500,
    strip_columns: 64,
    block_rows: 48,
    probe_slack: 100,
    sparse_pairs: 2,
    stage_cost: 500,
    round_stages: 4,
    slice_cost: 200,
    live_room: Room { per_four_elements: 4, spare: 16 },
    trail_room: Room { per_four_elements: 3, spare: 16 },
    ..MEASURED
};
