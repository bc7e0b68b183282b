//! The radix sort against the standard library's.

use super::harness::with_context;
use crate::runtime::sort::sort_by_key;
use crate::strategy::tuning::MEASURED;
use lcis_testkit::dice::each_seed;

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
