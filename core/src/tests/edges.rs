//! Inputs that other implementations get wrong.

use super::harness::{algorithms, assert_solves, case, order_of};
use super::tunings::sweeping;
use crate::prepare::Keys;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::Arena;
use crate::strategy::Algorithm;
use crate::strategy::Options;
use crate::strategy::tuning::{CRAMPED, MEASURED, Tuning};
use lcis_testkit::oracle::{self, Order};

fn assert_length(pair: [Vec<i64>; 2], order: Order, algorithms: &[Algorithm], tuning: &Tuning, length: usize) {
    for &algorithm in algorithms {
        let (options, arena) = (Options { algorithm, order: order_of(order), ..Options::DEFAULT }, Arena::new());
        assert_solves(case(&pair, options, &arena, tuning), [&pair[0], &pair[1]], order, length);
    }
}

#[test]
fn small_traps() {
    let (min, max) = (i64::MIN, i64::MAX);
    // Each with its strict and its non-strict answer.
    let traps: [(&[i64], &[i64], [usize; 2]); 9] = [
        (&[], &[], [0, 0]),
        (&[], &[1], [0, 0]),
        (&[7; 5], &[7; 3], [1, 3]),
        (&[0], &[0], [1, 1]),
        (&[-3, 0, -2, -1], &[-3, -2, 0, -1], [3, 3]),
        (&[min, max, 0, max], &[min, min, 0, max], [3, 3]),
        (&[max, min], &[max, min], [1, 1]),
        // A late small value overwrites the parent link of its column.
        (&[2, 3, 1, 4, 2], &[1, 2, 3, 4], [3, 3]),
        // Insert-Inv as printed gives 1.
        (&[1, 1, 2, 3], &[2, 3, 1], [2, 2]),
    ];
    let mut untiny = CRAMPED;
    untiny.quadratic.tiny_rows = 0;
    for tuning in [MEASURED, untiny, Tuning { frequent_divisor: usize::MAX, ..sweeping(CRAMPED) }] {
        for (a, b, lengths) in traps {
            for (order, length) in Order::ALL.into_iter().zip(lengths) {
                assert_length([a.into(), b.into()], order, algorithms(order), &tuning, length);
                assert_length([b.into(), a.into()], order, algorithms(order), &tuning, length);
            }
        }
    }
}

#[test]
fn lengths_around_the_widths_of_vectors_and_blocks() {
    let sizes = [7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 256, 257];
    for (n, m) in sizes.into_iter().flat_map(|n| sizes.map(|m| (n, m))) {
        let noisy = |len: i64, step| (0..len).map(|at| at * n.min(m) / len + at * step % 3).collect::<Vec<_>>();
        for pair in [[noisy(n, 1), noisy(m, 2)], [(0..n).collect(), (0..m).collect()]] {
            for order in [Order::ALL[0], Order::ALL[1]] {
                let length = oracle::length([&pair[0], &pair[1]], order);
                assert_length(pair.clone(), order, algorithms(order), &MEASURED, length);
            }
        }
    }
}

/// 0, 1, 2, ... with the first two exchanged on one side: the answer is one less than the ceiling.
fn nearly_equal(len: i64) -> [Vec<i64>; 2] {
    [(0..len).collect(), [1, 0].into_iter().chain(2..len).collect()]
}

#[test]
fn answers_and_alphabets_around_65536() {
    let mut sweeping = sweeping(MEASURED);
    sweeping.sweep.stage_cost = 1 << 26;
    for len in 65_535..=65_538 {
        let (order, length) = (Order::ALL[0], len as usize - 1);
        assert_length(nearly_equal(len), order, &[Algorithm::Auto, Algorithm::Duraj], &MEASURED, length);
        let (pair, arena) = (nearly_equal(len), Arena::new());
        let table = case(&pair, Options::DEFAULT, &arena, &sweeping).prefix_table().unwrap();
        assert_eq!(table.length(usize::MAX, usize::MAX), length);
    }
}

#[test]
fn the_dynamic_program_widens_its_lanes_past_65535() {
    for len in [65_535, 65_536] {
        let (pair, arena) = ([vec![5; len], vec![5; len]], Arena::new());
        let options =
            Options { algorithm: Algorithm::Quadratic, order: crate::Order::NonDecreasing, ..Options::DEFAULT };
        assert_eq!(case(&pair, options, &arena, &MEASURED).length(), Ok(len));
    }
}

#[test]
fn every_memory_limit_gives_the_answer_or_says_that_it_is_too_low() {
    for (symbols, order) in (1..=6).flat_map(|symbols| [0, 1].map(|order| (symbols, Order::ALL[order]))) {
        let pair = [3000, 3001].map(|len| (0..len).map(|at: i64| (at * at + len) / 7 % symbols).collect::<Vec<_>>());
        let length = oracle::length([&pair[0], &pair[1]], order);
        let options = Options { order: order_of(order), ..Options::DEFAULT };
        let mut answers = 0;
        for limit in (20_000..200_000).step_by(6000) {
            let arena = Arena::new();
            arena.set_limit(limit);
            let case = case(&pair, options, &arena, &MEASURED);
            for outcome in [case.length(), case.solve().map(|found| found.len())] {
                assert!(outcome == Ok(length) || outcome == Err(Error::MemoryLimit), "{symbols} {limit}: {outcome:?}");
                answers += usize::from(outcome.is_ok());
            }
        }
        assert!(answers > 10, "{symbols}: {answers}");
    }
}

#[test]
fn nan_is_refused_even_where_no_element_is_needed() {
    struct Nan(usize);
    impl Keys for Nan {
        fn len(&self) -> usize {
            self.0
        }
        fn read(&self, start: usize, _: &mut [u64]) -> Result<()> {
            Err(Error::Nan { sequence: crate::Argument::B, index: start })
        }
        fn may_hold_nan(&self) -> bool {
            true
        }
    }
    let outcome = case(&[Nan(0), Nan(5000)], Options::DEFAULT, &Arena::new(), &MEASURED).length();
    assert_eq!(outcome, Err(Error::Nan { sequence: crate::Argument::B, index: 0 }));
}
