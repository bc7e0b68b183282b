//! That the cheap methods are really taken, and that progress is honest. Work is counted, and never timed.

use super::harness::case;
use crate::Order;
use crate::runtime::context::{ALL_STEPS, LONGEST_STEP};
use crate::runtime::sys::Arena;
use crate::strategy::tuning::MEASURED;
use crate::strategy::{Algorithm, Options};
use lcis_testkit::dice::{Dice, each_seed};
use std::cell::RefCell;
use std::ops::ControlFlow;
use std::time::Duration;

const NON_DECREASING: Options = Options { order: Order::NonDecreasing, ..Options::DEFAULT };

/// What a call did.
struct Work {
    length: usize,
    /// The fraction at each look at the clock. So their number is the work, in units of `poll_cost`.
    fractions: Vec<f64>,
    /// The calling thread's cycles: in all, and the most between two looks.
    cycles: u64,
    longest_step: u64,
}

impl Work {
    fn of_length(pair: &[Vec<i64>; 2], options: Options) -> Self {
        Self::of(pair, options, false, usize::MAX)
    }

    fn of(pair: &[Vec<i64>; 2], options: Options, traces: bool, memory_limit: usize) -> Self {
        let (mut tuning, arena) = (MEASURED, Arena::new());
        tuning.pacing.report_interval = Duration::ZERO;
        arena.set_limit(memory_limit);
        let fractions = RefCell::new(Vec::new());
        let report = |fraction| {
            fractions.borrow_mut().push(fraction);
            ControlFlow::Continue(())
        };
        ALL_STEPS.set(0);
        LONGEST_STEP.set(0);
        let case = case(pair, options, &arena, &tuning).reporting_to(&report);
        let length = if traces { case.solve().unwrap().len() } else { case.length().unwrap() };
        Self { length, fractions: fractions.take(), cycles: ALL_STEPS.get(), longest_step: LONGEST_STEP.get() }
    }

    fn units(&self) -> usize {
        self.fractions.len()
    }

    /// The greatest difference between the fraction reported and the share of the work done.
    fn worst_error(&self) -> f64 {
        let error = |(done, fraction): (usize, &f64)| (fraction - done as f64 / self.units() as f64).abs();
        self.fractions.iter().enumerate().map(error).fold(0.0, f64::max)
    }
}

fn uniform(dice: &mut Dice, len: usize, symbols: usize) -> [Vec<i64>; 2] {
    [(); 2].map(|()| (0..len).map(|_| dice.below(symbols) as i64).collect())
}

/// Each letter is twice as frequent on one side as on the other.
fn uneven(dice: &mut Dice, len: usize, symbols: i64) -> [Vec<i64>; 2] {
    [[0, 3], [1, 2]].map(|doubled| {
        let again = (0..symbols).filter(|letter| doubled.contains(&(letter % 4)));
        let bag: Vec<i64> = (0..symbols).chain(again).collect();
        (0..len).map(|_| dice.pick(&bag)).collect()
    })
}

#[test]
fn auto_does_a_fraction_of_the_dynamic_programs_work_and_a_minimum_length_less_still() {
    each_seed(0..1, |dice| {
        let pair = uniform(dice, 60_000, 3000);
        let tuned = Work::of_length(&pair, Options::DEFAULT);
        let quadratic = Work::of_length(&pair, Options { algorithm: Algorithm::Quadratic, ..Options::DEFAULT });
        assert_eq!(tuned.length, quadratic.length);
        assert!(3 * tuned.units() < quadratic.units(), "{} against {}", tuned.units(), quadratic.units());

        // The lengths, the common symbols and the longest runs each rule it out, for less work the earlier they come.
        let screened = [60_001, 3001, 1000].map(|min_length| Options { min_length, ..Options::DEFAULT });
        let screened = screened.map(|options| Work::of_length(&pair, options));
        assert!(screened.iter().all(|work| work.length == 0));
        assert!(screened.is_sorted_by(|first, next| first.units() < next.units()));
        assert!(5 * screened[2].units() < tuned.units());
    });
}

#[test]
fn non_strict_orders_follow_the_significant_pairs_with_or_without_a_limit() {
    each_seed(0..1, |dice| {
        const LEN: usize = 200_000;
        let quadratic = (LEN as u64).pow(2) / 64 * MEASURED.quadratic.cells_cost / MEASURED.pacing.poll_cost;
        for symbols in [2, 3, 4, 20, 100] {
            let pair = uniform(dice, LEN, symbols);
            let free = Work::of(&pair, NON_DECREASING, true, usize::MAX);
            assert!(6 * free.units() < quadratic as usize, "{symbols}: {} against {quadratic}", free.units());
            let limited = Work::of(&pair, NON_DECREASING, true, 28 * 2 * LEN);
            assert_eq!(limited.length, free.length);
            assert!(limited.units() < 2 * free.units(), "{symbols}: {} against {}", limited.units(), free.units());
        }
    });
}

