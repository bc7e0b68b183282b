//! What the tests share, and one random case of every algorithm and option against the oracle.

use super::tunings;
use crate::api::NumberKeys;
use crate::prepare::Keys;
use crate::runtime::error::Result;
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::strategy::Algorithm;
use crate::strategy::tuning::Tuning;
use crate::strategy::{Call, Options};
use crate::{Argument, Dynamic, Number, PrefixTable, SignificantPair, Subsequence, View};
use lcis_testkit::cases;
use lcis_testkit::dice::Dice;
use lcis_testkit::oracle::{self, Order};
use lcis_testkit::typed::{self, Typed};
use std::cell::RefCell;
use std::ops::ControlFlow;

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

/// A call and its input.
#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub call: Call<'a>,
    pub inputs: [&'a dyn Keys; 2],
}

impl<'a> Case<'a> {
    pub fn length(&self) -> Result<usize> {
        self.call.length(self.inputs)
    }

    pub fn solve(&self) -> Result<Subsequence> {
        self.call.solve(self.inputs)
    }

    pub fn count_significant_pairs(&self) -> Result<u64> {
        self.call.significant_pairs(self.inputs, None)
    }

    pub fn prefix_table(&self) -> Result<PrefixTable> {
        self.call.prefix_table(self.inputs)
    }

    #[cfg(test)]
    pub fn reporting_to(self, report: crate::runtime::progress::Callback<'a>) -> Self {
        Self { call: Call { progress: Some(report), ..self.call }, ..self }
    }
}

pub fn case<'a>([a, b]: &'a [impl Keys; 2], options: Options, arena: &'a Arena, tuning: &'a Tuning) -> Case<'a> {
    Case { call: Call { options, arena, isa: Isa::chosen().0, tuning, progress: None }, inputs: [a, b] }
}

#[cfg(test)]
pub fn with_context(tuning: &Tuning, test: impl FnOnce(&crate::runtime::context::Cx)) {
    let call = Call { options: Options::DEFAULT, arena: &Arena::new(), isa: Isa::chosen().0, tuning, progress: None };
    let mut test = Some(test);
    call.descend(0, crate::strategy::ladder::ONE_METHOD, |cx, _| Ok(test.take().map(|test| test(cx)))).unwrap();
}

/// Checks an engine's chain, whose positions count from 1.
#[cfg(test)]
pub fn assert_chain(pair: &[Vec<i64>; 2], order: Order, chain: &[crate::model::pair::Pair], length: usize) {
    let xs: Vec<usize> = chain.iter().map(|pair| pair.x as usize - 1).collect();
    let ys: Vec<usize> = chain.iter().map(|pair| pair.y as usize - 1).collect();
    oracle::assert_chain([&pair[0], &pair[1]], order, [&xs, &ys], length);
}

/// The library's name for one of the oracle's orders.
pub fn order_of(order: Order) -> crate::Order {
    match (order.strict, order.falling) {
        (true, false) => crate::Order::Increasing,
        (false, false) => crate::Order::NonDecreasing,
        (true, true) => crate::Order::Decreasing,
        (false, true) => crate::Order::NonIncreasing,
    }
}

pub fn view_of(typed: &Typed) -> View<'_, Dynamic> {
    fn of<T: Number>(typed: &Typed) -> View<'_, Dynamic> {
        View::<T>::from_bytes(&typed.bytes, typed.first, typed.length, typed.stride).unwrap().to_dynamic()
    }
    let by_kind =
        [of::<i8>, of::<u8>, of::<i16>, of::<u16>, of::<i32>, of::<u32>, of::<i64>, of::<u64>, of::<f32>, of::<f64>];
    by_kind[typed.kind as usize - 1](typed)
}

pub fn algorithms(order: Order) -> &'static [Algorithm] {
    &[Algorithm::Auto, Algorithm::Quadratic, Algorithm::Duraj][..2 + usize::from(order.strict)]
}

/// Checks the length and the chain on every instruction set. Neither that, nor the threads, nor a used arena may change
/// the indices.
pub fn assert_solves(case: Case, values: [&[i64]; 2], order: Order, length: usize) {
    let fresh = Arena::new();
    let alone = Call { arena: &fresh, options: Options { threads: 1, ..case.call.options }, ..case.call };
    let first = alone.solve(case.inputs).unwrap();
    oracle::assert_chain(values, order, [first.indices(0), first.indices(1)], length);
    for isa in Isa::all() {
        let case = Case { call: Call { isa, ..case.call }, ..case };
        assert_eq!(case.length(), Ok(length), "{isa:?} {:?}", case.call.options);
        let again = case.solve().unwrap();
        assert_eq!(
            [again.indices(0), again.indices(1)],
            [first.indices(0), first.indices(1)],
            "{isa:?} {:?}",
            case.call.options
        );
    }
}

/// Checks the significant pairs and the prefix table against their definitions.
pub fn assert_papers_objects(case: &Case, values: [&[i64]; 2], order: Order) {
    let seen = RefCell::new(Vec::new());
    let visit = |pair: SignificantPair| {
        seen.borrow_mut().push((pair.a_index, pair.b_index, pair.length));
        ControlFlow::Continue(())
    };
    let count = case.call.significant_pairs(case.inputs, Some(&visit)).unwrap();
    let mut seen = seen.into_inner();
    let loose = Order { strict: false, ..order };
    assert!(seen.is_sorted_by(|pair, next| loose.allows(values[0][pair.0], values[0][next.0])), "not symbol by symbol");
    seen.sort_unstable();
    assert_eq!(seen, oracle::significant(values, order));
    assert_eq!((count, case.count_significant_pairs()), (seen.len() as u64, Ok(count)));

    let (table, pairs) = (case.prefix_table().unwrap(), oracle::levels(values, order));
    for a_len in (0..=values[0].len()).chain([usize::MAX]) {
        for b_len in (0..=values[1].len()).chain([usize::MAX]) {
            let within = pairs.iter().filter(|pair| pair.0 < a_len && pair.1 < b_len);
            assert_eq!(table.length(a_len, b_len), within.map(|pair| pair.2).max().unwrap_or(0), "{a_len} {b_len}");
        }
    }
}

pub fn compare(dice: &mut Dice) {
    let (tuning, order, threads) = (tunings::random(dice), dice.pick(&Order::ALL), dice.pick(&[1, 1, 1, 1, 1, 2, 3]));
    let longest = dice.pick(&[12, 30, 30, 80, 80, 200, 400]);
    let [a, b] = cases::pair(dice, longest);
    let values = [&a[..], &b[..]];
    let laid_out = typed::lay_out(dice, values);
    let keys = laid_out.each_ref().map(|typed| NumberKeys::new(view_of(typed), Argument::A, order_of(order)).unwrap());
    let (arena, length) = (Arena::new(), oracle::length(values, order));
    let min_length = dice.pick(&[0, 0, 0, length / 2, length, length + 1]);
    let options = Options { order: order_of(order), threads, min_length, ..Options::DEFAULT };
    for &algorithm in algorithms(order) {
        let case = case(&keys, Options { algorithm, ..options }, &arena, &tuning);
        assert_solves(case, values, order, if length < min_length { 0 } else { length });
    }
    if order.strict && longest <= 30 {
        assert_papers_objects(&case(&keys, options, &arena, &tuning), values, order);
    }
}
