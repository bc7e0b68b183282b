//! The worker threads of one call. They start when they are first needed, serve every later step, and are joined
//! before the call returns.
//!
//! The calling thread posts a task with some seats, does its own share, withdraws the seats that are still vacant, and
//! waits for the workers that took one. So a worker that is slow to wake, or has no core, holds nothing up.
//!
//! A task borrows from the stack of the step that posts it. That is sound since a seat is taken only under the lock,
//! and `share` does not return or unwind until no seat is vacant and every taken one has been left.

use super::lock;
use super::thread::{Routine, Thread};
use std::cell::{Cell, OnceCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// No step has more independent parts than this, and the calling thread.
const MAX_WORKERS: usize = 63;
/// How long an idle worker stays awake. Waking one takes a good part of this, and the next step often comes sooner.
const WAKEFUL: Duration = Duration::from_micros(200);

/// What a worker does in a step. It must not unwind.
type Task<'a> = &'a (dyn Fn() + Sync + 'a);

/// The calling thread's side of the crew.
pub struct Crew<'b> {
    board: &'b Board,
    /// The first `running` are filled.
    workers: [OnceCell<Thread>; MAX_WORKERS],
    running: Cell<usize>,
    /// Whether the system has refused a thread. It is not asked again.
    refused: Cell<bool>,
    /// The cost of all the steps so far that could use a worker.
    demand: Cell<u64>,
}

/// What the calling thread and the workers share.
#[derive(Default)]
struct Board {
    notice: Mutex<Notice>,
    /// How many notices there have been. It changes under the lock, and a wakeful worker watches it without.
    posted: AtomicUsize,
    news: Condvar,
    /// The workers that are in the current task.
    seated: AtomicUsize,
}

#[derive(Default)]
struct Notice {
    task: Option<Task<'static>>,
    vacant: usize,
    sleepers: usize,
    dismissed: bool,
}

impl Crew<'_> {
    /// Lends `work` a crew that has no workers yet, and joins those that it starts. A call on one thread needs none.
    #[inline]
    pub fn scope<T>(threads: usize, work: impl FnOnce(Option<&Crew>) -> T) -> T {
        // Nobody else can make a crew, so none can be forgotten while its workers still read the board.
        let board = Board::default();
        let crew = (threads > 1).then(|| Crew {
            board: &board,
            workers: [const { OnceCell::new() }; MAX_WORKERS],
            running: Cell::new(0),
            refused: Cell::new(false),
            demand: Cell::new(0),
        });
        work(crew.as_ref())
    }

    /// Records a step that could use a worker, and returns the cost of all such steps so far.
    pub fn add_demand(&self, cost: u64) -> u64 {
        self.demand.set(self.demand.get().saturating_add(cost));
        self.demand.get()
    }

    /// Starts workers until `count` run or the system refuses one. Returns how many run.
    pub fn grow_to(&self, count: usize) -> usize {
        while self.running.get() < count.min(MAX_WORKERS) && !self.refused.get() {
            // SAFETY: `scope` drops the crew, and with it the thread, before the board.
            match unsafe { Thread::start(self.board) } {
                Some(thread) => {
                    self.workers[self.running.get()].get_or_init(|| thread);
                    self.running.set(self.running.get() + 1);
                }
                None => self.refused.set(true),
            }
        }
        self.running.get()
    }

    /// Offers `task` to `seats` workers while `own` runs on this thread. None of them may come, so `own` must be able
    /// to do all the work. Returns, or unwinds, only when every worker has left the task.
    pub fn share<T>(&self, seats: usize, task: Task, own: impl FnOnce(&Offer) -> T) -> T {
        // SAFETY: only the lifetime changes. `offer` is dropped before this function ends, and from then on no worker
        // has the task or can get it.
        let task = unsafe { std::mem::transmute::<Task, Task<'static>>(task) };
        let offer = Offer(self.board);
        self.board.post(seats, |notice| {
            debug_assert!(notice.task.is_none(), "steps do not nest");
            notice.task = Some(task);
            notice.vacant = seats;
        });
        own(&offer)
    }
}

impl Drop for Crew<'_> {
    /// Dismisses the workers. Dropping them then joins them.
    fn drop(&mut self) {
        if self.running.get() > 0 {
            self.board.post(self.running.get(), |notice| notice.dismissed = true);
        }
    }
}

