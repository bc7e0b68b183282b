//! Every algorithm and option against the oracle.

use super::dice::Dice;
use super::oracle::{self, Order};
use super::{cases, typed};
use crate::engine::Algorithm;
use crate::error::Result;
use crate::prepare::Keys;
use crate::simd::Isa;
use crate::solver::{Options, Solver};
use crate::sys::Arena;
use crate::tuning::Tuning;
use std::cell::RefCell;

/// Plain values, for an order that rises.
impl Keys for Vec<i64> {
    fn len(&self) -> usize {
        Vec::len(self)
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        keys.iter_mut().zip(&self[start..]).for_each(|(key, value)| *key = value.abs_diff(i64::MIN));
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        false
    }
}

pub fn solver<'a>([a, b]: &'a [impl Keys; 2], options: Options, arena: &'a Arena, tuning: &'a Tuning) -> Solver<'a> {
    Solver { inputs: [a, b], options, arena, isa: Isa::chosen().0, tuning, progress: None }
}

pub fn algorithms(order: Order) -> &'static [Algorithm] {
    &[Algorithm::Auto, Algorithm::Quadratic, Algorithm::Duraj][..2 + usize::from(order.strict)]
}

/// Checks the length and the chain on every instruction set. Neither that, nor the threads, nor a used arena may change
/// the indices.
pub fn assert_solves(solver: Solver, values: [&[i64]; 2], order: Order, length: usize) {
    let fresh = Arena::new();
    let first = Solver { arena: &fresh, options: Options { threads: 1, ..solver.options }, ..solver }.solve().unwrap();
    oracle::assert_chain(values, order, [first.of(0), first.of(1)], length);
    for isa in Isa::all() {
        let solver = Solver { isa, ..solver };
        assert_eq!(solver.length(), Ok(length), "{isa:?} {:?}", solver.options);
        let again = solver.solve().unwrap();
        assert_eq!([again.of(0), again.of(1)], [first.of(0), first.of(1)], "{isa:?} {:?}", solver.options);
    }
}

/// Checks the significant pairs and the prefix table against their definitions.
pub fn assert_papers_objects(solver: &Solver, values: [&[i64]; 2], order: Order) {
    let seen = RefCell::new(Vec::new());
    let visit = |x, y, level| {
        seen.borrow_mut().push((x, y, level));
        false
    };
    let count = solver.significant_pairs(Some(&visit)).unwrap();
    let mut seen = seen.into_inner();
    let loose = Order { strict: false, ..order };
    assert!(seen.is_sorted_by(|pair, next| loose.allows(values[0][pair.0], values[0][next.0])), "not symbol by symbol");
    seen.sort_unstable();
    assert_eq!(seen, oracle::significant(values, order));
    assert_eq!((count, solver.significant_pairs(None)), (seen.len() as u64, Ok(count)));

    let (table, pairs) = (solver.prefix_table().unwrap(), oracle::levels(values, order));
    for a_len in (0..=values[0].len()).chain([usize::MAX]) {
        for b_len in (0..=values[1].len()).chain([usize::MAX]) {
            let within = pairs.iter().filter(|pair| pair.0 < a_len && pair.1 < b_len);
            assert_eq!(table.length(a_len, b_len), within.map(|pair| pair.2).max().unwrap_or(0), "{a_len} {b_len}");
        }
    }
}

pub fn compare(dice: &mut Dice) {
    let (tuning, order, threads) = (cases::tuning(dice), dice.pick(&Order::ALL), dice.pick(&[1, 1, 1, 1, 1, 2, 3]));
    let longest = dice.pick(&[12, 30, 30, 80, 80, 200, 400]);
    let [a, b] = cases::pair(dice, longest);
    let values = [&a[..], &b[..]];
    let laid_out = typed::lay_out(dice, values);
    let (keys, arena, length) = (typed::keys(&laid_out, order.falling), Arena::new(), oracle::length(values, order));
    let min_length = dice.pick(&[0, 0, 0, length / 2, length, length + 1]);
    let options = Options { strict: order.strict, threads, min_length, ..Options::DEFAULT };
    for &algorithm in algorithms(order) {
        let solver = solver(&keys, Options { algorithm, ..options }, &arena, &tuning);
        assert_solves(solver, values, order, if length < min_length { 0 } else { length });
    }
    if order.strict && longest <= 30 {
        assert_papers_objects(&solver(&keys, options, &arena, &tuning), values, order);
    }
}
