//! NumPy's `.npy` files: a vector, the columns of a matrix, or the fields of a structured array.

use std::io::Read;

use super::array::{Array, Field};
use super::literal::{self, Literal, damaged};
use super::scalar::{Kind, Scalar, Tick};
use crate::bytes::input::Input;
use crate::cell::time::{DAY, HOUR, MINUTE, Measure, SECOND};
use crate::columns::Column;
use crate::error::{Error, Result};
use crate::options::Options;

pub const SIGNATURE: &[u8] = b"\x93NUMPY";

/// NumPy's own default limit is 10,000.
const MAX_HEADER_BYTES: usize = 1 << 16;
const MAX_COLUMNS: u64 = 1 << 20;
const MAX_RECORD_BYTES: usize = 16 << 20;

/// Reads up to the data.
pub fn read_header(input: &mut Input, options: &Options) -> Result<Array> {
    let Literal::Items(header) = literal::parse(&header_text(input)?)? else { return Err(damaged()) };
    let entry = |key: &str| {
        let found = header.chunks_exact(2).find(|entry| matches!(&entry[0], Literal::Text(text) if text == key));
        found.map(|entry| &entry[1]).ok_or_else(damaged)
    };
    let shape = dimensions(entry("shape")?)?;
    let is_by_columns = match entry("fortran_order")? {
        Literal::Word(word) if word == "True" || word == "False" => word == "True",
        _ => return Err(damaged()),
    };
    match (entry("descr")?, &shape[..]) {
        (Literal::Text(code), _) => plain(scalar(code)?, &shape, is_by_columns, options),
        (Literal::Items(fields), &[rows]) => structured(fields, rows),
        _ => Err(Error::new("a structured array must have one dimension")),
    }
}

fn header_text(input: &mut Input) -> Result<String> {
    let mut start = [0; SIGNATURE.len() + 2];
    input.read_exact(&mut start)?;
    let version = start[SIGNATURE.len()];
    let mut size = [0; 4];
    input.read_exact(&mut size[..if version == 1 { 2 } else { 4 }])?;
    let size = u32::from_le_bytes(size) as usize;
    if size > MAX_HEADER_BYTES {
        return Err(Error::new(format!("its header is over the limit of {MAX_HEADER_BYTES} bytes")));
    }
    let mut bytes = vec![0; size];
    input.read_exact(&mut bytes)?;
    // Before version 3 it is Latin-1, though some other programs write UTF-8.
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()))
}

/// The product of the dimensions is sure to fit.
fn dimensions(shape: &Literal) -> Result<Vec<u64>> {
    let too_large = || Error::new("its shape is impossibly large");
    let dimension = |item: &Literal| match item {
        // Python 2 wrote a shape as `(10L, 2L)`.
        Literal::Word(word) => word.trim_end_matches('L').parse().map_err(|_| damaged()),
        _ => Err(damaged()),
    };
    let Literal::Items(items) = shape else { return Err(damaged()) };
    let dimensions: Vec<u64> = items.iter().map(dimension).collect::<Result<_>>()?;
    dimensions.iter().try_fold(1u64, |size, &length| size.checked_mul(length.max(1))).ok_or_else(too_large)?;
    Ok(dimensions)
}

fn plain(scalar: Scalar, shape: &[u64], is_by_columns: bool, options: &Options) -> Result<Array> {
    let size: u64 = shape.iter().product();
    let long_axes = shape.iter().filter(|&&length| length > 1).count();
    // Given for this file alone, column 1 is the only way to ask for the whole of a single row.
    let is_shared = options.requests.iter().any(|request| request.is_shared);
    let wants_column = options.position().is_some_and(|position| position > 1 || is_shared);
    let (rows, columns) = match *shape {
        [rows, columns] if columns > 0 && (long_axes == 2 || wants_column) => (rows, columns),
        // A single row is one sequence, as a single line of text is.
        _ if long_axes <= 1 || size == 0 => (size, 1),
        _ => {
            let message = format!("the array has {} dimensions, and lcis reads one or two", shape.len());
            return Err(Error::new(message).advise("Save a slice of it, or all of it after .ravel()."));
        }
    };
    if columns > MAX_COLUMNS {
        let message = format!("it has {columns} columns, and the limit is {MAX_COLUMNS}");
        return Err(Error::new(message).advise("If the series are its rows, save it transposed."));
    }
    let array = Array::uniform(vec![Column::default(); columns as usize], scalar, Some(rows), ["columns", "values"]);
    Ok(if is_by_columns { Array { is_by_columns, record_size: scalar.size, ..array } } else { array })
}

