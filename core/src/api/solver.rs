//! The solver: options, scratch memory, and the calls that compute.

use super::view::{NumberKeys, Sequence, View};
use crate::engine::prefix_table::PrefixTable;
use crate::model::order::Order;
use crate::model::pair::SignificantPair;
use crate::model::subsequence::Subsequence;
use crate::prepare::Keys;
use crate::runtime::error::{Argument, Error};
use crate::runtime::progress::Callback;
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::strategy::{Algorithm, Call, Options, tuning};
use std::cell::RefCell;
use std::fmt;
use std::ops::ControlFlow;

/// Receives an estimate of the share of a call's time that has passed. Closures are of this kind.
pub trait Progress {
    /// `Break` cancels the call.
    fn report(&mut self, fraction: f64) -> ControlFlow<()>;
}

impl<F: FnMut(f64) -> ControlFlow<()>> Progress for F {
    fn report(&mut self, fraction: f64) -> ControlFlow<()> {
        self(fraction)
    }
}

/// Options, and scratch memory that is kept between calls. `P` is the type of the progress callback.
///
/// ```
/// let mut solver = lcis::Solver::new();
/// solver.set_order(lcis::Order::NonDecreasing).set_threads(2);
/// assert_eq!(solver.length(&[1, 1, 2, 0, 2], &[1, 2, 1, 2, 2])?, 4);
/// # Ok::<(), lcis::Error>(())
/// ```
pub struct Solver<P = fn(f64) -> ControlFlow<()>> {
    options: Options,
    arena: Arena,
    progress: Option<P>,
}

impl Solver {
    /// A solver with the default options. It holds no memory yet.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl<P> Default for Solver<P> {
    #[inline]
    fn default() -> Self {
        Self { options: Options::DEFAULT, arena: Arena::new(), progress: None }
    }
}

impl<P> fmt::Debug for Solver<P> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Solver").field("options", &self.options).finish_non_exhaustive()
    }
}

/// # Options
impl<P: Progress> Solver<P> {
    /// Chooses the algorithm. [`Algorithm::Duraj`] with a non-strict order is refused by the call that computes.
    pub fn set_algorithm(&mut self, algorithm: Algorithm) -> &mut Self {
        self.options.algorithm = algorithm;
        self
    }

    /// Chooses the order of the subsequence.
    pub fn set_order(&mut self, order: Order) -> &mut Self {
        self.options.order = order;
        self
    }

    /// Sets the most threads that a call may use, the calling one included. The default is 1, and 0 means every core.
    /// The result does not depend on their number.
    pub fn set_threads(&mut self, threads: usize) -> &mut Self {
        self.options.threads = threads;
        self
    }

    /// Sets the least length of interest, for screening many pairs. A shorter answer comes back as 0, or empty, as soon
    /// as a bound shows that it is shorter.
    pub fn set_min_length(&mut self, length: usize) -> &mut Self {
        self.options.min_length = length;
        self
    }

    /// Limits the bytes of the scratch memory and of the result being built, together. A call that meets the limit
    /// tries leaner ways, which can be far slower, before it gives [`Error::MemoryLimit`]. Which longest subsequence comes
    /// back may depend on the limit.
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) -> &mut Self {
        self.arena.set_limit(bytes.unwrap_or(usize::MAX));
        self
    }

    /// This solver with a progress callback, which runs on the calling thread.
    ///
    /// The fraction starts at 0, never falls, and ends at 1 on success. In between it is reported at least every 50 ms.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use std::time::{Duration, Instant};
    ///
    /// let deadline = Instant::now() + Duration::from_secs(600);
    /// let in_time = |_| if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    /// assert_eq!(lcis::Solver::new().with_progress(in_time).length(&[1, 2], &[1, 2]), Ok(2));
    /// ```
    pub fn with_progress<F: FnMut(f64) -> ControlFlow<()>>(self, callback: F) -> Solver<F> {
        Solver { options: self.options, arena: self.arena, progress: Some(callback) }
    }

    /// Replaces the progress callback with another of its type, or clears it.
    pub fn set_progress(&mut self, callback: Option<P>) -> &mut Self {
        self.progress = callback;
        self
    }

    /// Gives the scratch memory back, and keeps the options.
    pub fn trim(&mut self) {
        self.arena.trim();
    }
}

