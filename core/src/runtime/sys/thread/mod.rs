//! A system thread, started without allocating: `std::thread` aborts when memory runs out.
//!
//! Each platform's `Thread` has `start`, which gives `None` if the system refuses, and joins when it is dropped.

#[cfg(unix)]
mod local_storage;
#[cfg(unix)]
mod unix;
#[cfg(unix)]
pub use unix::Thread;

#[cfg(windows)]
mod windows;
#[cfg(windows)]
pub use windows::Thread;

/// What a thread runs.
pub trait Routine: Sync {
    /// Must not unwind.
    fn run(&self);
}

/// The stack that a thread has for its own frames. Workers keep their data in the arena, and need far less.
#[cfg(any(unix, windows))]
const STACK_BYTES: usize = 1 << 20;

/// On other platforms the calling thread does all the work.
#[cfg(not(any(unix, windows)))]
pub enum Thread {}

#[cfg(not(any(unix, windows)))]
impl Thread {
    /// # Safety
    /// As on the other platforms, `routine` outlives the thread.
    pub unsafe fn start<R: Routine>(_routine: &R) -> Option<Self> {
        None
    }
}