/// The first band meets only the lowest symbols, so its rate says nothing of what the others cost it.
#[test]
fn a_rise_under_noise_is_not_left_to_the_dynamic_program_by_a_memory_limit() {
    each_seed(0..1, |dice| {
        let pair = [(); 2].map(|()| (0..200_000).map(|at| at / 500 + dice.below(100) as i64).collect());
        let free = Work::of(&pair, NON_DECREASING, true, usize::MAX);
        for mebibytes in [11, 12, 13] {
            let limited = Work::of(&pair, NON_DECREASING, true, mebibytes << 20);
            assert_eq!(limited.length, free.length);
            assert!(limited.units() < 2 * free.units(), "{mebibytes}: {} against {}", limited.units(), free.units());
        }
    });
}

/// These limits leave room for the bounds or for the borders, but not for both.
#[test]
fn a_strict_order_gives_up_its_bounds_rather_than_narrow_its_bands_for_ever() {
    each_seed(0..1, |dice| {
        const LEN: usize = 400_000;
        let pair = uniform(dice, LEN, LEN / 100);
        let free = Work::of(&pair, Options::DEFAULT, true, usize::MAX);
        for bytes in [18, 19, 20] {
            let limited = Work::of(&pair, Options::DEFAULT, true, bytes * 2 * LEN);
            assert_eq!(limited.length, free.length);
            assert!(limited.units() < 4 * free.units(), "{bytes}: {} against {}", limited.units(), free.units());
        }
    });
}

/// The problem and two borders take most of this limit, so there is no room for a third, or for a hole.
#[test]
fn borders_that_grow_waste_none_of_a_limit() {
    each_seed(0..1, |dice| {
        const LEN: usize = 400_000;
        let pair = uniform(dice, LEN, LEN / 100);
        let free = Work::of(&pair, Options::DEFAULT, false, usize::MAX);
        let limited = Work::of(&pair, Options::DEFAULT, false, 12 * 2 * LEN);
        assert_eq!(limited.length, free.length);
        assert!(limited.units() < 4 * free.units(), "{} against {}", limited.units(), free.units());
    });
}

#[test]
fn a_second_thread_does_not_make_a_memory_limit_costly() {
    each_seed(0..3, |dice| {
        // A rise of many levels, and above it noise that needs bands.
        let pair = [0, 24].map(|offset| {
            let mut side: Vec<i64> = (0..90_000).collect();
            (0..4500).for_each(|_| side.swap(dice.below(90_000), dice.below(90_000)));
            let mut bell = || (0..12).map(|_| dice.below(1000) as i64).sum::<i64>() / 100;
            side.extend((0..140_000).map(|_| 100_000 + offset + bell()));
            side
        });
        let limit = 40 * 2 * pair[0].len();
        let [one, two] = [1, 2].map(|threads| Work::of(&pair, Options { threads, ..NON_DECREASING }, true, limit));
        assert_eq!(one.length, two.length);
        // A thread also looks at the clock while it waits for another, so looks are no measure here.
        assert!(two.cycles < 3 * one.cycles, "{} against {}", two.cycles, one.cycles);
    });
}

#[test]
fn a_few_letters_of_other_frequencies_on_each_side_are_not_quadratic() {
    each_seed(0..1, |dice| {
        for symbols in [4, 6] {
            let [short, long] =
                [50_000, 400_000].map(|len| Work::of_length(&uneven(dice, len, symbols), NON_DECREASING));
            assert!(long.units() < 24 * short.units(), "{symbols}: {} against {}", long.units(), short.units());
        }
    });
}

#[test]
fn the_chain_costs_little_more_than_its_length_where_a_few_levels_take_most_of_the_work() {
    each_seed(0..1, |dice| {
        let mut rise_then_noise =
            || (0..300_000).map(|at| if at < 150_000 { at } else { 150_000 + dice.below(2000) as i64 }).collect();
        let pair = [rise_then_noise(), rise_then_noise()];
        let [length, chain] = [false, true].map(|traces| Work::of(&pair, Options::DEFAULT, traces, usize::MAX));
        assert!(2 * chain.units() < 3 * length.units(), "{} against {}", chain.units(), length.units());
    });
}

#[test]
fn long_queues_cost_no_more_than_n_log_n() {
    let opposed = |len: i64| {
        let block = len / 8;
        [
            (0..len).map(|at| at / block * block + block - 1 - at % block).collect(),
            (0..len).map(|at| (at + len / 2) % len).collect(),
        ]
    };
    let [short, long] = [50_000, 500_000].map(|len| Work::of_length(&opposed(len), Options::DEFAULT));
    assert_eq!((short.length, long.length), (4, 4));
    assert!(long.units() < 13 * short.units(), "{} against {}", long.units(), short.units());
}

#[test]
fn the_fraction_follows_the_work_and_no_step_is_long() {
    each_seed(0..1, |dice| {
        let calls = [
            (uniform(dice, 600_000, 100), NON_DECREASING),
            (uniform(dice, 600_000, 4000), Options::DEFAULT),
            // The sweep starts, and gives way to the grid, or to the dynamic program.
            (uneven(dice, 600_000, 6), NON_DECREASING),
            (uneven(dice, 150_000, 36), NON_DECREASING),
        ];
        for (pair, options) in calls {
            let work = Work::of(&pair, options, true, usize::MAX);
            assert!(work.worst_error() < 0.3, "{} in {} units", work.worst_error(), work.units());
            // Less than a millisecond, where 50 are promised.
            assert!(work.longest_step < 2_000_000, "{}", work.longest_step);
        }
    });
}
