//! Random cost models.

use crate::bounds::{beam, joint};
use crate::engine::letters::grid;
use crate::engine::{probe, quadratic, sweep};
use crate::strategy::ladder::Room;
use crate::strategy::tuning::pair::Auto;
use crate::strategy::tuning::{CRAMPED, MEASURED, Tuning};
use lcis_testkit::dice::Dice;

/// Makes a kind of batch the first choice.
const FREE: sweep::BatchCosts = sweep::BatchCosts { old_cost: 0, scan_cost: 0, significant_cost: 0, block_cost: 0 };

/// A cost model that leans, in each of its choices, one way or the other.
pub fn random(dice: &mut Dice) -> Tuning {
    if dice.one_in(16) {
        return MEASURED;
    }
    let mut room =
        |like: Room| Room { per_four_values: dice.pick(&[0, 1, 3, 1000]), spare: dice.pick(&[4, 50]), ..like };
    Tuning {
        live_room: room(CRAMPED.live_room),
        trail_room: room(CRAMPED.trail_room),
        probe_trail_room: room(CRAMPED.probe_trail_room),
        joint_room: room(CRAMPED.joint_room),
        auto: Auto {
            element_cost: dice.pick(&[0, 0, 150]),
            short_cost: dice.pick(&[0, 0, 50]),
            sparse_pairs: dice.pick(&[0, 0, 1 << 20]),
            most_letters: dice.pick(&[0, CRAMPED.auto.most_letters]),
            grid_letters: dice.pick(&[0, 0, CRAMPED.auto.grid_letters]),
            four_allowance: dice.pick(&[0, 100, 1 << 30]),
            grid_trial_cost: dice.pick(&[0, 50]),
            grid_cost: dice.pick(&[0, 1]),
            has_bounds: !dice.one_in(4),
            high_aim_divisor: dice.pick(&[2, 10]),
            checkpoint_cost: dice.pick(&[1, 10_000, 1 << 40]),
            few_letters: dice.pick(&[0, 32]),
            ..CRAMPED.auto
        },
        grid: grid::Costs { tile_cost: dice.pick(&[0, 10]), least_dive: dice.pick(&[1, 32]), ..CRAMPED.grid },
        quadratic: quadratic::Costs {
            tiny_rows: dice.pick(&[0, 8, 40]),
            narrow_limit: dice.pick(&[0, 12, 0xFFFF]),
            cells_cost: dice.pick(&[5, 500, 1 << 30, 1 << 30, 1 << 30]),
            strip_columns: dice.pick(&[5, 32, 64, 4096]),
            block_rows: dice.pick(&[3, 48, 8192]),
            ..CRAMPED.quadratic
        },
        probe: probe::Costs {
            element_allowance: dice.pick(&[0, 0, 50]),
            slack: dice.pick(&[0, 0, 500, 3000, 1 << 40]),
            places_per_element: dice.pick(&[1, 4, 100]),
            cached_levels: dice.pick(&[0, 20]),
            block_pairs: dice.pick(&[2, 4, 128]),
            ..CRAMPED.probe
        },
        sweep: sweep::Costs {
            narrow_limit: dice.pick(&[0, 12, 0xFFFF]),
            stage_cost: dice.pick(&[1, 500, 20_000]),
            expected_offer_cost: dice.pick(&[0, 6, 1 << 20]),
            dense: dice.pick(&[CRAMPED.sweep.dense, FREE]),
            dense_columns: dice.pick(&[0, 0, 32]),
            round_stages: dice.pick(&[1, 3, 16]),
            slice_cost: dice.pick(&[20, 200, 1 << 40]),
            ..CRAMPED.sweep
        },
        joint: joint::Costs {
            sample_divisor: dice.pick(&[1, 3]),
            least_repeats: dice.pick(&[0, 4]),
            least_gain: dice.pick(&[0, 10]),
        },
        beam: beam::Costs { element_cost: dice.pick(&[0, 40, 4000]), ..CRAMPED.beam },
        frequent_divisor: dice.pick(&[0, 2, 8, usize::MAX]),
        ..CRAMPED
    }
}

/// `like`, but with every pair left to the sweep.
#[cfg(test)]
pub fn sweeping(like: Tuning) -> Tuning {
    Tuning {
        auto: Auto { element_cost: 0, short_cost: 0, most_letters: 0, grid_letters: 0, ..like.auto },
        quadratic: quadratic::Costs { tiny_rows: 0, cells_cost: 1 << 30, ..like.quadratic },
        probe: probe::Costs { element_allowance: 0, slack: 0, ..like.probe },
        ..like
    }
}
