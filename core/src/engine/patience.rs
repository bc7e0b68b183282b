//! The longest increasing subsequence of one sequence, by patience sorting on its keys: O(n log L) time.
//!
//! `tails[k]` is the least key that ends a chain of k + 1 links. A key goes on the first *pile* k whose tail may not
//! precede it, and becomes that tail. Keys are dealt a block at a time, in one of three ways:
//!
//! - A block that is sorted, and lies beyond the tails, is appended as it is. Likewise one in reverse takes one pile.
//! - Where the chain grows quickly, most keys start a new pile, so that is tested before any search.
//! - Elsewhere several searches go abreast, so that their loads overlap. They see the tails as they were before any of
//!   their keys was dealt. Tails only fall, so each search ends at or before the right pile, and seldom far from it.

use crate::prepare::Keys;
use crate::prepare::scan::{BLOCK, blocks};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use std::hint::select_unpredictable;

/// About what a key costs, in cycles.
pub const COST: usize = 14;
/// The longest sequence that `deal_short` takes.
pub const SHORT: usize = BLOCK;
/// As many searches as the registers hold.
const ABREAST: usize = 8;
/// A key that is only just out of order is looked for among this many of the last piles.
const NEAR: usize = 8;
/// Two steps of quartering search this many piles.
const FEW: usize = 16;
const _: () = assert!(BLOCK <= 1 << u8::BITS, "a byte indexes a block");

pub struct Piles<'m> {
    /// The first `count` are in use.
    tails: Buf<'m, u64>,
    count: usize,
    strict: bool,
    /// Up to this many tails are searched one key at a time. It is more than `NEAR`.
    cached: usize,
    /// Whether many keys of the last block started a pile.
    is_growing: bool,
}

impl<'m> Piles<'m> {
    pub fn new(cx: &Cx<'m, '_>, strict: bool, cached: usize) -> Self {
        debug_assert!(cached > NEAR);
        Self { tails: cx.buf(), count: 0, strict, cached, is_growing: true }
    }

    /// The length of the longest chain so far.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Deals up to `BLOCK` keys, and sets `piles` to the pile of each: one less than the longest chain that ends in it.
    pub fn deal(&mut self, cx: &Cx, keys: &[u64], piles: &mut [u32]) -> Result<()> {
        let before = self.count;
        if dispatch!(cx.isa, _simd => self.deal_sorted(keys, piles))? {
            return Ok(());
        }
        self.tails.pad_to(before + keys.len(), 0)?;
        let tails = &mut self.tails[..];
        self.count = if self.is_growing || before <= 1 {
            let deal = if self.strict { deal_in_turn::<true> } else { deal_in_turn::<false> };
            deal(tails, before, self.cached, keys, piles)
        } else {
            let least = dispatch!(cx.isa, _simd => least_of(keys));
            let deal = if self.strict { deal_abreast::<true> } else { deal_abreast::<false> };
            deal(tails, before, least, keys, piles)
        };
        self.is_growing = 2 * (self.count - before) > keys.len();
        debug_assert!(self.tails[before.saturating_sub(NEAR)..self.count].is_sorted());
        Ok(())
    }

    /// Deals a whole sequence on empty piles, and returns the length. Each key is replaced with the length of the longest
    /// chain that ends in it. `piles` is scratch.
    pub fn deal_anew(&mut self, cx: &Cx, keys: &mut [u64], piles: &mut [u32; BLOCK]) -> Result<usize> {
        (self.count, self.is_growing) = (0, true);
        let is_short = keys.len() <= SHORT;
        for keys in keys.chunks_mut(BLOCK) {
            let piles = &mut piles[..keys.len()];
            if is_short {
                self.tails.pad_to(SHORT, 0)?;
                let deal = if self.strict { deal_few::<true> } else { deal_few::<false> };
                self.count = deal(&mut self.tails, keys, piles);
            } else {
                self.deal(cx, keys, piles)?;
            }
            keys.iter_mut().zip(piles).for_each(|(key, pile)| *key = u64::from(*pile) + 1);
            cx.tick(COST * keys.len())?;
        }
        Ok(self.count)
    }

