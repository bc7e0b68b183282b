//! The steps of a call on a matrix of pairs.
//!
//! 1. Every sequence is ranked once, in the alphabet of the smaller axis.
//! 2. The short sequences of each axis are bundled for the vector lanes (`axis`).
//! 3. Threads share out the bundles, and the pairs of long sequences (`jobs`).
//! 4. A pair that outweighs a thread's share of the whole comes last, as a call of its own with all the threads.
//!
//! If the ranks do not fit the memory limit, every pair is a call of its own.

mod axis;
mod jobs;

use super::call::{Call, Parts};
use super::ladder::{ONE_METHOD, Rung};
use super::tuning::many;
use crate::engine::lanes;
use crate::prepare::Keys;
use crate::prepare::alphabet::{Alphabet, MAX_SOURCE};
use crate::prepare::scan::{refuse_nan, total_len};
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::{lock, share_words};
use axis::Ranked;
use jobs::LargePairs;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard};

/// The sequences of a matrix, and its cells.
struct Matrix<'a> {
    /// The rows, then the columns.
    axes: [&'a [&'a dyn Keys]; 2],
    /// Whether the columns are the rows.
    is_symmetric: bool,
    cells: &'a [AtomicU32],
    tuning: many::Matrix,
    tally: Mutex<Tally>,
}

/// The work of a matrix, in cycles.
#[derive(Clone, Copy)]
struct Tally {
    done: f64,
    left: f64,
}

impl Call<'_> {
    /// Fills `lengths` row by row. With no `columns`, they are the rows. The algorithm must suit the order.
    pub fn matrix(&self, rows: &[&dyn Keys], columns: Option<&[&dyn Keys]>, lengths: &mut [u32]) -> Result<()> {
        let matrix = Matrix {
            axes: [rows, columns.unwrap_or(rows)],
            is_symmetric: columns.is_none(),
            cells: share_words(lengths),
            tuning: self.tuning.matrix,
            tally: Mutex::new(Tally { done: 0.0, left: 1.0 }),
        };
        debug_assert_eq!(matrix.cells.len(), rows.len() * matrix.axes[1].len());
        self.in_parts(&mut |parts| matrix.fill(parts))
    }
}

impl Matrix<'_> {
    fn fill(&self, parts: &Parts) -> Result<()> {
        let sizes = self.axes.map(total_len);
        if self.cells.len() <= 1 || sizes[0].min(sizes[1]) >= MAX_SOURCE {
            return self.fill_pair_by_pair(parts);
        }
        let shared = parts.call(&|_| self.fraction(0.0), |call| {
            // Below the first rung nothing is shared, and each pair has the whole ladder to itself.
            let share = |cx: &Cx, rung| (rung == Rung::Roomy).then(|| self.share_out(call, cx)).transpose();
            call.descend(sizes[0].saturating_add(sizes[1]), ONE_METHOD, share)
        })?;
        let Some(large) = shared else { return self.fill_pair_by_pair(parts) };
        large.iter().flatten().try_for_each(|pair| self.call_on_pair(parts, pair.cell, pair.cost))
    }

    /// Fills all cells but those of the large pairs.
    fn share_out(&self, call: &Call, cx: &Cx) -> Result<LargePairs> {
        let sizes = self.axes.map(total_len);
        self.expect(self.first_guess());
        self.axes[..self.distinct_axes()].iter().try_for_each(|axis| refuse_nan(cx, axis))?;
        let alphabet = Alphabet::new(cx, self.axes[usize::from(sizes[1] < sizes[0])])?;
        let rank = |axis| Ranked::new(cx, self, &alphabet, axis, call.options.order.is_strict());
        let rows = rank(self.axes[0])?;
        let columns = if self.is_symmetric { None } else { Some(rank(self.axes[1])?) };
        let is_narrow = alphabet.len() <= self.tuning.narrow_symbols.min(lanes::NARROW_SYMBOLS);
        drop(alphabet);
        jobs::run(call, cx, self, &rows, columns.as_ref(), is_narrow)
    }

    fn fill_pair_by_pair(&self, parts: &Parts) -> Result<()> {
        let [rows, columns] = self.axes;
        // A pair is taken to cost in proportion to its elements, which can be summed without visiting the pairs.
        let elements = self.elements_of_all_pairs();
        self.expect(elements + self.cells.len() as f64);
        for (row, a) in rows.iter().enumerate() {
            for (column, b) in columns.iter().enumerate().skip(if self.is_symmetric { row } else { 0 }) {
                let cost = (a.len() + b.len() + 1) as u64;
                let copies = if self.is_symmetric && row != column { 2 } else { 1 };
                self.call_on_pair(parts, [row, column], copies * cost)?;
            }
        }
        Ok(())
    }

    fn call_on_pair(&self, parts: &Parts, [row, column]: [usize; 2], cost: u64) -> Result<()> {
        let inputs = [self.axes[0][row], self.axes[1][column]];
        let length = parts.call(&|fraction| self.fraction(fraction * cost as f64), |call| call.length(inputs))?;
        self.set([row, column], length);
        self.record(cost);
        Ok(())
    }

    #[inline(always)]
    fn set(&self, [row, column]: [usize; 2], length: usize) {
        let width = self.axes[1].len();
        self.cells[row * width + column].store(length as u32, Ordering::Relaxed);
        if self.is_symmetric {
            self.cells[column * width + row].store(length as u32, Ordering::Relaxed);
        }
    }

    fn distinct_axes(&self) -> usize {
        if self.is_symmetric { 1 } else { 2 }
    }
}

/// # Progress
impl Matrix<'_> {
    fn elements_of_all_pairs(&self) -> f64 {
        let [rows, columns] = self.axes;
        total_len(rows) as f64 * columns.len() as f64 + total_len(columns) as f64 * rows.len() as f64
    }

    /// The cost of the whole, from the lengths alone.
    fn first_guess(&self) -> f64 {
        let [rows, columns] = self.axes.map(|axis| total_len(axis) as f64);
        let pairs = (rows * columns / self.tuning.cells_per_cycle as f64)
            .min(self.elements_of_all_pairs() * self.tuning.element_cost as f64);
        (pairs + (rows + columns) * self.tuning.rank_cost as f64) * self.distinct_axes() as f64 / 2.0
    }

    /// About what a single pair of these lengths costs.
    fn pair_cost(&self, [n, m]: [usize; 2]) -> u64 {
        let (n, m) = (n as u64, m as u64);
        let search = (n * m / self.tuning.cells_per_cycle).min(self.tuning.element_cost * (n + m));
        self.tuning.pair_cost + self.tuning.rank_cost * (n + m) + search
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        lock(&self.tally)
    }

    fn expect(&self, cost: f64) {
        self.tally().left = cost;
    }

    fn record(&self, cost: u64) {
        let mut tally = self.tally();
        tally.done += cost as f64;
        tally.left = (tally.left - cost as f64).max(0.0);
    }

    /// The share that is done, counting `under_way` more cycles.
    fn fraction(&self, under_way: f64) -> f64 {
        let Tally { done, left } = *self.tally();
        (done + under_way) / (done + left + 1.0)
    }
}
