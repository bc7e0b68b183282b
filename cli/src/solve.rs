//! Calls the library.

use std::borrow::Cow;
use std::ops::ControlFlow;

use lcis::{Error, Number, Solver};
use lcis_cli::keys::Keys;

use crate::args::{Algorithm, Args, Order};
use crate::terminal::Terminal;

pub enum Outcome {
    Length(usize),
    /// For each file, the indices among its values.
    Subsequence(Vec<Vec<usize>>),
    /// Row by row.
    Matrix(Vec<u32>),
}

pub fn solve(keys: &Keys, args: &Args, terminal: &Terminal) -> Result<Outcome, Error> {
    match keys {
        Keys::Integers(sequences) => solve_typed(sequences, args, terminal),
        Keys::Doubles(sequences) => solve_typed(sequences, args, terminal),
    }
}

fn solve_typed<T: Number>(sequences: &[Cow<[T]>], args: &Args, terminal: &Terminal) -> Result<Outcome, Error> {
    let sequences: Vec<&[T]> = sequences.iter().map(|sequence| &sequence[..]).collect();
    let mut solver = Solver::new().with_progress(|fraction| {
        terminal.report("solving", fraction);
        ControlFlow::Continue(())
    });
    solver.set_threads(args.threads).set_min_length(args.min_length).set_memory_limit(args.memory_limit());
    solver.set_order(match args.order {
        Order::Increasing => lcis::Order::Increasing,
        Order::NonDecreasing => lcis::Order::NonDecreasing,
        Order::Decreasing => lcis::Order::Decreasing,
        Order::NonIncreasing => lcis::Order::NonIncreasing,
    });
    solver.set_algorithm(match args.algorithm {
        Algorithm::Auto => lcis::Algorithm::Auto,
        Algorithm::Duraj => lcis::Algorithm::Duraj,
        Algorithm::Quadratic => lcis::Algorithm::Quadratic,
    });

    if args.matrix {
        let mut lengths = vec![0; sequences.len() * sequences.len()];
        solver.matrix(&sequences, &sequences, &mut lengths)?;
        Ok(Outcome::Matrix(lengths))
    } else if args.length && args.plot.is_none() {
        solver.length_n(&sequences).map(Outcome::Length)
    } else {
        let found = solver.solve_n(&sequences)?;
        Ok(Outcome::Subsequence((0..sequences.len()).map(|sequence| found.indices(sequence).to_vec()).collect()))
    }
}