    /// Deals keys that all start a pile, or all go on the first, and says whether these are such.
    #[inline(always)]
    fn deal_sorted(&mut self, keys: &[u64], piles: &mut [u32]) -> Result<bool> {
        let ([first, ..], [.., last], true) = (keys, keys, self.count > 0) else { return Ok(false) };
        let strict = self.strict;
        if rises(self.tails[self.count - 1], *first, strict) && count_rises(keys, strict) == keys.len() - 1 {
            self.tails.truncate(self.count);
            self.tails.extend_from_slice(keys)?;
            piles.iter_mut().zip(self.count as u32..).for_each(|(pile, number)| *pile = number);
            self.count += keys.len();
            self.is_growing = true;
            return Ok(true);
        }
        let falls = !rises(self.tails[0], *first, strict) && count_rises(keys, strict) == 0;
        if falls {
            self.tails[0] = *last;
            piles.fill(0);
        }
        Ok(falls)
    }
}

/// Deals a whole sequence on empty piles, and returns the length. The pile of each element is appended to `trace`, if given.
pub fn deal_all(cx: &Cx, input: &dyn Keys, mut dealt: Piles, mut trace: Option<&mut Buf<u32>>) -> Result<usize> {
    if trace.is_none() && is_sorted(cx, input, dealt.strict)? {
        return Ok(input.len());
    }
    let mut piles = [0; BLOCK];
    let mut left = input.len();
    // Room that is never touched costs nothing but against a limit, and spares a nearly sorted sequence all copying.
    let may_reserve = !cx.arena.is_limited();
    blocks(cx, input, COST, |keys| {
        if may_reserve && dealt.is_growing && dealt.count > 0 {
            dealt.tails.reserve((dealt.count + left).saturating_sub(dealt.tails.len()))?;
        }
        left -= keys.len();
        let piles = &mut piles[..keys.len()];
        dealt.deal(cx, keys, piles)?;
        trace.as_mut().map_or(Ok(()), |trace| trace.extend_from_slice(piles))
    })?;
    Ok(dealt.count())
}

/// Whether the whole sequence is a chain. That needs no tails, and storing them is most of what it would cost.
fn is_sorted(cx: &Cx, input: &dyn Keys, strict: bool) -> Result<bool> {
    let mut keys = [0; BLOCK];
    // Each block starts with the last key of the one before.
    for start in (0..input.len()).step_by(BLOCK - 1) {
        let keys = &mut keys[..BLOCK.min(input.len() - start)];
        input.read(start, keys)?;
        if dispatch!(cx.isa, _simd => count_rises(keys, strict)) < keys.len() - 1 {
            return Ok(false);
        }
        cx.tick(2 * BLOCK)?;
    }
    Ok(true)
}

#[inline(always)]
fn rises(before: u64, after: u64, strict: bool) -> bool {
    (before < after) | (!strict & (before == after))
}

/// How many of one or more keys may follow the one before.
#[inline(always)]
fn count_rises(keys: &[u64], strict: bool) -> usize {
    let mut count = 0;
    for (&before, &after) in keys.iter().zip(&keys[1..]) {
        count += usize::from(rises(before, after, strict));
    }
    count
}

/// Deals a sequence of at most `SHORT` elements without the heap, and gives `finish` their piles and the length.
#[inline(always)]
pub fn deal_short<T>(input: &dyn Keys, strict: bool, finish: impl FnOnce(&[u32], usize) -> Result<T>) -> Result<T> {
    // Clearing more room than is needed would take as long as dealing.
    match input.len() {
        ..=16 => deal_within::<16, T>(input, strict, finish),
        17..=48 => deal_within::<48, T>(input, strict, finish),
        49..=128 => deal_within::<128, T>(input, strict, finish),
        _ => deal_within::<SHORT, T>(input, strict, finish),
    }
}

fn deal_within<const ROOM: usize, T>(
    input: &dyn Keys,
    strict: bool,
    finish: impl FnOnce(&[u32], usize) -> Result<T>,
) -> Result<T> {
    let (mut keys, mut tails, mut piles) = ([0; ROOM], [0; ROOM], [0; ROOM]);
    let keys = &mut keys[..input.len()];
    input.read(0, keys)?;
    let deal = if strict { deal_few::<true> } else { deal_few::<false> };
    let length = deal(&mut tails, keys, &mut piles);
    finish(&piles[..keys.len()], length)
}

