//! Random inputs of many characters, and random cost models.

use super::dice::Dice;
use crate::tuning::{CRAMPED, MEASURED, Room, Tuning};

/// Two sequences of up to `longest` small values each, none negative.
pub fn pair(dice: &mut Dice, longest: usize) -> [Vec<i64>; 2] {
    let symbols = 1 + dice.below(longest);
    let symbols = dice.pick(&[symbols, symbols, symbols / 4 + 1, symbols / 16 + 2]);
    let (characters, copied) = ([dice.below(7), dice.below(7)], dice.one_in(4));
    let characters = if dice.one_in(3) { characters } else { [characters[0]; 2] };
    let mut sequence = || {
        let lens = [dice.below(longest + 1), longest - dice.below(longest / 4 + 1)];
        let len = dice.pick(&lens);
        let (mut walk, period) = (symbols / 2, 1 + dice.below(symbols));
        let mut value = |index: usize| match characters[usize::from(2 * index > len)] {
            0 | 1 => dice.below(symbols),
            2 => index * symbols / len + dice.below(period),
            3 => {
                walk = (walk + dice.below(5)).saturating_sub(2);
                walk
            }
            4 => dice.below(symbols) >> dice.below(6),
            5 => index % period + dice.below(2),
            _ if dice.one_in(8) => dice.below(symbols),
            _ => index * symbols / len,
        };
        (0..len).map(|index| value(index) as i64).collect::<Vec<_>>()
    };
    let [a, mut b] = [sequence(), sequence()];
    if copied {
        b.iter_mut().zip(&a).filter(|_| !dice.one_in(10)).for_each(|(b, &a)| *b = a);
    }
    [a, b]
}

/// A cost model that leans, in each of its choices, one way or the other.
pub fn tuning(dice: &mut Dice) -> Tuning {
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
        frequent_above: dice.pick(&[None, Some(0), Some(3), Some(usize::MAX)]),
        ..CRAMPED
    }
}
