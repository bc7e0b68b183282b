//! A Rust program that depends on `lcis`, needs no `unsafe`, and has a panic hook of its own.
#![forbid(unsafe_code)]

use std::sync::atomic::{AtomicUsize, Ordering};

static PANICS_SEEN: AtomicUsize = AtomicUsize::new(0);

fn main() -> Result<(), lcis::Error> {
    std::panic::set_hook(Box::new(|_| {
        PANICS_SEEN.fetch_add(1, Ordering::Relaxed);
    }));
    let a = vec![1, 3, 3, 5, 2, 4, 6];
    let b = vec![1, 2, 3, 3, 5, 4, 6];

    let length: usize = lcis::length(&a, &b)?;
    println!("{length}");
    let found = lcis::solve(&a[3..], &b[4..])?;
    let indices: [&[usize]; 2] = [found.indices(0), found.indices(1)];
    println!("{} {:?}", found.len(), indices.map(<[usize]>::last));
    let mut solver = lcis::Solver::new();
    solver.set_order(lcis::Order::NonDecreasing);
    println!("{}", solver.length(&a, &b)?);

    let outcome = std::panic::catch_unwind(|| panic!("the program's own"));
    println!("{} {}", outcome.is_err(), PANICS_SEEN.load(Ordering::Relaxed));
    Ok(())
}
