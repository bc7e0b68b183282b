//! The steps of a call on points: line the rows up, and then find each group's totals and read the answer from them.

use super::call::Call;
use super::ladder::ONE_METHOD;
use crate::engine::totals::{End, Finder, Weighed};
use crate::engine::{patience, staircase};
use crate::model::points::{Membership, Scores, Ties};
use crate::model::subsequence::Subsequence;
use crate::prepare::line::{Line, Spans, Table};
use crate::prepare::weights::Unit;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::ops::Range;

/// For the progress bar: about what a row costs to line up by one column, and in all the plain passes, in cycles.
const SORT_COST: usize = 80;
const PASSES_COST: usize = 30;

impl Call<'_> {
    pub fn chain(&self, table: &Table, ties: Ties) -> Result<Subsequence> {
        let end = if ties == Ties::Latest { End::Last } else { End::First };
        self.descend(table.len(), ONE_METHOD, |cx, _| {
            let (line, groups) = self.line_up(cx, table, 1)?;
            let mut taken = cx.filled(table.len(), false)?;
            let (mut length, mut weight) = (0, 0.0);
            let mut reader = Reader::new(self, cx, table, &line);
            let mut totals = cx.buf();
            for places in groups.iter() {
                let unit = reader.weigh(cx, places.clone())?;
                let group = reader.find_totals(cx, places.clone(), end, &mut totals)?;
                length += group.follow(cx, end, &totals[..places.len()], &mut taken[places])?;
                weight += unit.times(group.best);
            }
            drop((reader, totals, groups));
            let found = Subsequence::filled_by(cx, 1, length, |rows| list_rows(cx, &line, &taken, rows))?;
            Ok(found.with_weight(weight.min(f64::MAX)))
        })
    }

    pub fn scores(&self, table: &Table) -> Result<Scores> {
        let len = table.len();
        self.descend(len, ONE_METHOD, |cx, _| {
            // A result must be the last allocation of its call, or the memory limit would not count it.
            let (mut scores, mut membership) = (cx.filled(len, 0.0)?, cx.filled(len, Membership::None)?);
            self.score(cx, table, Some(&mut scores), Some(&mut membership))?;
            let mut kept = Scores {
                scores: cx.arena.output(len, size_of_val(&membership[..]))?,
                membership: cx.arena.output(len, size_of_val(&scores[..]))?,
            };
            cx.stretches(len, 2, |rows| {
                kept.scores.extend_from_slice(&scores[rows.clone()]);
                kept.membership.extend_from_slice(&membership[rows]);
                Ok(())
            })?;
            Ok(kept)
        })
    }

    pub fn scores_into(
        &self,
        table: &Table,
        mut scores: Option<&mut [f64]>,
        mut membership: Option<&mut [Membership]>,
    ) -> Result<()> {
        self.descend(table.len(), ONE_METHOD, |cx, _| {
            self.score(cx, table, scores.as_deref_mut(), membership.as_deref_mut())
        })
    }

    fn score(
        &self,
        cx: &Cx,
        table: &Table,
        mut scores: Option<&mut [f64]>,
        mut membership: Option<&mut [Membership]>,
    ) -> Result<()> {
        let (line, groups) = self.line_up(cx, table, 1 + usize::from(membership.is_some()))?;
        let mut reader = Reader::new(self, cx, table, &line);
        let (mut as_last, mut as_first, mut classes) = (cx.buf(), cx.buf(), cx.buf());
        for places in groups.iter() {
            let len = places.len();
            let unit = reader.weigh(cx, places.clone())?;
            reader.find_totals(cx, places.clone(), End::Last, &mut as_last)?;
            if let Some(scores) = &mut scores {
                scatter(cx, &line, places.clone(), scores, |at| unit.times(as_last[at]))?;
            }
            if let Some(membership) = &mut membership {
                let group = reader.find_totals(cx, places.clone(), End::First, &mut as_first)?;
                group.classify(cx, [&as_last[..len], &as_first[..len]], room(cx, &mut classes, len)?)?;
                scatter(cx, &line, places, membership, |at| classes[at])?;
            }
        }
        Ok(())
    }

    /// Checks the elements and lines the rows up, for a call that will find their totals `passes` times.
    fn line_up<'m>(&self, cx: &Cx<'m, '_>, table: &Table, passes: usize) -> Result<(Line<'m>, Spans<'m>)> {
        let sorts = usize::from(table.x.is_some()) + usize::from(table.groups.is_some());
        let pass_cost = PASSES_COST + if table.weights.is_some() { staircase::COST } else { patience::COST };
        cx.expect((sorts * SORT_COST + passes * pass_cost) as u64 * table.len() as u64);
        table.check(cx)?;
        let lined_up = Line::new(cx, table, self.options.order.is_strict())?;
        cx.expect((passes * pass_cost) as u64 * table.len() as u64);
        Ok(lined_up)
    }
}

