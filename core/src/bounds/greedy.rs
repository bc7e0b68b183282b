//! The chain that takes a given count of each symbol. Each side finds it alone, and greedily: an earlier element is never
//! worse.

use crate::model::answer::{Answer, Goal};
use crate::model::pair::{Chain, Pair};
use crate::model::problem::Problem;
use crate::model::side::Side;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// Whether some chain has `count(symbol)` of each symbol. This takes no memory.
pub fn fits(cx: &Cx, sides: &[Side], count: impl Fn(usize) -> usize) -> Result<bool> {
    for side in sides {
        if !walk(cx, side, &count, |_| Ok(()))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Gives each of `places` its position in such a chain, which must fit.
#[inline(always)]
pub fn write<T>(
    cx: &Cx,
    side: &Side,
    count: impl Fn(usize) -> usize,
    places: &mut [T],
    set: impl Fn(&mut T, u32),
) -> Result<()> {
    let mut places = places.iter_mut();
    let fitted = walk(cx, side, count, |positions| {
        cx.stretches(positions.len(), 3, |range| {
            positions[range].iter().zip(places.by_ref()).for_each(|(&position, place)| set(place, position));
            Ok(())
        })
    })?;
    assert!(fitted && places.len() == 0, "these counts fit");
    Ok(())
}

/// Such a chain for a pair. It has `length` pairs in all.
pub fn chain<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    length: usize,
    count: impl Fn(usize) -> usize,
) -> Result<Chain<'m>> {
    let mut chain = cx.filled(length, Pair::ORIGIN)?;
    write(cx, &problem.sides[0], &count, &mut chain, |pair, x| pair.x = x)?;
    write(cx, &problem.sides[1], &count, &mut chain, |pair, y| pair.y = y)?;
    Ok(chain)
}

/// The answer, if that chain is a longest one.
pub fn answer<'m>(
    cx: &Cx<'m, '_>,
    problem: &Problem,
    goal: Goal,
    length: usize,
    count: impl Fn(usize) -> usize,
) -> Result<Answer<'m>> {
    if goal.trace {
        Answer::of_chain(cx, chain(cx, problem, length, count)?)
    } else {
        Ok(Answer::of_length(cx, length))
    }
}

/// Shows `take` the positions of each symbol, for as long as they fit. Returns whether all did.
#[inline(always)]
fn walk(
    cx: &Cx,
    side: &Side,
    count: impl Fn(usize) -> usize,
    mut take: impl FnMut(&[u32]) -> Result<()>,
) -> Result<bool> {
    let mut last = 0;
    for symbol in 0..side.symbols() {
        let count = count(symbol);
        cx.tick(5)?;
        if count == 0 {
            continue;
        }
        let positions = side.of(symbol);
        let later = &positions[positions.partition_point(|&position| position <= last)..];
        let Some(taken) = later.get(..count) else { return Ok(false) };
        take(taken)?;
        last = taken[count - 1];
    }
    Ok(true)
}
