//! Jobs that follow each other along a row of cells, as the stages of a sweep do along its list.
//!
//! A job needs a cell only as the job before left it. A thread whose job has caught up with that one does not wait: it
//! parks the job, and goes on with another. So jobs and cells of very different costs still keep every thread busy.
//! The first unfinished job can always go on, and what a job computes never depends on which threads ran it.
//!
//! A cell is best visited by the thread that has it in its cache: two cores may share none. So a thread also parks a
//! job that reaches another's cell, and comes back to it only for want of other work. Each thread then keeps to a
//! stretch of cells, which grows while the others are the busier.

use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::{Buf, lock};
use crate::runtime::team::{self, wait_for};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The most jobs under way for each thread. Each holds its memory, and more would seldom find work.
const JOBS_PER_THREAD: usize = 2;

/// The keeper of a cell that has had no visit.
const NOBODY: usize = usize::MAX;

/// A cell. Jobs 0, 1, 2, ... each visit it once, in that order.
pub struct Relay<T> {
    turn: AtomicUsize,
    /// The thread that came last, by its number in the team.
    keeper: AtomicUsize,
    value: Mutex<T>,
}

impl<T> Relay<T> {
    pub fn new(value: T) -> Self {
        Self { turn: AtomicUsize::new(0), keeper: AtomicUsize::new(NOBODY), value: Mutex::new(value) }
    }

    fn is_at(&self, turn: usize) -> bool {
        self.turn.load(Ordering::Acquire) == turn
    }

    /// Whether it is likely to be in this thread's cache, or in none.
    fn is_near(&self, thread: usize) -> bool {
        [thread, NOBODY].contains(&self.keeper.load(Ordering::Relaxed))
    }

    /// Waits for this `turn`, runs `visit`, and passes the cell on.
    pub fn visit(&self, cx: &Cx, turn: usize, visit: impl FnOnce(&mut T) -> Result<()>) -> Result<()> {
        wait_for(cx, || self.is_at(turn).then_some(()))?;
        visit(&mut lock(&self.value))?;
        self.turn.store(turn + 1, Ordering::Release);
        Ok(())
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.value.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

/// Takes each of `jobs` through all the `cells`, with as many threads as `cost`, in cycles, pays for.
///
/// `start(cx, turn, job)` makes a job's state, and may wait for the starts of earlier jobs. `pass(cx, state, index,
/// cell)` is its visit to a cell, and `finish(cx, state)` follows the last of those.
pub fn run<'m, J: Send, S: Send, C: Send>(
    cx: &Cx<'m, '_>,
    cost: u64,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    cells: &[Relay<C>],
    start: impl Fn(&Cx<'m, '_>, usize, J) -> Result<S> + Sync,
    pass: impl Fn(&Cx<'m, '_>, &mut S, usize, &mut C) -> Result<()> + Sync,
    finish: impl Fn(&Cx<'m, '_>, S) -> Result<()> + Sync,
) -> Result<()> {
    let threads = cx.threads.min(jobs.len());
    // Under a limit, the memory of a parked job might be what sends the call back to one thread.
    let jobs_per_thread = if threads > 1 && !cx.arena.is_limited() { JOBS_PER_THREAD } else { 1 };
    let desk = Mutex::new(Desk { fresh: jobs.enumerate(), parked: cx.buf(), vacancies: 0 });
    team::each(cx, cost, 0..threads, |cx, thread, _| {
        lock(&desk).vacancies += jobs_per_thread;
        loop {
            let mut job = match wait_for(cx, || lock(&desk).next_task(cells, thread))? {
                Task::Start(turn, job) => Started { turn, passed: 0, state: start(cx, turn, job)? },
                Task::Resume(job) => job,
                Task::Leave => return Ok(()),
            };
            let first = job.passed;
            while let Some(cell) = cells.get(job.passed).filter(|cell| cell.is_at(job.turn)) {
                // The first cell is taken over in any case, as the desk had nothing better.
                if job.passed > first && !cell.is_near(thread) {
                    break;
                }
                cell.keeper.store(thread, Ordering::Relaxed);
                cell.visit(cx, job.turn, |cell| pass(cx, &mut job.state, job.passed, cell))?;
                job.passed += 1;
            }
            if job.passed < cells.len() {
                lock(&desk).parked.push(job)?;
            } else {
                finish(cx, job.state)?;
                lock(&desk).vacancies += 1;
            }
        }
    })
}

/// A job under way, which has passed this many cells.
struct Started<S> {
    turn: usize,
    passed: usize,
    state: S,
}

enum Task<J, S> {
    Start(usize, J),
    Resume(Started<S>),
    Leave,
}

/// The jobs that no thread has in hand.
struct Desk<'m, I, S> {
    /// Those not started yet, with their turns.
    fresh: I,
    parked: Buf<'m, Started<S>>,
    /// How many more may be under way.
    vacancies: usize,
}

impl<J, I: ExactSizeIterator<Item = (usize, J)>, S> Desk<'_, I, S> {
    /// What a thread should do next. `None` if it has to wait.
    fn next_task<C>(&mut self, cells: &[Relay<C>], thread: usize) -> Option<Task<J, S>> {
        // Of the jobs that can go on, one at this thread's cell is best, and then the earliest, since others follow it.
        let ready = self.parked.iter().enumerate().filter(|(_, job)| cells[job.passed].is_at(job.turn));
        let best = ready.map(|(index, job)| (!cells[job.passed].is_near(thread), job.turn, index)).min();
        let can_start = self.fresh.len() > 0 && self.vacancies > 0;
        let would_rather_start = can_start && cells.first().is_some_and(|cell| cell.is_near(thread));
        match best {
            Some((is_far, _, index)) if !(is_far && would_rather_start) => {
                let last = self.parked.len() - 1;
                self.parked.swap(index, last);
                self.parked.pop().map(Task::Resume)
            }
            _ if can_start => {
                self.vacancies -= 1;
                self.fresh.next().map(|(turn, job)| Task::Start(turn, job))
            }
            // With none parked, each unfinished job has a thread of its own.
            _ => (self.fresh.len() == 0 && self.parked.is_empty()).then_some(Task::Leave),
        }
    }
}
