//! Another Rust static library, with a standard library of its own.

/// Returns 1 if it caught its own panic.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches() -> i32 {
    std::panic::catch_unwind(|| panic!("the neighbour's own message")).is_err().into()
}
