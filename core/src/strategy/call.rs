//! What every call shares: its options and its progress reports.

use super::Algorithm;
use super::tuning::Tuning;
use crate::model::order::Order;
use crate::runtime::error::Result;
use crate::runtime::progress::{Callback, Meter, Reporter};
use crate::runtime::simd::Isa;
use crate::runtime::sys::{Arena, Uncancellable};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub algorithm: Algorithm,
    pub order: Order,
    /// 0 means every core.
    pub threads: usize,
    pub min_length: usize,
}

impl Options {
    pub const DEFAULT: Self = Self { algorithm: Algorithm::Auto, order: Order::Increasing, threads: 1, min_length: 0 };
}

/// Everything that one call runs with, but for its input.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub options: Options,
    pub arena: &'a Arena,
    pub isa: Isa,
    pub tuning: &'a Tuning,
    pub progress: Option<Callback<'a>>,
}

impl Call<'_> {
    /// Does `work` between the first progress report and the last.
    #[inline(always)]
    pub fn reporting<T>(&self, work: impl for<'c> FnOnce(Option<&'c Meter<'c>>) -> Result<T>) -> Result<T> {
        let Some(callback) = self.progress else { return work(None) };
        let _uncancellable = Uncancellable::begin();
        let meter = Meter::new(Reporter::start(callback, self.tuning.pacing.report_interval)?);
        let value = work(Some(&meter))?;
        meter.reporter.finish()?;
        Ok(value)
    }

    /// The same, for work that is made of other calls.
    pub fn in_parts(&self, work: &mut dyn FnMut(&Parts) -> Result<()>) -> Result<()> {
        let _uncancellable = Uncancellable::begin();
        self.reporting(|meter| work(&Parts { call: *self, reporter: meter.map(|meter| &meter.reporter) }))
    }

    /// A length as the caller gets it: 0 if it is below the minimum.
    pub fn screened(&self, length: usize) -> usize {
        if length < self.options.min_length { 0 } else { length }
    }
}

/// A call that is made of other calls, and shows them on one progress bar.
pub struct Parts<'a> {
    call: Call<'a>,
    reporter: Option<&'a Reporter<'a>>,
}

impl Parts<'_> {
    /// Gives `work` a call to make. `overall` turns that call's fraction into the fraction of the whole.
    pub fn call<T>(&self, overall: &dyn Fn(f64) -> f64, work: impl FnOnce(&Call) -> Result<T>) -> Result<T> {
        let pass_on = |fraction| match self.reporter.map(|reporter| reporter.offer(overall(fraction))) {
            Some(Err(_)) => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        work(&Call { progress: self.reporter.and(Some(&pass_on as Callback)), ..self.call })
    }
}
