//! Takes the bounds across one letter, from the tiles of a cut (the *sources*) to those of the next (the *sinks*).
//!
//! Say that (p, q) of the letter have been passed on entering a source, and (P, Q) on leaving a sink. A chain through
//! both has at most min(P − p, Q − q) pairs of it, and the first side is the shorter just if p − q ≥ P − Q. So, as in
//! `three`, a sink takes the best of bound − p among the sources above its *skew*, or of bound − q among those below.
//!
//! A source must also come before the sink. It is enough to ask that of the shorter side: if that one has some of the
//! letter in between, so has the other.

use super::frame::{Frame, Place};
use crate::engine::fenwick::PrefixMax;
use crate::engine::letters::counter::Counter;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sort::sort_by_key;
use crate::runtime::sys::Buf;

#[derive(Clone, Copy)]
pub struct Tile {
    pub place: Place,
    /// The most pairs that a chain can have behind a cut in it, and ahead of that, in the frame's direction.
    pub behind: u32,
    pub ahead: u32,
}

impl Tile {
    /// No chain with its cut in this tile is longer.
    pub fn bound(&self) -> usize {
        self.behind as usize + self.ahead as usize
    }
}

/// A tile, and by side how many of the letter have been passed at one of its corners.
#[derive(Clone, Copy)]
struct Counted {
    tile: Tile,
    passed: [i32; 2],
}

/// The most that `cross` holds for each sink, in bytes, with half as many sources. Sorting takes a copy.
pub const BYTES_PER_SINK: usize = 2 * size_of::<Counted>();

/// What a sink has behind it while no source is known to come before it.
const UNREACHED: u32 = u32::MAX;

/// Returns the sinks that a chain of `target` pairs may pass, with their new bounds.
pub fn cross<'m>(
    cx: &Cx<'m, '_>,
    frame: &Frame,
    letter: &Counter,
    sources: &[Tile],
    sinks: Buf<'m, Tile>,
    target: usize,
) -> Result<Buf<'m, Tile>> {
    let mut counted_sinks = cx.collect(sinks.len(), |index| {
        let tile = Tile { behind: UNREACHED, ..sinks[index] };
        Counted { tile, passed: frame.passed_on_exit(letter, tile.place) }
    })?;
    drop(sinks);
    let mut sources = cx.collect(sources.len(), |index| {
        let tile = sources[index];
        Counted { tile, passed: frame.passed_on_entry(letter, tile.place) }
    })?;
    sort_by_key(cx, &mut counted_sinks, |counted| skew(frame, counted))?;
    sort_by_key(cx, &mut sources, |counted| skew(frame, counted))?;

    let is_above = |source: &Counted, sink: &Counted| skew(frame, source) >= skew(frame, sink);
    raise(cx, frame, 0, sources.iter().rev(), counted_sinks.iter_mut().rev(), is_above)?;
    raise(cx, frame, 1, sources.iter(), counted_sinks.iter_mut(), |source, sink| !is_above(source, sink))?;

    cx.retain(&mut counted_sinks, |Counted { tile, .. }| tile.behind != UNREACHED && tile.bound() >= target)?;
    cx.collect(counted_sinks.len(), |index| counted_sinks[index].tile)
}

/// A key that orders tiles by their skew.
#[inline(always)]
fn skew(frame: &Frame, counted: &Counted) -> u64 {
    // Adding 2^31 makes a difference unsigned, and keeps it within 32 bits.
    let difference = |[first, second]: [i32; 2]| (i64::from(first) - i64::from(second) + (1 << 31)) as u64;
    // Where neither side has any of the letter in between, a source could be early on one and late on the other. So the
    // side with the shorter step then counts as shorter. Without that, a rare letter would let a chain leap backwards.
    difference(counted.passed) << 32 | difference(counted.tile.place.map(|number| frame.directed(number)))
}

/// Raises each sink's bound by the sources for which `side` is the shorter. Both come in an order in which those
/// sources are the ones so far.
fn raise<'c>(
    cx: &Cx,
    frame: &Frame,
    side: usize,
    sources: impl Iterator<Item = &'c Counted> + Clone,
    sinks: impl Iterator<Item = &'c mut Counted>,
    is_shorter: impl Fn(&Counted, &Counted) -> bool,
) -> Result<()> {
    let number = |counted: &Counted| i64::from(frame.directed(counted.tile.place[side]));
    let (mut first, mut last) = (i64::MAX, i64::MIN);
    for source in sources.clone() {
        first = first.min(number(source));
        last = last.max(number(source));
        cx.tick(2)?;
    }
    debug_assert!(first <= last);
    let span = last - first + 1;
    let mut gains = PrefixMax::<i32>::new(cx, span as usize)?;
    let mut sources = sources.peekable();
    for sink in sinks {
        while let Some(source) = sources.next_if(|source| is_shorter(source, sink)) {
            // The two count different elements of one side, so this cannot overflow.
            let gain = source.tile.behind as i32 - source.passed[side];
            gains.raise((number(source) - first) as usize, gain);
            cx.tick(40)?;
        }
        // The sources up to and including the sink's own number, since both cuts may lie in one tile.
        let earlier = (number(sink) + 1 - first).clamp(0, span);
        if let Some(gain) = gains.before(earlier as usize) {
            let behind = (gain + sink.passed[side]) as u32;
            if sink.tile.behind == UNREACHED || behind > sink.tile.behind {
                sink.tile.behind = behind;
            }
        }
        cx.tick(40)?;
    }
    Ok(())
}
