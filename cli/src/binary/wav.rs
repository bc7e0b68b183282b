//! WAV files. Integer and float samples are taken as they are stored, and A-law and mu-law ones as 16-bit integers.
//!
//! The chunks are walked here because `hound` refuses files that are common enough: 64-bit floats, a tag chunk of odd
//! size, big-endian RIFX, RF64, and the unknown length that a program writes to a pipe.

use std::io::{BufRead, Read};

use super::array::Array;
use super::scalar::{Kind, Scalar};
use crate::bytes::foreign::CONVERT_TO_WAV;
use crate::bytes::input::{Input, pass_over};
use crate::columns::Column;
use crate::error::{Error, Result};

const PCM: u32 = 1;
const IEEE_FLOAT: u32 = 3;
const A_LAW: u32 = 6;
const MU_LAW: u32 = 7;
/// The real format is then at the start of a GUID further on.
const EXTENSIBLE: u32 = 0xFFFE;

/// The sizes of the `fmt ` chunk.
const PLAIN_FORMAT_BYTES: usize = 16;
const EXTENSIBLE_FORMAT_BYTES: usize = 40;

pub fn has_signature(start: &[u8]) -> bool {
    matches!(start.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64")) && start.get(8..12) == Some(b"WAVE")
}

struct Format {
    channels: usize,
    sample: Scalar,
}

/// Reads up to the samples.
pub fn read_header(input: &mut Input) -> Result<Array> {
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
            let Format { channels, sample } =
                format.ok_or_else(|| Error::new("its samples come before their format"))?;
            let has_chunks_after = file_size > offset + size + 1 && !is_placeholder(file_size - 8);
            let is_known = has_chunks_after || !(size == 0 || is_placeholder(size));
            let size = long_data_size.filter(|&size| size > 0).or(is_known.then_some(size));
            let frames = size.map(|size| size / (channels * sample.size) as u64);
            let columns = match channels {
                2 => vec![Column::named("left"), Column::named("right")],
                count => vec![Column::default(); count],
            };
            return Ok(Array::uniform(columns, sample, frames, ["channels", "samples"]));
        }

        let mut start = Vec::new();
        input.by_ref().take(size.min(EXTENSIBLE_FORMAT_BYTES as u64)).read_to_end(&mut start)?;
        match name {
            b"fmt " => format = Some(parse_format(&start, big_endian)?),
            b"ds64" => long_data_size = start.get(8..16).map(|size| unsigned(size, big_endian)),
            _ => {}
        }
        pass_over(input, size - start.len() as u64)?;
        offset += size;
        // A chunk of odd size is padded, except by some programs, and the next one's name starts with a letter.
        if size % 2 == 1 && !input.fill_buf()?.first().is_some_and(u8::is_ascii_alphabetic) {
            offset += pass_over(input, 1)?;
        }
    }
}

/// A program that writes to a pipe cannot go back to fill in a size. It leaves 0, or about the most that 31 or 32 bits
/// hold: SoX and GStreamer a little less, and arecord a little more.
fn is_placeholder(size: u64) -> bool {
    matches!(size, 0x7FFF_0000..=0x8000_0100 | 0xFFFF_0000..)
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
        // In a big-endian file, programs differ on which half of the first field holds it.
        encoding = number_at(24, 2).max(number_at(26, 2));
    }
    let channels = number_at(2, 2) as usize;
    let frame_size = number_at(12, 2) as usize;
    let size = frame_size.checked_div(channels).filter(|size| size * channels == frame_size).unwrap_or(0);
    // Samples of 20 or 24 bits are often padded to 32. If the sizes differ otherwise, either may be the wrong one.
    let bits = number_at(14, 2) as usize;
    let do_sizes_agree = bits == 0 || bits.div_ceil(8) == size || (size == 4 && (17..=24).contains(&bits));
    let kind = match (encoding, if do_sizes_agree { size } else { 0 }) {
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
