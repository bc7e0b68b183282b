//! The calls on one sequence, on any number of them, and on a matrix of pairs.

use super::solver::{Progress, Solver};
use super::view::{Dynamic, NumberKeys, Sequence, View};
use crate::model::subsequence::Subsequence;
use crate::prepare::Keys;
use crate::runtime::error::{Argument, Error, Result};
use crate::runtime::sys::Buf;
use crate::strategy::Call;

/// The most sequences that a subsequence can be common to.
pub const MAX_SEQUENCES: usize = 1024;

/// # Calls on any number of sequences
impl<P: Progress> Solver<P> {
    /// The length of the longest subsequence of all the `sequences` that is in the solver's order.
    ///
    /// One sequence takes O(n log n) time, and two give just what [`length`](Self::length) gives. Three or more are
    /// quick if they are alike, or short, or of few symbols in a strict order; at worst k sequences take n^k time and
    /// memory, so set a memory limit and a callback for input that you do not know. Any number but two needs
    /// [`Algorithm::Auto`](crate::Algorithm::Auto).
    ///
    /// ```
    /// let mut solver = lcis::Solver::new();
    /// assert_eq!(solver.length_n(&[[3, 1, 4, 1, 5, 9, 2, 6]])?, 4);
    /// assert_eq!(solver.length_n(&[vec![1, 2, 3, 4], vec![2, 1, 3, 4], vec![1, 4, 3]])?, 2);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    #[inline]
    pub fn length_n<S: Sequence>(&mut self, sequences: &[S]) -> Result<usize> {
        self.with_call(|call| match sequences {
            [one] => call.length_of_one(&keys_of_one(call, one.view())?),
            _ => length_n(call, Views { count: sequences.len(), get: &view_in(sequences) }),
        })
    }

    /// As [`length_n`](Self::length_n), but finds one such subsequence. For one sequence it is that of
    /// [`Ties::Latest`](crate::Ties::Latest), in all versions.
    ///
    /// ```
    /// let found = lcis::Solver::new().solve_n(&[[1, 2, 3], [3, 1, 2], [1, 3, 2]])?;
    /// assert_eq!([found.indices(0), found.indices(1), found.indices(2)], [[0, 1], [1, 2], [0, 2]]);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn solve_n<S: Sequence>(&mut self, sequences: &[S]) -> Result<Subsequence> {
        self.with_call(|call| match sequences {
            [one] => call.solve_one(&keys_of_one(call, one.view())?),
            _ => solve_n(call, Views { count: sequences.len(), get: &view_in(sequences) }),
        })
    }

    /// Sets `lengths[i * columns.len() + j]` to the length for `rows[i]` and `columns[j]`.
    ///
    /// If `columns` is the same slice as `rows`, each pair is solved once. Threads share out the pairs, and progress
    /// covers them all. On failure every length is 0.
    ///
    /// ```
    /// let series = [vec![1, 2, 3], vec![3, 1, 2], vec![3, 2, 1]];
    /// let mut lengths = [0; 9];
    /// lcis::Solver::new().matrix(&series, &series, &mut lengths)?;
    /// assert_eq!(lengths, [3, 2, 1, 2, 2, 1, 1, 1, 1]);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn matrix<S: Sequence>(&mut self, rows: &[S], columns: &[S], lengths: &mut [u32]) -> Result<()> {
        let row_views = Views { count: rows.len(), get: &view_in(rows) };
        let column_views = Views { count: columns.len(), get: &view_in(columns) };
        let column_views = (!std::ptr::eq(rows, columns)).then_some(column_views);
        filling(rows.len(), columns.len(), lengths, |lengths| {
            self.with_call(|call| matrix(call, row_views, column_views, lengths))
        })
    }
}

/// A short cut: for one short sequence, listing it would take longer than solving it.
#[inline(always)]
fn keys_of_one<'a, T>(call: &Call, view: View<'a, T>) -> Result<NumberKeys<'a>> {
    let keys = NumberKeys::new(view, Argument::Sequences(0), call.options.order)?;
    call.check_algorithm_for(1).map(|()| keys)
}

fn view_in<'a, S: Sequence>(sequences: &'a [S]) -> impl Fn(usize) -> View<'a, Dynamic> {
    |index| sequences[index].view().to_dynamic()
}

