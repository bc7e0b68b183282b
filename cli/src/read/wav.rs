//! WAV files. Integer and float samples are taken as they are stored, and A-law and mu-law ones as 16-bit integers.
//!
//! The chunks are walked here because `hound` refuses files that are common enough: 64-bit floats, a tag chunk of odd
//! size, big-endian RIFX, RF64, and the unknown length that a program writes to a pipe.

use std::io::{BufRead, Read};

use super::binary::{self, Field, Kind, Scalar};
use super::column::Column;
use super::foreign::CONVERT_TO_WAV;
use super::{Input, Options};
use crate::error::{Error, Result};
use crate::series::Series;

const PCM: u32 = 1;
const IEEE_FLOAT: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
/// The real format is then at the start of a GUID further on.
const EXTENSIBLE: u32 = 0xFFFE;

/// The sizes of the `fmt ` chunk.
const PLAIN_FORMAT_BYTES: usize = 16;
const EXTENSIBLE_FORMAT_BYTES: usize = 40;

/// Programs that write to a pipe cannot go back to fill in the size, and put this or more. SoX's is the least.
const UNKNOWN_SIZE: u64 = 0x7FFF_0000;

pub fn has_signature(start: &[u8]) -> bool {
    matches!(start.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64")) && start.get(8..12) == Some(b"WAVE")
}

struct Format {
    channels: usize,
    sample: Scalar,
}

pub fn read(mut input: Input, options: &Options) -> Result<Series> {
    let mut signature = [0; 12];
    input.read_exact(&mut signature)?;
    let big_endian = signature.starts_with(b"RIFX");
    let file_size = unsigned(&signature[4..8], big_endian) + 8;
    let mut offset = signature.len() as u64;
    let mut format = None;
    let mut long_data_size = None;
    loop {
        let mut header = [0; 8];
        input.read_exact(&mut header)?;
        offset += header.len() as u64;
        let (name, size) = header.split_at(4);
        let size = unsigned(size, big_endian);
        if name == b"data" {
            let format = format.ok_or_else(|| Error::new("its samples come before their format"))?;
            // Some programs leave 0 in place of a size. Then they do not count any chunks after it, either.
            let is_unknown = size >= UNKNOWN_SIZE || (size == 0 && !(offset + 1..UNKNOWN_SIZE).contains(&file_size));
            let size = long_data_size.filter(|&size| size > 0).or((!is_unknown).then_some(size));
            return read_samples(input, &format, size, options);
        }

        let mut start = Vec::new();
        input.by_ref().take(size.min(EXTENSIBLE_FORMAT_BYTES as u64)).read_to_end(&mut start)?;
        match name {
            b"fmt " => format = Some(parse_format(&start, big_endian)?),
            b"ds64" => long_data_size = start.get(8..16).map(|size| unsigned(size, big_endian)),
            _ => {}
        }
        binary::pass_over(&mut input, size - start.len() as u64)?;
        offset += size;
        // A chunk of odd size is padded, except by some programs, and the next one's name starts with a letter.
        if size % 2 == 1 && !input.fill_buf()?.first().is_some_and(u8::is_ascii_alphabetic) {
            offset += binary::pass_over(&mut input, 1)?;
        }
    }
}

fn unsigned(bytes: &[u8], big_endian: bool) -> u64 {
    Scalar { kind: Kind::Unsigned, size: bytes.len(), big_endian }.bits(bytes) as u64
}

fn parse_format(chunk: &[u8], big_endian: bool) -> Result<Format> {
    if chunk.len() < PLAIN_FORMAT_BYTES {
        return Err(Error::new("its format chunk is cut short"));
    }
    let number_at = |offset: usize, size: usize| unsigned(&chunk[offset..][..size], big_endian) as u32;
    let mut encoding = number_at(0, 2);
    if encoding == EXTENSIBLE && chunk.len() == EXTENSIBLE_FORMAT_BYTES {
        encoding = number_at(24, 4);
    }
    let channels = number_at(2, 2) as usize;
    let frame_size = number_at(12, 2) as usize;
    let size = frame_size.checked_div(channels).filter(|size| size * channels == frame_size).unwrap_or(0);
    let kind = match (encoding, size) {
        (PCM, 1) => Kind::Unsigned,
        (PCM, 2..=8) => Kind::Signed,
        (IEEE_FLOAT, 4 | 8) => Kind::Float,
        (A_LAW, 1) => Kind::ALaw,
        (MU_LAW, 1) => Kind::MuLaw,
        (PCM | IEEE_FLOAT | A_LAW | MU_LAW, _) => return Err(Error::new("its format chunk is damaged")),
        _ => {
            let message = format!("its sound is compressed (WAV format {encoding}), and lcis reads PCM and floats");
            return Err(Error::new(message).advise(CONVERT_TO_WAV));
        }
    };
    Ok(Format { channels, sample: Scalar { kind, size, big_endian } })
}

/// Reads `size` bytes of samples, or all that are left if the size is unknown.
fn read_samples(mut input: Input, format: &Format, size: Option<u64>, options: &Options) -> Result<Series> {
    let channels = match format.channels {
        2 => vec![Column::named("left"), Column::named("right")],
        count => vec![Column::default(); count],
    };
    let mut series = Series::default();
    let channel = binary::choose(&channels, "channels", options, &mut series)?;
    let record_size = format.channels * format.sample.size;
    let field = Field { scalar: format.sample, offset: channel * format.sample.size, record_size };
    let frames = size.map(|size| size / record_size as u64);
    let found = binary::read_field(&mut input, field, frames.unwrap_or(u64::MAX), options, &mut series)?;
    if let Some(frames) = frames
        && found < frames
    {
        let message = format!("the file is cut short: it has {found} of its {frames} samples");
        return Err(Error::new(message).advise(CONVERT_TO_WAV));
    }
    // Only at its end does gzip verify the checksum.
    binary::pass_over(&mut input, u64::MAX)?;
    Ok(series)
}
