//! Random cost models.

use crate::strategy::tuning::{CRAMPED, MEASURED, Room, Tuning};
use lcis_testkit::dice::Dice;

/// A cost model that leans, in each of its choices, one way or the other.
pub fn random(dice: &mut Dice) -> Tuning {
    if dice.one_in(16) {
        return MEASURED;
    }
    let mut room = || Room { per_four_elements: dice.pick(&[0, 1, 3, 1000, 1000]), spare: dice.pick(&[4, 50]) };
    Tuning {
        live_room: room(),
        trail_room: room(),
        tiny_rows: dice.pick(&[0, 8, 40]),
        narrow_limit: dice.pick(&[0, 12, 0xFFFF]),
        cells_cost: dice.pick(&[5, 500, 1 << 30, 1 << 30]),
        strip_columns: dice.pick(&[5, 32, 64, 4096]),
        block_rows: dice.pick(&[3, 48, 8192]),
        element_cost: dice.pick(&[0, 0, 150]),
        probe_slack: dice.pick(&[0, 0, 0, 1 << 40]),
        sparse_pairs: dice.pick(&[0, 0, 1 << 20]),
        beam_cost: dice.pick(&[0, 40, 4000]),
        stage_cost: dice.pick(&[1, 500, 20_000]),
        offer_cost: dice.pick(&[0, 6, 1 << 20]),
        round_stages: dice.pick(&[1, 3, 16]),
        slice_cost: dice.pick(&[20, 200, 1 << 40]),
        frequent_divisor: dice.pick(&[0, 2, 8, usize::MAX]),
        ..CRAMPED
    }
}
