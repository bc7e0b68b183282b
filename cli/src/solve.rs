//! Calls the library.

use std::borrow::Cow;
use std::ops::ControlFlow;

use lcis::{Dynamic, Error, Number, Points, Progress, Sequence, Solver, View};
use lcis_cli::columns::Role;
use lcis_cli::keys::Keys;
use lcis_cli::read::Reading;
use lcis_cli::write::Total;

use crate::args::{Algorithm, Args, Order, Ties};
use crate::memory::coping;
use crate::terminal::Terminal;

pub enum Outcome {
    Length(usize),
    /// For each file, the indices among its values.
    Subsequence(Vec<Vec<usize>>, Total),
    /// Row by row.
    Matrix(Vec<u32>),
}

/// `keys` are those of the files' values.
pub fn solve(keys: &Keys, files: &[Reading], args: &Args, terminal: &Terminal) -> Result<Outcome, Error> {
    let mut solver = solver(args, terminal);
    match keys {
        _ if args.wants_chain() => chain(&mut solver, keys, &files[0], args),
        Keys::Integers(sequences) => common(&mut solver, sequences, args),
        Keys::Doubles(sequences) => common(&mut solver, sequences, args),
    }
}

fn solver(args: &Args, terminal: &Terminal) -> Solver<impl Progress> {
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
    solver
}

fn common<T: Number>(
    solver: &mut Solver<impl Progress>,
    sequences: &[Cow<[T]>],
    args: &Args,
) -> Result<Outcome, Error> {
    let sequences: Vec<&[T]> = sequences.iter().map(|sequence| &sequence[..]).collect();
    if args.matrix {
        let mut lengths = vec![0; sequences.len() * sequences.len()];
        coping(|| solver.matrix(&sequences, &sequences, &mut lengths))?;
        Ok(Outcome::Matrix(lengths))
    } else if args.length && args.plot.is_none() {
        coping(|| solver.length_n(&sequences)).map(Outcome::Length)
    } else {
        let found = coping(|| solver.solve_n(&sequences))?;
        let indices = (0..sequences.len()).map(|sequence| found.indices(sequence).to_vec()).collect();
        Ok(Outcome::Subsequence(indices, Total { length: found.indices(0).len(), weight: None }))
    }
}

fn chain(solver: &mut Solver<impl Progress>, values: &Keys, file: &Reading, args: &Args) -> Result<Outcome, Error> {
    let x = file.column(Role::X).map(|x| Keys::new(&[x]));
    let groups = file.column(Role::Group).map(Keys::of_labels);
    let weights = file
        .column(Role::Weight)
        .map(|weights| Vec::from_iter(weights.numbers.iter().map(|weight| weight.approximate())));
    let (values, x, groups) = (view(values), x.as_ref().map(view), groups.as_ref().map(view));
    let mut points = Points::new(&values);
    if let Some(x) = &x {
        points = points.x(x);
    }
    if let Some(weights) = &weights {
        points = points.weights(weights);
    }
    if let Some(groups) = &groups {
        points = points.groups(groups);
    }
    let ties = if args.ties == Some(Ties::Earliest) { lcis::Ties::Earliest } else { lcis::Ties::Latest };
    let found = coping(|| solver.chain(&points, ties))?;
    // The library applies no minimum length to chains.
    let is_long_enough = found.indices(0).len() >= args.min_length;
    let (indices, weight) =
        if is_long_enough { (found.indices(0).to_vec(), found.weight()) } else { (Vec::new(), 0.0) };
    let total = Total { length: indices.len(), weight: Some(weight) };
    Ok(Outcome::Subsequence(vec![indices], total))
}

/// The first sequence, whichever its type.
fn view<'a>(keys: &'a Keys) -> View<'a, Dynamic> {
    match keys {
        Keys::Integers(sequences) => sequences[0][..].view().to_dynamic(),
        Keys::Doubles(sequences) => sequences[0][..].view().to_dynamic(),
    }
}
