//! The best chains of one group of rows, which are all read from its *totals*.
//!
//! A row's total is the weight of the heaviest chain that ends in it, or with `End::First` that starts in it. Patience
//! sorting finds them where every row weighs 1, and the staircase elsewhere.

use super::patience::Piles;
use super::staircase::Staircase;
use crate::model::points::Membership;
use crate::prepare::scan::BLOCK;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use std::hint::select_unpredictable;

/// About what a row costs in each plain pass, in cycles.
const PASS_COST: usize = 3;

/// Which end of its chains a row is, for its total.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    First,
    Last,
}

/// Finds totals, and keeps its memory from one group to the next.
pub struct Finder<'m> {
    piles: Piles<'m>,
    dealt: [u32; BLOCK],
    staircase: Staircase<'m>,
}

impl<'m> Finder<'m> {
    pub fn new(cx: &Cx<'m, '_>, strict: bool, cached_tails: usize) -> Self {
        Self { piles: Piles::new(cx, strict, cached_tails), dealt: [0; BLOCK], staircase: Staircase::new(cx, strict) }
    }

    /// Replaces each key with its row's total, and returns the greatest. The weights end as they began.
    pub fn find(&mut self, cx: &Cx, end: End, keys: &mut [u64], mut weights: Option<&mut [u64]>) -> Result<u64> {
        if end == End::Last {
            return self.find_forwards(cx, keys, weights.as_deref());
        }
        // A chain's first row is its last in the mirror image.
        let reverse = |values: &mut [u64]| cx.reverse_with(values, |value| value);
        cx.reverse_with(keys, |key| !key)?;
        weights.as_deref_mut().map_or(Ok(()), reverse)?;
        let best = self.find_forwards(cx, keys, weights.as_deref())?;
        reverse(keys)?;
        weights.map_or(Ok(()), reverse)?;
        Ok(best)
    }

    fn find_forwards(&mut self, cx: &Cx, keys: &mut [u64], weights: Option<&[u64]>) -> Result<u64> {
        match weights {
            Some(weights) => self.staircase.climb(cx, keys, weights),
            None => self.piles.deal_anew(cx, keys, &mut self.dealt).map(|length| length as u64),
        }
    }
}

/// The weights of a group's rows. With `None`, each weighs 1.
#[derive(Clone, Copy)]
pub struct Weighed<'a> {
    pub weights: Option<&'a [u64]>,
    /// The weight of a best chain.
    pub best: u64,
}

impl Weighed<'_> {
    #[inline(always)]
    fn weight(&self, place: usize) -> u64 {
        self.weights.map_or(1, |weights| weights[place])
    }

    /// Marks the rows of the best chain that keeps nearest to `end`, given the totals for that end. Returns their number.
    ///
    /// From that end, it takes each row whose total is just what the chain still lacks. The keys are not needed: of two
    /// rows with one total, neither may precede the other, so if the further one fits the chain, so does the nearer.
    #[inline(never)]
    pub fn follow(&self, cx: &Cx, end: End, totals: &[u64], taken: &mut [bool]) -> Result<usize> {
        let (mut lacking, mut count) = (self.best, 0);
        let taken = &mut taken[..totals.len()];
        walk(cx, end, totals.len(), |place| {
            let weight = self.weight(place);
            let takes = totals[place] == lacking;
            lacking = select_unpredictable(takes, totals[place] - weight, lacking);
            taken[place] = takes & (weight > 0);
            count += usize::from(taken[place]);
        })?;
        debug_assert_eq!(lacking, 0);
        Ok(count)
    }

    /// Sets the membership of each row, given the totals for both ends.
    ///
    /// A row is in some best chain if its two totals make one. It then covers a stretch of that chain's weight, the
    /// same in each such chain. Every best chain covers all the weight, so the row is in all of them just if the
    /// stretch of each such row before it ends no later than its own starts, and likewise for those after it.
    #[inline(never)]
    pub fn classify(&self, cx: &Cx, [as_last, as_first]: [&[u64]; 2], membership: &mut [Membership]) -> Result<()> {
        let len = membership.len();
        let (as_last, as_first) = (&as_last[..len], &as_first[..len]);
        // The most weight that such a row covers up to, counted from the end where the walk began.
        let mut covered = 0;
        walk(cx, End::First, len, |place| {
            let weight = self.weight(place);
            let is_in_some = (weight > 0) & (as_last[place] + as_first[place] == self.best + weight);
            let if_in_some =
                select_unpredictable(covered + weight <= as_last[place], Membership::All, Membership::Some);
            membership[place] = select_unpredictable(is_in_some, if_in_some, Membership::None);
            covered = covered.max(select_unpredictable(is_in_some, as_last[place], 0));
        })?;
        covered = 0;
        walk(cx, End::Last, len, |place| {
            let so_far = membership[place];
            let is_overlapped = covered + self.weight(place) > as_first[place];
            membership[place] = select_unpredictable(is_overlapped, so_far.min(Membership::Some), so_far);
            covered = covered.max(select_unpredictable(so_far == Membership::None, 0, as_first[place]));
        })
    }
}

/// Visits the places `0..len`, starting at one end.
#[inline(always)]
fn walk(cx: &Cx, from: End, len: usize, mut visit: impl FnMut(usize)) -> Result<()> {
    cx.stretches(len, PASS_COST, |steps| {
        match from {
            End::First => steps.for_each(&mut visit),
            End::Last => (len - steps.end..len - steps.start).rev().for_each(&mut visit),
        }
        Ok(())
    })
}
