//! The runs from each element against their definition.

use super::harness::with_context;
use crate::bounds::runs::{self, Runs};
use crate::prepare::rank::rank;
use crate::strategy::tuning::MEASURED;
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};

#[test]
fn runs_are_the_longest_from_each_element() {
    each_seed(0..300, |dice| {
        let ([values, _], order) = (cases::pair(dice, 150), dice.pick(&Order::ALL[..2]));
        let mut starting = vec![1; values.len()];
        for first in (0..values.len()).rev() {
            let followers = (first + 1..values.len()).filter(|&next| order.allows(values[first], values[next]));
            starting[first] = 1 + followers.map(|next| starting[next]).max().unwrap_or(0);
        }
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&values, &values], order.strict).unwrap();
            let runs = Runs::new(cx, &problem.sides, problem.strict).unwrap();
            let longest = oracle::length([&values, &values], order);
            assert_eq!((runs.bound, runs::bound(cx, &problem.sides, order.strict, 0)), (longest, Ok(longest)));
            for (element, &position) in problem.sides[1].positions.iter().enumerate() {
                let index = position as usize - 1;
                assert_eq!(runs.onward(1, element) as usize, starting[index]);
            }
        });
    });
}
