//! The constants for a call on a pair.

use crate::bounds::beam;
use crate::engine::{letters, probe, quadratic, sweep};
use crate::runtime::context::Cx;

/// What `auto`, `survey` and `pair` decide by.
#[derive(Clone, Copy, Debug)]
pub struct Auto {
    /// What the methods other than the dynamic program cost for each element, at the least.
    pub element_cost: u64,
    /// About what the sweep costs for each matching pair, and what two of its rounds cost for each live pair.
    pub pair_cost: u64,
    pub live_pair_cost: u64,
    /// Bounds are not worth finding below this many matching pairs for each element.
    pub sparse_pairs: u64,
    /// The most symbols that `letters::three` is given.
    pub most_letters: usize,
    /// What `letters::four` may spend on each element, and what it costs for each node of a tree that it visits.
    pub four_allowance: u64,
    pub four_visit_cost: u64,
    /// The most symbols that `letters::grid` is given.
    pub grid_letters: usize,
    /// The sweep gives way to it above this cost for each element, times the square of the number of symbols.
    pub grid_patience: u64,
    /// It may spend the dynamic program's cost divided by this.
    pub grid_divisor: u64,

    /// A probe that meets the limit tries again with its room for a trail divided by this.
    pub thin_trail_divisor: usize,

    /// The search for a chain to beat gets the likely cost divided by this, and at most `search_cost` for each element.
    pub search_divisor: u64,
    pub search_cost: u64,
    /// A first, narrow search gets that divided by this.
    pub scout_divisor: u64,
    /// A chain is near its bound if it falls short by no more than the bound divided by this.
    pub near_divisor: usize,
    /// A beam has lost its way if its chain is shorter than the bound divided by this.
    pub lost_divisor: usize,
    /// In a strict order, the search by level pays from this likely cost for each element.
    pub ridge_cost: u64,

    /// Up to this many values, the dynamic program may run without grouping them by symbol, if it costs no more than
    /// `short_cost` for each.
    pub short_size: usize,
    pub short_cost: u64,
    /// Until an engine knows better, the progress bar takes a call to cost at least this much for each value.
    pub first_guess: u64,
}

/// How many pairs a step may keep.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// A count that is linear in the size of the input.
    pub per_four_values: usize,
    pub spare: usize,
    /// Under a memory limit, also no more than one for this many of the bytes that are left.
    pub bytes_each: usize,
}

impl Room {
    pub fn given(self, cx: &Cx) -> usize {
        let linear = (cx.input_size / 4).saturating_mul(self.per_four_values).saturating_add(self.spare);
        if cx.arena.is_limited() { linear.min(cx.arena.available() / self.bytes_each) } else { linear }
    }
}

pub const AUTO: Auto = Auto {
    element_cost: 150,
    pair_cost: 16,
    live_pair_cost: 1024,
    sparse_pairs: 8,
    most_letters: letters::three::MOST_SYMBOLS,
    four_allowance: 2000,
    four_visit_cost: 12,
    grid_letters: 32,
    grid_patience: 15,
    grid_divisor: 2,
    thin_trail_divisor: 32,
    search_divisor: 16,
    search_cost: 24,
    scout_divisor: 5,
    near_divisor: 32,
    lost_divisor: 3,
    ridge_cost: 500,
    // Beyond this, ranking is small beside what it can save.
    short_size: 2048,
    short_cost: 50,
    first_guess: 200,
};

// With the problem and its bounds, these rooms keep a call within 64 bytes a value and 8 MiB, but for the grid.
/// A live pair takes 12 bytes, and up to twice that while its slice grows. They may fill half of what a limit leaves.
pub const LIVE_ROOM: Room = Room { per_four_values: 3, spare: 100_000, bytes_each: 48 };
/// A pair of the trail takes 16 bytes, and as much again in a round's part of it. They may fill a third.
pub const TRAIL_ROOM: Room = Room { per_four_values: 2, spare: 100_000, bytes_each: 96 };
/// The probe takes only what it uses, so the limit itself stops it.
pub const PROBE_ROOM: Room = Room { per_four_values: 5, spare: 100_000, bytes_each: 1 };
/// The grid's room is counted in bytes. The call may take up to three times that, which beats quadratic time.
pub const GRID_ROOM: Room = Room { per_four_values: 4 * 96, spare: 4 << 20, bytes_each: 1 };

pub const GRID: letters::grid::Costs =
    letters::grid::Costs { tile_cost: 500, dive_divisor: 128, least_dive: 32, dive_period: 2 };

pub const QUADRATIC: quadratic::Costs = quadratic::Costs {
    cells_cost: 5,
    narrow_limit: u16::MAX as usize,
    // A strip's two arrays take half of a 32 KiB first-level cache.
    strip_columns: 4096,
    // Filling the wavefront takes up to 128 rows a block.
    block_rows: 8192,
    tiny_rows: 256,
    // The regions have at most half the cells, their regions a quarter, and so on. Many cost next to nothing, and
    // this keeps the progress bar within 0.3 at both extremes.
    unfolding_share: 0.4,
};

pub const PROBE: probe::Costs = probe::Costs {
    step_cost: 8,
    offer_cost: 40,
    element_allowance: 50,
    root_divisor: 4,
    slack: 30_000,
    // Moving a block's pairs then costs about what searching them does.
    block_pairs: 128,
};

pub const BEAM: beam::Costs = beam::Costs {
    successor_cost: 120,
    // A wider beam gains almost nothing.
    most_width: 128,
    sight: 4,
};

pub const SWEEP: sweep::Costs = sweep::Costs {
    stage_cost: 20_000,
    sharing_cost: 60_000,
    stream_cost: 5,
    element_cost: 60,
    sparse: sweep::BatchCosts { old_cost: 0, scan_cost: 6, significant_cost: 18, block_cost: 6 },
    dense: sweep::BatchCosts { old_cost: 10, scan_cost: 3, significant_cost: 7, block_cost: 6 },
    dense_columns: 32,
    frequent_element_cost: 6,
    frequent_row_cost: 80,
    offer_cost: 15,
    expected_offer_cost: 4,
    // A larger batch would save little, and leave the cache.
    passes_per_batch: 24,
    rate_range: 32,
    narrow_limit: u16::MAX as usize,
    // Pruning and cutting the list then cost a few percent of a round.
    round_stages: 32,
    least_rounds: 12,
    slice_cost: 20_000,
    // A round that overflows has its work in the first few slices. That of a narrowed band is spread evenly.
    most_slices: 128,
    band_slices: 32,
    band_cut: 3,
    band_step: 4,
    // At a million values a side, a stage then takes at most a tenth of a second.
    load_cost: 400,
    // They take 8, and 8 more for each level of the longest run. The sweep needs some too.
    bounds_bytes: 12,
    belief_divisor: 32,
    rest_divisor: 4,
    // Some sixteen times what a checkpoint costs however small its box is.
    checkpoint_cost: 1_000_000,
    // On random values a box is about three times its share.
    box_slack: 8,
    trace_share: 0.15,
};
