//! Deliberate panics, so that tests can show that the boundary catches them. Release builds do not have this module.

/// Panics if the environment variable `LCIS_FAULT` names `place`.
pub fn strike(place: &[u8]) {
    assert!(
        crate::runtime::sys::with_env(c"LCIS_FAULT", |named| (named == place).then_some(())).is_none(),
        "injected fault"
    );
}