fn structured(descriptions: &[Literal], rows: u64) -> Result<Array> {
    let (mut columns, mut fields, mut offset) = (Vec::new(), Vec::new(), 0);
    for description in descriptions {
        let Literal::Items(parts) = description else { return Err(damaged()) };
        let names = match parts.first() {
            // A title comes before the name.
            Some(Literal::Items(title_and_name)) => title_and_name.iter().rev().collect(),
            name => Vec::from_iter(name),
        };
        let text = |name: &Literal| if let Literal::Text(text) = name { Some(text.clone()) } else { None };
        let names: Vec<String> = names.into_iter().filter_map(text).filter(|name| !name.is_empty()).collect();
        // The fields without a name are padding.
        if !names.is_empty() {
            let scalar = match &parts[1..] {
                [Literal::Text(code)] => scalar(code),
                _ => Err(Error::new("that field holds more than one number")),
            };
            columns.push(Column { names, ..Column::default() });
            fields.push(Field { scalar, offset });
        }
        let end = field_size(description).and_then(|size| size.checked_add(offset));
        let end = end.filter(|&end| end <= MAX_RECORD_BYTES);
        offset = end.ok_or_else(|| Error::new("its records hold Python objects, or are too large"))?;
    }
    let nouns = ["fields", "values"];
    Ok(Array { columns, fields, record_size: offset, is_by_columns: false, rows: Some(rows), nouns })
}

/// Of `(name, type)` or `(name, type, shape)`, where the type may be a list of more fields.
fn field_size(description: &Literal) -> Option<usize> {
    let Literal::Items(parts) = description else { return None };
    let element_size = match parts.get(1)? {
        Literal::Text(code) => TypeCode::parse(code).filter(|code| code.letter != 'O')?.size,
        Literal::Items(fields) => {
            fields.iter().try_fold(0, |size: usize, field| size.checked_add(field_size(field)?))?
        }
        Literal::Word(_) => return None,
    };
    let count: u64 = parts.get(2).map_or(Ok(Vec::new()), dimensions).ok()?.iter().product();
    element_size.checked_mul(count.try_into().ok()?)
}

/// As in `<f8` and `<M8[15m]`.
struct TypeCode<'a> {
    big_endian: bool,
    letter: char,
    size: usize,
    unit: &'a str,
}

impl<'a> TypeCode<'a> {
    fn parse(code: &'a str) -> Option<Self> {
        let mut characters = code.strip_prefix(['<', '>', '|', '=']).unwrap_or(code).chars();
        let letter = characters.next()?;
        let rest = characters.as_str();
        let (count, unit) = rest.strip_suffix(']').map_or(Some((rest, "")), |rest| rest.split_once('['))?;
        let size = match letter {
            'O' => 0,
            'U' => count.parse::<usize>().ok()?.checked_mul(4)?,
            _ => count.parse().ok()?,
        };
        Some(Self { big_endian: code.starts_with('>'), letter, size, unit })
    }
}

fn scalar(code: &str) -> Result<Scalar> {
    let refusal = |what: &str, advice: &str| Err(Error::new(format!("the array holds {what}")).advise(advice));
    let TypeCode { big_endian, letter, size, unit } = TypeCode::parse(code).ok_or_else(damaged)?;
    let kind = match (letter, size) {
        ('i', 1 | 2 | 4 | 8) => Kind::Signed,
        ('u', 1 | 2 | 4 | 8) | ('b', 1) => Kind::Unsigned,
        ('f', 2 | 4 | 8) => Kind::Float,
        // The file does not say which long double it has. NumPy takes the machine's own, and so does this.
        ('f', 16) if cfg!(target_arch = "x86_64") => Kind::Extended,
        ('f', _) => return refusal("long doubles", "Save it after .astype(numpy.float64)."),
        ('M' | 'm', 8) => match (letter, tick(unit)) {
            (_, None) => return refusal("times in an unusual unit", "Save it after .astype(numpy.int64)."),
            ('M', Some(tick)) => Kind::Time(Measure::Date, tick),
            (_, Some(tick @ Tick::Months(_))) => Kind::Time(Measure::Months, tick),
            (_, Some(tick)) => Kind::Time(Measure::Duration, tick),
        },
        ('c', _) => return refusal("complex numbers, which have no order", "Save its .real, or its numpy.abs."),
        ('S' | 'a' | 'U', _) => {
            return refusal("strings", "Save it with numpy.savetxt(FILE, array, fmt=\"%s\"), and give --text.");
        }
        _ => return refusal("Python objects or raw bytes", "Save it after .astype(numpy.float64)."),
    };
    Ok(Scalar { kind, size, big_endian })
}

/// Times are compared in nanoseconds, whichever unit each file has.
fn tick(unit: &str) -> Option<Tick> {
    let (count, name) = unit.split_at(unit.bytes().take_while(u8::is_ascii_digit).count());
    let count = if count.is_empty() { 1 } else { i128::from(count.parse::<u32>().ok()?) };
    let nanoseconds = match name {
        "Y" => return Some(Tick::Months(12 * count)),
        "M" => return Some(Tick::Months(count)),
        "W" => 7 * DAY,
        "D" => DAY,
        "h" => HOUR,
        "m" => MINUTE,
        "s" => SECOND,
        "ms" => 1_000_000,
        "us" => 1_000,
        "ns" => 1,
        _ => return None,
    };
    Some(Tick::Nanoseconds(count * nanoseconds))
}
