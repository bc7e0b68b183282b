//! The vector searches, on every instruction set.

use crate::runtime::simd::{Isa, WINDOW, dispatch};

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
