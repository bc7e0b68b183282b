//! That the cheap methods are really taken. Work is counted, by the progress reports that it causes, and never timed.

use super::harness::case;
use crate::runtime::context::Pacing;
use crate::runtime::sys::Arena;
use crate::strategy::Algorithm;
use crate::strategy::Options;
use crate::strategy::tuning::{MEASURED, Tuning};
use lcis_testkit::dice::each_seed;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Duration;

/// The length, and the work in units of `poll_cost`.
fn work(pair: &[Vec<i64>; 2], options: Options) -> (usize, usize) {
    let (tuning, arena) =
        (Tuning { pacing: Pacing { report_interval: Duration::ZERO, ..MEASURED.pacing }, ..MEASURED }, Arena::new());
    let reports = Cell::new(0);
    let report = |_| {
        reports.set(reports.get() + 1);
        ControlFlow::Continue(())
    };
    let length = case(pair, options, &arena, &tuning).reporting_to(&report).length().unwrap();
    (length, reports.get())
}

#[test]
fn auto_does_a_fraction_of_the_dynamic_programs_work_and_a_minimum_length_less_still() {
    each_seed(0..1, |dice| {
        let pair = [(); 2].map(|()| (0..60_000).map(|_| dice.below(3000) as i64).collect());
        let (length, tuned) = work(&pair, Options::DEFAULT);
        let (expected, quadratic) = work(&pair, Options { algorithm: Algorithm::Quadratic, ..Options::DEFAULT });
        assert!(length == expected && 3 * tuned < quadratic, "{tuned} against {quadratic}");

        // The lengths, the common symbols and the longest runs each rule it out, for less work the earlier they come.
        let screened = [60_001, 3001, 1000].map(|min_length| work(&pair, Options { min_length, ..Options::DEFAULT }));
        assert_eq!(screened.map(|(length, _)| length), [0; 3]);
        assert!(screened.is_sorted_by(|first, next| first.1 < next.1) && 5 * screened[2].1 < tuned, "{screened:?}");
    });
}
