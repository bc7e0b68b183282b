//! What the library asks of the system: memory, threads and the environment.
//!
//! Nothing here aborts when memory runs out, which rules out `Vec::push`, `Box::new`, `thread::scope` and `env::var`.

mod arena;
mod buf;
mod cancellation;
mod cores;
mod crew;
mod thread;
mod words;

pub use arena::Arena;
pub use buf::Buf;
pub use cancellation::Uncancellable;
pub use cores::core_count;
#[cfg(all(test, target_os = "linux"))]
pub use cores::quota;
pub use crew::{Backoff, Crew};
pub use words::share_words;

use std::ffi::CStr;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Calls `read` with the value of an environment variable, if it is set.
pub fn with_env<T>(name: &CStr, read: impl FnOnce(&[u8]) -> Option<T>) -> Option<T> {
    // SAFETY: `name` ends in NUL.
    let value = unsafe { libc::getenv(name.as_ptr()) };
    // SAFETY: a value from `getenv` is a C string, valid while the host leaves its environment alone.
    (!value.is_null()).then(|| unsafe { CStr::from_ptr(value) }).and_then(|value| read(value.to_bytes()))
}

/// Locks a mutex. Poison is ignored: the call that panicked is already failing, and only has to clean up.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
