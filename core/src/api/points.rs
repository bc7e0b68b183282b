//! The calls on points: rows that may have an x, a weight and a group besides their value.

use super::compared::{Items, Listing};
use super::solver::{Progress, Solver};
use super::view::{Dynamic, MAX_LENGTH, NumberKeys, Sequence, View};
use crate::model::order::Order;
use crate::model::points::{Membership, Scores, Ties};
use crate::model::subsequence::Subsequence;
use crate::prepare::compare::Place;
use crate::prepare::line::{Gather, Table};
use crate::runtime::error::{Argument, Error, Result};
use crate::strategy::Call;
use source::{Indexed, Source};
use std::cmp::Ordering;
use std::fmt;

/// Other crates cannot name these, and so cannot implement `Column`.
mod source {
    use super::{Dynamic, Ordering, View};

    #[derive(Clone, Copy)]
    pub enum Source<'a> {
        Numbers(View<'a, Dynamic>),
        Compared(&'a dyn Indexed),
    }

    /// Elements that are compared by their indices.
    pub trait Indexed {
        fn count(&self) -> usize;
        fn compare(&self, left: usize, right: usize) -> Ordering;
    }
}

impl Source<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(view) => view.len(),
            Self::Compared(items) => items.count(),
        }
    }
}

/// A column of [`Points`]: any [`Sequence`] of numbers, or elements of any kind as [`Compared`].
pub trait Column {
    #[doc(hidden)]
    fn source(&self) -> Source<'_>;
}

impl<S: Sequence + ?Sized> Column for S {
    fn source(&self) -> Source<'_> {
        Source::Numbers(self.view().to_dynamic())
    }
}

/// A column of elements of any kind, with the closure that puts them in order, as for [`Solver::length_by`].
///
/// ```
/// use lcis::{Compared, Points, Solver, Ties};
/// let vans = Compared::new(["red", "blue", "red", "blue"], Ord::cmp);
/// let found = Solver::new().chain(&Points::new(&[1, 5, 2, 4]).groups(&vans), Ties::Earliest)?;
/// assert_eq!(found.indices(0), [1, 0, 2]);
/// # Ok::<(), lcis::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Compared<S, F> {
    items: S,
    compare: F,
}

impl<S: Items, F: Fn(&S::Item, &S::Item) -> Ordering> Compared<S, F> {
    /// `items` may be a container or a reference to one. For a type that is [`Ord`], pass `Ord::cmp`.
    pub fn new(items: S, compare: F) -> Self {
        Self { items, compare }
    }
}

impl<S: Items, F: Fn(&S::Item, &S::Item) -> Ordering> Indexed for Compared<S, F> {
    fn count(&self) -> usize {
        self.items.item_count()
    }

    fn compare(&self, left: usize, right: usize) -> Ordering {
        (self.compare)(self.items.item(left), self.items.item(right))
    }
}

impl<S: Items, F: Fn(&S::Item, &S::Item) -> Ordering> Column for Compared<S, F> {
    fn source(&self) -> Source<'_> {
        Source::Compared(self)
    }
}

/// Columns of one length, each of its own type. Row i is element i of each.
///
/// A *chain* is rows of one group, along which x rises and the values are in the solver's order. In a strict order x
/// rises strictly too, and in a non-strict one it may repeat. A *best* chain has the greatest total weight.
#[derive(Clone, Copy)]
pub struct Points<'a> {
    values: Source<'a>,
    x: Option<Source<'a>>,
    weights: Option<View<'a, Dynamic>>,
    groups: Option<Source<'a>>,
}

impl fmt::Debug for Points<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Points").field("rows", &self.values.len()).finish_non_exhaustive()
    }
}

impl<'a> Points<'a> {
    /// Rows that are all of one group, each of which weighs 1 and has its index as its x.
    pub fn new(values: &'a (impl Column + ?Sized)) -> Self {
        Self { values: values.source(), x: None, weights: None, groups: None }
    }

    /// Gives each row its x. The rows may come in any order.
    #[must_use]
    pub fn x(self, x: &'a (impl Column + ?Sized)) -> Self {
        Self { x: Some(x.source()), ..self }
    }

    /// Gives each row its weight. A row that weighs 0 or less is in no chain, and has the score 0.
    ///
    /// Whole weights whose total is below 2^53 are exact. Any other is read as an `f64`, and rounded to the nearest
    /// positive multiple of a power of two that is at most 2^-61 of the total of its group's positive weights. Sums of
    /// those are exact, so chains and scores always agree.
    #[must_use]
    pub fn weights(self, weights: &'a (impl Sequence + ?Sized)) -> Self {
        Self { weights: Some(weights.view().to_dynamic()), ..self }
    }

    /// Gives each row the label of its group. A group's rows need not be together.
    #[must_use]
    pub fn groups(self, groups: &'a (impl Column + ?Sized)) -> Self {
        Self { groups: Some(groups.source()), ..self }
    }

