//! A Fenwick tree of maxima: the greatest value before a place, in O(log n) time, while values only rise.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

/// Node i, counted from 1, holds the greatest value of the places that end at i, as many as its lowest set bit says.
pub struct PrefixMax<'m, T>(Buf<'m, Option<T>>);

impl<'m, T: Copy + Ord> PrefixMax<'m, T> {
    /// No place has a value yet.
    pub fn new(cx: &Cx<'m, '_>, places: usize) -> Result<Self> {
        cx.filled(places + 1, None).map(Self)
    }

    #[inline]
    pub fn raise(&mut self, place: usize, value: T) {
        let mut node = place + 1;
        // Each node on the way covers the one before, so if one is high enough, the rest are too.
        while self.0.get(node).is_some_and(|&held| held < Some(value)) {
            self.0[node] = Some(value);
            node += node & node.wrapping_neg();
        }
    }

    /// The greatest value of the places below `end`.
    #[inline]
    pub fn before(&self, end: usize) -> Option<T> {
        let (mut greatest, mut node) = (None, end);
        while node > 0 {
            greatest = greatest.max(self.0[node]);
            node &= node - 1;
        }
        greatest
    }
}
