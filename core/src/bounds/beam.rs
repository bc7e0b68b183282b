//! A chain to beat in a strict order, by beam search: of the chains of each length, it extends those with the longest runs ahead.

use super::runs::Runs;
use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use std::cmp::Reverse;
use std::ops::Range;

/// Past this many candidates, the worst are dropped. Their sort cannot be interrupted, and must stay short.
const MOST_CANDIDATES: usize = 1 << 14;

/// The constants that the search's choices rest on. `strategy::tuning` has their values.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// What the search may spend for each element, and what it costs to find one successor of a pair, in cycles.
    pub element_cost: u64,
    pub successor_cost: u64,
    /// The most chains of one length that are extended.
    pub most_width: u64,
    /// A long chain rises by about symbols / bound at each pair. The search looks this many times as far.
    pub sight: usize,
}

/// A chain, by its last pair.
#[derive(Clone, Copy)]
struct Node {
    pair: Pair,
    /// The least symbol that may follow.
    next_symbol: u32,
    parent: u32,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// The product of the runs that start at its pair on the two sides.
    promise: u64,
    node: Node,
}

struct Beam<'m, 'p> {
    costs: &'p Costs,
    problem: &'p Problem<'p>,
    runs: &'p Runs<'p>,
    /// How many symbols past its own a chain looks at.
    sight: usize,
    width: usize,
    /// The successors that may still be looked for. The search for a chain's first is not bounded by `sight`.
    allowance: usize,
    nodes: Buf<'m, Node>,
    candidates: Buf<'m, Candidate>,
}

/// The best chain that the search finds.
pub fn search<'m>(cx: &Cx<'m, '_>, costs: &Costs, problem: &Problem, runs: &Runs) -> Result<Chain<'m>> {
    debug_assert!(problem.strict);
    let (symbols, bound) = (problem.symbols() as u64, runs.bound.max(1) as u64);
    let sight = costs.sight as u64 * symbols / bound + 2;
    let budget = costs.element_cost * problem.size() as u64;
    let width = (budget / costs.successor_cost / (sight * bound)).max(1).min(costs.most_width);
    let mut beam = Beam {
        costs,
        problem,
        runs,
        sight: sight as usize,
        width: width as usize,
        allowance: usize::try_from(2 * sight * width * bound + 2 * symbols).unwrap_or(usize::MAX),
        nodes: cx.filled(1, Node { pair: Pair::ORIGIN, next_symbol: 0, parent: 0 })?,
        candidates: cx.buf(),
    };
    // The nodes of the longest chains so far, from the most promising.
    let mut longest = 0..1;
    let mut length = 0;
    loop {
        beam.candidates.truncate(0);
        for parent in longest.clone() {
            beam.extend(cx, parent)?;
        }
        if beam.candidates.is_empty() || beam.width == 0 {
            break;
        }
        longest = beam.keep_best(cx)?;
        length += 1;
    }

    let mut chain = cx.filled(length, Pair::ORIGIN)?;
    let mut node = beam.nodes[longest.start];
    for pair in chain.iter_mut().rev() {
        *pair = node.pair;
        node = beam.nodes[node.parent as usize];
        cx.tick(4)?;
    }
    Ok(chain)
}

impl Beam<'_, '_> {
    /// Adds the chains that are one pair longer than this one to the candidates.
    fn extend(&mut self, cx: &Cx, parent: usize) -> Result<()> {
        let Node { pair: last, next_symbol, .. } = self.nodes[parent];
        let sum = |pair: Pair| u64::from(pair.x) + u64::from(pair.y);
        let [a, b] = &self.problem.sides;
        let mut nearest = Pair::BEYOND;
        for symbol in next_symbol as usize..self.problem.symbols() {
            // A chain may start anywhere, so the root looks at every symbol.
            let is_out_of_sight = parent > 0 && symbol - next_symbol as usize >= self.sight;
            if self.allowance == 0 || (is_out_of_sight && !self.candidates.is_empty()) {
                break;
            }
            self.allowance -= 1;
            cx.tick(self.costs.successor_cost as usize)?;
            let (Some(row), Some(column)) = (a.successor(symbol, last.x), b.successor(symbol, last.y)) else {
                continue;
            };
            let pair = Pair { x: a.positions[row], y: b.positions[column] };
            // A successor that lies no earlier than another is not worth a place.
            if nearest.dominates(pair) {
                continue;
            }
            if sum(pair) < sum(nearest) {
                nearest = pair;
            }
            let promise = u64::from(self.runs.onward(0, row)) * u64::from(self.runs.onward(1, column));
            let next_symbol = symbol as u32 + 1;
            self.candidates.push(Candidate { promise, node: Node { pair, next_symbol, parent: parent as u32 } })?;
            if self.candidates.len() == MOST_CANDIDATES {
                self.sort_candidates(cx)?;
                self.candidates.truncate(MOST_CANDIDATES / 4);
            }
        }
        Ok(())
    }

    /// From the most promising. Ties are broken fully, so the order does not depend on the sort's method.
    fn sort_candidates(&mut self, cx: &Cx) -> Result<()> {
        self.candidates.sort_unstable_by_key(|&Candidate { promise, node: Node { pair, parent, .. } }| {
            (Reverse(promise), u64::from(pair.x) + u64::from(pair.y), pair.x, parent)
        });
        cx.tick(60 * self.candidates.len())
    }

    /// Makes nodes of the best candidates that no better one dominates, and returns where they are.
    fn keep_best(&mut self, cx: &Cx) -> Result<Range<usize>> {
        self.sort_candidates(cx)?;
        let start = self.nodes.len();
        for &Candidate { node, .. } in self.candidates.iter() {
            if self.nodes.len() - start == self.width {
                break;
            }
            let dominates = |other: &Node| other.pair.dominates(node.pair) & (other.next_symbol <= node.next_symbol);
            if !self.nodes[start..].iter().any(dominates) {
                self.nodes.push(node)?;
            }
        }
        Ok(start..self.nodes.len())
    }
}
