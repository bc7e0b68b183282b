//! What the rest of a sweep will cost, judged by what it has cost so far.
//!
//! While one band has all the rows, the last round's cost for each unit of *weight* is applied to the symbols left.
//! Otherwise the last band's cost for each x is applied to the rows left.

use super::band::{Band, RoundCost};
use super::outlook::Outlook;
use crate::engine::trail::TRACE_SHARE;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use std::ops::Range;

/// The progress bar relies on a forecast once this share of the sweep is done. Before, rates are still rising fast.
const RELIABLE_SHARE: f64 = 0.125;
/// Rates rise even then, as the live pairs grow. So each share of the sweep that is left adds this much to the forecast.
const MARGIN: f64 = 1.0;

#[derive(Default)]
pub struct Forecast {
    /// Cycles in all, and in the current band.
    spent: u64,
    spent_in_band: u64,
    /// The weight of all symbols, and of those that the current band has passed.
    weight: u64,
    weight_passed: u64,
    /// What the last round cost for each unit of weight.
    rate: f64,
    /// What the last finished band cost for each x.
    density: Option<f64>,
    /// For the progress bar, the matching pairs: all, those of the finished bands, and those passed in this one.
    pairs: u64,
    pairs_in_bands: u64,
    pairs_passed: u64,
    is_silent: bool,
}

impl Forecast {
    /// For a sweep of the symbols from `first` on.
    pub fn new(cx: &Cx, outlook: &Outlook, first: usize) -> Result<Self> {
        let symbols = first..outlook.problem.symbols();
        let weight = outlook.problem.weight(cx, symbols.clone())?;
        Ok(Self { weight, pairs: matching_pairs(cx, outlook, &outlook.rows(), symbols)?, ..Self::default() })
    }

    pub fn silence(&mut self) {
        self.is_silent = true;
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn record(&mut self, cx: &Cx, outlook: &Outlook, band: &Band, round: &RoundCost) -> Result<()> {
        let weight = outlook.problem.weight(cx, round.symbols.clone())?;
        self.spent += round.cost;
        self.spent_in_band += round.cost;
        self.weight_passed += weight;
        self.pairs_passed += matching_pairs(cx, outlook, &band.rows, round.symbols.clone())?;
        self.rate = round.cost as f64 / weight as f64;
        Ok(())
    }

    /// Records the cycles of a round that overflowed.
    pub fn record_waste(&mut self, cost: u64) {
        self.spent += cost;
    }

    /// The rounds to come will be pruned harder than those measured.
    pub fn forget_rate(&mut self) {
        self.rate = 0.0;
    }

    pub fn close_band(&mut self, band: &Band) {
        self.density = Some(self.spent_in_band as f64 / band.rows.len() as f64);
        self.pairs_in_bands += self.pairs_passed;
        self.abandon_band();
    }

    pub fn abandon_band(&mut self) {
        self.spent_in_band = 0;
        self.weight_passed = 0;
        self.pairs_passed = 0;
        self.rate = 0.0;
    }

    /// The cycles left.
    fn left(&self, outlook: &Outlook, band: &Band) -> f64 {
        let width = band.rows.len() as f64;
        let so_far = self.spent_in_band as f64;
        let whole_band = match self.density {
            Some(density) => so_far.max(density * width),
            // The symbols to come may have no rows in a narrowed band, as where the values rise with x.
            None if band.rows != outlook.rows() => so_far,
            None => so_far + self.rate * (self.weight - self.weight_passed) as f64,
        };
        let bands_left = f64::from(outlook.rows().end - band.rows.start) / width;
        whole_band * bands_left - so_far
    }

    /// Whether it is time to stop a sweep that should cost no more than `budget`.
    pub fn exceeds(&self, outlook: &Outlook, band: &Band, budget: u64) -> bool {
        let left = self.left(outlook, band) as u64;
        let is_believed = self.spent > budget / outlook.costs.belief_divisor;
        let is_nearly_done = left <= self.spent / outlook.costs.rest_divisor;
        (is_believed && left > budget) || (self.spent > budget && !is_nearly_done)
    }

    /// Tells the progress bar what is left, with the trace if one is to follow.
    pub fn announce(&self, cx: &Cx, outlook: &Outlook, band: &Band, traces: bool) {
        if self.is_silent {
            return;
        }
        let rows = outlook.rows();
        let band_share = self.weight_passed as f64 / self.weight as f64;
        let rows_done = f64::from(band.rows.start - rows.start) + band_share * band.rows.len() as f64;
        let mut share_done = rows_done / rows.len() as f64;
        let mut left = (1.0 + MARGIN * (1.0 - share_done)) * self.left(outlook, band);
        if self.pairs > 0 {
            // The symbols so far say little of one that dwells, nearly all of whose matching pairs may be significant.
            let pairs_done = (self.pairs_in_bands + self.pairs_passed + 1) as f64 / self.pairs as f64;
            share_done = share_done.min(pairs_done);
            left = left.max(self.spent as f64 * (1.0 - pairs_done) / pairs_done.max(RELIABLE_SHARE));
        }
        if traces {
            left += TRACE_SHARE * (self.spent as f64 + left);
        }
        let has_rate = self.rate > 0.0 || self.density.is_some();
        if has_rate && share_done >= RELIABLE_SHARE {
            cx.expect(left as u64);
        } else {
            cx.expect_at_least(left as u64);
        }
    }
}

/// Those of these symbols in a band. They are counted only for a progress bar, and in a non-strict order: in a strict one
/// no symbol costs more than its weight.
fn matching_pairs(cx: &Cx, outlook: &Outlook, band: &Range<u32>, symbols: Range<usize>) -> Result<u64> {
    let mut pairs = 0;
    for symbol in symbols.take_while(|_| cx.meter.is_some() && !outlook.problem.strict) {
        pairs += outlook.elements_in(band, symbol).len() as u64 * outlook.problem.counts(symbol)[1] as u64;
        cx.tick(4)?;
    }
    Ok(pairs)
}
