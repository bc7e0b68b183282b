//! The command line, and the checks that need no file.

use std::path::{Path, PathBuf};

use bytesize::ByteSize;
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, ValueEnum};
use encoding_rs::Encoding;
use lcis::MAX_SEQUENCES;
use lcis_cli::cell::dialect::Delimiter;
use lcis_cli::cell::numeral::Decimal;
use lcis_cli::cell::time::DateOrder;
use lcis_cli::columns::{Request, Role, Selector};
use lcis_cli::options::Options;
use lcis_cli::write::Format;
use lcis_cli::write::print::Rows;

const EXAMPLES: &str = "\
Examples:
  lcis a.txt b.txt                          what two lists have in common, rising
  lcis --column close brent.csv wti.csv     one column of two tables
  lcis -c close -c 2 prices.csv array.npy   a column for each file
  lcis --order non-decreasing sound.wav     one file's own longest subsequence
  lcis --text --format json a.txt b.txt     lines as text, with JSON for a program
  lcis --plot picture.svg a.csv b.csv.gz    a picture too
  lcis --matrix *.csv                       the length for every two files
  seq 100 | lcis --length - b.txt           standard input
  lcis -c km --x day --group van --print dropped log.csv
                                            the fewest rows to drop, so that each van's km rise
  lcis --explain table.csv                  how a file is read

Indices count data rows from 0, skipped ones included.
The exit status is 0, or 1 for bad input, 2 for bad usage and 130 for Ctrl-C.";

/// Finds the longest common increasing subsequence of files, exactly.
///
/// One file gives its longest increasing subsequence. Two or more give the longest that is in all of them.
#[derive(Parser)]
#[command(name = "lcis", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 110)]
pub struct Args {
    /// A list or table in text, a .npy array or a WAV sound, gzipped or not; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// The column, by its header in any case or counted from 1, or a WAV's channel; once, or once for each file
    #[arg(short, long, value_name = "NAME|N")]
    column: Vec<Selector>,

    /// How each value must compare with the one before
    #[arg(long, value_enum, default_value = "increasing")]
    pub order: Order,

    /// Compare lines, or the cells of --column, as text: words or identifiers
    #[arg(long)]
    text: bool,

    /// Take the rows in the order of this column, of numbers or times
    #[arg(long, value_name = "COLUMN", help_heading = "The rows of one file")]
    x: Option<Selector>,

    /// Keep the greatest total of this column, in place of the most rows
    #[arg(long, value_name = "COLUMN", help_heading = "The rows of one file")]
    weight: Option<Selector>,

    /// Find a chain for each label in this column
    #[arg(long, value_name = "COLUMN", help_heading = "The rows of one file")]
    group: Option<Selector>,

    /// Which of the best chains to take [default: latest]
    #[arg(long, value_enum, help_heading = "The rows of one file")]
    pub ties: Option<Ties>,

    /// Print the file's own header, and the rows that are in the chain or those that are not
    #[arg(long, value_enum, value_name = "ROWS", help_heading = "The rows of one file")]
    #[arg(conflicts_with_all = ["length", "matrix", "format"])]
    pub print: Option<Rows>,

    /// Solve nothing, and show how each file is read
    #[arg(long, help_heading = "Output")]
    pub explain: bool,

    /// Find only the length
    #[arg(long, help_heading = "Output")]
    pub length: bool,

    /// Print the length for every two files, as CSV
    #[arg(long, help_heading = "Output")]
    pub matrix: bool,

    /// An abridged table for people, or every value for programs [default: table]
    #[arg(long, value_enum, help_heading = "Output")]
    pub format: Option<Format>,

    /// Draw the sequences with the subsequence marked
    #[arg(long, value_name = "FILE.svg", value_parser = parse_plot, conflicts_with = "matrix", help_heading = "Output")]
    pub plot: Option<PathBuf>,

