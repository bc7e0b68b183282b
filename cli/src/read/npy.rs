//! NumPy's `.npy` files: a vector, a column of a matrix, or a field of a structured array.

use std::io;
use std::ops::Range;

use npyz::{DType, Endianness, NpyHeader, Order, TimeUnits, TypeChar, TypeStr};

use super::binary::{self, Field, Kind, Scalar};
use super::column::Column;
use super::{Input, Options, peek};
use crate::error::{Error, Result};
use crate::escape::abridge;
use crate::series::Series;

pub const SIGNATURE: &[u8] = b"\x93NUMPY";

/// NumPy's own default limit is 10,000.
const MAX_HEADER_BYTES: usize = 1 << 16;
/// A plain array's header has brackets 2 deep, and a structured one's 4. Parsing time doubles with each level.
const MAX_HEADER_DEPTH: usize = 6;
const MAX_COLUMNS: u64 = 1 << 20;
const MAX_RECORD_BYTES: usize = 16 << 20;

/// The place of one column in the array's data.
struct Plan {
    bytes_before: u64,
    field: Field,
    count: u64,
}

pub fn read(input: Input, options: &Options) -> Result<Series> {
    let (mut start, mut input) = peek(input, MAX_HEADER_BYTES)?;
    let text = header_text(&start)?;
    check_header(&start[text.clone()])?;
    blank_long_suffixes(&mut start[text.clone()]);
    let header = NpyHeader::from_reader(&start[..text.end]).map_err(unreadable_header)?;
    binary::pass_over(&mut input, text.end as u64)?;
    let mut series = Series::default();
    let plan = match (header.dtype(), header.shape()) {
        (DType::Record(fields), &[count]) => plan_field(&fields, count, options, &mut series)?,
        (DType::Plain(element), _) => plan_column(&header, scalar(&element)?, options, &mut series)?,
        _ => return Err(Error::new("a structured array must have one dimension")),
    };
    binary::pass_over(&mut input, plan.bytes_before)?;
    let found = binary::read_field(&mut input, plan.field, plan.count, options, &mut series)?;
    if found < plan.count {
        return Err(Error::new(format!("the file is cut short: it has {found} of its {} values", plan.count)));
    }
    // Only at its end does gzip verify the checksum.
    binary::pass_over(&mut input, u64::MAX)?;
    Ok(series)
}

/// Where the header's text lies in the start of the file.
fn header_text(start: &[u8]) -> Result<Range<usize>> {
    let (size, rest) = match &start[SIGNATURE.len()..] {
        [1, _, a, b, rest @ ..] => (u16::from_le_bytes([*a, *b]).into(), rest),
        [_, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]) as usize, rest),
        _ => return Err(Error::new("the file is cut short")),
    };
    if size > rest.len() {
        return Err(Error::new(format!("its header is cut short, or over the limit of {MAX_HEADER_BYTES} bytes")));
    }
    let first = start.len() - rest.len();
    Ok(first..first + size)
}

/// Python 2 wrote a shape as `(10L, 2L)`, which `npyz` does not parse.
fn blank_long_suffixes(text: &mut [u8]) {
    for index in 1..text.len() {
        if matches!(text[index - 1..], [b'0'..=b'9', b'L', b',' | b')', ..]) {
            text[index] = b' ';
        }
    }
}

fn unreadable_header(error: io::Error) -> Error {
    Error::new(format!("its header is damaged, or its type is no number: {}", abridge(&error.to_string(), 60)))
}

/// Keeps from `npyz` the headers that would make it recurse deeply or overflow.
fn check_header(text: &[u8]) -> Result<()> {
    let mut depth = 0usize;
    for byte in text {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_HEADER_DEPTH {
            return Err(Error::new("its header is nested too deeply"));
        }
    }

    let text = String::from_utf8_lossy(text);
    let after_key = text.rsplit_once("shape").map_or("", |(_, after)| after);
    let shape = after_key.split(')').next().unwrap_or_default();
    let mut dimensions = shape.split(|character: char| !character.is_ascii_digit()).filter(|word| !word.is_empty());
    let size = dimensions.try_fold(1u64, |size, word| size.checked_mul(word.parse::<u64>().ok()?.max(1)));
    size.map(drop).ok_or_else(|| Error::new("its shape is impossibly large"))
}

