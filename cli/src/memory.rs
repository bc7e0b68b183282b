//! Ends the program with a message and status 1 when memory runs out, where Rust's collections would abort it.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::process;
use std::sync::atomic::{AtomicBool, Ordering};

#[global_allocator]
static ALLOCATOR: Exiting = Exiting;

static CALLER_COPES: AtomicBool = AtomicBool::new(false);

/// Runs the library, which copes with a refused allocation by itself.
pub fn coping<T>(work: impl FnOnce() -> T) -> T {
    CALLER_COPES.store(true, Ordering::Relaxed);
    let result = work();
    CALLER_COPES.store(false, Ordering::Relaxed);
    result
}

struct Exiting;

fn checked(block: *mut u8) -> *mut u8 {
    // Setting the flag keeps a failure on the way out from coming here again.
    if block.is_null() && !CALLER_COPES.swap(true, Ordering::Relaxed) {
        let _ = io::stderr().write_all(b"lcis: out of memory\n");
        process::exit(1);
    }
    block
}

// SAFETY: each call goes to the system's allocator unchanged, and `checked` does not unwind.
unsafe impl GlobalAlloc for Exiting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs, here and below.
        checked(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        checked(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
