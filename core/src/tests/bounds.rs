//! The chains to beat, the caps, and the search that they share.

use super::engines::letters;
use super::harness::{assert_chain, with_context};
use crate::bounds::caps::Caps;
use crate::bounds::joint::{self, Joint};
use crate::bounds::ridge::{self, Promise};
use crate::bounds::runs::Runs;
use crate::bounds::{beam, seek};
use crate::prepare::rank::rank;
use crate::strategy::tuning::MEASURED;
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};

#[test]
fn each_search_finds_a_true_chain() {
    each_seed(0..500, |dice| {
        let (pair, order) = (cases::pair(dice, 200), dice.pick(&Order::ALL[..2]));
        let costs = beam::Costs { element_cost: dice.pick(&[0, 5000]), ..MEASURED.beam };
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], order.strict).unwrap();
            let runs = Runs::new(cx, &problem.sides, problem.strict).unwrap();
            let by_level = |promise| ridge::search(cx, &problem, &runs, promise).unwrap();
            let chains = match order.strict {
                true => vec![beam::search(cx, &costs, &problem, &runs).unwrap()],
                false => vec![by_level(Promise::Shorter), by_level(Promise::Product)],
            };
            for chain in chains {
                assert_chain(&pair, order, &chain, chain.len());
                assert_eq!(chain.is_empty(), problem.symbols() == 0);
            }
        });
    });
}

#[test]
fn the_search_by_level_comes_close_in_a_non_strict_order() {
    each_seed(0..6, |dice| {
        let (symbols, order) = (dice.pick(&[4, 20, 100]), Order::ALL[1]);
        let pair: [Vec<i64>; 2] = [(); 2].map(|()| (0..4000).map(|_| dice.below(symbols) as i64).collect());
        let longest = oracle::length([&pair[0], &pair[1]], order);
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], false).unwrap();
            let runs = Runs::new(cx, &problem.sides, problem.strict).unwrap();
            let found = ridge::search(cx, &problem, &runs, Promise::Product).unwrap().len();
            assert!(10 * found >= 9 * longest, "{found} of {longest}");
        });
    });
}

/// Wants the joint bound for any input.
const ALWAYS: joint::Costs = joint::Costs { sample_divisor: 2, least_repeats: 0, least_gain: 0 };

#[test]
fn the_joint_bound_is_no_less_than_the_answer_for_any_suffixes_and_symbols() {
    each_seed(0..150, |dice| {
        let (symbols, order) = (dice.pick(&[2, 5, 9]), Order::ALL[1]);
        let pair = if dice.one_in(3) { cases::pair(dice, 24) } else { letters(dice, symbols, 30) };
        let mut common: Vec<i64> = pair[0].iter().copied().filter(|value| pair[1].contains(value)).collect();
        common.sort_unstable();
        common.dedup();
        if common.is_empty() {
            return;
        }
        // Runs this long leave a unit of 1, as at the greatest length.
        let (cells, is_huge) = (dice.pick(&[0, 30, 1 << 16]), dice.one_in(4));
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], false).unwrap();
            let runs = Runs::new(cx, &problem.sides, false).unwrap();
            let longest = if is_huge { &[crate::MAX_LENGTH; 2] } else { &runs.longest[..] };
            let joint = Joint::new(cx, &ALWAYS, &problem.sides, longest, cells).unwrap().unwrap();
            for (symbol, &least) in common.iter().enumerate() {
                let rest = |side: usize, after: usize| -> Vec<i64> {
                    pair[side][after..].iter().copied().filter(|&value| value >= least).collect()
                };
                for (x, y) in (0..=pair[0].len()).flat_map(|x| (0..=pair[1].len()).map(move |y| (x, y))) {
                    let bound = joint.after(symbol, [x as u32, y as u32].into_iter());
                    assert!(bound >= oracle::length([&rest(0, x), &rest(1, y)], order), "{symbol} {x} {y}");
                    assert_eq!(bound, joint.onward(symbol).after(x as u32, y as u32) as usize);
                }
            }
        });
    });
}

#[test]
fn the_joint_bound_and_its_chain_come_close_where_the_runs_are_far_off() {
    each_seed(0..4, |dice| {
        // Each side has mostly letters that the other lacks.
        let bags = [[0, 0, 0, 1, 2, 2, 3, 4], [0, 1, 1, 1, 2, 3, 3, 4]];
        let pair = bags.map(|bag| (0..8000).map(|_| dice.pick(&bag)).collect::<Vec<i64>>());
        let longest = oracle::length([&pair[0], &pair[1]], Order::ALL[1]);
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], false).unwrap();
            let runs = Runs::new(cx, &problem.sides, problem.strict).unwrap();
            let joint = Joint::new(cx, &MEASURED.joint, &problem.sides, &runs.longest, 4000).unwrap().unwrap();
            let chain = ridge::search(cx, &problem, &runs, Promise::Joint(&joint)).unwrap();
            assert_chain(&pair, Order::ALL[1], &chain, chain.len());
            assert!(10 * runs.bound > 13 * longest, "{} for {longest}", runs.bound);
            assert!(longest <= joint.bound && 20 * joint.bound < 21 * longest, "{} for {longest}", joint.bound);
            assert!(50 * chain.len() > 49 * longest, "{} of {longest}", chain.len());
        });
    });
}

#[test]
fn caps_give_the_longest_run_among_the_symbols_to_come() {
    each_seed(0..100, |dice| {
        let ([values, _], order) = (cases::pair(dice, 40), dice.pick(&Order::ALL[..2]));
        let mut alphabet = values.clone();
        alphabet.sort_unstable();
        alphabet.dedup();
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&values, &values], order.strict).unwrap();
            let runs = Runs::new(cx, &problem.sides, problem.strict).unwrap();
            let mut caps = Caps::new(cx, &problem, &runs).unwrap().rewindable(cx).unwrap();
            caps.pass_to(cx, alphabet.len() / 2).unwrap();
            caps.rewind();
            for (symbol, &least) in alphabet.iter().enumerate() {
                caps.pass_to(cx, symbol).unwrap();
                // Ranking drops a repeat in a strict order, so only the positions that it keeps are asked about.
                for &position in problem.sides[0].positions.iter().chain(&[0]) {
                    let is_kept = |at: &usize| !order.strict || *at == 0 || values[at - 1] != values[*at];
                    let later = (position as usize..values.len()).filter(is_kept).map(|at| values[at]);
                    let rest: Vec<i64> = later.filter(|&value| value >= least).collect();
                    assert_eq!(caps.run_after(0, position, 3) as usize, oracle::length([&rest, &rest], order));
                }
            }
        });
    });
}

#[test]
fn a_search_from_any_guess_finds_the_partition() {
    for len in [0, 1, 7, 8, 9, 40, 100] {
        let values: Vec<usize> = (0..len).collect();
        for (bound, guess) in (0..=len).flat_map(|bound| (0..len + 2).map(move |guess| (bound, guess))) {
            assert_eq!(seek::near(&values, guess, |&value| value < bound), bound);
            assert_eq!(seek::at(&values, guess, |&value| value < bound), bound);
        }
    }
}

#[test]
fn a_search_of_mixed_values_ends_between_one_that_passes_and_one_that_fails() {
    each_seed(0..2000, |dice| {
        let odds = dice.pick(&[2, 10]);
        let passes: Vec<bool> = (0..dice.below(60)).map(|_| !dice.one_in(odds)).collect();
        let place = seek::near(&passes, dice.below(60), |&passes| passes);
        assert!((place == 0 || passes[place - 1]) && passes.get(place) != Some(&true));
    });
}
