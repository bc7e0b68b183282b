//! The pairs of a ranked matrix, as numbered jobs that threads claim in turn.
//!
//! The axis with more sequences is the *wide* one. Every pair is of one of three kinds, which are claimed in this order
//! and each from its longest sequences, so that the last jobs are short:
//!
//! - two singles;
//! - a single of the wide axis, and a member of a bundle of the other;
//! - any sequence of the other axis, and a member of a bundle of the wide one.
//!
//! Jobs are numbered and never listed, so memory does not grow with the number of pairs.

use super::Matrix;
use super::axis::{Axis, Bundle, Entry, Ranked};
use crate::engine::lanes::{self, Columns};
use crate::prepare::Keys;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::MAX_LANES;
use crate::runtime::team;
use crate::strategy::Algorithm;
use crate::strategy::call::Call;
use crate::strategy::ladder::Rung;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A large pair is more than one part in this many of the whole, so there are fewer than this many.
const LARGE_PARTS: usize = 4;
/// A long sequence passes over a bundle this many rows at a time, so that the call can be stopped in between.
const ROWS_AT_ONCE: usize = 1024;

#[derive(Clone, Copy)]
pub struct LargePair {
    pub cell: [usize; 2],
    pub cost: u64,
}

pub type LargePairs = [Option<LargePair>; LARGE_PARTS];

/// Some sequences, each of which is to pass over all the bundles of the other axis.
struct Pass<'a> {
    sequences: &'a [Entry<'a>],
    axis: &'a Axis<'a>,
    /// Whether the sequences are columns.
    is_turned: bool,
}

struct Jobs<'a> {
    matrix: &'a Matrix<'a>,
    /// Of the rows and of the columns.
    singles: [&'a [Entry<'a>]; 2],
    passes: [Pass<'a>; 2],
    is_narrow: bool,
    large: LargePairs,
    next: AtomicUsize,
}

/// Fills all cells but those of the large pairs, and returns those.
pub fn run(
    call: &Call,
    cx: &Cx,
    matrix: &Matrix,
    rows: &Ranked,
    columns: Option<&Ranked>,
    is_narrow: bool,
) -> Result<LargePairs> {
    let is_turned = matrix.axes[0].len() > matrix.axes[1].len();
    let (wide, other) = match columns {
        Some(columns) if !is_turned => (columns, Some(rows)),
        _ => (rows, columns),
    };
    let mut wide = Axis::new(cx, wide, is_narrow)?;
    let mut other = other.map(|other| Axis::new(cx, other, is_narrow)).transpose()?;
    if call.options.algorithm != Algorithm::Duraj {
        wide.bundle(cx, matrix)?;
        if let Some(other) = other.as_mut().filter(|_| !wide.singles().is_empty()) {
            other.bundle(cx, matrix)?;
        }
    }
    let other = other.as_ref().unwrap_or(&wide);
    let mut jobs = Jobs {
        matrix,
        singles: if is_turned { [wide.singles(), other.singles()] } else { [other.singles(), wide.singles()] },
        passes: [
            // In a symmetric matrix these pairs are mirrors of some in the other pass.
            Pass {
                sequences: if matrix.is_symmetric { &[] } else { wide.singles() },
                axis: other,
                is_turned: !is_turned,
            },
            Pass { sequences: &other.entries, axis: &wide, is_turned },
        ],
        is_narrow,
        large: [None; LARGE_PARTS],
        next: AtomicUsize::new(0),
    };
    let cost = jobs.cost(cx)?;
    matrix.expect(cost);
    jobs.large = jobs.large_pairs(cx, cost)?;

    // The progress callback must stay on this thread, where the context has it.
    let Call { options, arena, isa, tuning, .. } = *call;
    team::each(cx, cost as u64, 0..cx.threads.min(jobs.count()), |cx, _, _| {
        jobs.work(&Call { options, arena, isa, tuning, progress: None }, cx)
    })?;
    Ok(jobs.large)
}

impl Pass<'_> {
    fn count(&self) -> usize {
        self.sequences.len() * self.axis.sheaves.len()
    }

    /// A job's sequence and its bundles. Of a symmetric matrix, it leaves out those whose members all come later.
    fn job(&self, number: usize, is_symmetric: bool) -> (Entry<'_>, &[Bundle]) {
        let from_end = self.count() - 1 - number;
        let (place, sheaf) = (from_end / self.axis.sheaves.len(), from_end % self.axis.sheaves.len());
        let bundles = &self.axis.bundles[self.axis.sheaves[sheaf].clone()];
        let wanted = bundles.partition_point(|bundle| !is_symmetric || bundle.members.start <= place);
        (self.sequences[place], &bundles[..wanted])
    }
}

