//! The `lcis` command: reads a series from each file, solves, and writes the answer. `docs/command.md` is its manual.

#![forbid(unsafe_code)]

mod args;
mod solve;
mod terminal;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use lcis_cli::escape::printable;
use lcis_cli::keys::Keys;
use lcis_cli::read::{self, Options};
use lcis_cli::series::{Notation, Series, Texts};
use lcis_cli::write::{self, Answer, Format, plot};

use crate::args::{Args, is_standard_input};
use crate::solve::Outcome;
use crate::terminal::{Terminal, Watched};

fn main() -> ExitCode {
    let args = Args::parse_or_exit();
    let terminal = Terminal::new();
    let Err(message) = run(&args, &terminal) else { return ExitCode::SUCCESS };
    terminal.clear();
    terminal.say(&message);
    ExitCode::FAILURE
}

fn run(args: &Args, terminal: &Terminal) -> Result<(), String> {
    let name = |path: &Path| if is_standard_input(path) { "stdin".into() } else { path.display().to_string() };
    let names: Vec<String> = args.files.iter().map(|path| name(path)).collect();
    let series = read_all(args, &names, terminal)?;
    let keys = Keys::new(&series);
    let outcome = solve::solve(&keys, args, terminal).map_err(|error| error.to_string())?;
    terminal.clear();

    let format = args.format.unwrap_or(Format::Table);
    let mut out = BufWriter::new(io::stdout().lock());
    let written = match &outcome {
        Outcome::Matrix(lengths) => write::matrix(&mut out, &names, lengths),
        Outcome::Length(length) => write::length(&mut out, format, *length),
        Outcome::Subsequence(indices) => {
            let answer = Answer { names: &names, series: &series, indices };
            if let Some(path) = &args.plot {
                let saved = fs::write(path, plot::draw(&answer, &keys));
                saved.map_err(|error| format!("{}: {error}", printable(&name(path))))?;
            }
            if args.length {
                write::length(&mut out, format, answer.length())
            } else {
                write::answer(&mut out, format, &answer)
            }
        }
    };
    match written.and_then(|()| out.flush()) {
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.map_err(|error| format!("cannot write the answer: {error}")),
    }
}

fn read_all(args: &Args, names: &[String], terminal: &Terminal) -> Result<Vec<Series>, String> {
    let mut all = Vec::new();
    for (index, (path, name)) in args.files.iter().zip(names).enumerate() {
        let mut series = read_file(path, &args.read_options(index), terminal).map_err(|error| error.in_file(name))?;
        for warning in &series.warnings {
            terminal.warn(&printable(name), warning);
        }
        // Only the first file's numbers are ever printed.
        if index > 0 && series.notation != Notation::Words {
            series.written = Texts::default();
        }
        all.push(series);
    }

    if let Some(column) = args.shared_column()
        && !all.iter().any(|series| series.has_requested_column)
    {
        return Err(format!("no file has a column {column}: each has just one, so leave out --column"));
    }
    let is_narrow = |series: &Series| series.notation == Notation::NarrowFloats;
    if let Some(narrow) = all.iter().position(is_narrow)
        && all.iter().any(|series| !is_narrow(series) && series.numbers.needs_doubles())
    {
        let warning = "its floats are narrower than doubles, and compare exactly: its 0.1 is not another file's 0.1";
        terminal.warn(&printable(&names[narrow]), warning);
    }
    Ok(all)
}

fn read_file(path: &Path, options: &Options, terminal: &Terminal) -> lcis_cli::error::Result<Series> {
    if is_standard_input(path) {
        return read::read(io::stdin().lock(), options);
    }
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    read::read(Watched { file, size, done: 0, terminal }, options)
}
