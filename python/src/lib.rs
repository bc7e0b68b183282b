//! `lcis._native`: the Rust API on NumPy arrays of one number type, and the loops that would be slow in Python.
//!
//! `py_src/lcis` is the public package. It turns every other input into such arrays.

#[allow(unsafe_code)]
mod arrays;
mod calls;
mod memory;
mod numbers;
mod options;
mod pauses;
mod rank;
mod run;

/// The compiled part of lcis. It is private, and may change in any version.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        arrays::are_readable,
        calls::{PrefixTable, count_significant_pairs, length, matrix, prefix_table, significant_pairs, solve},
        numbers::read_numbers,
        options::Settings,
        rank::rank,
    };

    #[pymodule_export]
    const MAX_LENGTH: usize = lcis::MAX_LENGTH;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init() {
        // A panic becomes an exception, which carries its message, so nothing need be printed. The hook is this
        // module's alone: each extension has its own copy of Rust's standard library.
        std::panic::set_hook(Box::new(|_| {}));
    }
}