    /// Checks the columns, ranks those that are not numbers, and gives `work` their keys.
    fn solve_with<T>(&self, call: &Call, mut work: impl FnMut(&Call, &Table) -> Result<T>) -> Result<T> {
        let columns = [Some(self.values), self.x, self.weights.map(Source::Numbers), self.groups];
        check(call, &columns)?;
        let compared =
            columns.map(|column| if let Some(Source::Compared(items)) = column { Some(items) } else { None });
        if compared.iter().all(Option::is_none) {
            return with_table(call, &columns, &|_| unreachable!("no column is ranked"), &mut work);
        }
        // They are ranked as one list, in which each column's elements come before those of the next.
        let len = |index: usize| compared[index].map_or(0, Indexed::count);
        let mut compare = |left: Place, right: Place| match compared[left.sequence as usize] {
            Some(items) if left.sequence == right.sequence => items.compare(left.index as usize, right.index as usize),
            _ => left.sequence.cmp(&right.sequence),
        };
        let listing = Listing { count: columns.len(), len: &len, name: &|index| NAMES[index] };
        listing.rank(call, Ok(()), &mut compare, |call, ranks| with_table(call, &columns, ranks.get, &mut work))
    }
}

/// The columns of a call, in the order of `NAMES`.
type Columns<'a> = [Option<Source<'a>>; 4];

const NAMES: [Argument; 4] = [Argument::Values, Argument::X, Argument::Weights, Argument::Groups];

/// Everything that can be checked before an element is read or anything is allocated.
fn check(call: &Call, columns: &Columns) -> Result<()> {
    let given = || columns.iter().zip(NAMES).filter_map(|(column, name)| Some(((*column)?, name)));
    if let Some((_, name)) = given().find(|(column, _)| column.len() > MAX_LENGTH) {
        return Err(Error::TooLong(name));
    }
    for (column, name) in given() {
        if Some(column.len()) != columns[0].map(|values| values.len()) {
            return Err(Error::DifferentLength(name));
        }
        if let Source::Numbers(view) = column {
            NumberKeys::new(view, name, Order::Increasing)?;
        }
    }
    call.check_algorithm_for(1)
}

/// `ranks` gives those of a column that is not numbers, by its index.
fn with_table<'a, T>(
    call: &Call,
    columns: &Columns,
    ranks: &dyn Fn(usize) -> View<'a, Dynamic>,
    work: &mut impl FnMut(&Call, &Table) -> Result<T>,
) -> Result<T> {
    let keys = |index: usize, order| {
        let view = columns[index].map(|column| if let Source::Numbers(view) = column { view } else { ranks(index) });
        view.map(|view| NumberKeys::new(view, NAMES[index], order)).transpose()
    };
    let values = keys(0, call.options.order)?.expect("points have values");
    let [x, weights, groups] = [keys(1, Order::Increasing)?, keys(2, Order::Increasing)?, keys(3, Order::Increasing)?];
    let table = Table {
        values: &values,
        x: x.as_ref().map(|keys| keys as &dyn Gather),
        weights: weights.as_ref().map(NumberKeys::as_weights),
        groups: groups.as_ref().map(|keys| keys as &dyn Gather),
    };
    work(call, &table)
}

/// # Calls on points
///
/// Each takes O(n log n) time and O(n) memory, on the calling thread, and needs
/// [`Algorithm::Auto`](crate::Algorithm::Auto). The minimum length plays no part.
impl<P: Progress> Solver<P> {
    /// A best chain of each group, as sequence 0: the groups in rising order of their labels, and each chain from its
    /// start.
    ///
    /// ```
    /// use lcis::{Points, Solver, Ties};
    /// let points = Points::new(&[7.5, 1.0, 2.0, 9.0]).x(&[10, 20, 30, 40]).weights(&[5u8, 1, 1, 1]);
    /// let found = Solver::new().chain(&points, Ties::Latest)?;
    /// assert_eq!((found.indices(0), found.weight()), (&[0, 3][..], 6.0));
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn chain(&mut self, points: &Points, ties: Ties) -> Result<Subsequence> {
        self.with_call(|call| points.solve_with(call, |call, table| call.chain(table, ties)))
    }

    /// For each row, the weight of the heaviest chain that ends in it, and how many of its group's best chains it is in.
    ///
    /// ```
    /// use lcis::Membership::{All, None, Some};
    /// let scored = lcis::Solver::new().scores(&lcis::Points::new(&[1, 3, 2, 4, 0]))?;
    /// assert_eq!(scored.scores(), [1.0, 2.0, 2.0, 3.0, 1.0]);
    /// assert_eq!(scored.membership(), [All, Some, Some, All, None]);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn scores(&mut self, points: &Points) -> Result<Scores> {
        self.with_call(|call| points.solve_with(call, |call, table| call.scores(table)))
    }

    /// As [`scores`](Self::scores), into slices that have an element for each row. Without `membership` it takes about
    /// half the time. On failure both are cleared.
    pub fn scores_into(
        &mut self,
        points: &Points,
        mut scores: Option<&mut [f64]>,
        mut membership: Option<&mut [Membership]>,
    ) -> Result<()> {
        let lengths = [scores.as_deref().map(<[_]>::len), membership.as_deref().map(<[_]>::len)];
        let outcome = if lengths.into_iter().flatten().any(|len| len != points.values.len()) {
            Err(Error::ScoresSize)
        } else {
            self.with_call(|call| {
                points.solve_with(call, |call, table| {
                    call.scores_into(table, scores.as_deref_mut(), membership.as_deref_mut())
                })
            })
        };
        if outcome.is_err() {
            scores.unwrap_or_default().fill(0.0);
            membership.unwrap_or_default().fill(Membership::None);
        }
        outcome
    }
}