/// Reads one group after another from the table, and finds its totals.
struct Reader<'a, 'm> {
    table: &'a Table<'a>,
    line: &'a Line<'m>,
    finder: Finder<'m>,
    /// It starts with those of the group that was weighed last.
    weights: Buf<'m, u64>,
}

impl<'a, 'm> Reader<'a, 'm> {
    fn new(call: &Call, cx: &Cx<'m, '_>, table: &'a Table<'a>, line: &'a Line<'m>) -> Self {
        let finder = Finder::new(cx, call.options.order.is_strict(), call.tuning.several.cached_tails);
        Self { table, line, finder, weights: cx.buf() }
    }

    /// Reads the weights of the group at `places`, and returns their unit.
    fn weigh(&mut self, cx: &Cx<'m, '_>, places: Range<usize>) -> Result<Unit> {
        let Some(column) = self.table.weights else { return Ok(Unit::ONE) };
        let weights = room(cx, &mut self.weights, places.len())?;
        self.line.read(cx, column.keys, places.start, weights)?;
        column.count_units(cx, weights)
    }

    /// Puts the totals of the group that was just weighed at the start of `totals`.
    fn find_totals(
        &mut self,
        cx: &Cx<'m, '_>,
        places: Range<usize>,
        end: End,
        totals: &mut Buf<'m, u64>,
    ) -> Result<Weighed<'_>> {
        let keys = room(cx, totals, places.len())?;
        self.line.read(cx, self.table.values, places.start, keys)?;
        let mut weights = self.table.weights.map(|_| &mut self.weights[..places.len()]);
        let best = self.finder.find(cx, end, keys, weights.as_deref_mut())?;
        Ok(Weighed { weights: weights.map(|weights| &*weights), best })
    }
}

/// The first `len` elements of a buffer whose contents are no longer needed.
#[inline]
fn room<'a, 'm, T: Copy + Default>(cx: &Cx<'m, '_>, buffer: &'a mut Buf<'m, T>, len: usize) -> Result<&'a mut [T]> {
    if buffer.len() < len {
        drop(buffer.take());
        *buffer = cx.filled(len, T::default())?;
    }
    Ok(&mut buffer[..len])
}

/// Sets the element of `by_row` for each row of a group, to the `value` of its number within the group.
fn scatter<T>(cx: &Cx, line: &Line, places: Range<usize>, by_row: &mut [T], value: impl Fn(usize) -> T) -> Result<()> {
    cx.stretches(places.len(), 4, |stretch| {
        stretch.for_each(|at| by_row[line.row(places.start + at)] = value(at));
        Ok(())
    })
}

/// Fills `rows` with those at the places that are `taken`.
#[inline(never)]
fn list_rows(cx: &Cx, line: &Line, taken: &[bool], rows: &mut [usize]) -> Result<()> {
    let mut count = 0;
    cx.stretches(taken.len(), 2, |places| {
        for place in places {
            // A row that is not taken is overwritten by the next, which spares a branch that cannot be predicted.
            let Some(row) = rows.get_mut(count) else { break };
            *row = line.row(place);
            count += usize::from(taken[place]);
        }
        Ok(())
    })
}
