//! Ranking for three or more sequences: each is looked up in the alphabet of the shortest, and sorted by counting.

use super::Keys;
use super::alphabet::{Alphabet, DROPPED, counts_to_starts};
use super::scan::{refuse_nan, total_len};
use crate::model::group::{Group, Member};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::team;

pub fn rank<'m>(cx: &Cx<'m, '_>, inputs: &[&dyn Keys], strict: bool) -> Result<Group<'m>> {
    refuse_nan(cx, inputs)?;
    let shortest = inputs.iter().min_by_key(|input| input.len()).expect("a group has members");
    let alphabet = Alphabet::new(cx, &[*shortest])?;
    let mut members = cx.collect(inputs.len(), |_| Member { starts: cx.buf(), positions: cx.buf(), len: 0 })?;
    let cost = cx.pacing.ranking_cost.saturating_mul(total_len(inputs) as u64);
    team::each(cx, cost, members.iter_mut(), |cx, index, member| {
        *member = by_symbol(cx, &alphabet, inputs[index], strict)?;
        Ok(())
    })?;

    let mut group = Group { members, common: cx.buf(), strict, ceiling: 0, has_repeats: false };
    for symbol in 1..=alphabet.len() as u32 {
        let counts = || group.members.iter().map(|member| member.elements(symbol).len());
        if counts().all(|count| count > 0) {
            group.has_repeats |= counts().any(|count| count > 1);
            group.ceiling += group.links(symbol);
            group.common.push(symbol)?;
        }
        cx.tick(4 * inputs.len())?;
    }
    Ok(group)
}

fn by_symbol<'m>(cx: &Cx<'m, '_>, alphabet: &Alphabet, input: &dyn Keys, strict: bool) -> Result<Member<'m>> {
    let mut symbols = cx.with_capacity(input.len())?;
    // Each symbol's cursor stands one place up. It ends at the start of the next symbol, which belongs in that place.
    let mut starts = cx.filled(alphabet.len() + 2, 0u32)?;
    let cursors = &mut starts[1..];
    alphabet.translate(cx, input, strict, &mut |block| {
        block.iter().for_each(|&symbol| cursors[symbol as usize] += 1);
        symbols.extend_from_slice(block)
    })?;
    cursors[DROPPED as usize] = 0;
    let mut positions = cx.filled(counts_to_starts(cx, cursors)?, 0)?;
    cx.stretches(symbols.len(), 8, |indices| {
        for (index, &symbol) in indices.clone().zip(&symbols[indices]) {
            if symbol != DROPPED {
                let cursor = &mut cursors[symbol as usize];
                positions[*cursor as usize] = index as u32 + 1;
                *cursor += 1;
            }
        }
        Ok(())
    })?;
    Ok(Member { starts, positions, len: input.len() })
}