/// Fills `chain` with the indices of a longest chain, given the pile of every element. The link before an element is
/// the last earlier one on the pile below, which was that pile's tail at the time.
pub fn follow(cx: &Cx, piles: &[u32], chain: &mut [usize]) -> Result<()> {
    let mut missing = chain.len();
    cx.stretches(piles.len(), 2, |from_end| {
        let start = piles.len() - from_end.end;
        missing = follow_stretch(&piles[start..piles.len() - from_end.start], start, &mut chain[..missing]);
        Ok(())
    })?;
    debug_assert_eq!(missing, 0);
    Ok(())
}

/// `follow` for the elements from `start` on. It fills the end of `chain`, and returns how many links are missing.
pub fn follow_stretch(piles: &[u32], start: usize, chain: &mut [usize]) -> usize {
    /// This many piles are tested at once, with vectors.
    const STRIDE: usize = 32;
    let mut missing = chain.len();
    for (number, stretch) in piles.chunks(STRIDE).enumerate().rev() {
        let Some(mut wanted) = missing.checked_sub(1) else { break };
        if !stretch.iter().fold(false, |found, &pile| found | (pile == wanted as u32)) {
            continue;
        }
        for (offset, &pile) in stretch.iter().enumerate().rev() {
            // A wrong index is overwritten by the right one. Past the first link, `wanted` is out of range.
            let Some(link) = chain.get_mut(wanted) else { break };
            *link = start + number * STRIDE + offset;
            wanted = wanted.wrapping_sub(usize::from(pile as usize == wanted));
        }
        missing = wanted.wrapping_add(1);
    }
    missing
}

#[inline(always)]
pub fn precedes<const STRICT: bool>(tail: u64, key: u64) -> bool {
    if STRICT { tail < key } else { tail <= key }
}

/// For each key, the first of `tails` that does not precede it, or else the last. It takes no branch on the keys.
#[inline(always)]
fn search<const STRICT: bool, const N: usize>(tails: &[u64], keys: &[u64; N]) -> [usize; N] {
    let mut found = [0; N];
    let mut size = tails.len();
    while size > 1 {
        let half = size / 2;
        let middles = &tails[half - 1..];
        for (found, &key) in found.iter_mut().zip(keys) {
            *found = select_unpredictable(precedes::<STRICT>(middles[*found], key), *found + half, *found);
        }
        size -= half;
    }
    found
}

/// How many of the three quarters of this length from `start` on precede `key`. The three loads overlap.
#[inline(always)]
fn quarters_before<const STRICT: bool>(tails: &[u64], start: usize, quarter: usize, key: u64) -> usize {
    let end_of = |quarters: usize| tails[(start + quarters * quarter - 1).min(tails.len() - 1)];
    (1..4).map(|quarters| usize::from(precedes::<STRICT>(end_of(quarters), key))).sum()
}

/// Deals the keys of a whole short sequence, and returns the number of piles. `tails` has room for at least `FEW`.
fn deal_few<const STRICT: bool>(tails: &mut [u64], keys: &[u64], piles: &mut [u32]) -> usize {
    let mut count = 0;
    let mut rest = keys.iter().zip(piles);
    let sample = &keys[..keys.len().min(FEW)];
    let falls = sample.windows(2).filter(|pair| !precedes::<STRICT>(pair[0], pair[1])).count();
    if falls > sample.len() / 8 {
        // The keys are far from sorted. No branch on them could be predicted, so while the piles are few there is none.
        let few = tails.first_chunk_mut::<FEW>().expect("there is room");
        few.fill(u64::MAX);
        for (&key, found) in rest.by_ref() {
            let quarter = 4 * quarters_before::<STRICT>(few, 0, 4, key);
            let pile = (quarter + quarters_before::<STRICT>(few, quarter, 1, key)).min(count);
            few[pile] = key;
            *found = pile as u32;
            count = count.max(pile + 1);
            if count == FEW {
                break;
            }
        }
    }
    let mut last = count.checked_sub(1).map_or(0, |top| tails[top]);
    for (&key, found) in rest {
        if precedes::<STRICT>(last, key) || count == 0 {
            *found = count as u32;
            tails[count] = key;
            last = key;
            count += 1;
        } else {
            let [pile] = search::<STRICT, 1>(&tails[..count], &[key]);
            *found = pile as u32;
            tails[pile] = key;
            last = tails[count - 1];
        }
    }
    count
}