/// Some sequences of numbers, whatever holds them.
#[derive(Clone, Copy)]
pub(super) struct Views<'f, 'a> {
    pub count: usize,
    pub get: &'f dyn Fn(usize) -> View<'a, Dynamic>,
}

/// Names a sequence by its index.
type Name = fn(usize) -> Argument;

impl<'a> Views<'_, 'a> {
    fn check_lengths(self, name: Name) -> Result<()> {
        (0..self.count).try_for_each(|index| (self.get)(index).check_length(name(index)))
    }

    /// The keys of a sequence, which must have the type of `first`.
    fn keys(self, call: &Call, index: usize, name: Name, first: View<Dynamic>) -> Result<NumberKeys<'a>> {
        let view = (self.get)(index);
        let keys = NumberKeys::new(view, name(index), call.options.order)?;
        if view.element_type() == first.element_type() { Ok(keys) } else { Err(Error::DifferentType(name(index))) }
    }

    /// Gives `work` the keys of all. Every sequence is checked before anything is allocated.
    fn with_keys(
        self,
        call: &Call,
        name: Name,
        first: View<Dynamic>,
        work: &mut dyn FnMut(&[&dyn Keys]) -> Result<()>,
    ) -> Result<()> {
        let keys_of = |index| self.keys(call, index, name, first);
        if self.count == 2 {
            // A pair takes no more memory here than in the calls on a pair.
            return work(&[&keys_of(0)?, &keys_of(1)?]);
        }
        (0..self.count).try_for_each(|index| keys_of(index).map(drop))?;
        let mut keys = Buf::new(call.arena);
        keys.reserve(self.count)?;
        (0..self.count).try_for_each(|index| keys.push(keys_of(index)?))?;
        let mut listed = Buf::new(call.arena);
        listed.extend(keys.iter().map(|keys| keys as &dyn Keys))?;
        work(&listed)
    }

    /// Checks the sequences of a call on any number, and gives `work` their keys.
    fn solve_with<T>(self, call: &Call, work: impl Fn(&[&dyn Keys]) -> Result<T>) -> Result<T> {
        check_count(self.count)?;
        self.check_lengths(Argument::Sequences)?;
        call.check_algorithm_for(self.count)?;
        let mut value = None;
        let keep = &mut |inputs: &[&dyn Keys]| work(inputs).map(|found| value = Some(found));
        self.with_keys(call, Argument::Sequences, (self.get)(0), keep)?;
        Ok(value.expect("the work was done"))
    }
}

pub(super) fn check_count(count: usize) -> Result<()> {
    if (1..=MAX_SEQUENCES).contains(&count) { Ok(()) } else { Err(Error::SequenceCount(count)) }
}

pub(super) fn length_n(call: &Call, views: Views) -> Result<usize> {
    views.solve_with(call, |inputs| call.length_n(inputs))
}

pub(super) fn solve_n(call: &Call, views: Views) -> Result<Subsequence> {
    views.solve_with(call, |inputs| call.solve_n(inputs))
}

/// With no `columns`, they are the rows.
pub(super) fn matrix(call: &Call, rows: Views, columns: Option<Views>, lengths: &mut [u32]) -> Result<()> {
    if lengths.is_empty() {
        return call.in_parts(&mut |_| Ok(()));
    }
    rows.check_lengths(Argument::Rows)?;
    columns.map_or(Ok(()), |columns| columns.check_lengths(Argument::Columns))?;
    call.check_algorithm()?;
    let first = (rows.get)(0);
    rows.with_keys(call, Argument::Rows, first, &mut |rows| match columns {
        None => call.matrix(rows, None, lengths),
        Some(columns) => {
            columns.with_keys(call, Argument::Columns, first, &mut |columns| call.matrix(rows, Some(columns), lengths))
        }
    })
}

/// Lets `fill` fill `lengths` if that has a place for each pair, and clears it on any failure.
pub(super) fn filling(
    rows: usize,
    columns: usize,
    lengths: &mut [u32],
    fill: impl FnOnce(&mut [u32]) -> Result<()>,
) -> Result<()> {
    let outcome = if rows.checked_mul(columns) == Some(lengths.len()) { fill(lengths) } else { Err(Error::MatrixSize) };
    outcome.inspect_err(|_| lengths.fill(0))
}
