//! Opens and reads the files, and checks that their values can be compared.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use lcis_cli::cell::time::Measure;
use lcis_cli::error::Result;
use lcis_cli::escape::printable;
use lcis_cli::read::Reading;
use lcis_cli::series::{Notation, Series, Texts};

use crate::args::{Args, is_standard_input};
use crate::terminal::{Terminal, Watched};

pub enum Source {
    Disk(File),
    Pipe(Box<dyn Read>),
    /// All that a pipe held, so that it can be read twice.
    Held(Vec<u8>),
}

impl Source {
    pub fn open(path: &Path, is_read_twice: bool) -> io::Result<Self> {
        let mut pipe: Box<dyn Read> = if is_standard_input(path) {
            Box::new(io::stdin().lock())
        } else {
            let file = File::open(path)?;
            if file.metadata()?.is_file() {
                return Ok(Self::Disk(file));
            }
            Box::new(file)
        };
        if !is_read_twice {
            return Ok(Self::Pipe(pipe));
        }
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes)?;
        Ok(Self::Held(bytes))
    }

    /// Reads from the start.
    pub fn reader<'a>(&'a mut self, terminal: &'a Terminal) -> io::Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::Disk(file) => {
                file.rewind()?;
                Box::new(Watched { size: file.metadata()?.len(), file, done: 0, terminal })
            }
            Self::Pipe(pipe) => Box::new(pipe),
            Self::Held(bytes) => Box::new(Cursor::new(bytes)),
        })
    }
}

pub fn name(path: &Path) -> String {
    if is_standard_input(path) { "stdin".into() } else { path.display().to_string() }
}

/// Reads the file at `index`, and gives its warnings.
pub fn read(index: usize, reading: &mut Reading, args: &Args, terminal: &Terminal) -> Result<Source> {
    let path = &args.files[index];
    let mut source = Source::open(path, args.print.is_some())?;
    reading.read(source.reader(terminal)?, &args.read_options(index))?;
    for warning in &reading.warnings {
        terminal.warn(&printable(&name(path)), warning);
    }
    // Only the first file's numbers are ever printed.
    if index > 0 && !args.explain && reading.values().notation != Notation::Words {
        reading.series[0].written = Texts::default();
    }
    Ok(source)
}

pub fn check_together(
    files: &[Reading],
    names: &[String],
    args: &Args,
    terminal: &Terminal,
) -> std::result::Result<(), String> {
    if let Some(column) = args.shared_column()
        && !files.iter().any(|file| file.choices[0].is_requested || file.values().is_empty())
    {
        return Err(format!("no file has a column {column}: each has just one, so leave out --column"));
    }
    let filled = || files.iter().map(Reading::values).zip(names).filter(|(values, _)| !values.is_empty());
    let numbers = filled().find(|(values, _)| values.measure == Measure::Number);
    let mut times = filled().filter(|(values, _)| values.measure != Measure::Number);
    if let Some((first, name)) = times.next() {
        // An array's times are counts of nanoseconds too, and so compare with numbers.
        let has_written_times = filled().any(|(values, _)| matches!(values.notation, Notation::Times(_)));
        let unlike = times.find(|(other, _)| other.measure != first.measure).or(numbers.filter(|_| has_written_times));
        let name = printable(name);
        if let Some((other, other_name)) = unlike {
            let other_name = printable(other_name);
            return Err(format!(
                "{name} holds {} and {other_name} holds {}, which do not compare",
                first.measure, other.measure
            ));
        } else if numbers.is_some() {
            terminal.warn(&name, "its times are compared with another file's numbers as counts of nanoseconds");
        }
    }
    let is_narrow = |values: &Series| values.notation == Notation::NarrowFloats;
    if let Some((_, name)) = filled().find(|(values, _)| is_narrow(values))
        && filled().any(|(values, _)| !is_narrow(values) && values.numbers.needs_doubles())
    {
        let warning = "its floats are narrower than doubles, and compare exactly: its 0.1 is not another file's 0.1";
        terminal.warn(&printable(name), warning);
    }
    Ok(())
}
