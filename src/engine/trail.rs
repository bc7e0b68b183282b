//! A log of pairs in the order found, from which a chain is read back. It needs no parent links: a pair's predecessor
//! was found before it, so one backward scan meets a whole chain.

use super::{Chain, Link};
use crate::context::Cx;
use crate::error::Result;

#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    pub x: u32,
    pub y: u32,
    pub level: u32,
    pub symbol: u32,
}

/// A chain of `length` links whose positions go up to those of `last`. The trail must hold the end of one.
pub fn follow<'m>(cx: &Cx<'m, '_>, trail: &[Mark], strict: bool, last: Link, length: usize) -> Result<Chain<'m>> {
    let mut chain = cx.filled(length, Link::default())?;
    let mut limit = Mark { x: last.x, y: last.y, level: length as u32, symbol: u32::MAX };
    cx.stretches(trail.len(), 2, |range| {
        for mark in trail[trail.len() - range.end..trail.len() - range.start].iter().rev() {
            if (mark.level == limit.level) & (mark.x <= limit.x) & (mark.y <= limit.y) & (mark.symbol < limit.symbol) {
                chain[mark.level as usize - 1] = Link { x: mark.x, y: mark.y };
                let symbol = mark.symbol + u32::from(!strict);
                limit = Mark { x: mark.x - 1, y: mark.y - 1, level: mark.level - 1, symbol };
            }
        }
        Ok(())
    })?;
    assert_eq!(limit.level, 0, "every marked pair has a marked predecessor");
    Ok(chain)
}

/// Later than every pair.
pub const ANYWHERE: Link = Link { x: u32::MAX, y: u32::MAX };
