//! One random case of one sequence, of several, or of a matrix, against the oracle.

use super::harness::{algorithms, order_of, view_of};
use super::tunings;
use crate::api::NumberKeys;
use crate::prepare::Keys;
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::strategy::tuning::{Tuning, many};
use crate::strategy::{Call, Options};
use crate::{Argument, Subsequence};
use lcis_testkit::dice::Dice;
use lcis_testkit::oracle::{self, Order};
use lcis_testkit::{groups, typed};

pub fn compare_many(dice: &mut Dice) {
    let several = many::Several {
        cached_tails: dice.pick(&[9, 40, 2048]),
        cached_levels: dice.pick(&[1, 3, 1024]),
        narrow_width: dice.pick(&[1, 2, 7, usize::MAX]),
        near_divisor: dice.pick(&[1, 5, usize::MAX]),
        ..many::Several::MEASURED
    };
    let matrix = many::Matrix {
        columns_per_member: dice.pick(&[0, 2, 6, 48]),
        ..dice.pick(&[many::Matrix::CRAMPED, many::Matrix::CRAMPED, many::Matrix::MEASURED])
    };
    let tuning = Tuning { several, matrix, ..tunings::random(dice) };
    let order = dice.pick(&Order::ALL);
    let options = Options { order: order_of(order), threads: dice.pick(&[1, 1, 1, 2, 3]), ..Options::DEFAULT };
    let call = Call { options, arena: &Arena::new(), isa: Isa::chosen().0, tuning: &tuning, progress: None };
    if dice.one_in(4) { compare_matrix(dice, call, order) } else { compare_group(dice, call, order) }
}

/// Lays the values out as some type, and gives `test` their keys.
fn with_keys(dice: &mut Dice, values: &[&[i64]], order: Order, test: impl FnOnce(&[&dyn Keys])) {
    let laid_out = typed::lay_out_all(dice, values);
    let keys_of = |typed| NumberKeys::new(view_of(typed), Argument::A, order_of(order)).unwrap();
    let keys: Vec<_> = laid_out.iter().map(keys_of).collect();
    test(&keys.iter().map(|keys| keys as &dyn Keys).collect::<Vec<_>>());
}

pub fn all_indices(found: &Subsequence) -> Vec<&[usize]> {
    (0..found.sequence_count()).map(|sequence| found.indices(sequence)).collect()
}

fn compare_group(dice: &mut Dice, mut call: Call, order: Order) {
    let count = dice.pick(&[1, 1, 2, 3, 3, 3, 4, 5, 9]);
    let longest = if count == 1 { dice.pick(&[20, 120, 300, 1200]) } else { dice.pick(&[6, 20, 50]) };
    let group = groups::group(dice, count, longest);
    let values: Vec<&[i64]> = group.iter().map(Vec::as_slice).collect();
    let whole = if count == 1 { groups::length_of_one(values[0], order) } else { groups::length(&values, order) };
    call.options.min_length = dice.pick(&[0, 0, 0, whole / 2, whole, whole + 1]);
    let length = call.screened(whole);
    with_keys(dice, &values, order, |inputs| {
        let alone = Call { arena: &Arena::new(), options: Options { threads: 1, ..call.options }, ..call };
        let first = alone.solve_n(inputs).unwrap();
        groups::assert_chain(&values, order, &all_indices(&first), length);
        for isa in Isa::all() {
            let call = Call { isa, ..call };
            assert_eq!(call.length_n(inputs), Ok(length), "{isa:?}");
            assert_eq!(call.solve_n(inputs).as_ref(), Ok(&first), "{isa:?}");
        }
    });
}

fn compare_matrix(dice: &mut Dice, mut call: Call, order: Order) {
    let is_symmetric = dice.one_in(3);
    let mut shape = [dice.pick(&[1, 2, 3, 5]), dice.pick(&[1, 2, 9, 40])];
    shape.rotate_left(dice.below(2));
    let [row_count, column_count] = if is_symmetric { [shape[0]; 2] } else { shape };
    let first_column = if is_symmetric { 0 } else { row_count };
    let longest = dice.pick(&[4, 20, 20, 60]);
    let mut group = groups::group(dice, first_column + column_count, longest);
    for _ in 0..dice.below(4) {
        let long = dice.below(group.len());
        group[long] = groups::group(dice, 1, 3 * longest).remove(0);
    }
    let values: Vec<&[i64]> = group.iter().map(Vec::as_slice).collect();
    call.options.min_length = dice.pick(&[0, 0, 3]);
    call.options.algorithm = dice.pick(algorithms(order));
    let length = |cell: usize| {
        let pair = [values[cell / column_count], values[first_column + cell % column_count]];
        call.screened(oracle::length(pair, order)) as u32
    };
    let expected: Vec<u32> = (0..row_count * column_count).map(length).collect();
    with_keys(dice, &values, order, |inputs| {
        for isa in Isa::all() {
            let mut lengths = vec![u32::MAX; expected.len()];
            let columns = (!is_symmetric).then_some(&inputs[first_column..]);
            Call { isa, ..call }.matrix(&inputs[..row_count], columns, &mut lengths).unwrap();
            assert_eq!(lengths, expected, "{isa:?}");
        }
    });
}

