//! `lcis._native`: the Rust API on NumPy arrays of one number type, and the loops that would be slow in Python.
//!
//! `py_src/lcis` is the public package. It turns every other input into such arrays.

#[allow(unsafe_code)]
mod arrays;
mod arrow;
mod calls;
mod compare;
#[allow(unsafe_code)]
mod interpreter;
mod memory;
mod numbers;
mod options;
mod ordinary;
mod pauses;
mod piles;
mod points;
mod rank;
mod run;
mod types;
mod words;

/// The compiled part of lcis. It is private, and may change in any version.
// `Arrays::new` relies on the GIL to keep an array as it is between checking it and pinning it.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use crate::{
        arrays::are_readable,
        arrow::{ArrowColumn, read_arrow},
        calls::{
            PrefixTable, count_significant_pairs, length, length_if_plain, matrix, prefix_table, significant_pairs,
            solve, solve_if_plain,
        },
        numbers::read_numbers,
        options::Settings,
        piles::stand_ins,
        points::{chain, scores},
        rank::rank,
        types::{types_in, types_in_tuples},
        words::read_words,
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
