//! A call's threads: when they start, that they last, and how a step that fails ends.

use super::harness::{case, order_of};
use super::tunings;
use crate::runtime::context::{Cx, Pacing};
use crate::runtime::error::{Error, Result};
use crate::runtime::pipeline::{self, Relay};
use crate::runtime::progress::Callback;
use crate::runtime::simd::Isa;
use crate::runtime::sys::Arena;
use crate::runtime::team;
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
    call.try_routes(0, call.own_routes(), |cx, _| work(cx))
}

/// Runs `work` once on each of `threads` threads: no job ends before all have begun.
fn on_each_thread(cx: &Cx, cost: u64, threads: usize, work: impl Fn(&Cx) -> Result<()> + Sync) -> Result<()> {
    let all_here = Barrier::new(threads);
    team::each(cx, cost, 0..threads, |cx, _, _| {
        all_here.wait();
        work(cx)
    })
}

/// Whether a step of this cost is offered to a worker.
fn is_shared(cx: &Cx, cost: u64) -> Result<bool> {
    Ok(team::both(cx, cost, |cx, _| Ok(cx.threads))? == [1, 1])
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
        assert_eq!(team::both(cx, LARGE, |_, _| Ok(thread::current().id()))?, [thread::current().id(); 2]);
        Ok(())
    };
    assert_eq!(on_threads(3, None, |cx| on_each_thread(cx, LARGE, 2, nested)), Ok(()));
}

#[test]
fn extra_work_is_done_only_by_a_spare_thread_and_while_it_is_wanted() {
    let alone = |cx: &Cx| team::with_spare(cx, LARGE, |_| Ok(1), |_| true, |_| Ok(2));
    assert_eq!(on_threads(1, None, alone), Ok((1, None)));

    let both_begun = Barrier::new(2);
    let meet = |value: u32| {
        both_begun.wait();
        Ok(value)
    };
    let shared = |cx: &Cx| team::with_spare(cx, LARGE, |_| meet(1), |_| true, |_| meet(2));
    assert_eq!(on_threads(2, None, shared), Ok((1, Some(2))));

    let stopped = AtomicUsize::new(0);
    let endless = |cx: &Cx| meet(2).and_then(|_| work_until_stopped(cx, &stopped));
    let unwanted = |cx: &Cx| team::with_spare(cx, LARGE, |_| meet(1), |_| false, endless);
    assert_eq!(on_threads(2, None, unwanted), Ok((1, None)));
    assert_eq!(stopped.into_inner(), 1);
}

#[test]
fn jobs_pass_each_cell_in_order_and_few_are_under_way() {
    for threads in [1, 2, 5, 100] {
        let mut cells: Vec<_> = (0..8).map(|_| Relay::new(Vec::new())).collect();
        let (under_way, finished) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let start = |_: &Cx, turn: usize, _| {
            assert!(under_way.fetch_add(1, Ordering::Relaxed) < 2 * threads);
            Ok((turn, Vec::new()))
        };
        let pass = |_: &Cx, (turn, route): &mut (usize, Vec<usize>), index, visitors: &mut Vec<usize>| {
            visitors.push(*turn);
            route.push(index);
            Ok(())
        };
        let finish = |_: &Cx, (_, route): (usize, Vec<usize>)| {
            assert!(route.into_iter().eq(0..8));
            under_way.fetch_sub(1, Ordering::Relaxed);
            finished.fetch_add(1, Ordering::Relaxed);
            Ok(())
        };
        let run = |cx: &Cx| pipeline::run(cx, LARGE, 0..100, &cells, start, pass, finish);
        assert_eq!(on_threads(threads, None, run), Ok(()));
        assert_eq!(finished.into_inner(), 100);
        assert!(cells.iter_mut().all(|cell| cell.get_mut().iter().copied().eq(0..100)));
    }
}

/// Job 0 stays in the last cell until job 2 has passed the first. The other thread gets there only by parking job 1.
#[test]
fn a_thread_whose_job_is_held_up_takes_another() {
    let cells = [Relay::new(()), Relay::new(())];
    let (meeting, visits) = (Barrier::new(2), Mutex::new(Vec::new()));
    let pass = |_: &Cx, turn: &mut usize, index: usize, _: &mut ()| {
        if matches!((*turn, index), (0, 1) | (2, 0)) {
            meeting.wait();
        }
        visits.lock().unwrap().push((*turn, index));
        Ok(())
    };
    let run = |cx: &Cx| pipeline::run(cx, LARGE, 0..3, &cells, |_, turn, _| Ok(turn), pass, |_, _| Ok(()));
    assert_eq!(on_threads(2, None, run), Ok(()));
    assert_eq!(visits.lock().unwrap()[..2], [(0, 0), (1, 0)]);
}

/// One thread takes job 0 through both cells, and is then held in the start of job 2. The other takes job 1 through the
/// first cell, and could go on with it.
#[test]
fn a_thread_starts_a_job_rather_than_take_over_anothers_cell() {
    let cells = [Relay::new(()), Relay::new(())];
    let (meeting, visits) = (Barrier::new(2), Mutex::new(Vec::new()));
    let start = |_: &Cx, turn: usize, _| {
        if turn == 3 {
            visits.lock().unwrap().push(None);
        }
        for _ in 0..[0, 1, 2, 1][turn] {
            meeting.wait();
        }
        Ok(turn)
    };
    let pass = |_: &Cx, turn: &mut usize, index: usize, _: &mut ()| {
        visits.lock().unwrap().push(Some((*turn, index)));
        if matches!((*turn, index), (0, 1) | (1, 0)) {
            meeting.wait();
        }
        Ok(())
    };
    let run = |cx: &Cx| pipeline::run(cx, LARGE, 0..4, &cells, start, pass, |_, _| Ok(()));
    assert_eq!(on_threads(2, None, run), Ok(()));
    assert_eq!(visits.lock().unwrap()[..4], [Some((0, 0)), Some((0, 1)), Some((1, 0)), None]);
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
