//! Statuses.

use std::ffi::c_char;

/// What a call returns. Later versions may add statuses: treat anything but LCIS_OK as failure.
pub type lcis_status = i32;

/// Success.
pub const LCIS_OK: lcis_status = 0;
/// NULL where it is not allowed, an unknown constant, a bad stride, or options that do not go together.
pub const LCIS_ERROR_INVALID_ARGUMENT: lcis_status = 1;
/// A sequence is longer than LCIS_MAX_LENGTH.
pub const LCIS_ERROR_TOO_LONG: lcis_status = 2;
/// An element is NaN. lcis_solver_error names the first.
pub const LCIS_ERROR_NAN: lcis_status = 3;
/// The system refused memory.
pub const LCIS_ERROR_OUT_OF_MEMORY: lcis_status = 4;
/// The solver's own memory limit is too low for this input.
pub const LCIS_ERROR_MEMORY_LIMIT: lcis_status = 5;
/// A callback returned non-zero.
pub const LCIS_ERROR_CANCELLED: lcis_status = 6;
/// A bug in this library, caught at its boundary. The solver is still usable.
pub const LCIS_ERROR_INTERNAL: lcis_status = 7;
/// The solver was called from one of its own callbacks.
pub const LCIS_ERROR_BUSY: lcis_status = 8;

/// A short description of any status, known or not. Static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn lcis_status_message(status: lcis_status) -> *const c_char {
    describe(status).as_ptr()
}

pub(super) fn describe(status: lcis_status) -> &'static std::ffi::CStr {
    match status {
        LCIS_OK => c"success",
        LCIS_ERROR_INVALID_ARGUMENT => c"invalid argument",
        LCIS_ERROR_TOO_LONG => c"a sequence is longer than LCIS_MAX_LENGTH",
        LCIS_ERROR_NAN => c"an element is NaN",
        LCIS_ERROR_OUT_OF_MEMORY => c"out of memory",
        LCIS_ERROR_MEMORY_LIMIT => c"the memory limit is too low for this input",
        LCIS_ERROR_CANCELLED => c"cancelled by a callback",
        LCIS_ERROR_INTERNAL => c"internal error in liblcis",
        LCIS_ERROR_BUSY => c"the solver was called from one of its own callbacks",
        _ => c"unknown status",
    }
}
