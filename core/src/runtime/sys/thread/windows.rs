//! Windows threads.

use super::{Routine, STACK_BYTES};
use std::ffi::c_void;
use std::ptr::{self, NonNull, null_mut};

const INFINITE: u32 = u32::MAX;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn CreateThread(
        security: *mut c_void,
        stack_bytes: usize,
        enter: extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> *mut c_void;
    fn WaitForSingleObject(handle: *mut c_void, milliseconds: u32) -> u32;
    fn CloseHandle(handle: *mut c_void) -> i32;
}

pub struct Thread(NonNull<c_void>);

impl Thread {
    /// # Safety
    /// The thread is dropped before `routine` is moved or dropped.
    pub unsafe fn start<R: Routine>(routine: &R) -> Option<Self> {
        extern "system" fn enter<R: Routine>(routine: *mut c_void) -> u32 {
            // SAFETY: this is the argument of `start`, which outlives the thread.
            unsafe { &*routine.cast::<R>() }.run();
            0
        }

        let argument = ptr::from_ref(routine).cast_mut().cast();
        // With no flags the stack is committed at once. One that is only reserved would end the process if memory ran
        // out as it grew.
        // SAFETY: the security attributes and the place for the id may be null.
        let handle = unsafe { CreateThread(null_mut(), STACK_BYTES, enter::<R>, argument, 0, null_mut()) };
        NonNull::new(handle).map(Self)
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and is closed only here.
        unsafe {
            WaitForSingleObject(self.0.as_ptr(), INFINITE);
            CloseHandle(self.0.as_ptr());
        }
    }
}
