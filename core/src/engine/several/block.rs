//! The two questions that are asked of a *block*: tuples laid out with a row for each coordinate and a lane for each.
//!
//! Positions are below 2^31, so the top bit of a difference says which is less. The compiler turns that into vectors on
//! any CPU. Rows beyond the coordinates are ignored.

const TOP_BIT: u32 = 1 << 31;
/// Fills the lanes that hold no tuple. It is past every position.
pub const VACANT: u32 = TOP_BIT;

/// A bit for each tuple whose every coordinate is less than that of `bound`, which may be up to `VACANT`.
#[inline(always)]
pub fn before<const WIDTH: usize>(block: &[u32], bound: impl Iterator<Item = u32>) -> u64 {
    let mut is_before = [TOP_BIT; WIDTH];
    for (row, limit) in block.as_chunks::<WIDTH>().0.iter().zip(bound) {
        for lane in 0..WIDTH {
            is_before[lane] &= row[lane].wrapping_sub(limit);
        }
    }
    top_bits(&is_before)
}

/// A bit for each tuple that `tuple` dominates.
#[inline(always)]
pub fn dominated<const WIDTH: usize>(block: &[u32], tuple: &[u32]) -> u64 {
    let rows = block.as_chunks::<WIDTH>().0;
    // A vacant lane starts with its top bit set, as if it had a lesser coordinate.
    let mut is_spared = rows[0];
    for (row, &position) in rows.iter().zip(tuple) {
        for lane in 0..WIDTH {
            is_spared[lane] |= row[lane].wrapping_sub(position);
        }
    }
    for lane in &mut is_spared {
        *lane = !*lane;
    }
    top_bits(&is_spared)
}

#[inline(always)]
fn top_bits<const WIDTH: usize>(lanes: &[u32; WIDTH]) -> u64 {
    // In a wide block mostly none is set, which is far quicker to see.
    if WIDTH > 16 && lanes.iter().fold(0, |any, lane| any | lane) < TOP_BIT {
        return 0;
    }
    let mut bits = 0;
    for (lane, &word) in lanes.iter().enumerate() {
        bits |= u64::from(word >> 31) << lane;
    }
    bits
}

/// The places of the set bits, from the highest.
#[inline(always)]
pub fn lanes_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = bits.checked_ilog2()?;
        bits ^= 1 << lane;
        Some(lane as usize)
    })
}
