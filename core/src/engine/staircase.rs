//! The heaviest chain that ends in each element of one sequence, in O(n log n) time: Jacobson and Vo's staircase.
//!
//! A *step* is a key, and the total weight of a chain that ends in it. An element's total is its weight, plus the
//! greatest total among the steps whose keys may precede its own. It then becomes a step itself, and makes needless
//! those with no lower key and no higher total. So the steps that matter rise in both.
//!
//! The steps lie in the leaves of a B-tree, in order of key. A branch has a step for each child, whose key parts that
//! child from the next, and whose total is the greatest in that child and those before it. So the greatest total
//! before a key is found on the way down to its leaf. A new step removes needless ones from its own leaf only. Those
//! in later leaves do no harm, as the branches overrule them, and so no node is ever merged or removed.
//!
//! Nearly sorted keys stay in one leaf for long. The way to it is kept, and its branches learn its totals only when
//! it is left.

use super::patience::precedes;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::hint::select_unpredictable;

/// About what an element costs, in cycles.
pub const COST: usize = 100;
/// The steps in a full node, which three rounds of quartering search.
const WIDTH: usize = 64;
const HALF: usize = WIDTH / 2;
/// A new step seldom removes this many. Treating them all alike spares a branch that could not be predicted.
const FEW: usize = 4;
/// A branch below the root has at least `HALF` children, so this many levels of them hold 2^31 leaves.
const MAX_HEIGHT: usize = 7;

#[derive(Clone, Copy)]
struct Step {
    key: u64,
    total: u64,
}

impl Step {
    /// It fills the places that are not in use, so that a search need not know where they start.
    const UNUSED: Self = Self { key: u64::MAX, total: u64::MAX };
}

/// The first `len` are in use. All are sorted both by key and by total. A node is split as soon as it is full.
#[derive(Clone, Copy)]
struct Steps {
    all: [Step; WIDTH],
    len: usize,
}

impl Steps {
    const EMPTY: Self = Self { all: [Step::UNUSED; WIDTH], len: 0 };

    /// The last of the first `count` steps. With none, it is some other step.
    #[inline(always)]
    fn last_of(&self, count: usize) -> Step {
        self.all[count.wrapping_sub(1) % WIDTH]
    }

    /// The greatest total of the first `count` steps.
    #[inline(always)]
    fn total_of(&self, count: usize) -> u64 {
        select_unpredictable(count > 0, self.last_of(count).total, 0)
    }

    /// How many of the first `limit` steps may precede `key`. It takes no branch, and each round's loads overlap.
    #[inline(always)]
    fn count_preceding<const STRICT: bool>(&self, limit: usize, key: u64) -> usize {
        let all_precede = |count: usize| precedes::<STRICT>(self.last_of(count).key, key);
        let mut count = 0;
        for quarter in [WIDTH / 4, WIDTH / 16, WIDTH / 64] {
            let passed: usize = (1..4).map(|quarters| usize::from(all_precede(count + quarters * quarter))).sum();
            count += passed * quarter;
        }
        count.min(limit)
    }

    /// The first step from `start` on whose total is greater.
    #[inline(always)]
    fn first_above(&self, mut start: usize, total: u64) -> usize {
        loop {
            let is_passed = |at: &usize| self.all[(*at).min(WIDTH - 1)].total <= total;
            let passed = (start..start + FEW).filter(is_passed).count();
            start += passed;
            if passed < FEW {
                return start;
            }
        }
    }

    /// Puts one step in the place of those from `start` to `end`.
    #[inline(always)]
    fn replace(&mut self, start: usize, end: usize, step: Step) {
        self.all.copy_within(end..self.len, start + 1);
        self.all[start] = step;
        self.len = self.len + 1 - (end - start);
        let vacated_end = self.len + FEW.max(end - start);
        self.all[self.len..vacated_end.min(WIDTH)].fill(Step::UNUSED);
    }

    #[inline(always)]
    fn push(&mut self, step: Step) {
        self.all[self.len] = step;
        self.len += 1;
    }

