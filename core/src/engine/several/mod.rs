//! Three or more sequences: the paper's method, with tuples for pairs.
//!
//! Symbols are taken in rising order. The *front* of level k holds the undominated ends of the chains of k links so
//! far. Every tuple of a front has one of the front below before it, so a tuple's level can be found by bisection.
//!
//! A symbol is added in whichever of two ways asks fewer questions of the fronts:
//!
//! - *By matches*: find the level of each of its matching tuples.
//! - *By successors*: take each tuple of the fronts on to the next place where every side has the symbol.
//!
//! So the work follows the undominated tuples, however many match. A question searches the part of one front that
//! its index cannot rule out.

mod block;
mod fronts;
mod guesses;
mod large;
mod reach;

use crate::bounds::Bounds;
use crate::model::group::Group;
use crate::runtime::context::Cx;
use crate::runtime::error::{Error, Result};
use crate::runtime::sys::Buf;
use fronts::Fronts;
use guesses::Guesses;
use reach::Reach;

/// What a search is to look for.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// A shorter chain is of no interest, so tuples that cannot lead to one as long are dropped.
    pub least: usize,
    /// The search stops at a chain as long as this.
    pub most: usize,
    /// Tells which tuples those are, better than the count of the symbols to come does.
    pub bounds: Option<&'a Bounds<'a>>,
    /// The most tuples in a front: below 8, or `usize::MAX`. Beyond it the latest are dropped, and the longest chain
    /// may be missed.
    pub width: usize,
    /// Whether the chain is wanted, and not only its length.
    pub trace: bool,
    /// Whether no other search can follow, as the progress bar needs to know.
    pub is_last: bool,
    /// Up to this many levels are bisected without a guess.
    pub cached_levels: usize,
}

pub struct Found<'m> {
    /// The length of some chain. If the search `is_exact`, there is none longer that reaches `Plan::least`.
    pub length: usize,
    /// If the plan was to trace, that chain's count of each symbol. `greedy` finds its positions.
    pub counts: Buf<'m, u32>,
    /// Whether no tuple was dropped for the width.
    pub is_exact: bool,
}

/// The last link of a chain. A tuple's label is the index of its link.
#[derive(Clone, Copy)]
struct Link {
    symbol: u32,
    before: u32,
}

struct Search<'m, 'a> {
    group: &'a Group<'a>,
    plan: Plan<'a>,
    fronts: Fronts<'m>,
    guesses: Guesses<'m>,
    links: Buf<'m, Link>,
    /// The levels below this can no longer lead to a chain of `plan.least` links.
    floor: usize,
    symbol: usize,
    /// The tuple at hand, as an element of each side and as their positions.
    elements: Buf<'m, usize>,
    tuple: Buf<'m, u32>,
    /// The symbol's matching tuples, with the first side's element changing fastest.
    matches: Buf<'m, Reach>,
    is_exact: bool,
    /// In cycles.
    spent: u64,
}

pub fn search<'m>(cx: &Cx<'m, '_>, group: &Group, plan: Plan) -> Result<Found<'m>> {
    /// The progress bar hears the pace this many times.
    const ESTIMATES: usize = 64;
    let mut search = Search::new(cx, group, plan)?;
    let mut to_come = group.ceiling;
    let stretch = group.symbols().div_ceil(ESTIMATES).max(1);
    let count = group.symbols().div_ceil(stretch);
    'symbols: for number in 0..count {
        let before = search.spent;
        for symbol in number * stretch..group.symbols().min((number + 1) * stretch) {
            search.floor = plan.least.saturating_sub(to_come);
            if search.floor > search.longest() || search.longest() >= plan.most {
                break 'symbols;
            }
            search.add_symbol(cx, symbol)?;
            to_come -= group.most_of(symbol);
        }
        let left = work_left(search.spent, search.spent - before, number + 1, count);
        if plan.is_last { cx.expect(left) } else { cx.expect_at_least(left) }
    }
    search.finish(cx)
}

/// The cycles that the rest of `count` stretches will take, if `done` of them took `spent` and the last one `latest`.
///
/// The work grows as some power of the symbols taken, and that power is the latest pace over the mean one.
fn work_left(spent: u64, latest: u64, done: usize, count: usize) -> u64 {
    /// One stretch shows no growth, so the first few are taken to show the square.
    const UNSURE: usize = 3;
    // Half powers are fine enough, and need no mathematical library.
    let halves = (4 * latest * done as u64 / spent.max(1)).div_ceil(2).clamp(2, 8);
    let halves = if done < UNSURE { 4 } else { halves };
    let root = (count as f64 / done as f64).sqrt();
    let whole = (0..halves).fold(spent as f64, |work, _| work * root);
    (whole - spent as f64) as u64
}

