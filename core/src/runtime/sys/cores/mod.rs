//! How many threads can run at once.

#[cfg(target_os = "linux")]
pub mod quota;

/// How many cores this thread may run on, or fewer if its container's CPU quota pays for fewer.
#[cfg(target_os = "linux")]
pub fn core_count() -> usize {
    // SAFETY: an all-zero `cpu_set_t` is the empty set, and the kernel is told its size.
    let count = unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        match libc::sched_getaffinity(0, size_of_val(&set), &mut set) {
            0 => usize::try_from(libc::CPU_COUNT(&set)),
            _ => usize::try_from(libc::sysconf(libc::_SC_NPROCESSORS_ONLN)),
        }
    };
    match count {
        Ok(count @ 2..) => quota::current().min(count),
        _ => 1,
    }
}

/// On Linux this function of the standard library allocates, and so could abort.
#[cfg(not(target_os = "linux"))]
pub fn core_count() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
