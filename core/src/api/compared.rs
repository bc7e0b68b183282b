//! The calls on elements of any kind. A comparing closure ranks them, and the calls on numbers do the rest.

use super::many::{self, Views, check_count, filling};
use super::solver::{Progress, Solver};
use super::view::{MAX_LENGTH, NumberKeys, View};
use crate::engine::prefix_table::PrefixTable;
use crate::model::pair::SignificantPair;
use crate::model::subsequence::Subsequence;
use crate::prepare::Keys;
use crate::prepare::compare::{Compare, Place};
use crate::runtime::error::{Argument, Error, Result};
use crate::runtime::sys::Buf;
use crate::strategy::Call;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::ControlFlow;

/// A sequence of any kind of element: a slice, an array, a vector, or a container of your own.
pub trait Items {
    /// What the comparing closure is shown.
    type Item: ?Sized;

    /// The number of elements.
    fn item_count(&self) -> usize;

    /// The element at an index below that number.
    fn item(&self, index: usize) -> &Self::Item;
}

impl<S: Items + ?Sized> Items for &S {
    type Item = S::Item;

    fn item_count(&self) -> usize {
        S::item_count(self)
    }

    fn item(&self, index: usize) -> &S::Item {
        S::item(self, index)
    }
}

macro_rules! indexed {
    ($([$($generics:tt)*] $container:ty),*) => {$(
        impl<T, $($generics)*> Items for $container {
            type Item = T;

            fn item_count(&self) -> usize {
                self.len()
            }

            fn item(&self, index: usize) -> &T {
                &self[index]
            }
        }
    )*};
}
indexed!([] [T], [const N: usize] [T; N], [] Vec<T>, [] VecDeque<T>, [] Box<[T]>, [] &mut [T]);

/// # Calls on elements of any kind
///
/// Each is the call of that name without `_by`, on elements that `compare` puts in order. For a type that is [`Ord`],
/// pass `Ord::cmp`. Elements match if they compare as equal.
///
/// The closure runs on the calling thread, O(n log n) times for n elements in all. If it is not a consistent order,
/// the result means nothing, but its indices are in range and the call ends as usual.
///
/// ```
/// let mut solver = lcis::Solver::new();
/// let (a, b) = (["ant", "Cat", "bee", "dog"], ["Ant", "bee", "cat", "dog"]);
/// assert_eq!(solver.length_by(&a, &b, Ord::cmp)?, 2);
/// assert_eq!(solver.length_by(&a, &b, |x, y| x.to_lowercase().cmp(&y.to_lowercase()))?, 3);
/// # Ok::<(), lcis::Error>(())
/// ```
impl<P: Progress> Solver<P> {
    /// See [`length`](Self::length).
    pub fn length_by<A, B>(
        &mut self,
        a: &A,
        b: &B,
        compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
    ) -> Result<usize>
    where
        A: Items + ?Sized,
        B: Items<Item = A::Item> + ?Sized,
    {
        self.with_call(|call| {
            let _steady = call.arena.steady(a.item_count().saturating_add(b.item_count()));
            on_pair(call, a, b, compare, Call::check_algorithm, |call, inputs| call.length(inputs))
        })
    }

    /// See [`solve`](Self::solve).
    pub fn solve_by<A, B>(
        &mut self,
        a: &A,
        b: &B,
        compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
    ) -> Result<Subsequence>
    where
        A: Items + ?Sized,
        B: Items<Item = A::Item> + ?Sized,
    {
        self.with_call(|call| on_pair(call, a, b, compare, Call::check_algorithm, |call, inputs| call.solve(inputs)))
    }

    /// See [`significant_pairs`](Self::significant_pairs).
    pub fn significant_pairs_by<A, B>(
        &mut self,
        a: &A,
        b: &B,
        compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
        visit: impl FnMut(SignificantPair) -> ControlFlow<()>,
    ) -> Result<u64>
    where
        A: Items + ?Sized,
        B: Items<Item = A::Item> + ?Sized,
    {
        let visit = RefCell::new(visit);
        let visit = |pair| visit.borrow_mut()(pair);
        self.with_call(|call| {
            on_pair(call, a, b, compare, require_strict, |call, inputs| call.significant_pairs(inputs, Some(&visit)))
        })
    }

    /// See [`count_significant_pairs`](Self::count_significant_pairs).
    pub fn count_significant_pairs_by<A, B>(
        &mut self,
        a: &A,
        b: &B,
        compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
    ) -> Result<u64>
    where
        A: Items + ?Sized,
        B: Items<Item = A::Item> + ?Sized,
    {
        self.with_call(|call| {
            on_pair(call, a, b, compare, require_strict, |call, inputs| call.significant_pairs(inputs, None))
        })
    }

    /// See [`prefix_table`](Self::prefix_table).
    pub fn prefix_table_by<A, B>(
        &mut self,
        a: &A,
        b: &B,
        compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
    ) -> Result<PrefixTable>
    where
        A: Items + ?Sized,
        B: Items<Item = A::Item> + ?Sized,
    {
        self.with_call(|call| on_pair(call, a, b, compare, require_strict, |call, inputs| call.prefix_table(inputs)))
    }

    /// See [`length_n`](Self::length_n).
    pub fn length_n_by<S: Items>(
        &mut self,
        sequences: &[S],
        compare: impl FnMut(&S::Item, &S::Item) -> Ordering,
    ) -> Result<usize> {
        self.with_call(|call| on_sequences(call, sequences, compare, many::length_n))
    }

