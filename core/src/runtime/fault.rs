//! Deliberate panics, so that tests can show that the boundary catches them. Release builds do not have this module.

use crate::runtime::sys::with_env;

/// Whether the environment variable `LCIS_FAULT` names `place`.
fn is_armed(place: &[u8]) -> bool {
    with_env(c"LCIS_FAULT", |named| Some(named == place)).unwrap_or(false)
}

pub fn strike(place: &[u8]) {
    assert!(!is_armed(place), "injected fault");
}

/// If a fault is armed at `place`, waits for the thread that is to meet it, which might otherwise come too late.
pub fn await_victim(place: &[u8], has_come: impl Fn() -> bool) {
    while is_armed(place) && !has_come() {
        std::thread::yield_now();
    }
}