impl Jobs<'_> {
    fn pair_count(&self) -> usize {
        self.singles[0].len() * self.singles[1].len()
    }

    fn count(&self) -> usize {
        self.pair_count() + self.passes[0].count() + self.passes[1].count()
    }

    /// The row and the column of a job on two singles. `None` if it is the mirror of another.
    fn pair(&self, number: usize) -> Option<[Entry<'_>; 2]> {
        let from_end = self.pair_count() - 1 - number;
        let (row, column) = (from_end / self.singles[1].len(), from_end % self.singles[1].len());
        (!self.matrix.is_symmetric || column <= row).then(|| [self.singles[0][row], self.singles[1][column]])
    }

    fn pair_cost(&self, pair: [Entry; 2]) -> u64 {
        self.matrix.pair_cost(pair.map(|entry| entry.len()))
    }

    /// About what all the jobs cost, in cycles.
    fn cost(&self, cx: &Cx) -> Result<f64> {
        let mut cost = 0.0;
        cx.stretches(self.pair_count(), 20, |numbers| {
            cost += numbers.filter_map(|number| self.pair(number)).map(|pair| self.pair_cost(pair) as f64).sum::<f64>();
            Ok(())
        })?;
        for pass in &self.passes {
            for number in 0..pass.count() {
                let (sequence, bundles) = pass.job(number, self.matrix.is_symmetric);
                cost +=
                    bundles.iter().map(|bundle| lanes::cost(sequence.len(), bundle.columns.len())).sum::<u64>() as f64;
                cx.tick(20 + 2 * bundles.len())?;
            }
        }
        Ok(cost)
    }

    /// The pairs that would leave the other threads idle, or the progress bar still.
    fn large_pairs(&self, cx: &Cx, whole: f64) -> Result<LargePairs> {
        let one_thread = if cx.threads > 1 { self.matrix.tuning.large_excess * whole / cx.threads as f64 } else { 0.0 };
        let least = one_thread.max(whole / LARGE_PARTS as f64).max(self.matrix.tuning.large_cost as f64);
        let mut large = [None; LARGE_PARTS];
        let mut slots = large.iter_mut();
        cx.stretches(self.pair_count(), 20, |numbers| {
            let pairs = numbers.filter_map(|number| self.pair(number));
            for (pair, slot) in pairs.filter(|&pair| self.pair_cost(pair) as f64 > least).zip(slots.by_ref()) {
                *slot = Some(LargePair { cell: pair.map(|entry| entry.index), cost: self.pair_cost(pair) });
            }
            Ok(())
        })?;
        Ok(large)
    }

    /// One thread's part: it claims jobs until none is left.
    fn work(&self, call: &Call, cx: &Cx) -> Result<()> {
        let mut best = Columns::new(cx, self.is_narrow);
        loop {
            let number = self.next.fetch_add(1, Ordering::Relaxed);
            if number >= self.count() {
                return Ok(());
            }
            cx.tick(50)?;
            match number.checked_sub(self.pair_count()) {
                None => self.pair(number).map_or(Ok(()), |pair| self.solve_pair(call, cx, pair))?,
                Some(number) => match number.checked_sub(self.passes[0].count()) {
                    None => self.pass_over(call, cx, &self.passes[0], number, &mut best)?,
                    Some(number) => self.pass_over(call, cx, &self.passes[1], number, &mut best)?,
                },
            }
        }
    }

    fn solve_pair(&self, call: &Call, cx: &Cx, pair: [Entry; 2]) -> Result<()> {
        let cell = pair.map(|entry| entry.index);
        if self.large.iter().flatten().all(|large| large.cell != cell) {
            self.matrix.set(cell, call.screened(call.pair_length(cx, Rung::Roomy, [&pair[0], &pair[1]])?));
            self.matrix.record(self.pair_cost(pair));
            cx.tick(self.matrix.tuning.pair_cost as usize)?;
        }
        Ok(())
    }

    fn pass_over(&self, call: &Call, cx: &Cx, pass: &Pass, number: usize, best: &mut Columns) -> Result<()> {
        let (sequence, bundles) = pass.job(number, self.matrix.is_symmetric);
        let mut unrecorded = 0;
        for bundle in bundles {
            let may_reach_minimum = sequence.len().min(bundle.columns.len()) >= call.options.min_length;
            let mut lengths = [0; MAX_LANES];
            best.clear(cx, bundle.columns.len())?;
            for rows in sequence.symbols.chunks(ROWS_AT_ONCE) {
                if may_reach_minimum {
                    lengths =
                        pass.axis.columns.descend(cx, bundle.columns.start, rows, best, call.options.order.is_strict());
                }
                let cost = lanes::cost(rows.len(), bundle.columns.len());
                unrecorded += cost;
                if rows.len() == ROWS_AT_ONCE {
                    self.matrix.record(std::mem::take(&mut unrecorded));
                }
                cx.tick(cost as usize)?;
            }
            for (member, length) in pass.axis.entries[bundle.members.clone()].iter().zip(lengths) {
                let cell = if pass.is_turned { [member.index, sequence.index] } else { [sequence.index, member.index] };
                self.matrix.set(cell, call.screened(length as usize));
            }
            cx.tick(2 * MAX_LANES)?;
        }
        self.matrix.record(unrecorded);
        Ok(())
    }
}
