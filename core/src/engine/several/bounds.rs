//! What can be known of a group's answer without a search.

use crate::engine::patience::{self, Piles};
use crate::model::group::{Group, Member, Symbols};
use crate::prepare::scan::BLOCK;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;
use crate::runtime::team;

/// The chain that takes all it can of every symbol, if there is one. Long sequences of few symbols mostly have it.
pub fn take_everything<'m>(cx: &Cx<'m, '_>, group: &Group) -> Result<Option<Symbols<'m>>> {
    let mut end = cx.filled(group.members.len(), 0)?;
    let mut chain = cx.buf();
    for &symbol in group.common.iter() {
        let links = group.links(symbol);
        for (member, end) in group.members.iter().zip(end.iter_mut()) {
            let last = member.successor(symbol, *end).map(|first| first + links - 1);
            let Some(last) = last.filter(|&last| last < member.elements(symbol).end) else { return Ok(None) };
            *end = member.positions[last];
        }
        cx.stretches(links, 1, |links| chain.pad_to(chain.len() + links.len(), symbol))?;
        cx.tick(20 * end.len())?;
    }
    Ok(Some(chain))
}

/// A common chain is an increasing run of each member, so it can go on from an element no further than such a run does.
pub struct Runs<'m> {
    /// For each member and element, the most links that can follow it.
    onward: Buf<'m, Buf<'m, u32>>,
    /// No chain is longer.
    pub bound: usize,
}

impl<'m> Runs<'m> {
    pub fn new(cx: &Cx<'m, '_>, group: &Group, cached_tails: usize) -> Result<Self> {
        let mut onward = cx.collect(group.members.len(), |_| cx.buf())?;
        let mut longest = cx.filled(group.members.len(), 0)?;
        let jobs = onward.iter_mut().zip(longest.iter_mut());
        team::each(cx, cx.pacing.runs_cost * group.size(), jobs, |cx, index, (onward, longest)| {
            *onward = cx.filled(group.members[index].positions.len(), 0)?;
            *longest = deal_backwards(cx, group, &group.members[index], Piles::new(cx, true, cached_tails), onward)?;
            Ok(())
        })?;
        Ok(Self { onward, bound: longest.iter().copied().min().unwrap_or(0) })
    }

    /// The most links that can follow a tuple, given as an element of each member.
    #[inline(always)]
    pub fn onward(&self, elements: &[usize]) -> usize {
        self.onward.iter().zip(elements).map(|(onward, &element)| onward[element]).min().unwrap_or(0) as usize
    }
}

/// Patience sorting from the highest symbol down, on positions that must fall. Returns the longest run.
fn deal_backwards(cx: &Cx, group: &Group, member: &Member, mut dealt: Piles, onward: &mut [u32]) -> Result<usize> {
    // In a strict run no element may follow one of its own symbol, and none can if their positions come rising.
    let of_symbol = |&symbol: &u32| {
        let elements = member.elements(symbol);
        let mirror = elements.start + elements.end - 1;
        elements.map(move |element| if group.strict { element } else { mirror - element })
    };
    let mut elements = group.common.iter().rev().flat_map(of_symbol);
    let (mut hand, mut keys, mut piles) = ([0; BLOCK], [0; BLOCK], [0; BLOCK]);
    loop {
        let mut len = 0;
        for element in elements.by_ref().take(BLOCK) {
            hand[len] = element;
            keys[len] = u64::from(!member.positions[element]);
            len += 1;
        }
        if len == 0 {
            return Ok(dealt.count());
        }
        dealt.deal(cx, &keys[..len], &mut piles[..len])?;
        hand[..len].iter().zip(piles).for_each(|(&element, pile)| onward[element] = pile);
        cx.tick(patience::COST * BLOCK)?;
    }
}