    /// What divides cells: a sign such as , ; or |, or else tab, space, gap (two or more spaces) or none
    #[arg(long, value_name = "SIGN", help_heading = "Overriding what is detected")]
    delimiter: Option<Delimiter>,

    /// What encloses a cell: a sign such as " or ', or none
    #[arg(long, value_name = "SIGN", value_parser = parse_quote, help_heading = "Overriding what is detected")]
    quote: Option<Quote>,

    /// What starts a comment: a sign such as # or //, or none; may be repeated
    #[arg(long, value_name = "SIGN", value_parser = parse_comment, help_heading = "Overriding what is detected")]
    comment: Vec<String>,

    /// Whether the day or the month is first in a date such as 1/2/2024
    #[arg(long, value_enum, value_name = "ORDER", help_heading = "Overriding what is detected")]
    dates: Option<DateOrder>,

    /// The decimal mark, . or , (the other may separate thousands)
    #[arg(long, value_name = "MARK", help_heading = "Overriding what is detected")]
    decimal: Option<Decimal>,

    /// The text's encoding, such as utf-8, utf-16le, windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = parse_encoding, help_heading = "Overriding what is detected")]
    encoding: Option<&'static Encoding>,

    /// Pass over the first N lines of each text file
    #[arg(long, value_name = "N", help_heading = "Overriding what is detected")]
    skip: Option<u64>,

    /// The header has N lines, after those of --skip; 0 is none
    #[arg(long, value_name = "N", help_heading = "Overriding what is detected")]
    header: Option<u64>,

    /// Read only the first N rows of data
    #[arg(long, value_name = "N", help_heading = "Overriding what is detected")]
    max_rows: Option<usize>,

    /// Read totals, notes and repeated headers as rows, in place of leaving them out
    #[arg(long, help_heading = "Overriding what is detected")]
    all_rows: bool,

    /// One more word or number that marks a missing value, such as -99.99; may be repeated
    #[arg(long, value_name = "VALUE", allow_negative_numbers = true, help_heading = "Overriding what is detected")]
    missing: Vec<String>,

    /// The most threads to use; 0 is every core
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Solving")]
    pub threads: usize,

    /// Give length 0 as soon as the answer is known to be shorter than N
    #[arg(long, value_name = "N", default_value = "0", help_heading = "Solving")]
    pub min_length: usize,

    /// Limit the solver's memory, in bytes or as in 500MB or 2GiB; 0 is no limit
    #[arg(long, value_name = "SIZE", help_heading = "Solving")]
    memory_limit: Option<ByteSize>,

