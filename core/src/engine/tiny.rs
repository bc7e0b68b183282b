//! The dynamic program on bits, for a side of at most 64 values. It compares keys, so it needs no ranking and no heap.
//!
//! After each row, bit j of `levels[k]` says that a chain of k + 1 pairs ends in column j. A row costs a step a level.

use crate::model::pair::Pair;
use crate::prepare::Keys;
use crate::runtime::error::Result;
use crate::runtime::simd::{Isa, Simd, dispatch};

pub const COLUMNS: usize = 64;
/// Rows are read this many at a time.
const BLOCK: usize = 32;

/// Returns the length, and fills the start of `chain` if given. One side has at most `COLUMNS` keys, and the other
/// fewer than 2^16.
pub fn solve(isa: Isa, inputs: [&dyn Keys; 2], strict: bool, chain: Option<&mut [Pair; COLUMNS]>) -> Result<usize> {
    let turned = inputs[1].len() > COLUMNS;
    let (rows, columns) = if turned { (inputs[1], inputs[0]) } else { (inputs[0], inputs[1]) };
    let mut keys = [0; COLUMNS];
    let keys_in_use = &mut keys[..columns.len()];
    if let Err(nan) = columns.read(0, keys_in_use) {
        // A NaN in `a` comes first.
        return (0..inputs[0].len()).try_for_each(|index| inputs[0].read(index, &mut [0])).and(Err(nan));
    }
    let table = Table { rows, keys: &keys, columns: columns.len(), strict };
    match chain {
        None => dispatch!(isa, simd => table.fill(simd, |_, _, _| {})),
        Some(chain) => trace(isa, &table, turned, chain),
    }
}

/// Kept out of line, for its large frame.
#[inline(never)]
fn trace(isa: Isa, table: &Table, turned: bool, chain: &mut [Pair; COLUMNS]) -> Result<usize> {
    let Table { keys, strict, .. } = *table;
    // The row in which each bit of `levels` was set.
    let mut born = [[u16::MAX; COLUMNS]; COLUMNS];
    let mut record = |level: usize, mut bits: u64, row: usize| {
        while bits != 0 {
            born[level][bits.trailing_zeros() as usize] = row as u16;
            bits &= bits - 1;
        }
    };
    let length = dispatch!(isa, simd => table.fill(simd, &mut record))?;
    let mut next: Option<(u16, usize)> = None;
    for level in (0..length).rev() {
        let precedes = |&column: &usize| match next {
            None => born[level][column] != u16::MAX,
            Some((row, at)) => {
                born[level][column] < row && (keys[column] < keys[at] || !strict && keys[column] == keys[at])
            }
        };
        let column = (0..next.map_or(COLUMNS, |(_, at)| at)).find(precedes).expect("every pair has a predecessor");
        next = Some((born[level][column], column));
        let (x, y) = (u32::from(born[level][column]) + 1, column as u32 + 1);
        chain[level] = if turned { Pair { x: y, y: x } } else { Pair { x, y } };
    }
    Ok(length)
}

struct Table<'a> {
    rows: &'a dyn Keys,
    keys: &'a [u64; COLUMNS],
    columns: usize,
    strict: bool,
}

impl Table<'_> {
    /// Calls `record(level, bits, row)` with the bits that each row adds to each level.
    #[inline(always)]
    fn fill(&self, simd: impl Simd, mut record: impl FnMut(usize, u64, usize)) -> Result<usize> {
        let groups = &self.keys.as_chunks::<8>().0[..self.columns.div_ceil(8)];
        let in_use = u64::MAX.unbounded_shr((COLUMNS - self.columns) as u32);
        let mut levels = [0u64; COLUMNS + 1];
        let mut block = [0; BLOCK];
        let mut length = 0;
        let rows = self.rows.len();
        for start in (0..rows).step_by(BLOCK) {
            let block = &mut block[..BLOCK.min(rows - start)];
            self.rows.read(start, block)?;
            for (row, &key) in (start..).zip(&*block) {
                let (mut less, mut equal) = (0, 0);
                for group in groups.iter().rev() {
                    let (group_less, group_equal) = simd.compare(group, key);
                    less = less << 8 | u64::from(group_less);
                    equal = equal << 8 | u64::from(group_equal);
                }
                equal &= in_use;
                let may_precede = if self.strict { less } else { less | equal };
                // The columns that a chain of the level below can be extended to.
                let mut open = u64::MAX;
                for (level, bits) in levels[..=length].iter_mut().enumerate() {
                    let ends = *bits & may_precede;
                    record(level, equal & open & !*bits, row);
                    *bits |= equal & open;
                    // Negating keeps the lowest set bit and flips all above it. So this is every column after the
                    // first end, or none if there is no end.
                    open = ends ^ ends.wrapping_neg();
                }
                length += usize::from(levels[length] != 0);
            }
        }
        Ok(length)
    }
}
