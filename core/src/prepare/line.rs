//! Lines up the rows of a table, so that a group's chains are the subsequences of its values that are in order.
//!
//! Rows go by group, then by x, then by value, and then by index. In a strict order the values of one x go *against*
//! the order, so that no chain can take two of them. A row's *place* is its number in that line.
//!
//! Each column is sorted only within the spans that the columns before it leave equal, and only where a scan finds it
//! out of order. So rows that are already in line cost one scan and no copy.

use super::Keys;
use super::scan::{BLOCK, refuse_nan};
use super::weights::Weights;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// About what it costs to read a key out of order, in cycles.
const READ_COST: usize = 20;

/// Keys that can be read in any order.
pub trait Gather: Keys {
    /// Fills `keys` with those of the elements at `rows`, none of which is NaN.
    fn gather(&self, rows: &[u32], keys: &mut [u64]) -> Result<()>;
}

/// Columns of one length.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub values: &'a dyn Gather,
    pub x: Option<&'a dyn Gather>,
    pub weights: Option<Weights<'a>>,
    pub groups: Option<&'a dyn Gather>,
}

impl Table<'_> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Fails at the first bad element of the first column that has one, whatever order the rows are read in later.
    pub fn check(&self, cx: &Cx) -> Result<()> {
        let columns = [Some(self.values), self.x, self.weights.map(|weights| weights.keys), self.groups];
        columns.into_iter().flatten().try_for_each(|column| refuse_nan(cx, &[column]))?;
        self.weights.map_or(Ok(()), |weights| weights.check(cx))
    }
}

/// The row at each place.
pub struct Line<'m> {
    len: usize,
    /// Empty while each row is at the place of its index.
    rows: Buf<'m, u32>,
}

/// Stretches of places, side by side, within each of which a column has one key.
pub struct Spans<'m> {
    /// The first place of each, and then the end of the last.
    borders: Buf<'m, u32>,
}

impl Spans<'_> {
    pub fn iter(&self) -> impl Iterator<Item = Range<usize>> {
        self.borders.windows(2).map(|pair| pair[0] as usize..pair[1] as usize)
    }

    /// Finds the spans of `places`, whose keys `read` gives. Stops, and says so, if the keys are not sorted.
    fn find(&mut self, cx: &Cx, places: Range<usize>, read: &mut Read) -> Result<bool> {
        self.borders.truncate(0);
        self.borders.push(places.start as u32)?;
        let mut last = 0;
        let mut keys = [0; BLOCK / 4];
        for start in places.clone().step_by(keys.len()) {
            let count = keys.len().min(places.end - start);
            read(start, &mut keys[..count])?;
            if start == places.start {
                last = keys[0];
            }
            for (place, &key) in (start as u32..).zip(&keys[..count]) {
                if key != last {
                    if key < last {
                        return Ok(false);
                    }
                    self.borders.push(place)?;
                    last = key;
                }
            }
            cx.tick(READ_COST * count)?;
        }
        self.borders.push(places.end as u32)?;
        Ok(true)
    }
}

/// Fills a slice with the keys from some place on.
type Read<'a> = dyn FnMut(usize, &mut [u64]) -> Result<()> + 'a;

/// A row that is being sorted. Padding would make the sort move a third more.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Entry {
    key: u64,
    row: u32,
}

impl<'m> Line<'m> {
    /// The line of a table, and its groups.
    pub fn new(cx: &Cx<'m, '_>, table: &Table, strict: bool) -> Result<(Self, Spans<'m>)> {
        let mut line = Self { len: table.len(), rows: cx.buf() };
        let [mut groups, mut equal_xs, mut equal_points] = [(); 3].map(|()| Spans { borders: cx.buf() });
        match table.groups {
            Some(labels) => line.order_by(cx, labels, false, 0..table.len(), &mut groups)?,
            None => groups.borders.extend_from_slice(&[0, table.len() as u32])?,
        }
        let Some(x) = table.x else { return Ok((line, groups)) };
        for group in groups.iter() {
            line.order_by(cx, x, false, group, &mut equal_xs)?;
            for places in equal_xs.iter() {
                if places.len() > 1 {
                    line.order_by(cx, table.values, strict, places, &mut equal_points)?;
                }
                cx.tick(2)?;
            }
        }
        Ok((line, groups))
    }

    #[inline]
    pub fn row(&self, place: usize) -> usize {
        if self.rows.is_empty() { place } else { self.rows[place] as usize }
    }

    /// Fills `keys` with those of a column, from the place `start` on.
    pub fn read(&self, cx: &Cx, column: &dyn Gather, start: usize, keys: &mut [u64]) -> Result<()> {
        cx.stretches(keys.len(), READ_COST, |stretch| {
            self.read_stretch(column, start + stretch.start, &mut keys[stretch])
        })
    }

    fn read_stretch(&self, column: &dyn Gather, start: usize, keys: &mut [u64]) -> Result<()> {
        if self.rows.is_empty() {
            return column.read(start, keys);
        }
        column.gather(&self.rows[start..][..keys.len()], keys)
    }

    /// Sorts the rows at `places` by a column, stably, and sets `spans` to those of its equal keys.
    fn order_by(
        &mut self,
        cx: &Cx<'m, '_>,
        column: &dyn Gather,
        falling: bool,
        places: Range<usize>,
        spans: &mut Spans,
    ) -> Result<()> {
        let flip = if falling { u64::MAX } else { 0 };
        let mut read = |start: usize, keys: &mut [u64]| {
            self.read_stretch(column, start, keys)?;
            keys.iter_mut().for_each(|key| *key ^= flip);
            Ok(())
        };
        if spans.find(cx, places.clone(), &mut read)? {
            return Ok(());
        }

        let mut entries = cx.with_capacity(places.len())?;
        let mut keys = [0; BLOCK / 4];
        for start in places.clone().step_by(keys.len()) {
            let count = keys.len().min(places.end - start);
            read(start, &mut keys[..count])?;
            entries.extend((0..count).map(|at| Entry { key: keys[at], row: self.row(start + at) as u32 }))?;
            cx.tick(READ_COST * count)?;
        }
        sort_by_key(cx, &mut entries, |entry| entry.key)?;

        if self.rows.is_empty() {
            self.rows = cx.collect(self.len, |row| row as u32)?;
        }
        let rows = &mut self.rows[places.clone()];
        cx.stretches(rows.len(), 1, |stretch| {
            stretch.for_each(|at| rows[at] = entries[at].row);
            Ok(())
        })?;
        let first = places.start;
        let is_sorted = spans.find(cx, places, &mut |start, keys| {
            keys.iter_mut().zip(&entries[start - first..]).for_each(|(key, entry)| *key = entry.key);
            Ok(())
        })?;
        debug_assert!(is_sorted);
        Ok(())
    }
}
