//! Seeded and exhaustive runs.

use super::harness::{algorithms, assert_papers_objects, assert_solves, case, order_of};
use super::{compare, tunings};
use crate::runtime::error::Error;
use crate::runtime::sys::Arena;
use crate::strategy::Options;
use crate::strategy::tuning::{CRAMPED, MEASURED};
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};
use std::cell::Cell;
use std::ops::ControlFlow;

#[test]
fn every_algorithm_and_option_agrees_with_the_oracle() {
    each_seed(0..4000, compare);
}

#[test]
fn the_two_oracles_agree() {
    each_seed(0..300, |dice| {
        let ([a, b], order) = (cases::pair(dice, 25), dice.pick(&Order::ALL));
        let highest = oracle::levels([&a, &b], order).iter().map(|pair| pair.2).max();
        assert_eq!(oracle::length([&a, &b], order), highest.unwrap_or(0));
    });
}

#[test]
fn all_pairs_of_up_to_four_values_over_three_symbols() {
    let spell = |len: u32| (0..3i64.pow(len)).map(move |code| (0..len).map(|at| code / 3i64.pow(at) % 3).collect());
    let words: Vec<Vec<i64>> = (0..=4).flat_map(spell).collect();
    let sweeping = tunings::sweeping(CRAMPED);
    let arena = Arena::new();
    for pair in words.iter().flat_map(|a| words.iter().map(|b| [a.clone(), b.clone()])) {
        let values = [&pair[0][..], &pair[1][..]];
        for (order, tuning) in Order::ALL[..2].iter().flat_map(|&order| [(order, &MEASURED), (order, &sweeping)]) {
            for &algorithm in algorithms(order) {
                let options = Options { algorithm, order: order_of(order), ..Options::DEFAULT };
                assert_solves(case(&pair, options, &arena, tuning), values, order, oracle::length(values, order));
            }
        }
        assert_papers_objects(&case(&pair, Options::DEFAULT, &arena, &sweeping), values, Order::ALL[0]);
    }
}

#[test]
fn the_real_cost_model_agrees_with_the_oracle_on_longer_pairs() {
    each_seed(0..60, |dice| {
        let (pair, order, arena) = (cases::pair(dice, 6000), dice.pick(&Order::ALL[..2]), Arena::new());
        // Dearer cells leave more of these pairs to the other methods.
        let mut tuning = MEASURED;
        tuning.quadratic.cells_cost = dice.pick(&[tuning.quadratic.cells_cost, 500]);
        let (options, values) =
            (Options { order: order_of(order), threads: 2, ..Options::DEFAULT }, [&pair[0][..], &pair[1][..]]);
        assert_solves(case(&pair, options, &arena, &tuning), values, order, oracle::length(values, order));
    });
}

#[test]
fn cancelling_at_any_report_stops_the_call() {
    each_seed(0..40, |dice| {
        let (pair, tuning, arena) = (cases::pair(dice, 60), tunings::random(dice), Arena::new());
        let options = Options { algorithm: dice.pick(algorithms(Order::ALL[0])), ..Options::DEFAULT };
        for fatal in 1.. {
            let reports = Cell::new(0);
            let report = |_| {
                reports.set(reports.get() + 1);
                if reports.get() == fatal { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            match case(&pair, options, &arena, &tuning).reporting_to(&report).solve() {
                Ok(_) => return assert_eq!(reports.get(), fatal - 1),
                Err(error) => assert_eq!((error, reports.get()), (Error::Cancelled, fatal)),
            }
        }
    });
}