    /// Takes the later half from a full node.
    fn split_off(&mut self) -> Self {
        let mut later = Self { len: HALF, ..Self::EMPTY };
        later.all[..HALF].swap_with_slice(&mut self.all[HALF..]);
        self.len = HALF;
        later
    }
}

#[derive(Clone, Copy)]
struct Branch {
    /// Whatever passes all other steps goes to the last child, whose key is that of the branch itself in its parent.
    steps: Steps,
    /// Indices of branches, or at the lowest level of leaves.
    children: [u32; WIDTH],
}

/// The way from the root to one leaf.
#[derive(Clone, Copy, Default)]
struct Way {
    /// Each branch on it, and which of its children comes next.
    turns: [(u32, u32); MAX_HEIGHT],
    leaf: usize,
    /// Keys strictly between these two belong in the leaf.
    low: u64,
    high: u64,
}

impl Way {
    /// Whether `low < key < high`. It is one comparison, as for scattered keys neither of the two could be predicted.
    #[inline(always)]
    fn leads_to(&self, key: u64) -> bool {
        key.wrapping_sub(self.low).wrapping_sub(1) < (self.high - self.low).saturating_sub(1)
    }
}

pub struct Staircase<'m> {
    strict: bool,
    leaves: Buf<'m, Steps>,
    branches: Buf<'m, Branch>,
    /// A branch, or while the height is 0 the only leaf.
    root: usize,
    /// The levels of branches.
    height: usize,
    /// To the current leaf.
    way: Way,
    /// The greatest total in the leaves before that one.
    best_before: u64,
}

impl<'m> Staircase<'m> {
    pub fn new(cx: &Cx<'m, '_>, strict: bool) -> Self {
        Self { strict, leaves: cx.buf(), branches: cx.buf(), root: 0, height: 0, way: Way::default(), best_before: 0 }
    }

    /// Replaces each key of a sequence with its total, and returns the greatest. An element that weighs 0 gets 0.
    pub fn climb(&mut self, cx: &Cx, keys: &mut [u64], weights: &[u64]) -> Result<u64> {
        self.clear()?;
        if !cx.arena.is_limited() {
            // Room that is never touched costs nothing but against a limit, and spares a long staircase all copying.
            self.leaves.reserve(keys.len() / HALF)?;
        }
        let add_all = if self.strict { Self::add_all::<true> } else { Self::add_all::<false> };
        let mut best = 0;
        cx.stretches(keys.len(), COST, |stretch| {
            best = best.max(add_all(self, &mut keys[stretch.clone()], &weights[stretch])?);
            Ok(())
        })?;
        Ok(best)
    }

    fn clear(&mut self) -> Result<()> {
        self.branches.truncate(0);
        self.leaves.truncate(0);
        (self.root, self.height) = (0, 0);
        self.enter(Way { high: u64::MAX, ..Way::default() });
        self.leaves.push(Steps::EMPTY)
    }

    /// `climb`, for the next few elements.
    fn add_all<const STRICT: bool>(&mut self, keys: &mut [u64], weights: &[u64]) -> Result<u64> {
        let mut best = 0;
        let mut next_way = self.way_if_other::<STRICT>(keys.first());
        for (index, &weight) in weights.iter().enumerate() {
            let moves = next_way.is_some();
            if let Some(way) = next_way {
                self.leave();
                self.enter(way);
            }
            // A way depends on no total, so the processor can look for the next one while this element is added.
            next_way = self.way_if_other::<STRICT>(keys.get(index + 1));
            let key = keys[index];
            keys[index] = if weight == 0 { 0 } else { self.add::<STRICT>(key, weight, moves) };
            best = best.max(keys[index]);
            if self.leaves[self.way.leaf].len == WIDTH {
                self.leave();
                self.split()?;
                self.enter(self.way_to::<STRICT>(key));
                next_way = self.way_if_other::<STRICT>(keys.get(index + 1));
            }
        }
        Ok(best)
    }

