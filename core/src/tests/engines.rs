//! Each of `AUTO`'s engines alone, on the inputs that it is for.

use super::harness::{assert_chain, assert_solves, case, order_of, with_context};
use super::tunings::sweeping;
use crate::bounds::joint;
use crate::engine::letters::grid;
use crate::model::answer::{Goal, Outcome, Pairs};
use crate::prepare::rank::rank;
use crate::runtime::sys::Arena;
use crate::strategy::Options;
use crate::strategy::ladder::Room;
use crate::strategy::tuning::{CRAMPED, MEASURED, Tuning};
use lcis_testkit::cases;
use lcis_testkit::dice::{Dice, each_seed};
use lcis_testkit::oracle::{self, Order};

fn assert_agrees(pair: &[Vec<i64>; 2], order: Order, tuning: &Tuning, threads: usize) {
    let (options, values) = (Options { order: order_of(order), threads, ..Options::DEFAULT }, [&pair[0][..], &pair[1]]);
    assert_solves(case(pair, options, &Arena::new(), tuning), values, order, oracle::length(values, order));
}

/// Up to `longest` letters, whose frequencies differ between the sides and change halfway.
pub fn letters(dice: &mut Dice, symbols: usize, longest: usize) -> [Vec<i64>; 2] {
    let mut half = || {
        let bag: Vec<i64> = (0..6).map(|_| dice.below(symbols) as i64).collect();
        (0..dice.below(longest / 2)).map(|_| dice.pick(&bag)).collect::<Vec<_>>()
    };
    [[half(), half()].concat(), [half(), half()].concat()]
}

#[test]
fn two_three_and_four_letters() {
    let mut tuning = sweeping(MEASURED);
    tuning.auto.most_letters = MEASURED.auto.most_letters;
    tuning.auto.four_allowance = 1 << 30;
    tuning.auto.grid_letters = MEASURED.auto.grid_letters;
    each_seed(0..3000, |dice| {
        let (symbols, longest) = (dice.pick(&[2, 3, 4]), dice.pick(&[10, 40, 300]));
        assert_agrees(&letters(dice, symbols, longest), Order::ALL[1], &tuning, 1);
    });
}

#[test]
fn a_few_letters_by_the_grid() {
    each_seed(0..3000, |dice| {
        let (symbols, longest) = (dice.pick(&[2, 5, 8, 20]), dice.pick(&[10, 40, 300]));
        let (pair, order) = (letters(dice, symbols, longest), Order::ALL[1]);
        let values = [&pair[0][..], &pair[1]];
        let length = oracle::length(values, order);
        if length == 0 {
            return;
        }
        let costs = grid::Costs { least_dive: dice.pick(&[1, 4, 1000]), ..MEASURED.grid };
        let goal =
            Goal { least: dice.pick(&[0, length, length + 1]), most: length + dice.pick(&[0, 300]), trace: true };
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], false).unwrap();
            let limits = grid::Limits { budget: u64::MAX, room: usize::MAX, is_trial: false };
            let Ok(Outcome::Done(answer)) = grid::solve(cx, &costs, &problem, goal, limits) else { panic!("gave up") };
            assert_eq!(answer.length, if goal.least > length { 0 } else { length });
            assert_eq!(answer.parts.len(), usize::from(answer.length > 0));
            for part in answer.parts.iter() {
                let Pairs::Known(chain) = &part.pairs else { panic!("left a region") };
                assert_chain(&pair, order, chain, length);
            }
        });
    });
}

#[test]
fn the_probe_with_long_queues() {
    each_seed(0..300, |dice| {
        let mut tuning = sweeping(MEASURED);
        tuning.probe.slack = 1 << 40;
        tuning.auto.checkpoint_cost = 1;
        tuning.probe_trail_room = Room { per_four_values: dice.pick(&[1, 100]), spare: 16, ..tuning.trail_room };
        tuning.probe.block_pairs = dice.pick(&[2, 8, 128]);
        // A sequence against its reverse has one long queue. A few exchanges make several, with pairs to remove.
        let len = 1 + dice.below(600);
        let a: Vec<i64> = (0..len).map(|_| dice.below(4 * len) as i64).collect();
        let mut b: Vec<i64> = a.iter().rev().copied().collect();
        for _ in 0..dice.below(len / 4 + 1) {
            b.swap(dice.below(len), dice.below(len));
        }
        assert_agrees(&[a, b], dice.pick(&Order::ALL[..2]), &tuning, 1);
    });
}

#[test]
fn the_sweep_in_many_bands_with_a_thin_trail() {
    each_seed(0..120, |dice| {
        let mut tuning = sweeping(dice.pick(&[MEASURED, CRAMPED]));
        let mut room = |like: Room| Room { per_four_values: 0, spare: dice.pick(&[100, 1000]), ..like };
        (tuning.live_room, tuning.trail_room) = (room(tuning.live_room), room(tuning.trail_room));
        tuning.auto.checkpoint_cost = dice.pick(&[1, MEASURED.auto.checkpoint_cost]);
        let symbols = dice.pick(&[4, 6]);
        let pair = if dice.one_in(3) { letters(dice, symbols, 1000) } else { cases::pair(dice, 1000) };
        assert_agrees(&pair, dice.pick(&Order::ALL[..2]), &tuning, dice.pick(&[1, 3]));
    });
}

#[test]
fn the_sweep_pruned_by_the_joint_bound() {
    each_seed(0..600, |dice| {
        let mut tuning = sweeping(super::tunings::random(dice));
        tuning.joint = joint::Costs { least_repeats: 0, least_gain: 0, ..tuning.joint };
        tuning.auto.has_bounds = true;
        tuning.auto.sparse_pairs = 0;
        let symbols = dice.pick(&[4, 8, 30]);
        let pair = if dice.one_in(3) { cases::pair(dice, 400) } else { letters(dice, symbols, 400) };
        assert_agrees(&pair, Order::ALL[1], &tuning, dice.pick(&[1, 1, 3]));
    });
}

#[test]
fn the_sweep_from_wherever_the_probe_stops() {
    each_seed(0..600, |dice| {
        let mut tuning = sweeping(super::tunings::random(dice));
        tuning.probe.slack = dice.below(20_000) as u64;
        assert_agrees(&cases::pair(dice, 300), dice.pick(&Order::ALL[..2]), &tuning, 1);
    });
}
