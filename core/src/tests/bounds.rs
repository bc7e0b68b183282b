//! The chains to beat, the caps, and the search that they share.

use super::harness::{assert_chain, with_context};
use crate::bounds::caps::Caps;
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
        let budget = dice.pick(&[0, 1 << 20]);
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&pair[0], &pair[1]], order.strict).unwrap();
            let runs = Runs::new(cx, &problem).unwrap();
            let by_level = |promise| ridge::search(cx, &problem, &runs, promise).unwrap();
            let by_beam = beam::search(cx, &MEASURED.beam, &problem, &runs, budget).unwrap();
            for chain in [by_level(Promise::Shorter), by_level(Promise::Product), by_beam] {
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
            let runs = Runs::new(cx, &problem).unwrap();
            let found = ridge::search(cx, &problem, &runs, Promise::Product).unwrap().len();
            assert!(10 * found >= 9 * longest, "{found} of {longest}");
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
            let runs = Runs::new(cx, &problem).unwrap();
            let mut caps = Caps::new(cx, &problem, &runs).unwrap();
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
