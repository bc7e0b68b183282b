//! POSIX threads.

use super::{Routine, STACK_BYTES, local_storage};
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::{self, null_mut};

pub struct Thread(libc::pthread_t);

impl Thread {
    /// # Safety
    /// The thread is dropped before `routine` is moved or dropped.
    pub unsafe fn start<R: Routine>(routine: &R) -> Option<Self> {
        extern "C" fn enter<R: Routine>(routine: *mut c_void) -> *mut c_void {
            // SAFETY: this is the argument of `start`, which outlives the thread.
            unsafe { &*routine.cast::<R>() }.run();
            null_mut()
        }

        let argument = ptr::from_ref(routine).cast_mut().cast();
        let mut attributes = MaybeUninit::uninit();
        let mut thread = MaybeUninit::uninit();
        // SAFETY: `attributes` and `thread` are each read only after the call that initialises it has succeeded.
        unsafe {
            if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let stack_bytes = STACK_BYTES + local_storage::stack_taken(attributes.assume_init_ref());
            let started = libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), stack_bytes) == 0
                && with_signals_blocked(|| {
                    libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), enter::<R>, argument) == 0
                });
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            started.then(|| Self(thread.assume_init()))
        }
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        // SAFETY: the thread was created joinable, and is joined only here.
        unsafe { libc::pthread_join(self.0, null_mut()) };
    }
}

/// A thread that `create` starts inherits the mask, so the host's signals keep going to the host's threads.
fn with_signals_blocked(create: impl FnOnce() -> bool) -> bool {
    let mut blocked = MaybeUninit::uninit();
    let mut before = MaybeUninit::uninit();
    // SAFETY: `sigfillset` initialises `blocked`, and `pthread_sigmask` initialises `before`.
    unsafe {
        libc::sigfillset(blocked.as_mut_ptr());
        // Faults stay open, for a host that handles them.
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
            libc::sigdelset(blocked.as_mut_ptr(), fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), before.as_mut_ptr());
    }
    let created = create();
    // SAFETY: `before` was initialised above.
    unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), null_mut()) };
    created
}