#[test]
fn any_number_of_sequences_and_any_matrix_agree_with_the_oracle() {
    lcis_testkit::dice::each_seed(0..3000, compare_many);
}

/// The oracle cannot reach fronts of thousands. But a pair with a copy of either side has the pair's answer, and
/// permutations have a plain quadratic one.
#[test]
fn large_fronts_agree_with_simpler_answers() {
    lcis_testkit::dice::each_seed(0..24, |dice| {
        let order = dice.pick(&Order::ALL);
        let (len, symbols) = (2000 + dice.below(2000), dice.pick(&[30, 300]));
        let [a, b] = [(); 2].map(|()| (0..len / 2).map(|_| dice.below(symbols) as i64).collect::<Vec<_>>());
        assert_group_solves(&[&a, &b, &a], order, oracle::length([&a, &b], order));

        let shuffles: Vec<Vec<i64>> = (0..dice.pick(&[3, 4, 6])).map(|_| groups::shuffled(dice, len)).collect();
        let values: Vec<&[i64]> = shuffles.iter().map(Vec::as_slice).collect();
        assert_group_solves(&values, order, groups::length_of_permutations(&values, order));
    });
}

#[cfg(test)]
fn assert_group_solves(values: &[&[i64]], order: Order, length: usize) {
    let keys: Vec<_> = values
        .iter()
        .map(|values| NumberKeys::new(crate::View::new(values), Argument::A, order_of(order)).unwrap())
        .collect();
    let inputs: Vec<&dyn Keys> = keys.iter().map(|keys| keys as &dyn Keys).collect();
    let options = Options { order: order_of(order), ..Options::DEFAULT };
    let (arena, tuning) = (&Arena::new(), &crate::strategy::tuning::MEASURED);
    let solve = |isa| Call { options, arena, isa, tuning, progress: None }.solve_n(&inputs).unwrap();
    let found: Vec<Subsequence> = Isa::all().map(solve).collect();
    groups::assert_chain(values, order, &all_indices(&found[0]), length);
    assert_eq!(Call { options, arena, isa: Isa::chosen().0, tuning, progress: None }.length_n(&inputs), Ok(length));
    assert!(found.iter().all(|other| *other == found[0]), "the instruction sets differ");
}

/// Thousands of piles outgrow the cache, and the least and greatest keys are among them.
#[test]
fn long_sequences_agree_with_plain_patience_sorting() {
    lcis_testkit::dice::each_seed(0..40, |dice| {
        let (order, noise, period) =
            (dice.pick(&Order::ALL), dice.pick(&[1, 30, 30_000]), dice.pick(&[700, 9000, 1 << 20]));
        let (slope, stray_odds) = (dice.pick(&[0, 1, 9]), dice.pick(&[10, 1000]));
        let mut value = |index: usize| match dice.below(stray_odds) {
            0 => dice.pick(&[i64::MIN, i64::MAX, index as i64 / 3]),
            _ => (index % period * slope + dice.below(noise)) as i64 - (index / period) as i64,
        };
        let values: Vec<i64> =
            (0..40_000).map(|index| if order.falling { !value(index) } else { value(index) }).collect();
        let mut tails: Vec<i64> = Vec::new();
        for &value in &values {
            let pile = tails.partition_point(|&tail| order.allows(tail, value));
            if pile == tails.len() { tails.push(value) } else { tails[pile] = value }
        }
        assert_group_solves(&[&values], order, tails.len());
    });
}

#[test]
fn the_joint_bound_keeps_a_groups_longest_chain() {
    lcis_testkit::dice::each_seed(0..300, |dice| {
        let (count, symbols, order) = (dice.pick(&[3, 4]), dice.pick(&[3, 6]), Order::ALL[1]);
        let group: Vec<Vec<i64>> =
            (0..2).flat_map(|_| super::engines::letters(dice, symbols, 40)).take(count).collect();
        let values: Vec<&[i64]> = group.iter().map(Vec::as_slice).collect();
        let mut tuning = crate::strategy::tuning::CRAMPED;
        tuning.joint.least_repeats = 0;
        tuning.joint_room.per_four_values = dice.pick(&[1, 100]);
        let options = Options { order: order_of(order), ..Options::DEFAULT };
        let call = Call { options, arena: &Arena::new(), isa: Isa::chosen().0, tuning: &tuning, progress: None };
        let found = call.solve_n(&group.iter().map(|side| side as &dyn Keys).collect::<Vec<_>>()).unwrap();
        groups::assert_chain(&values, order, &all_indices(&found), groups::length(&values, order));
    });
}
