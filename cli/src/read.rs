//! Reads the chosen columns of a file of any kind, in one pass. The kind is told from the content, never from the name.

use std::io::Read;
use std::ops::Range;

use encoding_rs::Encoding;

use crate::binary::{npy, wav};
use crate::bytes::encoding::transcode;
use crate::bytes::input::{Input, peek};
use crate::bytes::lines::Lines;
use crate::bytes::{foreign, gzip};
use crate::columns::{Choice, Column, Role};
use crate::error::{Error, Result};
use crate::escape::count_of;
use crate::guess::{self, SAMPLE_BYTES, Start};
use crate::layout::{Layout, Shape};
use crate::options::Options;
use crate::rows;
use crate::series::{self, Series};
use crate::values::collect::Collectors;
use crate::values::sentinel;

/// What has been made of a file. If it is refused, this has what was known by then.
#[derive(Default)]
pub struct Reading {
    /// As in "a table".
    pub(crate) kind: &'static str,
    /// Only a text file has one.
    pub(crate) layout: Option<Layout>,
    pub(crate) columns: Vec<Column>,
    /// That of the values is first.
    pub choices: Vec<Choice>,
    /// One for each choice. They have values in the same rows.
    pub series: Vec<Series>,
    /// The lines of each row of a text file, if the options ask for them.
    pub row_lines: Vec<Range<u64>>,
    pub warnings: Vec<String>,
}

impl Reading {
    pub fn read<'a>(&mut self, source: impl Read + 'a, options: &Options) -> Result<()> {
        let (start, input) = gzip::open(source)?;
        if start.starts_with(npy::SIGNATURE) || wav::has_signature(&start) {
            self.read_binary(input, &start, options)?;
        } else {
            foreign::refuse_binary(&start)?;
            self.read_text(input, &start, options)?;
        }
        series::align(&mut self.series);

        let values = &self.series[0];
        self.warnings.extend(sentinel::warning(values));
        match values.gaps.count() {
            0 => {}
            gaps if self.series.len() == 1 => {
                self.warnings.push(format!("skipped {}", count_of(gaps, "missing value")))
            }
            gaps => self.warnings.push(format!("skipped {} with a missing value", count_of(gaps, "row"))),
        }
        if values.is_empty() {
            self.warnings.push("it holds no values, so its sequence is empty".into());
        }
        Ok(())
    }

    pub fn column(&self, role: Role) -> Option<&Series> {
        self.series.get(self.choices.iter().position(|choice| choice.role == role)?)
    }

    pub fn values(&self) -> &Series {
        &self.series[0]
    }

    /// Whether its columns are known, and there is only no telling which to read.
    pub fn lacks_choice(&self) -> bool {
        self.columns.len() > 1 && self.choices.is_empty()
    }

    fn read_binary(&mut self, mut input: Input, start: &[u8], options: &Options) -> Result<()> {
        if options.text {
            return Err(Error::new("--text needs a text file, and this one is binary"));
        }
        let array;
        if wav::has_signature(start) {
            self.kind = "a WAV sound";
            array = wav::read_header(&mut input)?;
        } else {
            self.kind = "a NumPy array";
            array = npy::read_header(&mut input, options)?;
        }
        self.columns = array.columns.clone();
        self.choices = array.choose(options)?;
        self.series = array.read(input, &self.choices, options)?;
        Ok(())
    }

    fn read_text(&mut self, input: Input, first_bytes: &[u8], options: &Options) -> Result<()> {
        // A byte-order mark is surer than an option.
        let marked = Encoding::for_bom(first_bytes).map(|(encoding, _)| encoding);
        let encoding = marked.or(options.encoding).or_else(|| guess::unicode(first_bytes));
        let mut lines = Lines::new(transcode(input, encoding), 1);
        lines.skip_to(options.skip.saturating_add(1))?;
        let first_line = lines.next_number;
        let (mut start, mut input) = take_start(lines.into_rest(), first_line, encoding)?;
        if let Some(encoding) = guess::hiding_bars(&start.text, start.charset) {
            (start, input) = take_start(transcode(input, Some(encoding)), first_line, Some(encoding))?;
            let name = encoding.name();
            self.warnings.push(format!("it is not UTF-8, and is read as {name}. If that is wrong, give --encoding"));
        }
        let charset = start.charset;
        let read = self.read_lines(start, Lines::new(input, first_line), options);
        read.map_err(|error| if charset.is_legacy { error.advise(&charset.advice()) } else { error })
    }

    fn read_lines(&mut self, start: Start, mut lines: Lines, options: &Options) -> Result<()> {
        let (layout, choices) = guess::layout(&start, options, &mut self.warnings)?;
        drop(start);
        let layout = &*self.layout.insert(layout);
        self.kind = if matches!(layout.shape, Shape::List(_)) { "a list" } else { "a table" };
        self.columns = layout.columns.clone();
        self.choices = choices?;

        lines.skip_to(layout.header.end)?;
        let mut collectors = Collectors::new(layout, &self.choices, options);
        self.warnings.extend(match &layout.shape {
            Shape::List(list) => rows::list::read(lines, *list, &layout.dialect, options.text, &mut collectors)?,
            Shape::Table(table) => rows::table::read(lines, layout, table, &self.choices, options, &mut collectors)?,
        });
        let (all, row_lines) = collectors.finish(&mut self.warnings)?;
        // A file whose sample has no values is read as a list, which fills only the first series.
        if all.iter().any(|series| series.row_count() != all[0].row_count()) {
            return Err(Error::new("no table is found near its start").advise("Give --skip N to pass over a heading."));
        }
        (self.series, self.row_lines) = (all, row_lines);
        Ok(())
    }
}

fn take_start<'a>(
    input: Input<'a>,
    first_line: u64,
    encoding: Option<&'static Encoding>,
) -> Result<(Start, Input<'a>)> {
    let (text, input) = peek(input, SAMPLE_BYTES)?;
    foreign::refuse_nul(&text)?;
    Ok((Start { charset: guess::charset(&text), text, first_line, encoding }, input))
}
