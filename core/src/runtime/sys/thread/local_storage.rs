//! The room that the host's thread-local storage takes from a new thread's stack.
//!
//! glibc puts the storage of the program, and of the libraries that it started with, inside the stack that is asked
//! for. Other C libraries add it to that.

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn stack_taken(_attributes: &libc::pthread_attr_t) -> usize {
    0
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use glibc::stack_taken;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use std::ffi::{c_int, c_void};
    use std::sync::atomic::{AtomicUsize, Ordering};

    pub fn stack_taken(attributes: &libc::pthread_attr_t) -> usize {
        // The amount is fixed when the process starts, and asking takes the loader's lock.
        static KNOWN: AtomicUsize = AtomicUsize::new(0);
        if KNOWN.load(Ordering::Relaxed) == 0 {
            KNOWN.store(least_stack(attributes).unwrap_or_else(sum_of_segments), Ordering::Relaxed);
        }
        KNOWN.load(Ordering::Relaxed)
    }

    /// glibc's own figure, which includes what `GLIBC_TUNABLES` reserves. The function is private to glibc, so it is
    /// looked up and not linked to. A statically linked program does not find it.
    fn least_stack(attributes: &libc::pthread_attr_t) -> Option<usize> {
        type Function = unsafe extern "C" fn(*const libc::pthread_attr_t) -> usize;
        // SAFETY: the name ends in NUL, and `Function` has been the type of this symbol since glibc 2.15.
        unsafe {
            let address = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
            if address.is_null() {
                // The host must not take this failure for one of its own.
                libc::dlerror();
                return None;
            }
            Some(std::mem::transmute::<*mut c_void, Function>(address)(attributes))
        }
    }

    /// The thread-local segments of every loaded object, with room to align them.
    fn sum_of_segments() -> usize {
        unsafe extern "C" fn add(object: *mut libc::dl_phdr_info, _size: usize, sum: *mut c_void) -> c_int {
            // SAFETY: the loader passes a valid object with that many program headers, and `sum` is the one below.
            unsafe {
                for index in 0..usize::from((*object).dlpi_phnum) {
                    let segment = &*(*object).dlpi_phdr.add(index);
                    if segment.p_type == libc::PT_TLS {
                        *sum.cast::<usize>() += (segment.p_memsz + segment.p_align) as usize;
                    }
                }
            }
            0
        }

        let mut sum = 0usize;
        // SAFETY: `add` takes its last argument for a `usize`.
        unsafe { libc::dl_iterate_phdr(Some(add), (&raw mut sum).cast()) };
        sum
    }
}
