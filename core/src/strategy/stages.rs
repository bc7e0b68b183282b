//! A call that is made of other calls, and shows them on one progress bar.

use super::call::Call;
use crate::runtime::error::{Error, Result};
use crate::runtime::progress::Callback;
use crate::runtime::sys::Uncancellable;
use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::Instant;

/// Only success is reported as 1.
const ALMOST_DONE: f64 = 0.999;

pub struct Stages<'a> {
    call: Call<'a>,
    /// The last fraction reported, and when. `None` without a callback.
    last: Cell<Option<(f64, Instant)>>,
}

impl Call<'_> {
    /// Does `work` between the first progress report and the last.
    pub fn in_stages(&self, work: &mut dyn FnMut(&Stages) -> Result<()>) -> Result<()> {
        let _uncancellable = Uncancellable::begin();
        let stages = Stages { call: *self, last: Cell::new(None) };
        stages.announce(0.0)?;
        work(&stages)?;
        stages.announce(1.0)
    }
}

impl Stages<'_> {
    /// Gives `work` a call to make. `overall` turns that call's fraction into the fraction of the whole.
    pub fn run<T>(&self, overall: &dyn Fn(f64) -> f64, work: impl FnOnce(&Call) -> Result<T>) -> Result<T> {
        let relay = |fraction| if self.relay(overall(fraction)).is_ok() { ControlFlow::Continue(()) } else { STOP };
        work(&Call { progress: self.call.progress.and(Some(&relay as Callback)), ..self.call })
    }

    /// Reports if that is due. Every stage reports its start and its end, however short it is.
    #[inline(never)]
    fn relay(&self, fraction: f64) -> Result<()> {
        match self.last.get() {
            Some((shown, when)) if when.elapsed() >= self.call.tuning.pacing.report_interval => {
                self.announce(fraction.min(ALMOST_DONE).max(shown))
            }
            _ => Ok(()),
        }
    }

    fn announce(&self, fraction: f64) -> Result<()> {
        let Some(callback) = self.call.progress else { return Ok(()) };
        let flow = callback(fraction);
        self.last.set(Some((fraction, Instant::now())));
        if flow == STOP { Err(Error::Cancelled) } else { Ok(()) }
    }
}

const STOP: ControlFlow<()> = ControlFlow::Break(());