    /// The method; any but auto needs two files, or --matrix
    #[arg(long, value_enum, default_value = "auto", help_heading = "Solving")]
    pub algorithm: Algorithm,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Order {
    Increasing,
    NonDecreasing,
    Decreasing,
    NonIncreasing,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Algorithm {
    Auto,
    Duraj,
    Quadratic,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Ties {
    Latest,
    Earliest,
}

#[derive(Clone, Copy)]
struct Quote(Option<u8>);

pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Args {
    /// Parses the command line, or says what is wrong with it and exits with 2.
    pub fn parse_or_exit() -> Self {
        let args = Self::parse();
        if let Some(fault) = args.fault() {
            Self::command().error(ErrorKind::ArgumentConflict, fault).exit();
        }
        args
    }

    fn fault(&self) -> Option<String> {
        let (files, columns) = (self.files.len(), self.column.len());
        if columns > 1 && columns != files {
            Some(format!("give --column once, or once for each file: it is given {columns} times for {files}"))
        } else if self.files.iter().filter(|path| is_standard_input(path)).count() > 1 {
            Some("standard input can be read only once".into())
        } else if (self.wants_chain() || self.print.is_some()) && (files > 1 || self.matrix) {
            Some("--x, --weight, --group, --ties and --print are for one file, without --matrix".into())
        } else if self.text && columns == 0 && self.other_columns().next().is_some() {
            Some("with --text, --x, --weight and --group need --column too".into())
        } else if self.text && self.decimal.is_some() && self.x.is_none() && self.weight.is_none() {
            Some("--decimal is for numbers, and --text reads none".into())
        } else if self
            .quote
            .and_then(|quote| quote.0)
            .is_some_and(|quote| self.delimiter == Some(Delimiter::Byte(quote)))
        {
            Some("--quote and --delimiter must differ".into())
        } else if self.algorithm == Algorithm::Duraj
            && matches!(self.order, Order::NonDecreasing | Order::NonIncreasing)
        {
            Some("--algorithm duraj needs a strict order".into())
        } else if self.matrix {
            self.format.is_some_and(|format| format != Format::Csv).then(|| "--matrix prints only CSV".into())
        } else if files > MAX_SEQUENCES {
            Some(format!("there are {files} files, and the limit is {MAX_SEQUENCES}"))
        } else if self.algorithm != Algorithm::Auto && files != 2 {
            Some("an --algorithm other than auto needs two files, or --matrix".into())
        } else {
            None
        }
    }

    pub fn wants_chain(&self) -> bool {
        self.ties.is_some() || self.other_columns().next().is_some()
    }

    fn other_columns(&self) -> impl Iterator<Item = (Role, &Selector)> {
        let given = [(Role::X, &self.x), (Role::Weight, &self.weight), (Role::Group, &self.group)];
        given.into_iter().filter_map(|(role, selector)| Some((role, selector.as_ref()?)))
    }

    /// How to read the file at `index`.
    pub fn read_options(&self, index: usize) -> Options {
        let values = self.column.get(index).or(self.column.first()).map(|selector| (Role::Value, selector));
        let is_shared = self.shared_column().is_some();
        let request = |(role, selector): (Role, &Selector)| Request { role, selector: selector.clone(), is_shared };
        let signs = self.comment.iter().filter(|&sign| sign != "none").cloned();
        Options {
            requests: values.into_iter().chain(self.other_columns()).map(request).collect(),
            text: self.text,
            encoding: self.encoding,
            skip: self.skip.unwrap_or(0),
            header: self.header,
            delimiter: self.delimiter,
            quote: self.quote.map(|quote| quote.0),
            comments: (!self.comment.is_empty()).then(|| signs.collect()),
            decimal: self.decimal,
            dates: self.dates,
            missing: self.missing.clone(),
            all_rows: self.all_rows,
            max_rows: self.max_rows,
            locates_rows: self.explain || self.print.is_some(),
        }
    }

    /// The `--column` that was given once for several files.
    pub fn shared_column(&self) -> Option<&Selector> {
        self.column.first().filter(|_| self.column.len() < self.files.len())
    }

    pub fn memory_limit(&self) -> Option<usize> {
        let bytes = self.memory_limit?.as_u64();
        (bytes > 0).then(|| usize::try_from(bytes).unwrap_or(usize::MAX))
    }
}

/// The ending is required, so that `--plot *.csv` cannot overwrite the first of the files.
fn parse_plot(text: &str) -> Result<PathBuf, &'static str> {
    if text.to_ascii_lowercase().ends_with(".svg") { Ok(text.into()) } else { Err("the name must end in .svg") }
}

fn parse_quote(text: &str) -> Result<Quote, &'static str> {
    match *text.as_bytes() {
        _ if text == "none" => Ok(Quote(None)),
        [sign] if sign.is_ascii_punctuation() => Ok(Quote(Some(sign))),
        _ => Err("give one ASCII sign such as \" or ', or else none"),
    }
}

fn parse_comment(text: &str) -> Result<String, &'static str> {
    let is_sign = text.starts_with(|first: char| !first.is_ascii_digit() && !first.is_whitespace());
    if is_sign { Ok(text.into()) } else { Err("give a sign such as # or //, or else none") }
}

fn parse_encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = label.to_ascii_lowercase();
    // Python's names, where the web's differ.
    let label = match label.as_str() {
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf16" | "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("try utf-8, utf-16le, windows-1252 or the like")
}
