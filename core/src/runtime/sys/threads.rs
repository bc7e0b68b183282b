//! Threads that are joined before the call that starts them returns.

/// The most threads that work on one step. No step has more independent parts than this.
const MAX_THREADS: usize = 64;
/// Workers keep their data in the arena. The rest is for the thread-local storage that the C library puts here.
const STACK_BYTES: usize = 1 << 20;

/// Runs `helper` on up to `count` new threads while `own` runs on this one. A thread that the system refuses is left
/// out, so `own` must be able to do all the work. `helper` must not unwind.
#[cfg(unix)]
pub fn with_helpers(count: usize, helper: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
    use std::mem::MaybeUninit;

    struct Joiner([Option<libc::pthread_t>; MAX_THREADS - 1]);

    impl Drop for Joiner {
        fn drop(&mut self) {
            for &thread in self.0.iter().flatten() {
                // SAFETY: the thread was created joinable, and is joined only here.
                unsafe { libc::pthread_join(thread, std::ptr::null_mut()) };
            }
        }
    }

    extern "C" fn start(helper: *mut libc::c_void) -> *mut libc::c_void {
        // SAFETY: this is the address of `helper` below, which outlives the thread since `Joiner` waits for it.
        unsafe { (*helper.cast::<&(dyn Fn() + Sync)>())() };
        std::ptr::null_mut()
    }

    let mut joiner = Joiner([None; MAX_THREADS - 1]);
    let mut attributes = MaybeUninit::uninit();
    let (mut all, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: each object is initialised by the call meant for that before another call reads it.
    unsafe {
        if libc::pthread_attr_init(attributes.as_mut_ptr()) == 0 {
            libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), STACK_BYTES);
            // New threads inherit the mask, so the host's signals keep going to the host's threads. Faults stay
            // open, for a host that handles them.
            libc::sigfillset(all.as_mut_ptr());
            for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
                libc::sigdelset(all.as_mut_ptr(), fault);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, all.as_ptr(), before.as_mut_ptr());
            for slot in joiner.0.iter_mut().take(count) {
                let mut thread = MaybeUninit::uninit();
                let argument = (&raw const helper).cast_mut().cast();
                if libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), start, argument) != 0 {
                    break;
                }
                *slot = Some(thread.assume_init());
            }
            libc::pthread_sigmask(libc::SIG_SETMASK, before.as_ptr(), std::ptr::null_mut());
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
        }
    }
    own();
}

#[cfg(not(unix))]
pub fn with_helpers(count: usize, helper: &(dyn Fn() + Sync), own: &mut dyn FnMut()) {
    std::thread::scope(|scope| {
        for _ in 0..count.min(MAX_THREADS - 1) {
            if std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, helper).is_err() {
                break;
            }
        }
        own();
    });
}

/// How many cores this thread may run on.
#[cfg(target_os = "linux")]
pub fn core_count() -> usize {
    // SAFETY: an all-zero `cpu_set_t` is the empty set, and the kernel is told its size.
    let count = unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        match libc::sched_getaffinity(0, size_of_val(&set), &mut set) {
            0 => libc::CPU_COUNT(&set).into(),
            _ => libc::sysconf(libc::_SC_NPROCESSORS_ONLN),
        }
    };
    count.max(1) as usize
}

#[cfg(not(target_os = "linux"))]
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