/// A task that has been posted.
pub struct Offer<'a>(&'a Board);

impl Offer<'_> {
    /// Lets no more workers in.
    pub fn withdraw(&self) {
        let mut notice = lock(&self.0.notice);
        notice.task = None;
        notice.vacant = 0;
    }

    /// Whether no worker is in the task. After `withdraw` that is final, and all that they wrote can be seen.
    pub fn is_deserted(&self) -> bool {
        self.0.seated.load(Ordering::Acquire) == 0
    }

    #[cfg(feature = "test-build")]
    pub fn is_full(&self) -> bool {
        lock(&self.0.notice).vacant == 0
    }
}

impl Drop for Offer<'_> {
    fn drop(&mut self) {
        self.withdraw();
        let mut backoff = Backoff::default();
        while !self.is_deserted() {
            backoff.pause();
        }
    }
}

impl Board {
    /// Changes the notice, and wakes up to `readers` workers that sleep.
    fn post(&self, readers: usize, change: impl FnOnce(&mut Notice)) {
        let mut notice = lock(&self.notice);
        change(&mut notice);
        self.posted.fetch_add(1, Ordering::Relaxed);
        let sleepers = notice.sleepers;
        drop(notice);
        if readers < sleepers {
            (0..readers).for_each(|_| self.news.notify_one());
        } else if sleepers > 0 {
            self.news.notify_all();
        }
    }

    /// Waits for a notice after the first `seen` that has a vacant seat, and takes the seat. `None` is dismissal.
    fn take_seat(&self, seen: &mut usize) -> Option<Task<'static>> {
        loop {
            let idle_since = Instant::now();
            let mut backoff = Backoff::default();
            while self.posted.load(Ordering::Relaxed) == *seen && idle_since.elapsed() < WAKEFUL {
                backoff.pause();
            }
            let mut notice = lock(&self.notice);
            while self.posted.load(Ordering::Relaxed) == *seen {
                notice.sleepers += 1;
                notice = self.news.wait(notice).unwrap_or_else(PoisonError::into_inner);
                notice.sleepers -= 1;
            }
            *seen = self.posted.load(Ordering::Relaxed);
            if notice.dismissed {
                return None;
            }
            if notice.vacant > 0 {
                notice.vacant -= 1;
                self.seated.fetch_add(1, Ordering::Relaxed);
                return notice.task;
            }
        }
    }
}

impl Routine for Board {
    fn run(&self) {
        let mut seen = 0;
        while let Some(task) = self.take_seat(&mut seen) {
            task();
            self.seated.fetch_sub(1, Ordering::Release);
        }
    }
}

/// Pauses that grow more polite as a wait goes on: there may be more threads than cores.
#[derive(Default)]
pub struct Backoff {
    pauses: u32,
}

impl Backoff {
    /// About a microsecond of spinning, and then a millisecond in which any other thread may have the core.
    const SPINS: u32 = 64;
    const YIELDS: u32 = 2048;
    const NAP: Duration = Duration::from_micros(100);

    pub fn is_spinning(&self) -> bool {
        self.pauses < Self::SPINS
    }

    pub fn pause(&mut self) {
        if self.is_spinning() {
            std::hint::spin_loop();
        } else if self.pauses < Self::YIELDS {
            std::thread::yield_now();
        } else {
            std::thread::sleep(Self::NAP);
        }
        self.pauses = self.pauses.saturating_add(1);
    }
}
