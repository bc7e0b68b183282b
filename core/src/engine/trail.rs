//! A log of pairs in the order found, from which a chain is read back. It needs no parent links: a pair's predecessor
//! was found before it, so one backward scan meets a whole chain.

use crate::model::answer::Answer;
use crate::model::pair::{Chain, Pair};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub struct TrailPair {
    pub x: u32,
    pub y: u32,
    pub level: u32,
    pub symbol: u32,
}

/// The links above level `levels.start` of a chain that reaches level `levels.end` by `last`. The trail must hold them.
pub fn follow<'m>(
    cx: &Cx<'m, '_>,
    trail: &[TrailPair],
    strict: bool,
    last: Pair,
    levels: Range<usize>,
) -> Result<Chain<'m>> {
    let mut chain = cx.filled(levels.len(), Pair::default())?;
    let mut limit = TrailPair { x: last.x, y: last.y, level: levels.end as u32, symbol: u32::MAX };
    cx.stretches(trail.len(), 2, |range| {
        for mark in trail[trail.len() - range.end..trail.len() - range.start].iter().rev() {
            if (mark.level == limit.level) & (mark.x <= limit.x) & (mark.y <= limit.y) & (mark.symbol < limit.symbol) {
                chain[mark.level as usize - 1 - levels.start] = Pair { x: mark.x, y: mark.y };
                let symbol = mark.symbol + u32::from(!strict);
                limit = TrailPair { x: mark.x - 1, y: mark.y - 1, level: mark.level - 1, symbol };
            }
        }
        Ok(())
    })?;
    assert_eq!(limit.level as usize, levels.start, "every marked pair has a marked predecessor");
    Ok(chain)
}

/// The answer of an engine whose highest level is `length`, with its chain if there is a trail.
pub fn answer<'m>(cx: &Cx<'m, '_>, trail: Option<&[TrailPair]>, strict: bool, length: usize) -> Result<Answer<'m>> {
    let Some(trail) = trail else { return Ok(Answer::of_length(cx, length)) };
    Answer::of_chain(cx, follow(cx, trail, strict, Pair::BEYOND, 0..length)?)
}