/// Deals `keys` on `count` piles, and returns the new count. `tails` has room for a pile more for each key.
fn deal_in_turn<const STRICT: bool>(
    tails: &mut [u64],
    mut count: usize,
    cached: usize,
    keys: &[u64],
    piles: &mut [u32],
) -> usize {
    // A key is *far* if this tail does not precede it. Any other goes on a later pile, as tails only fall.
    let border = (count > cached).then(|| tails[count - NEAR - 1]);
    let floor = if border.is_some() { count - NEAR } else { 0 };
    if let Some(border) = border {
        search_far::<STRICT>(&tails[..floor], border, keys, piles);
    }
    let mut last = count.checked_sub(1).map_or(0, |top| tails[top]);
    let mut last_far_pile = 0;
    for (&key, found) in keys.iter().zip(piles) {
        if precedes::<STRICT>(last, key) || count == 0 {
            *found = count as u32;
            tails[count] = key;
            last = key;
            count += 1;
            continue;
        }
        let pile = if border.is_some_and(|border| !precedes::<STRICT>(border, key)) {
            // A rising run of far keys would otherwise step over its own earlier keys again and again.
            let is_in_run = precedes::<STRICT>(tails[last_far_pile], key);
            let start = (*found as usize).max(if is_in_run { last_far_pile } else { 0 });
            last_far_pile = start + tails[start..].iter().take_while(|&&tail| precedes::<STRICT>(tail, key)).count();
            last_far_pile
        } else {
            let is_near = count > 4 * NEAR && precedes::<STRICT>(tails[count - NEAR - 1], key);
            let start = if is_near { count - NEAR } else { floor };
            start + search::<STRICT, 1>(&tails[start..count], &[key])[0]
        };
        *found = pile as u32;
        tails[pile] = key;
        last = select_unpredictable(pile + 1 == count, key, last);
    }
    count
}

/// Sets `piles`, for each key that `border` does not precede, to the first of `tails` that does not, or just before.
///
/// These tails outgrow the cache. So the searches go abreast, and they quarter a size that seldom changes, so that their
/// first steps find the same few tails cached. That size is no power of two, whose parts would share a cache set.
fn search_far<const STRICT: bool>(tails: &[u64], border: u64, keys: &[u64], piles: &mut [u32]) {
    let mut far = [0u8; BLOCK];
    let mut far_count = 0;
    for (index, &key) in keys.iter().enumerate() {
        far[far_count % BLOCK] = index as u8;
        far_count += usize::from(!precedes::<STRICT>(border, key));
    }
    for hand in far[..far_count].chunks(2 * ABREAST) {
        let mut found = [0; 2 * ABREAST];
        let mut size = tails.len().next_power_of_two() / 61 * 67;
        while size >= 4 {
            let quarter = size / 4;
            for (found, &index) in found.iter_mut().zip(hand) {
                *found += quarter * quarters_before::<STRICT>(tails, *found, quarter, keys[usize::from(index)]);
            }
            size -= 3 * quarter;
        }
        hand.iter().zip(found).for_each(|(&index, found)| piles[usize::from(index)] = found as u32);
    }
}

#[inline(always)]
fn least_of(keys: &[u64]) -> u64 {
    let mut least = u64::MAX;
    for &key in keys {
        least = least.min(key);
    }
    least
}

/// As `deal_in_turn`, for a `count` of at least 1. No key is below `least`.
fn deal_abreast<const STRICT: bool>(
    tails: &mut [u64],
    mut count: usize,
    least: u64,
    keys: &[u64],
    piles: &mut [u32],
) -> usize {
    // Under a trend, the whole block lands on the last few piles.
    let [floor] = search::<STRICT, 1>(&tails[..count], &[least]);
    let (hands, rest) = keys.as_chunks::<ABREAST>();
    let (hand_piles, rest_piles) = piles[..keys.len()].as_chunks_mut::<ABREAST>();
    for (hand, piles) in hands.iter().zip(hand_piles) {
        let stale = search::<STRICT, ABREAST>(&tails[floor..count], hand);
        for ((&key, stale), found) in hand.iter().zip(stale).zip(piles) {
            let mut pile = floor + stale;
            while precedes::<STRICT>(tails[pile], key) {
                pile += 1;
                if pile == count {
                    count += 1;
                    break;
                }
            }
            tails[pile] = key;
            *found = pile as u32;
        }
    }
    deal_in_turn::<STRICT>(tails, count, usize::MAX, rest, rest_piles)
}
