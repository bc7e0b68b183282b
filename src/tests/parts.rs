//! The parts that have an oracle of their own: the queue, the sort, the bounds and the vector search.

use super::cases;
use super::dice::each_seed;
use super::oracle::{self, Order};
use crate::context::{Cx, Shared};
use crate::engine::duraj::queue::{Entry, Forest, Queue};
use crate::prepare::rank::rank;
use crate::prepare::runs::{self, Runs};
use crate::simd::{Isa, WINDOW, dispatch};
use crate::sort::sort_by_key;
use crate::sys::Arena;
use crate::tuning::{MEASURED, Tuning};
use std::collections::{BTreeMap, btree_map};

pub fn with_context(tuning: &Tuning, test: impl FnOnce(&Cx)) {
    test(&Cx::new(Shared { arena: &Arena::new(), isa: Isa::chosen().0, tuning, input_size: 0 }, 1, None));
}

#[test]
fn the_queue_agrees_with_btree_map() {
    each_seed(0..60, |dice| {
        with_context(&MEASURED, |cx| {
            let greatest = dice.pick(&[40, 1023, 1024, 70_000, 3 << 20, 1 << 31]);
            let (spread, step) = (dice.pick(&[50, 400, 5000]), dice.pick(&[1, 1, 37, 1021, 400_009]));
            let (mut forest, mut queue, mut model) =
                (Forest::new(cx, greatest).unwrap(), Queue::EMPTY, BTreeMap::new());
            let entry = |(&key, &value): (&u32, &u32)| Entry { key, value };
            for value in 0..6000 {
                let key = (dice.below(spread) as u32 * step) % (greatest + 1);
                let key = if dice.one_in(4) { greatest - key } else { key };
                assert_eq!(forest.find(queue, key), model.get_key_value(&key).map(entry));
                assert_eq!(forest.next(queue, key), model.range(key + 1..).next().map(entry));
                assert_eq!(forest.prev(queue, key), model.range(..key).next_back().map(entry));
                assert_eq!(forest.min(queue), model.first_key_value().map(entry));
                // The queue fills and drains in turns.
                if dice.one_in(4) == (value / 1000 % 2 == 0) {
                    if let Some((&key, _)) = model.range(key..).next().or(model.first_key_value()) {
                        forest.delete(&mut queue, key);
                        model.remove(&key);
                    }
                } else if let btree_map::Entry::Vacant(place) = model.entry(key) {
                    forest.insert(&mut queue, Entry { key, value }).unwrap();
                    place.insert(value);
                }
                match forest.tree_depth(queue) {
                    Some(depth) => {
                        assert!(depth <= 2 * (model.len() + 1).ilog2() as usize);
                        assert!(greatest < 1024 || model.len() <= 32, "a long queue is still a tree");
                    }
                    None => assert!(greatest >= 1024),
                }
            }
        });
    });
}

#[test]
fn the_sort_is_stable() {
    each_seed(0..200, |dice| {
        let (len, spread, shift) = (dice.below(9000), dice.pick(&[1, 3, 5000, 1 << 30]), dice.below(34));
        let mut key = || (dice.below(spread) as u64) << (shift * dice.below(2));
        let mut items: Vec<_> = (0..len).map(|index| (key(), index)).collect();
        let mut expected = items.clone();
        expected.sort_unstable();
        with_context(&MEASURED, |cx| sort_by_key(cx, &mut items, |item| item.0).unwrap());
        assert_eq!(items, expected);
    });
}

#[test]
fn skip_below_finds_the_first_value_that_is_not() {
    for len in [0, 1, 15, 16, 17, 79, 80, 81, 400, 1500] {
        let values: Vec<u32> = (0..len).chain([u32::MAX; WINDOW]).collect();
        for (isa, bound) in Isa::all().flat_map(|isa| (0..len + 2).map(move |bound| (isa, bound))) {
            for start in [0, bound.min(len) / 2, bound.min(len)] {
                assert_eq!(
                    dispatch!(isa, simd => simd.skip_below(&values, start as usize, bound)),
                    bound.min(len) as usize
                );
            }
        }
    }
}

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
                assert_eq!(runs::through(&runs, 1, element), ending[index] + starting[index] - 1);
            }
        });
    });
}
