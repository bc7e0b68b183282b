//! The constants for a call on a pair.

use crate::bounds::{beam, joint};
use crate::engine::{letters, probe, quadratic, sweep};
use crate::strategy::ladder::Room;

/// What `auto`, `bounding`, `trace` and `pair` decide by.
#[derive(Clone, Copy, Debug)]
pub struct Auto {
    /// Steps that no constant can switch off, for the benchmark: solving equal sides as one sequence, the ceiling, going on
    /// from the probe's queues, and the search by level.
    pub checks_twins: bool,
    pub checks_ceiling: bool,
    pub hands_over: bool,
    pub searches_by_level: bool,

    /// What the methods other than the dynamic program cost for each element, at the least.
    pub element_cost: u64,
    /// About what the sweep costs for each matching pair, and what two of its rounds cost for each live pair.
    pub pair_cost: u64,
    pub live_pair_cost: u64,
    /// Bounds are not worth finding below this many matching pairs for each element.
    pub sparse_pairs: u64,
    /// The most symbols that `letters::three` is given.
    pub most_letters: usize,
    /// `letters::grid` is given up to so many symbols, if they count as no more than so many letters: see
    /// `Problem::effective_symbols`.
    pub grid_symbols: usize,
    pub grid_letters: u64,
    /// What `letters::four` may spend on each element, and what it costs for each node of a tree that it visits.
    pub four_allowance: u64,
    pub four_visit_cost: u64,
    /// What the grid's trial may spend on each element.
    pub grid_trial_cost: u64,
    /// The sweep gives way to it above this cost for each element, times the square of the number of letters.
    pub grid_cost: u64,
    /// Its whole budget is the dynamic program's cost divided by this.
    pub grid_divisor: u64,

    /// Whether to look for bounds.
    pub has_bounds: bool,
    /// Under a limit, a strict order finds them only if so many bytes are left for each element. If they turn out to be
    /// loose, it keeps them only if that many are still left.
    pub bounds_bytes: usize,
    /// A high aim is short of the bound by the bound divided by this.
    pub high_aim_divisor: usize,
    /// On up to so many letters, a chain can be almost as long as a run.
    pub few_letters: u64,
    /// A chain is near its bound if it falls short by no more than the bound divided by this.
    pub near_divisor: usize,

    /// A checkpoint is passed over until the levels since the last one used have cost the search this much.
    pub checkpoint_cost: u64,

    /// Up to this many values, the dynamic program may run without grouping them by symbol, if it costs no more than
    /// `short_cost` for each.
    pub short_size: usize,
    pub short_cost: u64,
    /// Until an engine knows better, the progress bar takes a call to cost at least this much for each value.
    pub first_guess: u64,
}

pub const AUTO: Auto = Auto {
    checks_twins: true,
    checks_ceiling: true,
    hands_over: true,
    searches_by_level: true,
    element_cost: 150,
    pair_cost: 16,
    live_pair_cost: 1024,
    sparse_pairs: 8,
    most_letters: letters::three::MOST_SYMBOLS,
    grid_symbols: 1024,
    grid_letters: 32,
    four_allowance: 2000,
    four_visit_cost: 12,
    grid_trial_cost: 36,
    grid_cost: 15,
    grid_divisor: 2,
    has_bounds: true,
    // The runs and the caps take 4 each, and the borders between bands up to 12.
    bounds_bytes: 14,
    high_aim_divisor: 13,
    few_letters: 32,
    near_divisor: 32,
    // Some sixteen times what a checkpoint costs however small its box is.
    checkpoint_cost: 1_000_000,
    // Beyond this, ranking is small beside what it can save.
    short_size: 2048,
    short_cost: 50,
    first_guess: 200,
};

// With the problem and its bounds, these rooms keep a call within 64 bytes a value and 8 MiB, but for the grid.
/// A live pair takes 12 bytes, and up to twice that while its slice grows. They may fill half of what a limit leaves.
pub const LIVE_ROOM: Room = Room { per_four_values: 3, spare: 100_000, bytes_each: 48.0 };
/// A pair of the trail takes 16 bytes, and as much again in a round's part of it. They may fill a third.
pub const TRAIL_ROOM: Room = Room { per_four_values: 2, spare: 100_000, bytes_each: 96.0 };
/// The probe's room is counted in bytes. It may fill the limit but for a margin and, if it has one, its trail.
pub const PROBE_ROOM: Room = Room { per_four_values: 4 * 16, spare: 1 << 20, bytes_each: 1.125 };
pub const TRACED_PROBE_ROOM: Room = Room { bytes_each: 1.65, ..PROBE_ROOM };
/// The probe's trail has no rounds, and has a pair or more for most elements.
pub const PROBE_TRAIL_ROOM: Room = Room { per_four_values: 5, spare: 100_000, bytes_each: 48.0 };
/// A cell of the joint bound takes 32 bytes. They may fill a quarter.
pub const JOINT_ROOM: Room = Room { per_four_values: 1, spare: 0, bytes_each: 128.0 };
/// The grid's room is counted in bytes. The call may take up to three times that, which beats quadratic time.
pub const GRID_ROOM: Room = Room { per_four_values: 4 * 96, spare: 4 << 20, bytes_each: 2.0 };

pub const GRID: letters::grid::Costs = letters::grid::Costs { tile_cost: 500, dive_divisor: 128, least_dive: 16 };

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
    places_per_element: 4,
    most_directories: usize::MAX,
    // A first-level cache holds their corners.
    cached_levels: 1024,
};

pub const JOINT: joint::Costs = joint::Costs { sample_divisor: 32, least_repeats: 64, least_gain: 10 };

pub const BEAM: beam::Costs = beam::Costs {
    element_cost: 24,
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
    least_rate: 1.0 / 32.0,
    narrow_limit: u16::MAX as usize,
    goes_abreast: true,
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
    // At 24 bytes a level, the stages under way then take 12 bytes a value.
    values_per_thread_level: 2,
    belief_divisor: 32,
    rest_divisor: 4,
};
