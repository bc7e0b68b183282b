//! The van Emde Boas queue against a map.

use super::harness::with_context;
use crate::engine::duraj::queue::{Entry, Forest, Queue};
use crate::strategy::tuning::MEASURED;
use lcis_testkit::dice::each_seed;
use std::collections::{BTreeMap, btree_map};

#[test]
fn the_queue_agrees_with_btree_map() {
    each_seed(0..60, |dice| {
        with_context(&MEASURED, |cx| {
            let greatest = dice.pick(&[40, 1023, 1024, 70_000, 3 << 20, 1 << 31]);
            let (spread, step) = (dice.pick(&[50, 400, 5000]), dice.pick(&[1, 1, 37, 1021, 400_009]));
            let (mut forest, mut queue, mut model) =
                (Forest::new(cx, greatest, 5000).unwrap(), Queue::EMPTY, BTreeMap::new());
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

/// Each round has 200 queues, with one key in each of 100 clusters, and other clusters than the round before.
#[test]
fn memory_follows_the_entries_and_is_reused() {
    const QUEUES: usize = 200;
    const KEYS: u32 = 100;
    with_context(&MEASURED, |cx| {
        let before = cx.arena.available();
        let mut forest = Forest::new(cx, 1 << 30, 20_000).unwrap();
        let mut queues = [Queue::EMPTY; QUEUES];
        for round in 0..20 {
            let keys = (0..KEYS).map(|key| (key * 300 + round) << 15);
            for queue in &mut queues {
                keys.clone().for_each(|key| forest.insert(queue, Entry { key, value: 0 }).unwrap());
            }
            assert!(before - cx.arena.available() < 128 * QUEUES * KEYS as usize, "round {round}");
            assert!(forest.longest_chain() <= 12, "round {round}");
            for queue in &mut queues {
                keys.clone().for_each(|key| forest.delete(queue, key));
                assert!(queue.is_empty());
            }
        }
    });
}
