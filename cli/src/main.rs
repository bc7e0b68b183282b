//! The `lcis` command: reads a series from each file, solves, and writes the answer. `docs/command.md` is its manual.

#![deny(unsafe_code)]

mod args;
mod files;
mod memory;
mod solve;
mod terminal;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use lcis_cli::escape::printable;
use lcis_cli::keys::Keys;
use lcis_cli::read::Reading;
use lcis_cli::write::print::Printer;
use lcis_cli::write::{self, Answer, Format, Total, plot};

use crate::args::Args;
use crate::solve::Outcome;
use crate::terminal::Terminal;

fn main() -> ExitCode {
    let args = Args::parse_or_exit();
    let terminal = Terminal::new();
    let names: Vec<String> = args.files.iter().map(|path| files::name(path)).collect();
    let done = if args.explain { explain(&args, &names, &terminal) } else { run(&args, &names, &terminal) };
    let Err(message) = done else { return ExitCode::SUCCESS };
    terminal.clear();
    terminal.say(&message);
    ExitCode::FAILURE
}

fn run(args: &Args, names: &[String], terminal: &Terminal) -> Result<(), String> {
    let mut readings = Vec::new();
    let mut last_source = None;
    for (index, name) in names.iter().enumerate() {
        let mut reading = Reading::default();
        last_source = Some(files::read(index, &mut reading, args, terminal).map_err(|error| error.in_file(name))?);
        readings.push(reading);
    }
    files::check_together(&readings, names, args, terminal)?;
    let printer =
        args.print.map(|_| Printer::new(&readings[0])).transpose().map_err(|error| error.in_file(&names[0]))?;
    let keys = Keys::new(&Vec::from_iter(readings.iter().map(Reading::values)));
    let outcome = solve::solve(&keys, &readings, args, terminal).map_err(|error| error.to_string())?;
    terminal.clear();

    let format = args.format.unwrap_or(Format::Table);
    let (indices, total) = match outcome {
        Outcome::Matrix(lengths) => return output(|out| write::matrix(out, names, &lengths)),
        Outcome::Length(length) => return output(|out| write::total(out, format, Total { length, weight: None })),
        Outcome::Subsequence(indices, total) => (indices, total),
    };
    let answer = Answer { names, files: &readings, indices: &indices, total };
    if let Some(path) = &args.plot {
        let saved = fs::write(path, plot::draw(&answer, &keys));
        saved.map_err(|error| format!("{}: {error}", printable(&files::name(path))))?;
    }
    output(|out| match (args.print, printer, last_source) {
        (Some(rows), Some(printer), Some(mut source)) => {
            printer.print(out, source.reader(terminal)?, rows, &indices[0])
        }
        _ if args.length => write::total(out, format, total),
        _ => write::answer(out, format, &answer),
    })
}

/// Shows what it can of each file, even of one that is refused.
fn explain(args: &Args, names: &[String], terminal: &Terminal) -> Result<(), String> {
    let mut refusals = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let (mut reading, options) = (Reading::default(), args.read_options(index));
        let refusal = files::read(index, &mut reading, args, terminal).err();
        terminal.clear();
        output(|out| {
            if index > 0 {
                writeln!(out)?;
            }
            write::explain::write(out, name, &reading, &options)
        })?;
        // To see the columns before choosing one is what the option is for.
        if reading.lacks_choice() && options.requests.is_empty() {
            terminal.warn(&printable(name), "no column is chosen: give --column NAME or --column N");
        } else {
            refusals.extend(refusal.map(|error| error.in_file(name)));
        }
    }
    if refusals.is_empty() { Ok(()) } else { Err(refusals.join("\nlcis: ")) }
}

fn output(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other.map_err(|error| format!("cannot write the answer: {error}")),
    }
}
