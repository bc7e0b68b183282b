//! How many threads can run at once.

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