impl<'m, 'a> Search<'m, 'a> {
    fn new(cx: &Cx<'m, '_>, group: &'a Group<'a>, plan: Plan<'a>) -> Result<Self> {
        let count = group.sides.len();
        let tuple = cx.filled(count, 0)?;
        let mut fronts = Fronts::new(cx, count);
        // Room that is never touched costs nothing but against a limit.
        if !cx.arena.is_limited() {
            fronts.reserve_levels(plan.most + 1)?;
        }
        // The end of the empty chain. Its label is never followed.
        fronts.insert(cx, 0, &tuple, 0)?;
        Ok(Self {
            group,
            plan,
            fronts,
            guesses: Guesses::new(cx, group)?,
            links: cx.buf(),
            floor: 0,
            symbol: 0,
            elements: cx.filled(count, 0)?,
            tuple,
            matches: cx.buf(),
            is_exact: true,
            spent: 0,
        })
    }

    fn longest(&self) -> usize {
        self.fronts.height() - 1
    }

    fn finish(self, cx: &Cx<'m, '_>) -> Result<Found<'m>> {
        let length = self.longest();
        let mut counts = cx.filled(if self.plan.trace { self.group.symbols() } else { 0 }, 0)?;
        let last = (0..self.fronts.len(length)).find(|&slot| !self.fronts.is_hole(length, slot));
        let mut label = self.fronts.label(length, last.expect("no front is empty"));
        for _ in 0..if self.plan.trace { length } else { 0 } {
            let link = self.links[label as usize];
            counts[link.symbol as usize] += 1;
            label = link.before;
            cx.tick(10)?;
        }
        Ok(Found { length, counts, is_exact: self.is_exact })
    }

    fn add_symbol(&mut self, cx: &Cx, symbol: usize) -> Result<()> {
        self.symbol = symbol;
        let mut matches = 1usize;
        for (index, side) in self.group.sides.iter().enumerate() {
            let elements = side.elements(symbol);
            matches = matches.saturating_mul(elements.len());
            self.elements[index] = elements.start;
            self.tuple[index] = side.positions[elements.start];
        }
        let first = self.reach(cx)?;
        if matches == 1 {
            return first.before.map_or(Ok(()), |before| self.keep(cx, first.level as usize, before));
        }

        // Only the levels that can precede some matching tuple matter, and none below the one before the first.
        let low = (first.level as usize).saturating_sub(1).max(self.floor);
        self.move_to(|elements| elements.end - 1);
        let high = self.reach(cx)?.level as usize;
        let mut sources = 0;
        for level in low..high {
            sources += self.fronts.len(level);
            cx.tick(2)?;
            if sources >= matches {
                return self.add_by_matches(cx, matches, first);
            }
        }
        self.add_by_successors(cx, low, high)
    }

    /// Makes the tuple at hand the one that has, of each side's elements of the symbol, the one that `pick` picks.
    fn move_to(&mut self, pick: impl Fn(std::ops::Range<usize>) -> usize) {
        for (index, side) in self.group.sides.iter().enumerate() {
            self.elements[index] = pick(side.elements(self.symbol));
            self.tuple[index] = side.positions[self.elements[index]];
        }
    }

    /// Moves on to the next matching tuple in the order of `matches`, and from the last to the first.
    fn advance(&mut self) {
        for (index, side) in self.group.sides.iter().enumerate() {
            let elements = side.elements(self.symbol);
            let wraps = self.elements[index] + 1 == elements.end;
            self.elements[index] = if wraps { elements.start } else { self.elements[index] + 1 };
            self.tuple[index] = side.positions[self.elements[index]];
            if !wraps {
                return;
            }
        }
    }

    fn add_by_matches(&mut self, cx: &Cx, matches: usize, first: Reach) -> Result<()> {
        self.matches.truncate(0);
        self.matches.reserve(matches)?;
        self.move_to(|elements| elements.start);
        for cell in 0..matches {
            let reach = if cell == 0 { first } else { self.reach_from(cx, self.level_of_neighbours(cell), None)? };
            self.matches.push(reach)?;
            if let (false, Some(before)) = (self.group.strict, reach.before) {
                self.keep(cx, reach.level as usize, before)?;
            }
            self.advance();
        }
        // In a strict order the symbol's tuples must not find each other, so none was kept yet.
        for cell in 0..if self.group.strict { matches } else { 0 } {
            if let Reach { level, before: Some(before) } = self.matches[cell] {
                self.keep(cx, level as usize, before)?;
            }
            self.advance();
            cx.tick(4)?;
        }
        Ok(())
    }

    /// The highest level of the matching tuples that are one element earlier in one side. This one's is no lower.
    fn level_of_neighbours(&self, cell: usize) -> usize {
        let (mut level, mut stride) = (0, 1);
        for (side, &element) in self.group.sides.iter().zip(self.elements.iter()) {
            let elements = side.elements(self.symbol);
            if element > elements.start {
                level = level.max(self.matches[cell - stride].level);
            }
            stride *= elements.len();
        }
        level as usize
    }

    /// Extends the tuples of the levels `low..high`.
    fn add_by_successors(&mut self, cx: &Cx, low: usize, high: usize) -> Result<()> {
        if self.group.strict {
            // Downwards, so that no new tuple is extended by its own symbol.
            return (low..high).rev().try_for_each(|level| self.extend_front(cx, level).map(drop));
        }
        let (mut level, mut has_new) = (low, false);
        while level < high || has_new {
            has_new = self.extend_front(cx, level)?;
            level += 1;
        }
        Ok(())
    }

    /// Offers the successors of a level's tuples to the next level, and says whether it may have taken any.
    fn extend_front(&mut self, cx: &Cx, level: usize) -> Result<bool> {
        let mut has_new = false;
        for slot in 0..self.fronts.len(level) {
            self.spend(cx, 30 * self.tuple.len())?;
            if !self.move_to_successor(level, slot) || !self.is_promising(level + 1) {
                continue;
            }
            // A tuple dominates this one just if it lies before the one that is a step later in every side.
            self.tuple.iter_mut().for_each(|position| *position += 1);
            let is_dominated = self.find_before(cx, level + 1)?.is_some();
            self.tuple.iter_mut().for_each(|position| *position -= 1);
            if !is_dominated {
                self.keep(cx, level + 1, self.fronts.label(level, slot))?;
                has_new = true;
            }
        }
        Ok(has_new)
    }

    /// Moves to the first matching tuple after one of a front, if there is one. A hole has none.
    fn move_to_successor(&mut self, level: usize, slot: usize) -> bool {
        for (place, (side, position)) in self.group.sides.iter().zip(self.fronts.tuple(level, slot)).enumerate() {
            let Some(element) = side.successor(self.symbol, position) else { return false };
            self.elements[place] = element;
            self.tuple[place] = side.positions[element];
        }
        true
    }

    /// Whether the tuple at hand, at this level, may lead to a chain that is long enough.
    fn is_promising(&self, level: usize) -> bool {
        let Some(Bounds { runs, joint }) = self.plan.bounds else { return true };
        let missing = self.plan.least.saturating_sub(level);
        // A run counts the element that it starts at.
        let has_run = |(side, &element): (usize, &usize)| runs.onward(side, element) as usize > missing;
        self.elements.iter().enumerate().all(has_run)
            && joint.as_ref().is_none_or(|joint| joint.after(self.symbol, self.tuple.iter().copied()) >= missing)
    }

    /// Adds the tuple at hand to a front in which none dominates it, unless the plan has no use for it.
    fn keep(&mut self, cx: &Cx, level: usize, before: u32) -> Result<()> {
        if !self.is_promising(level) {
            return Ok(());
        }
        let label = u32::try_from(self.links.len()).map_err(|_| Error::OutOfMemory)?;
        if self.plan.trace {
            cx.reserve(&mut self.links, 1)?;
            self.links.push(Link { symbol: self.symbol as u32, before })?;
        }
        if level == self.fronts.height() {
            self.guesses.note(&self.fronts);
        }
        self.fronts.insert(cx, level, &self.tuple, label)?;
        if self.fronts.len(level) > self.plan.width {
            let lateness = |&slot: &usize| -> u64 { self.fronts.tuple(level, slot).map(u64::from).sum() };
            let latest = (0..self.fronts.len(level)).max_by_key(lateness).expect("the front is full");
            self.fronts.remove(level, latest);
            self.is_exact = false;
        }
        self.spend(cx, 0)
    }

    /// Records this many cycles, and those that the fronts have taken.
    #[inline(always)]
    fn spend(&mut self, cx: &Cx, cost: usize) -> Result<()> {
        let cost = cost + self.fronts.take_cost();
        self.spent += cost as u64;
        cx.tick(cost)
    }
}