    /// See [`solve_n`](Self::solve_n).
    pub fn solve_n_by<S: Items>(
        &mut self,
        sequences: &[S],
        compare: impl FnMut(&S::Item, &S::Item) -> Ordering,
    ) -> Result<Subsequence> {
        self.with_call(|call| on_sequences(call, sequences, compare, many::solve_n))
    }

    /// See [`matrix`](Self::matrix).
    pub fn matrix_by<S: Items>(
        &mut self,
        rows: &[S],
        columns: &[S],
        lengths: &mut [u32],
        compare: impl FnMut(&S::Item, &S::Item) -> Ordering,
    ) -> Result<()> {
        filling(rows.len(), columns.len(), lengths, |lengths| {
            self.with_call(|call| matrix(call, rows, columns, lengths, compare))
        })
    }
}

fn require_strict(call: &Call) -> Result<()> {
    if call.options.order.is_strict() { Ok(()) } else { Err(Error::NeedsStrictOrder) }
}

/// The sequences of a call, as one list.
pub(super) struct Listing<'a> {
    pub count: usize,
    pub len: &'a dyn Fn(usize) -> usize,
    pub name: &'a dyn Fn(usize) -> Argument,
}

impl Listing<'_> {
    /// Ranks the elements, and gives `work` a view of each sequence's ranks. Bad `options` are reported before that.
    pub fn rank<T>(
        &self,
        call: &Call,
        options: Result<()>,
        compare: Compare,
        mut work: impl FnMut(&Call, Views) -> Result<T>,
    ) -> Result<T> {
        let mut value = None;
        self.rank_then(call, options, compare, &mut |call, views| work(call, views).map(|found| value = Some(found)))?;
        Ok(value.expect("the work was done"))
    }

    /// Not generic, so that all calls share one copy.
    fn rank_then(
        &self,
        call: &Call,
        options: Result<()>,
        compare: Compare,
        work: &mut dyn FnMut(&Call, Views) -> Result<()>,
    ) -> Result<()> {
        if let Some(index) = (0..self.count).find(|&index| (self.len)(index) > MAX_LENGTH) {
            return Err(Error::TooLong((self.name)(index)));
        }
        options?;
        let mut starts = Buf::new(call.arena);
        starts.reserve(self.count + 1)?;
        starts.push(0usize)?;
        for index in 0..self.count {
            starts.push(starts[index].checked_add((self.len)(index)).ok_or(Error::OutOfMemory)?)?;
        }
        call.on_ranks(&starts, compare, &mut |call, ranks| {
            let get = |index: usize| View::new(&ranks[starts[index]..starts[index + 1]]).to_dynamic();
            work(call, Views { count: self.count, get: &get })
        })
    }
}

#[inline(never)]
fn on_pair<'c, A, B, T>(
    call: &Call<'c>,
    a: &A,
    b: &B,
    mut compare: impl FnMut(&A::Item, &A::Item) -> Ordering,
    check_options: fn(&Call<'c>) -> Result<()>,
    work: impl Fn(&Call, [&dyn Keys; 2]) -> Result<T>,
) -> Result<T>
where
    A: Items + ?Sized,
    B: Items<Item = A::Item> + ?Sized,
{
    const NAMES: [Argument; 2] = [Argument::A, Argument::B];
    let listing = Listing { count: 2, len: &|side| [a.item_count(), b.item_count()][side], name: &|side| NAMES[side] };
    let item = |at: Place| if at.sequence == 0 { a.item(at.index as usize) } else { b.item(at.index as usize) };
    listing.rank(call, check_options(call), &mut |x, y| compare(item(x), item(y)), |call, views| {
        let keys = |side| NumberKeys::new((views.get)(side), NAMES[side], call.options.order);
        work(call, [&keys(0)?, &keys(1)?])
    })
}

fn on_sequences<S: Items, T>(
    call: &Call,
    sequences: &[S],
    mut compare: impl FnMut(&S::Item, &S::Item) -> Ordering,
    work: fn(&Call, Views) -> Result<T>,
) -> Result<T> {
    let count = sequences.len();
    check_count(count)?;
    let listing = Listing { count, len: &|index| sequences[index].item_count(), name: &Argument::Sequences };
    let item = |at: Place| sequences[at.sequence as usize].item(at.index as usize);
    listing.rank(call, call.check_algorithm_for(count), &mut |x, y| compare(item(x), item(y)), work)
}

fn matrix<S: Items>(
    call: &Call,
    rows: &[S],
    columns: &[S],
    lengths: &mut [u32],
    mut compare: impl FnMut(&S::Item, &S::Item) -> Ordering,
) -> Result<()> {
    if lengths.is_empty() {
        return call.in_parts(&mut |_| Ok(()));
    }
    let is_symmetric = std::ptr::eq(rows, columns);
    let sequence = |index: usize| rows.get(index).unwrap_or_else(|| &columns[index - rows.len()]);
    let listing = Listing {
        count: if is_symmetric { rows.len() } else { rows.len() + columns.len() },
        len: &|index| sequence(index).item_count(),
        name: &|index| index.checked_sub(rows.len()).map_or(Argument::Rows(index), Argument::Columns),
    };
    let item = |at: Place| sequence(at.sequence as usize).item(at.index as usize);
    listing.rank(call, call.check_algorithm(), &mut |x, y| compare(item(x), item(y)), |call, all| {
        let column_views = Views { count: columns.len(), get: &|index| (all.get)(rows.len() + index) };
        many::matrix(call, Views { count: rows.len(), ..all }, (!is_symmetric).then_some(column_views), lengths)
    })
}
