//! Tunings that each lack one optional mechanism, so that the benchmark can show what it gains.
//!
//! This is compiled only with the feature `ablation`. `docs/internals.md` has the table of gains.

use super::{MEASURED, Tuning};
use crate::runtime::sys::with_env;

/// The measured tuning, without the mechanism that the variable `LCIS_WITHOUT` names.
pub fn chosen() -> Tuning {
    with_env(c"LCIS_WITHOUT", |name| Some(without(name))).unwrap_or(MEASURED)
}

fn without(name: &[u8]) -> Tuning {
    /// More cycles than any budget has, but few enough to multiply.
    const DEAR: u64 = 1 << 24;
    let mut tuning = MEASURED;
    match name {
        b"" => {}
        b"tiny" => tuning.quadratic.tiny_rows = 0,
        b"short" => tuning.auto.short_size = 0,
        b"twins" => tuning.auto.checks_twins = false,
        b"ceiling" => tuning.auto.checks_ceiling = false,
        b"three" => tuning.auto.most_letters = 0,
        b"four" => tuning.auto.four_allowance = 0,
        b"grid-trial" => tuning.auto.grid_trial_cost = 0,
        b"grid" => tuning.auto.grid_cost = DEAR,
        b"probe" => tuning.probe.places_per_element = 0,
        b"probe-frequent" => tuning.probe.offer_cost = DEAR,
        b"probe-directories" => tuning.probe.most_directories = 0,
        b"probe-samples" => tuning.probe.cached_levels = usize::MAX,
        b"head" => tuning.auto.hands_over = false,
        b"sweep-trial" => tuning.auto.live_pair_cost = u64::MAX,
        b"bounds" => tuning.auto.has_bounds = false,
        b"beam" => tuning.beam.most_width = 0,
        b"beam-width" => tuning.beam.most_width = 1,
        b"ridge" => tuning.auto.searches_by_level = false,
        b"joint" => tuning.joint.least_repeats = usize::MAX,
        b"high-aim" => tuning.auto.high_aim_divisor = 1,
        b"dense" => tuning.sweep.dense.scan_cost = DEAR,
        b"rates" => tuning.sweep.least_rate = 1.0,
        b"abreast" => tuning.sweep.goes_abreast = false,
        b"sweep-narrow" => tuning.sweep.narrow_limit = 0,
        b"quadratic-narrow" => tuning.quadratic.narrow_limit = 0,
        b"tails-abreast" => tuning.several.cached_tails = usize::MAX >> 8,
        b"guesses" => tuning.several.cached_levels = usize::MAX >> 8,
        b"aiming" => tuning.several.near_divisor = usize::MAX,
        b"bundles" => tuning.matrix.columns_per_member = 0,
        _ => panic!("LCIS_WITHOUT names no mechanism"),
    }
    tuning
}
