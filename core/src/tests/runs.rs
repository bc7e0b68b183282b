//! The runs through each element against their definition.

use super::harness::with_context;
use crate::bounds::runs::{self, Runs};
use crate::prepare::rank::rank;
use crate::strategy::tuning::MEASURED;
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};

#[test]
fn runs_are_the_longest_through_each_element() {
    each_seed(0..300, |dice| {
        let ([values, _], order) = (cases::pair(dice, 150), dice.pick(&Order::ALL[..2]));
        let mut ending = vec![1; values.len()];
        let mut starting = ending.clone();
        for (early, late) in (0..values.len()).flat_map(|late| (0..late).map(move |early| (early, late))) {
            let (first, last) = (values.len() - 1 - late, values.len() - 1 - early);
            ending[late] =
                ending[late].max(usize::from(order.allows(values[early], values[late])) * (ending[early] + 1));
            starting[first] =
                starting[first].max(usize::from(order.allows(values[first], values[last])) * (starting[last] + 1));
        }
        with_context(&MEASURED, |cx| {
            let problem = rank(cx, [&values, &values], order.strict).unwrap();
            let runs = [false, true].map(|backward| Runs::ahead(cx, &problem, backward).unwrap());
            let longest = oracle::length([&values, &values], order);
            assert_eq!((runs[0].bound, runs::bound(cx, &problem, 0)), (longest, Ok(longest)));
            for (element, &position) in problem.sides[1].positions.iter().enumerate() {
                let index = position as usize - 1;
                assert_eq!(runs[0].onward(1, element) as usize, starting[index]);
                assert_eq!(runs::through(&runs[0], &runs[1], 1, element), ending[index] + starting[index] - 1);
            }
        });
    });
}
