//! The reference sweep against the oracle, and the fast one against the reference, stage by stage.

use super::harness::{order_of, with_context};
use super::reference::{self, Step};
use super::tunings;
use crate::api::NumberKeys;
use crate::engine::sweep;
use crate::model::pair::LivePair;
use crate::prepare::rank::rank;
use crate::{Argument, View};
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};

fn sorted(mut pairs: Vec<LivePair>) -> Vec<LivePair> {
    pairs.sort_unstable();
    pairs
}

#[test]
fn the_reference_keeps_just_the_pairs_that_nothing_dominates() {
    each_seed(0..400, |dice| {
        let ([a, b], order) = (cases::pair(dice, 30), dice.pick(&Order::ALL));
        let pair = |(x, y, level): oracle::Found| LivePair { x: x as u32 + 1, y: y as u32 + 1, level: level as u32 };
        let all: Vec<LivePair> =
            oracle::levels([&a, &b], order).into_iter().map(pair).chain([LivePair::ORIGIN]).collect();
        let is_dominated = |pair: &LivePair| {
            all.iter().any(|other| other != pair && other.level == pair.level && other.x <= pair.x && other.y <= pair.y)
        };
        let expected = sorted(all.iter().copied().filter(|pair| !is_dominated(pair)).collect());
        for step in [Step::Infrequent, Step::Frequent] {
            let last = reference::sweep([&a, &b], order, step).pop().unwrap_or(vec![LivePair::ORIGIN]);
            assert_eq!(sorted(last), expected, "{step:?}");
        }
    });
}

#[test]
fn the_fast_sweep_has_the_references_list_after_every_stage() {
    each_seed(0..1500, |dice| {
        let (pair, order, tuning) = (cases::pair(dice, 250), dice.pick(&Order::ALL), tunings::random(dice));
        let expected = reference::sweep([&pair[0], &pair[1]], order, Step::Infrequent);
        let [a, b] =
            pair.each_ref().map(|side| NumberKeys::new(View::new(side), Argument::A, order_of(order)).unwrap());
        with_context(&tuning, |cx| {
            let problem = rank(cx, [&a, &b], order.strict).unwrap();
            let lists = sweep::after_each_stage(cx, &tuning.sweep, &problem).unwrap();
            assert_eq!(lists.last().map_or(0, |(passed, _)| *passed), expected.len());
            for (passed, list) in lists {
                assert_eq!(sorted(list), sorted(expected[passed - 1].clone()), "after {passed} symbols");
            }
        });
    });
}
