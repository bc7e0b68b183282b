//! A call's threads: when they start, that they last, and how a step that fails ends.

use super::harness::{case, order_of};
use super::tunings;
use crate::runtime::context::{Cx, Pacing};
use crate::runtime::error::{Error, Result};
use crate::runtime::pipeline::InTurn;
use crate::runtime::progress::Callback;
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::runtime::team;
use crate::strategy::ladder::ONE_METHOD;
use crate::strategy::tuning::{MEASURED, Tuning};
use crate::strategy::{Call, Options};
use lcis_testkit::cases;
use lcis_testkit::dice::each_seed;
use lcis_testkit::oracle::{self, Order};
use std::collections::HashSet;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, panic_any};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, Mutex};
use std::thread::{self, ThreadId};
use std::time::Duration;

const PACING: Pacing = Pacing { report_interval: Duration::ZERO, ..MEASURED.pacing };
/// Pays for any number of threads.
const LARGE: u64 = u64::MAX;

fn on_threads<T>(threads: usize, progress: Option<Callback>, mut work: impl FnMut(&Cx) -> Result<T>) -> Result<T> {
    let options = Options { threads, ..Options::DEFAULT };
    let tuning = &Tuning { pacing: PACING, ..MEASURED };
    let call = Call { options, arena: &Arena::new(), isa: Isa::chosen().0, tuning, progress };
    call.descend(0, ONE_METHOD, |cx, _| work(cx))
}

/// Runs `work` once on each of `threads` threads: no job ends before all have begun.
fn on_each_thread(cx: &Cx, cost: u64, threads: usize, work: impl Fn(&Cx) -> Result<()> + Sync) -> Result<()> {
    let all_here = Barrier::new(threads);
    team::each(cx, cost, 0..threads, |cx, _, _| {
        all_here.wait();
        work(cx)
    })
}

/// What two jobs see.
fn both<T: Send>(cx: &Cx, cost: u64, look: impl Fn(&Cx) -> T + Sync) -> Result<[Option<T>; 2]> {
    let mut seen = [None, None];
    team::each(cx, cost, seen.iter_mut(), |cx, _, seen| {
        *seen = Some(look(cx));
        Ok(())
    })?;
    Ok(seen)
}

/// Whether a step of this cost is offered to a worker.
fn is_shared(cx: &Cx, cost: u64) -> Result<bool> {
    Ok(both(cx, cost, |cx| cx.threads)? == [Some(1); 2])
}

#[test]
fn the_same_workers_serve_every_step_awake_or_asleep() {
    let seen: Mutex<HashSet<ThreadId>> = Mutex::default();
    let sign = |_: &Cx| {
        seen.lock().unwrap().insert(thread::current().id());
        Ok(())
    };
    let steps = |cx: &Cx| {
        (0..40).try_for_each(|step| {
            thread::sleep(Duration::from_millis(step % 2));
            on_each_thread(cx, LARGE, 4 - step as usize % 3, sign)
        })
    };
    assert_eq!(on_threads(4, None, steps), Ok(()));
    assert_eq!(seen.lock().unwrap().len(), 4);
}

#[test]
fn small_steps_start_a_worker_once_they_add_up() {
    let small = 2 * PACING.handover_cost;
    let needed = (2 * PACING.thread_cost).div_ceil(small);
    let steps = |cx: &Cx| {
        for step in 1..2 * needed {
            assert_eq!(is_shared(cx, small)?, step >= needed, "step {step}");
        }
        is_shared(cx, small - 1)
    };
    assert_eq!(on_threads(2, None, steps), Ok(false));
}

#[test]
fn a_step_within_a_job_stays_on_its_thread() {
    let nested = |cx: &Cx| {
        assert_eq!(both(cx, LARGE, |_| thread::current().id())?, [Some(thread::current().id()); 2]);
        Ok(())
    };
    assert_eq!(on_threads(3, None, |cx| on_each_thread(cx, LARGE, 2, nested)), Ok(()));
}

#[test]
fn jobs_pass_each_cell_in_order() {
    for threads in [1, 2, 5, 100] {
        let mut cells: Vec<_> = (0..8).map(|_| InTurn::new(Vec::new())).collect();
        let job = |cx: &Cx, turn: usize, _| {
            let sign = |visitors: &mut Vec<usize>| {
                visitors.push(turn);
                Ok(())
            };
            cells.iter().try_for_each(|cell| cell.visit(cx, turn, sign))
        };
        assert_eq!(on_threads(threads, None, |cx| team::each(cx, LARGE, 0..100, job)), Ok(()));
        assert!(cells.iter_mut().all(|cell| cell.get_mut().iter().copied().eq(0..100)));
    }
}

/// Short pairs, with costs that make every step worth sharing. The check `races` runs this under ThreadSanitizer.
#[test]
fn shared_steps_find_the_chain_that_one_thread_does() {
    each_seed(0..400, |dice| {
        let (pair, order, tuning) = (cases::pair(dice, 200), dice.pick(&Order::ALL[..2]), tunings::random(dice));
        let (values, arena) = ([&pair[0][..], &pair[1][..]], Arena::new());
        let [alone, shared] = [1, 2 + dice.below(3)].map(|threads| {
            let options = Options { order: order_of(order), threads, ..Options::DEFAULT };
            case(&pair, options, &arena, &tuning).solve().unwrap()
        });
        let indices = [shared.indices(0), shared.indices(1)];
        oracle::assert_chain(values, order, indices, oracle::length(values, order));
        assert_eq!(indices, [alone.indices(0), alone.indices(1)]);
    });
}

/// Works until another thread of the team fails.
fn work_until_stopped(cx: &Cx, stopped: &AtomicUsize) -> Result<()> {
    while cx.poll().is_ok() {
        thread::yield_now();
    }
    stopped.fetch_add(1, Ordering::Relaxed);
    Err(Error::Cancelled)
}

#[test]
fn a_workers_panic_is_an_error_and_the_crew_lives_on() {
    let (caller, stopped) = (thread::current().id(), AtomicUsize::new(0));
    let job = |cx: &Cx| if thread::current().id() == caller { work_until_stopped(cx, &stopped) } else { panic!("bug") };
    let steps = |cx: &Cx| {
        assert_eq!(on_each_thread(cx, LARGE, 2, job), Err(Error::Internal));
        on_each_thread(cx, LARGE, 2, |_| Ok(()))
    };
    assert_eq!(on_threads(2, None, steps), Ok(()));
}

#[test]
fn a_callbacks_panic_comes_out_after_the_workers_have_left() {
    struct Mine;
    let (reports, stopped) = (AtomicUsize::new(0), AtomicUsize::new(0));
    // The first report comes before the step.
    let report =
        |_| if reports.fetch_add(1, Ordering::Relaxed) > 0 { panic_any(Mine) } else { ControlFlow::Continue(()) };
    let step = |cx: &Cx| on_each_thread(cx, LARGE, 3, |cx| work_until_stopped(cx, &stopped));
    let panic = catch_unwind(AssertUnwindSafe(|| on_threads(3, Some(&report), step))).unwrap_err();
    assert!(panic.is::<Mine>());
    assert_eq!(stopped.load(Ordering::Relaxed), 2);
}
