//! What every call shares: its options, its progress reports, and what it tries when it meets the memory limit.

use super::Algorithm;
use super::tuning::Tuning;
use crate::model::order::Order;
use crate::runtime::context::{Cx, Shared};
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::{Callback, Meter};
use crate::runtime::simd::Isa;
use crate::runtime::sys::{Arena, Crew, Uncancellable, core_count};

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

/// One way to try a call.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub algorithm: Algorithm,
    /// Whether to keep to one thread, and to hold no memory beyond the blocks in use.
    pub lean: bool,
}

impl Call<'_> {
    /// The solver's own algorithm, and then the same again but lean.
    pub fn own_routes(&self) -> [Route; 2] {
        [false, true].map(|lean| Route { algorithm: self.options.algorithm, lean })
    }

    /// Does `work` between the first progress report and the last.
    #[inline(always)]
    pub fn reporting<T>(&self, work: impl for<'c> FnOnce(Option<&'c Meter<'c>>) -> Result<T>) -> Result<T> {
        let Some(callback) = self.progress else { return work(None) };
        let _uncancellable = Uncancellable::begin();
        let meter = Meter::start(callback, self.tuning.pacing.report_interval)?;
        let value = work(Some(&meter))?;
        meter.finish()?;
        Ok(value)
    }

    /// Does `work` by each route in turn, until one stays within the memory limit. The input has `input_size` values.
    #[inline(always)]
    pub fn try_routes<T>(
        &self,
        input_size: usize,
        routes: impl IntoIterator<Item = Route>,
        mut work: impl FnMut(&Cx, Route) -> Result<T>,
    ) -> Result<T> {
        let mut value = None;
        let mut keep_value = |cx: &Cx, route| work(cx, route).map(|found| value = Some(found));
        self.try_each(input_size, &mut routes.into_iter(), &mut keep_value)?;
        Ok(value.expect("a route succeeded"))
    }

    /// There is one copy of this for all calls, and a tiny call does not pay for its frame.
    #[inline(never)]
    fn try_each(
        &self,
        input_size: usize,
        routes: &mut dyn Iterator<Item = Route>,
        work: &mut dyn FnMut(&Cx, Route) -> Result<()>,
    ) -> Result<()> {
        let shared = Shared { arena: self.arena, isa: self.isa, pacing: &self.tuning.pacing, input_size };
        let _uncancellable = Uncancellable::begin();
        let threads = if self.options.threads == 0 { core_count() } else { self.options.threads };
        self.reporting(|meter| {
            Crew::scope(threads, |crew| {
                for route in routes {
                    let _lean = route.lean.then(|| self.arena.lean());
                    let cx = Cx::new(shared, if route.lean { 1 } else { threads }, crew, meter);
                    match work(&cx, route) {
                        Err(Error::MemoryLimit) => continue,
                        outcome => return outcome,
                    }
                }
                Err(Error::MemoryLimit)
            })
        })
    }

    /// A length as the caller gets it: 0 if it is below the minimum.
    pub fn screened(&self, length: usize) -> usize {
        if length < self.options.min_length { 0 } else { length }
    }
}