fn plan_column(header: &NpyHeader, scalar: Scalar, options: &Options, series: &mut Series) -> Result<Plan> {
    let long_axes = header.shape().iter().filter(|&&length| length > 1).count();
    let (rows, columns) = match *header.shape() {
        // A single row is one sequence, as a single line of text is.
        _ if long_axes <= 1 || header.len() == 0 => (header.len(), 1),
        [rows, columns] => (rows, columns),
        ref shape => {
            let message = format!("the array has {} dimensions, and lcis reads one or two", shape.len());
            return Err(Error::new(message).advise("Save a slice of it, or all of it after .ravel()."));
        }
    };
    if columns > MAX_COLUMNS {
        let message = format!("it has {columns} columns, and the limit is {MAX_COLUMNS}");
        return Err(Error::new(message).advise("If the series are its rows, save it transposed."));
    }

    let index = binary::choose(&vec![Column::default(); columns as usize], "columns", options, series)?;
    Ok(match header.order() {
        Order::C => {
            let field = Field { scalar, offset: index * scalar.size, record_size: columns as usize * scalar.size };
            Plan { bytes_before: 0, field, count: rows }
        }
        Order::Fortran => {
            let field = Field { scalar, offset: 0, record_size: scalar.size };
            Plan { bytes_before: rows.saturating_mul((index * scalar.size) as u64), field, count: rows }
        }
    })
}

fn plan_field(fields: &[npyz::Field], count: u64, options: &Options, series: &mut Series) -> Result<Plan> {
    let size_of = |fields: &[npyz::Field]| {
        let size = DType::Record(fields.to_vec()).num_bytes().filter(|&size| size <= MAX_RECORD_BYTES);
        size.ok_or_else(|| Error::new("its records hold Python objects, or are too large"))
    };
    // The fields without a name are padding.
    let named: Vec<usize> = (0..fields.len()).filter(|&index| !fields[index].name.is_empty()).collect();
    let columns: Vec<Column> = named.iter().map(|&index| Column::named(&fields[index].name)).collect();
    let index = named[binary::choose(&columns, "fields", options, series)?];
    let DType::Plain(element) = &fields[index].dtype else {
        return Err(Error::new("that field holds more than one number"));
    };
    let field = Field { scalar: scalar(element)?, offset: size_of(&fields[..index])?, record_size: size_of(fields)? };
    Ok(Plan { bytes_before: 0, field, count })
}

fn scalar(element: &TypeStr) -> Result<Scalar> {
    let refusal = |what: &str, advice: &str| Error::new(format!("the array holds {what}")).advise(advice);
    let size = element.size_field() as usize;
    let kind = match element.type_char() {
        TypeChar::Int => Kind::Signed,
        TypeChar::Uint | TypeChar::Bool => Kind::Unsigned,
        TypeChar::Float if size <= 8 => Kind::Float,
        // The file does not say which long double it has. NumPy takes the machine's own, and so does this.
        TypeChar::Float if cfg!(target_arch = "x86_64") => Kind::Extended,
        TypeChar::Float => return Err(refusal("long doubles", "Save it after .astype(numpy.float64).")),
        TypeChar::DateTime | TypeChar::TimeDelta => match element.time_units().and_then(nanoseconds_in) {
            Some(nanoseconds) => Kind::Time(nanoseconds),
            None => return Err(refusal("times in an unusual unit", "Save it after .astype(numpy.int64).")),
        },
        TypeChar::Complex => {
            return Err(refusal("complex numbers, which have no order", "Save its .real, or its numpy.abs."));
        }
        TypeChar::ByteStr | TypeChar::UnicodeStr => {
            return Err(refusal("strings", "Save it with numpy.savetxt(FILE, array, fmt=\"%s\"), and give --text."));
        }
        _ => return Err(refusal("Python objects or raw bytes", "Save it after .astype(numpy.float64).")),
    };
    Ok(Scalar { kind, size, big_endian: element.endianness() == Endianness::Big })
}

/// Times are compared in one unit, whichever each file has.
fn nanoseconds_in(unit: TimeUnits) -> Option<i64> {
    const SECOND: i64 = 1_000_000_000;
    match unit {
        TimeUnits::Week => Some(7 * 86_400 * SECOND),
        TimeUnits::Day => Some(86_400 * SECOND),
        TimeUnits::Hour => Some(3_600 * SECOND),
        TimeUnits::Minute => Some(60 * SECOND),
        TimeUnits::Second => Some(SECOND),
        TimeUnits::Millisecond => Some(1_000_000),
        TimeUnits::Microsecond => Some(1_000),
        TimeUnits::Nanosecond => Some(1),
        _ => None,
    }
}
