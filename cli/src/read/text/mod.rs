//! Text files. A sample from the start decides the layout, and the whole file is then read by it, a row at a time.
//!
//! ```text
//! encoding -> lines -> record -> cell, numeral     from bytes to cells, and what a cell holds
//! sample -> grid, heading, header -> detect, plan  from the sample to a layout
//! list, table -> plain, collect                           from the whole file to a series
//! ```
//!
//! The sample can be wrong about the rest, so each row is checked against the layout. A row that does not fit is
//! refused, or left out with a warning. It is never read in some other way without a word.

mod cell;
mod collect;
mod detect;
mod encoding;
mod grid;
mod header;
mod heading;
mod lines;
mod list;
mod numeral;
mod plain;
mod plan;
mod record;
mod sample;
mod table;
mod words;

use self::collect::Collector;
use self::detect::Layout;
pub use self::numeral::{Decimal, parse, plain_spelling};
pub use self::record::Delimiter;
use self::sample::Sample;
use super::column::Column;
use super::{Input, Options};
use crate::error::Result;
use crate::series::Series;

/// Reads `input`, whose first bytes are `start`.
pub fn read(input: Input, start: &[u8], options: &Options) -> Result<Series> {
    let (sample, lines) = Sample::take(encoding::transcode(input, start, options.encoding), options)?;
    let layout = if options.text { words::detect(&sample)? } else { detect::detect(&sample)? };
    let mut collector = Collector::new(options, sample.charset);
    drop(sample);
    match layout {
        Layout::List(list) => {
            list.read(lines, &mut collector)?;
            // A file with no values is empty, whichever column is asked for.
            if let Some(request) = &options.column {
                let is_found = collector.series.is_empty() || request.find(&[Column::default()])?.is_some();
                collector.series.has_requested_column = is_found;
            }
        }
        Layout::Table(table) => table.read(lines, &mut collector)?,
    }
    collector.finish()
}
