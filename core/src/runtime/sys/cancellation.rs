//! Holds `pthread_cancel` off for the length of a call.
//!
//! A cancelled thread unwinds from its next cancellation point, such as a join, a sleep, or a `printf` in a callback.
//! Unwinding of that kind through Rust's frames aborts the process. Held off, the request stays pending, and takes
//! effect at the host's first cancellation point after the call.

pub use platform::Uncancellable;

// Android has no `pthread_cancel`.
#[cfg(all(unix, not(target_os = "android")))]
mod platform {
    use std::ffi::c_int;

    const PTHREAD_CANCEL_DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };

    unsafe extern "C" {
        fn pthread_setcancelstate(state: c_int, before: *mut c_int) -> c_int;
    }

    /// While this lives, the thread that made it cannot be cancelled.
    pub struct Uncancellable {
        before: c_int,
    }

    impl Uncancellable {
        #[inline]
        pub fn begin() -> Self {
            Self { before: set_state(PTHREAD_CANCEL_DISABLE) }
        }
    }

    impl Drop for Uncancellable {
        #[inline]
        fn drop(&mut self) {
            set_state(self.before);
        }
    }

    /// Returns the state before.
    #[inline]
    fn set_state(state: c_int) -> c_int {
        let mut before = state;
        // SAFETY: `before` may be written. The call is not itself a cancellation point.
        unsafe { pthread_setcancelstate(state, &mut before) };
        before
    }
}

#[cfg(not(all(unix, not(target_os = "android"))))]
mod platform {
    pub struct Uncancellable;

    impl Uncancellable {
        pub fn begin() -> Self {
            Self
        }
    }
}