    /// Makes an element a step of the current leaf, and returns its total.
    #[inline(always)]
    fn add<const STRICT: bool>(&mut self, key: u64, weight: u64, has_moved: bool) -> u64 {
        let leaf = &mut self.leaves[self.way.leaf];
        // Among scattered keys this short cut could not be predicted.
        if !has_moved && leaf.last_of(leaf.len).key < key {
            let total = self.best_before.max(leaf.total_of(leaf.len)) + weight;
            leaf.push(Step { key, total });
            return total;
        }
        let count = leaf.count_preceding::<STRICT>(leaf.len, key);
        let total = self.best_before.max(leaf.total_of(count)) + weight;
        let follows_its_key = !STRICT && count > 0 && leaf.last_of(count).key == key;
        leaf.replace(count - usize::from(follows_its_key), leaf.first_above(count, total), Step { key, total });
        total
    }

    #[inline(always)]
    fn enter(&mut self, way: Way) {
        let before = |&(branch, turn): &(u32, u32)| self.branches[branch as usize].steps.total_of(turn as usize);
        self.best_before = way.turns[..self.height].iter().map(before).fold(0, u64::max);
        self.way = way;
    }

    /// Tells the branches on the way of the leaf's greatest total.
    #[inline(always)]
    fn leave(&mut self) {
        let leaf = &self.leaves[self.way.leaf];
        let best = leaf.total_of(leaf.len);
        for &(branch, turn) in &self.way.turns[..self.height] {
            let steps = &mut self.branches[branch as usize].steps;
            let later = steps.all[turn as usize..steps.len].iter_mut();
            later.take_while(|step| step.total < best).for_each(|step| step.total = best);
        }
    }

    /// The way to a key's leaf, unless that is known to be the current one.
    #[inline(always)]
    fn way_if_other<const STRICT: bool>(&self, key: Option<&u64>) -> Option<Way> {
        let &key = key?;
        if self.way.leads_to(key) { None } else { Some(self.way_to::<STRICT>(key)) }
    }

    #[inline(always)]
    fn way_to<const STRICT: bool>(&self, key: u64) -> Way {
        let mut turns = [(0, 0); MAX_HEIGHT];
        let (mut node, mut low, mut high) = (self.root, 0, u64::MAX);
        for turn in &mut turns[..self.height] {
            let Branch { steps, children } = &self.branches[node];
            let last = steps.len - 1;
            let child = steps.count_preceding::<STRICT>(last, key);
            low = select_unpredictable(child > 0, steps.last_of(child).key, low);
            high = steps.all[child].key;
            *turn = (node as u32, child as u32);
            node = children[child] as usize;
        }
        Way { turns, leaf: node, low, high }
    }

    /// Splits the full leaf at the end of the way, and each branch that this fills. The way is then out of date.
    #[inline(never)]
    fn split(&mut self) -> Result<()> {
        let (mut node, mut sibling) = (self.way.leaf, self.leaves.len());
        let later = self.leaves[node].split_off();
        self.leaves.push(later)?;
        // The last steps of the two halves.
        let (mut parting, mut last) = (self.leaves[node].last_of(HALF), later.last_of(HALF));

        for &(parent, turn) in self.way.turns[..self.height].iter().rev() {
            let turn = turn as usize;
            let Branch { steps, children } = &mut self.branches[parent as usize];
            children.copy_within(turn + 1..steps.len, turn + 2);
            children[turn + 1] = sibling as u32;
            steps.replace(turn, turn, Step { total: parting.total.max(steps.total_of(turn)), ..parting });
            if steps.len < WIDTH {
                return Ok(());
            }
            let mut later = Branch { steps: steps.split_off(), children: *children };
            later.children.copy_within(HALF.., 0);
            (parting, last) = (steps.last_of(HALF), later.steps.last_of(HALF));
            (node, sibling) = (parent as usize, self.branches.len());
            self.branches.push(later)?;
        }

        let mut root = Branch { steps: Steps::EMPTY, children: [0; WIDTH] };
        root.steps.push(parting);
        root.steps.push(Step { key: u64::MAX, ..last });
        root.children[..2].copy_from_slice(&[node as u32, sibling as u32]);
        (self.root, self.height) = (self.branches.len(), self.height + 1);
        self.branches.push(root)
    }
}
