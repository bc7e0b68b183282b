//! The rows of a matrix, or its columns: ranked, put in order of length, and bundled.

use super::Matrix;
use crate::engine::lanes::Columns;
use crate::prepare::Keys;
use crate::prepare::alphabet::{Alphabet, DROPPED, sort_keys};
use crate::prepare::scan::{BLOCK, total_len};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use crate::runtime::team;
use std::ops::Range;

/// The symbols of an axis's sequences, without the elements that can be dropped.
pub struct Ranked<'m> {
    batches: Buf<'m, Batch<'m>>,
}

/// Consecutive sequences that one job ranks.
struct Batch<'m> {
    indices: Range<usize>,
    symbols: Buf<'m, u32>,
    /// Where each sequence's symbols end.
    ends: Buf<'m, usize>,
}

impl<'m> Ranked<'m> {
    pub fn new(
        cx: &Cx<'m, '_>,
        matrix: &Matrix,
        alphabet: &Alphabet,
        inputs: &[&dyn Keys],
        strict: bool,
    ) -> Result<Self> {
        let mut batches = cx.buf();
        let (mut start, mut size) = (0, 0);
        for (index, input) in inputs.iter().enumerate() {
            size += input.len() + 1;
            if size >= matrix.tuning.job_elements || index + 1 == inputs.len() {
                batches.push(Batch { indices: start..index + 1, symbols: cx.buf(), ends: cx.buf() })?;
                (start, size) = (index + 1, 0);
            }
        }
        let cost = |inputs| matrix.tuning.rank_cost.saturating_mul(total_len(inputs) as u64);
        team::each(cx, cost(inputs), batches.iter_mut(), |cx, _, batch| {
            let inputs = &inputs[batch.indices.clone()];
            batch.symbols.reserve(total_len(inputs))?;
            batch.ends.reserve(inputs.len())?;
            let mut kept = [DROPPED; BLOCK];
            for &input in inputs {
                alphabet.translate(cx, input, strict, &mut |symbols| {
                    let mut len = 0;
                    for &symbol in symbols {
                        kept[len] = symbol;
                        len += usize::from(symbol != DROPPED);
                    }
                    batch.symbols.extend_from_slice(&kept[..len])
                })?;
                batch.ends.push(batch.symbols.len())?;
            }
            matrix.record(cost(inputs));
            Ok(())
        })?;
        Ok(Self { batches })
    }

    /// The sequences, from the shortest.
    fn by_length<'s>(&'s self, cx: &Cx<'s, '_>) -> Result<Buf<'s, Entry<'s>>> {
        let mut entries = cx.with_capacity(self.batches.last().map_or(0, |batch| batch.indices.end))?;
        for batch in self.batches.iter() {
            let mut start = 0;
            for (index, &end) in batch.indices.clone().zip(batch.ends.iter()) {
                entries.push(Entry { index, symbols: &batch.symbols[start..end] })?;
                start = end;
            }
            cx.tick(4 * batch.ends.len())?;
        }
        // A length leaves the low bits of a key to the index.
        const INDEX_BITS: u32 = 33;
        let mut order =
            cx.collect(entries.len(), |index| (entries[index].len() as u64) << INDEX_BITS | index as u64)?;
        sort_keys(cx, &mut order)?;
        cx.collect(order.len(), |place| entries[(order[place] % (1 << INDEX_BITS)) as usize])
    }
}

/// A ranked sequence.
#[derive(Clone, Copy)]
pub struct Entry<'s> {
    /// Its place among the caller's rows or columns.
    pub index: usize,
    pub symbols: &'s [u32],
}

impl Keys for Entry<'_> {
    fn len(&self) -> usize {
        self.symbols.len()
    }

    fn read(&self, start: usize, keys: &mut [u64]) -> Result<()> {
        keys.iter_mut().zip(&self.symbols[start..]).for_each(|(key, &symbol)| *key = symbol.into());
        Ok(())
    }

    fn may_hold_nan(&self) -> bool {
        false
    }
}

pub struct Bundle {
    /// Its entries.
    pub members: Range<usize>,
    /// Its place in `Axis::columns`.
    pub columns: Range<usize>,
}

pub struct Axis<'s> {
    /// From the shortest. The first `bundled` are in bundles, and the rest are *singles*.
    pub entries: Buf<'s, Entry<'s>>,
    pub bundled: usize,
    pub bundles: Buf<'s, Bundle>,
    pub columns: Columns<'s>,
    /// The bundles that one job takes together.
    pub sheaves: Buf<'s, Range<usize>>,
}

impl<'s> Axis<'s> {
    /// An axis of singles.
    pub fn new(cx: &Cx<'s, '_>, ranked: &'s Ranked, is_narrow: bool) -> Result<Self> {
        Ok(Self {
            entries: ranked.by_length(cx)?,
            bundled: 0,
            bundles: cx.buf(),
            columns: Columns::new(cx, is_narrow),
            sheaves: cx.buf(),
        })
    }

    pub fn singles(&self) -> &[Entry<'s>] {
        &self.entries[self.bundled..]
    }

    /// Bundles neighbours in length, for as long as enough of them share each bundle to pay for its columns.
    pub fn bundle(&mut self, cx: &Cx, matrix: &Matrix) -> Result<()> {
        let lanes = self.columns.lanes(cx);
        let (mut all_columns, mut sheaf_start, mut sheaf_columns) = (0, 0, 0);
        loop {
            let singles = self.singles();
            let pays = |&count: &usize| singles[count - 1].len() <= matrix.tuning.columns_per_member * count;
            let Some(count) = (1..=lanes.min(singles.len())).rev().find(pays) else { break };
            let columns = singles[count - 1].len();
            let members = self.bundled..self.bundled + count;
            self.bundles.push(Bundle { members, columns: all_columns..all_columns + columns })?;
            self.bundled += count;
            all_columns += columns;
            sheaf_columns += columns + 1;
            if sheaf_columns >= matrix.tuning.job_columns {
                self.sheaves.push(sheaf_start..self.bundles.len())?;
                (sheaf_start, sheaf_columns) = (self.bundles.len(), 0);
            }
            cx.tick(20)?;
        }
        if sheaf_start < self.bundles.len() {
            self.sheaves.push(sheaf_start..self.bundles.len())?;
        }
        self.columns.reserve(cx, all_columns)?;
        for bundle in self.bundles.iter() {
            let members = self.entries[bundle.members.clone()].iter().map(|entry| entry.symbols);
            self.columns.bundle(cx, members, bundle.columns.len())?;
        }
        Ok(())
    }
}