/// # Calls on a pair
impl<P: Progress> Solver<P> {
    /// The length of the longest common subsequence of `a` and `b` that is in the solver's order.
    #[inline(always)]
    pub fn length<A, B>(&mut self, a: &A, b: &B) -> Result<usize, Error>
    where
        A: Sequence + ?Sized,
        B: Sequence<Element = A::Element> + ?Sized,
    {
        self.on_pair(a.view(), b.view(), |call, inputs| call.length(inputs))
    }

    /// As [`length`](Self::length), but finds one such subsequence.
    pub fn solve<A, B>(&mut self, a: &A, b: &B) -> Result<Subsequence, Error>
    where
        A: Sequence + ?Sized,
        B: Sequence<Element = A::Element> + ?Sized,
    {
        self.on_pair(a.view(), b.view(), |call, inputs| call.solve(inputs))
    }

    /// Passes each of the paper's significant pairs to `visit`, value by value, and returns their number.
    ///
    /// The order must be strict. The algorithm and the minimum length play no part. There can be almost quadratically
    /// many pairs, and memory can grow likewise: the memory limit bounds it.
    ///
    /// ```
    /// let mut lengths = Vec::new();
    /// lcis::Solver::new().significant_pairs(&[1, 2, 1], &[1, 1, 2], |pair| {
    ///     lengths.push(pair.length);
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(lengths, [1, 2]);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn significant_pairs<A, B>(
        &mut self,
        a: &A,
        b: &B,
        visit: impl FnMut(SignificantPair) -> ControlFlow<()>,
    ) -> Result<u64, Error>
    where
        A: Sequence + ?Sized,
        B: Sequence<Element = A::Element> + ?Sized,
    {
        let visit = RefCell::new(visit);
        let visit = |pair| visit.borrow_mut()(pair);
        self.on_pair(a.view(), b.view(), |call, inputs| call.significant_pairs(inputs, Some(&visit)))
    }

    /// As [`significant_pairs`](Self::significant_pairs), but only counts them, which is quicker.
    pub fn count_significant_pairs<A, B>(&mut self, a: &A, b: &B) -> Result<u64, Error>
    where
        A: Sequence + ?Sized,
        B: Sequence<Element = A::Element> + ?Sized,
    {
        self.on_pair(a.view(), b.view(), |call, inputs| call.significant_pairs(inputs, None))
    }

    /// The answer for every two prefixes of `a` and `b`.
    ///
    /// The order must be strict. The algorithm and the minimum length play no part. The table can be almost quadratic
    /// in size: the memory limit bounds it.
    ///
    /// ```
    /// let table = lcis::Solver::new().prefix_table(&[1, 3, 2, 4], &[1, 2, 3, 4])?;
    /// assert_eq!([table.length(2, 2), table.length(2, 3), table.length(4, 4)], [1, 2, 3]);
    /// # Ok::<(), lcis::Error>(())
    /// ```
    pub fn prefix_table<A, B>(&mut self, a: &A, b: &B) -> Result<PrefixTable, Error>
    where
        A: Sequence + ?Sized,
        B: Sequence<Element = A::Element> + ?Sized,
    {
        self.on_pair(a.view(), b.view(), |call, inputs| call.prefix_table(inputs))
    }

    /// Checks a pair, and gives `work` its keys.
    #[inline(always)]
    fn on_pair<E, T>(
        &mut self,
        a: View<E>,
        b: View<E>,
        work: impl FnOnce(&Call, [&dyn Keys; 2]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // Both lengths come first: a sequence that is too long is reported as that, whatever else is wrong.
        a.check_length(Argument::A)?;
        b.check_length(Argument::B)?;
        let a_keys = NumberKeys::new(a, Argument::A, self.options.order)?;
        let b_keys = NumberKeys::new(b, Argument::B, self.options.order)?;
        if a.element_type() != b.element_type() {
            return Err(Error::DifferentType(Argument::B));
        }
        self.with_call(|call| work(call, [&a_keys, &b_keys]))
    }

    /// Gives `work` all that a call runs with.
    #[inline(always)]
    pub(super) fn with_call<T>(&mut self, work: impl FnOnce(&Call) -> Result<T, Error>) -> Result<T, Error> {
        let callback = self.progress.as_mut().map(RefCell::new);
        let report = callback.as_ref().map(|callback| |fraction| callback.borrow_mut().report(fraction));
        work(&Call {
            options: self.options,
            arena: &self.arena,
            isa: Isa::chosen().0,
            #[cfg(not(feature = "ablation"))]
            tuning: &tuning::TUNING,
            #[cfg(feature = "ablation")]
            tuning: &tuning::ablation::chosen(),
            progress: report.as_ref().map(|report| report as Callback),
        })
    }
}
