//! The cost model's constants. Costs are in cycles of a Zen 4 core with AVX-512.
//! `docs/internals.md` says how to derive them again.
//!
//! They are the same on every CPU, since the choice of method decides which of several longest chains comes back.
//! They are a value so that tests can shrink them, and reach every method with inputs that an oracle can check.
//!
//! Each engine says what its constants mean, in its `Costs`. Their values are here, and in `pair` and `many`. A figure
//! that is only passed to `Cx::tick` decides nothing, and stands beside its loop.

#[cfg(feature = "ablation")]
pub mod ablation;
pub mod many;
pub mod pair;

use super::ladder::Room;
use crate::bounds::{beam, joint};
use crate::engine::letters::grid;
use crate::engine::{probe, quadratic, sweep};
use crate::runtime::context::Pacing;
use pair::Auto;
use std::time::Duration;

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub pacing: Pacing,
    pub several: many::Several,
    pub matrix: many::Matrix,

    pub auto: Auto,
    pub grid: grid::Costs,
    pub quadratic: quadratic::Costs,
    pub probe: probe::Costs,
    pub joint: joint::Costs,
    pub beam: beam::Costs,
    pub sweep: sweep::Costs,
    /// The pairs of the sweep's list and of a trail, the cells of the joint bound, and the bytes of the probe's queues and
    /// of the grid of cuts.
    pub live_room: Room,
    pub trail_room: Room,
    pub probe_trail_room: Room,
    pub joint_room: Room,
    pub probe_room: Room,
    pub traced_probe_room: Room,
    pub grid_room: Room,

    /// `Duraj` divides the paper's threshold for a frequent symbol by this. At 0 no symbol is frequent.
    pub frequent_divisor: usize,
}

/// What calls run with.
#[cfg_attr(feature = "ablation", allow(dead_code))]
pub const TUNING: Tuning = if cfg!(any(fuzzing, feature = "test-build")) { CRAMPED } else { MEASURED };

pub const MEASURED: Tuning = Tuning {
    pacing: Pacing {
        // About 30 µs: the clock then costs a thousandth of the time.
        poll_cost: 100_000,
        report_interval: Duration::from_millis(12),
        // Starting and joining a thread costs about a fifth of this.
        thread_cost: 1_000_000,
        // Handing a step over takes about a microsecond, and moving its data between the caches some more.
        handover_cost: 60_000,
    },
    several: many::Several::MEASURED,
    matrix: many::Matrix::MEASURED,
    auto: pair::AUTO,
    grid: pair::GRID,
    quadratic: pair::QUADRATIC,
    probe: pair::PROBE,
    joint: pair::JOINT,
    beam: pair::BEAM,
    sweep: pair::SWEEP,
    live_room: pair::LIVE_ROOM,
    trail_room: pair::TRAIL_ROOM,
    probe_trail_room: pair::PROBE_TRAIL_ROOM,
    joint_room: pair::JOINT_ROOM,
    probe_room: pair::PROBE_ROOM,
    traced_probe_room: pair::TRACED_PROBE_ROOM,
    grid_room: pair::GRID_ROOM,
    // Undivided, the threshold is over half of b, which a symbol hardly reaches once adjacent repeats are dropped.
    // This makes it about a thirteenth, so that bases and digits are frequent.
    frequent_divisor: 8,
};

/// Makes a hundred values behave like a million: threads, reports, slices, bands, regions and engines that stop.
pub const CRAMPED: Tuning = Tuning {
    pacing: Pacing { poll_cost: 2000, report_interval: Duration::ZERO, thread_cost: 5000, handover_cost: 1000 },
    several: many::Several::CRAMPED,
    matrix: many::Matrix::CRAMPED,
    auto: Auto { sparse_pairs: 2, four_allowance: 200, grid_cost: 1, checkpoint_cost: 1000, ..pair::AUTO },
    grid: grid::Costs { tile_cost: 10, least_dive: 2, ..pair::GRID },
    quadratic: quadratic::Costs {
        cells_cost: 500,
        narrow_limit: 12,
        strip_columns: 64,
        block_rows: 48,
        tiny_rows: 8,
        ..pair::QUADRATIC
    },
    probe: probe::Costs { slack: 100, block_pairs: 4, ..pair::PROBE },
    joint: joint::Costs { sample_divisor: 2, least_repeats: 4, ..pair::JOINT },
    sweep: sweep::Costs {
        stage_cost: 500,
        sharing_cost: 0,
        dense_columns: 4,
        narrow_limit: 12,
        round_stages: 4,
        slice_cost: 200,
        ..pair::SWEEP
    },
    live_room: Room { spare: 16, ..pair::LIVE_ROOM },
    trail_room: Room { spare: 16, ..pair::TRAIL_ROOM },
    probe_trail_room: Room { spare: 16, ..pair::TRAIL_ROOM },
    ..MEASURED
};
