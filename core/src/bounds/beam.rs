//! Lower bounds: chains that are quick to find. They prune the exact search, and are the answer if none beats them.

use super::runs::Runs;
use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// What it costs to find one successor of a pair, in cycles.
const SUCCESSOR_COST: u64 = 120;
/// A wider beam gains almost nothing.
const MAX_WIDTH: u64 = 128;

/// The chain that takes all it can of every symbol, if there is one. None is longer.
pub fn take_everything<'m>(cx: &Cx<'m, '_>, problem: &Problem) -> Result<Option<Chain<'m>>> {
    let (mut chain, mut last) = (cx.buf(), Pair { x: 0, y: 0 });
    for symbol in 0..problem.symbols() {
        let after = |side: usize, position: u32| {
            let positions = problem.sides[side].of(symbol);
            &positions[positions.partition_point(|&other| other <= position)..]
        };
        let (xs, ys, links) = (after(0, last.x), after(1, last.y), problem.links(symbol));
        if xs.len().min(ys.len()) < links {
            return Ok(None);
        }
        for (&x, &y) in xs.iter().zip(ys).take(links) {
            last = Pair { x, y };
            chain.push(last)?;
            cx.tick(10)?;
        }
    }
    Ok(Some(chain))
}

#[derive(Clone, Copy)]
struct Node {
    link: Pair,
    /// The least symbol that may follow.
    next_symbol: u32,
    parent: u32,
}

/// Beam search, for about `budget` cycles: of the chains of each length, it extends those with the longest runs ahead.
pub fn search<'m>(cx: &Cx<'m, '_>, problem: &Problem, runs: &Runs, budget: u64) -> Result<Chain<'m>> {
    // A long chain rises by about symbols / bound at each link. Looking a few times that far finds the good links.
    let sight = 4 * problem.symbols() / runs.bound.max(1) + 2;
    let width = (budget / SUCCESSOR_COST / (sight * runs.bound.max(1)) as u64).clamp(1, MAX_WIDTH) as usize;
    // The search for a first successor is not bounded by `sight`, so a count bounds it.
    let mut allowance = 2 * sight * width * runs.bound + 2 * problem.symbols();

    let (mut nodes, mut candidates) = (cx.buf(), cx.buf::<(u64, Node)>());
    nodes.push(Node { link: Pair { x: 0, y: 0 }, next_symbol: 0, parent: 0 })?;
    let (mut beam, mut length) = (0..1, 0);
    loop {
        candidates.truncate(0);
        for parent in beam.clone() {
            let Node { link, next_symbol, .. } = nodes[parent];
            // A successor that another one precedes is not worth a place: it can follow that one.
            let mut nearest = Pair { x: u32::MAX, y: u32::MAX };
            for symbol in next_symbol as usize..problem.symbols() {
                // A chain may start anywhere, so the root looks at every symbol.
                if allowance == 0 || (parent > 0 && symbol >= next_symbol as usize + sight && !candidates.is_empty()) {
                    break;
                }
                allowance -= 1;
                cx.tick(SUCCESSOR_COST as usize)?;
                let next = |side: usize, after: u32| {
                    let positions = problem.sides[side].of(symbol);
                    let index = positions.partition_point(|&position| position <= after);
                    let element = problem.sides[side].elements(symbol).start + index;
                    positions.get(index).map(|&position| (position, u64::from(runs.onward(side, element))))
                };
                let (Some((x, ahead_a)), Some((y, ahead_b))) = (next(0, link.x), next(1, link.y)) else { continue };
                if x < nearest.x || y < nearest.y {
                    if u64::from(x) + u64::from(y) < u64::from(nearest.x) + u64::from(nearest.y) {
                        nearest = Pair { x, y };
                    }
                    let next_symbol = symbol as u32 + u32::from(problem.strict);
                    candidates
                        .push((ahead_a * ahead_b, Node { link: Pair { x, y }, next_symbol, parent: parent as u32 }))?;
                }
            }
        }
        if candidates.is_empty() {
            break;
        }
        candidates.sort_unstable_by_key(|&(promise, Node { link, parent, .. })| {
            (
                u128::from(!promise) << 64
                    | u128::from(u64::from(link.x) + u64::from(link.y)) << 31
                    | u128::from(link.x),
                parent,
            )
        });
        let start = nodes.len();
        for &(_, node) in candidates.iter() {
            let covers = |other: &Node| {
                (other.link.x <= node.link.x) & (other.link.y <= node.link.y) & (other.next_symbol <= node.next_symbol)
            };
            if nodes.len() - start == width {
                break;
            } else if !nodes[start..].iter().any(covers) {
                nodes.push(node)?;
            }
        }
        (beam, length) = (start..nodes.len(), length + 1);
    }

    let (mut chain, mut at) = (cx.filled(length, Pair { x: 0, y: 0 })?, beam.start);
    for link in chain.iter_mut().rev() {
        (*link, at) = (nodes[at].link, nodes[at].parent as usize);
        cx.tick(4)?;
    }
    Ok(chain)
}
