//! The paper's figures and claims.

use super::harness::case;
use super::harness::with_context;
use crate::engine::duraj::{Duraj, threshold};
use crate::prepare::rank::rank;
use crate::runtime::sys::Arena;
use crate::strategy::Options;
use crate::strategy::tuning::MEASURED;
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};

#[test]
fn the_oracle_finds_the_pairs_of_figure_2() {
    let pair: [&[i64]; 2] = [&[1, 3, 5, 2, 5, 4, 5], &[1, 2, 5, 3, 5, 4, 5]];
    let expected = [(0, 0, 1), (1, 3, 2), (2, 2, 2), (2, 4, 3), (3, 1, 2), (4, 2, 3), (5, 5, 3), (6, 6, 4)];
    assert_eq!(oracle::levels(pair, Order::ALL[0]).len(), 13);
    assert_eq!(oracle::significant(pair, Order::ALL[0]), expected);
}

/// Claim 4.1 and Lemma 4.2: each queue holds just the undominated pairs of its level, with x rising and y falling.
/// Only significant pairs ever enter one.
#[test]
fn the_invariant_holds_after_each_symbol_with_either_step() {
    each_seed(0..300, |dice| {
        let [a, b] = cases::pair(dice, 40);
        let pairs = oracle::levels([&a, &b], Order::ALL[0]);
        let mut symbols: Vec<_> = pairs.iter().map(|pair| a[pair.0]).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let significant = oracle::significant([&a, &b], Order::ALL[0]).len();
        for divisor in [0, 3, 8, usize::MAX] {
            with_context(&MEASURED, |cx| {
                let problem = rank(cx, [&a, &b], true).unwrap();
                let mut duraj = Duraj::new(cx, &problem, true, divisor).unwrap();
                for (symbol, &value) in symbols.iter().enumerate() {
                    duraj.pass(cx, symbol).unwrap();
                    let mut expected: Vec<Vec<(u32, u32)>> = Vec::new();
                    for &(x, y, level) in pairs.iter().filter(|pair| a[pair.0] <= value) {
                        expected.resize(expected.len().max(level), Vec::new());
                        if expected[level - 1].iter().all(|earlier| earlier.1 > y as u32 + 1) {
                            expected[level - 1].push((x as u32 + 1, y as u32 + 1));
                        }
                    }
                    assert_eq!(duraj.contents(), expected);
                }
                assert_eq!(duraj.trail_len(), Some(significant));
            });
        }
    });
}

#[test]
fn the_threshold_is_n_over_the_sixth_root_of_log_n() {
    assert_eq!([2, 256, 1 << 20].map(threshold), [2, 181, 636_446]);
}

#[test]
fn a_symbol_that_fills_most_of_the_input_is_frequent_with_the_shipped_settings() {
    each_seed(0..4, |dice| {
        let rarity = dice.pick(&[2, 10, 100, 1000]);
        let mut value = || if dice.one_in(rarity) { dice.below(100) as i64 } else { 50 };
        let [a, b] = [(); 2].map(|()| (0..100_000).map(|_| value()).collect::<Vec<_>>());
        let lower = (0..50).filter(|value| a.contains(value) && b.contains(value)).count();
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&a, &b], true).unwrap();
            let duraj = Duraj::new(cx, &problem, false, MEASURED.frequent_divisor).unwrap();
            let frequent: Vec<_> = (0..problem.symbols()).filter(|&symbol| duraj.is_frequent(symbol)).collect();
            assert_eq!(frequent, [lower]);
        });
    });
}

#[test]
fn a_symbol_with_more_than_2_to_the_32_matching_pairs() {
    // 2, 1, 2, 1, ... against the same, then two values that the sides order differently.
    let side = |ends: [i64; 2]| (0..140_000).map(|at| 2 - at % 2).chain(ends).collect::<Vec<_>>();
    let (pair, arena) = ([side([3, 4]), side([4, 3])], Arena::new());
    with_context(&MEASURED, |cx| {
        let problem = rank(cx, [&pair[0], &pair[1]], true).unwrap();
        assert_eq!(problem.matching_pairs(cx), Ok(2 * 70_000 * 70_000 + 2));
    });
    let case = case(&pair, Options::DEFAULT, &arena, &MEASURED);
    assert_eq!((case.length(), case.count_significant_pairs()), (Ok(3), Ok(5)));
}
