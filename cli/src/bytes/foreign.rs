//! Names the kinds of file that the command does not read, and says how to convert each.

use super::input::SIGNATURE_BYTES;
use crate::error::{Error, Result};

const SAVE_AS_CSV: &str = "Save the sheet as CSV, or run: soffice --headless --convert-to csv FILE";
pub const CONVERT_TO_WAV: &str = "Convert it with: ffmpeg -i FILE out.wav";
const EXPORT: &str = "Export the values as CSV from the program that made it.";

fn refusal(kind: &str, advice: &str) -> Result<()> {
    Err(Error::new(format!("this is {kind}, which lcis does not read")).advise(advice))
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    memchr::memmem::find(bytes, part).is_some()
}

/// Refuses a file that starts with a known signature.
pub fn refuse_binary(start: &[u8]) -> Result<()> {
    // A signature of letters alone could also begin a header, such as "ID3,price".
    let is_binary = start.iter().any(|&byte| byte < b'\t');
    let has = |offset: usize, signature: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    let starts = |signature: &[u8]| has(0, signature);

    if starts(b"PK\x03\x04") {
        refuse_zip(start)
    } else if starts(b"\xD0\xCF\x11\xE0") {
        refusal("an Excel workbook (.xls) or another Office file", SAVE_AS_CSV)
    } else if starts(b"%PDF-") {
        refusal("a PDF document", "Take out its text with: pdftotext -layout FILE")
    } else if starts(b"\x1F\x8B") {
        refusal("gzip inside gzip", "Unpack it with: gzip -dc FILE | lcis -")
    } else if starts(b"BZh") && has(4, b"1AY&SY") {
        refusal("a bzip2 file", "Unpack it with: bzip2 -dc FILE | lcis -")
    } else if starts(b"\xFD7zXZ") {
        refusal("an xz file", "Unpack it with: xz -dc FILE | lcis -")
    } else if starts(b"\x28\xB5\x2F\xFD") {
        refusal("a Zstandard file", "Unpack it with: zstd -dc FILE | lcis -")
    } else if starts(b"\xFF\xFE\0\0") || starts(b"\0\0\xFE\xFF") {
        refusal("UTF-32 text", "Convert it with: iconv -f UTF-32 -t UTF-8 FILE | lcis -")
    } else if starts(b"\x89HDF") {
        refusal("an HDF5 or NetCDF file", "Save one array with numpy.save, or export it as CSV.")
    } else if starts(b"\x89PNG") || starts(b"\xFF\xD8\xFF") {
        refusal("a picture", EXPORT)
    } else if !is_binary {
        Ok(())
    } else if starts(b"7z\xBC\xAF") || starts(b"Rar!") || has(257, b"ustar") {
        refusal("an archive", "Unpack it, and give the file inside.")
    } else if starts(b"PAR1") {
        refusal("a Parquet file", "Convert it with: pandas.read_parquet(FILE).to_csv(\"out.csv\")")
    } else if starts(b"ARROW1") {
        refusal("an Arrow file", "Convert it with: pandas.read_feather(FILE).to_csv(\"out.csv\")")
    } else if starts(b"SQLite format") {
        refusal("an SQLite database", "Query it with: sqlite3 -csv FILE 'SELECT ...' | lcis -")
    } else if starts(b"MATLAB") || starts(b"CDF") {
        refusal("a MATLAB or NetCDF file", "Save one array with numpy.save, or export it as CSV.")
    } else if matches!(start, [0x80, 2..=5, ..]) {
        refusal("a Python pickle", "Load it in Python, and save it with numpy.save or to_csv.")
    } else if starts(b"fLaC") {
        refusal("FLAC audio", CONVERT_TO_WAV)
    } else if starts(b"ID3") || matches!(start, [0xFF, 0xFB | 0xF3 | 0xF2, ..]) {
        refusal("MP3 audio", CONVERT_TO_WAV)
    } else if starts(b"OggS") || starts(b"FORM") || starts(b".snd") || has(4, b"ftyp") {
        refusal("Ogg, AIFF, AU or MP4 audio", CONVERT_TO_WAV)
    } else {
        Ok(())
    }
}

/// Tells the formats that are zip archives by the names of their first members.
fn refuse_zip(start: &[u8]) -> Result<()> {
    let office_members = ["[Content_Types]", "_rels/", "docProps/", "xl/", "opendocument"];
    if office_members.iter().any(|member| contains(start, member.as_bytes())) {
        refusal("a workbook (Excel .xlsx or .ods) or another Office file", SAVE_AS_CSV)
    } else if contains(start, b".npy") {
        refusal("a NumPy archive (.npz)", "Take out one array with: unzip -p FILE NAME.npy | lcis -")
    } else {
        let advice = "Take out one file with: unzip -p FILE NAME | lcis -\nIf it is a workbook, save the sheet as CSV.";
        refusal("a zip archive", advice)
    }
}

/// Refuses decoded text that is no text after all.
pub fn refuse_nul(sample: &[u8]) -> Result<()> {
    // Further in, a NUL is a damaged cell, and is reported with its line if it matters.
    if sample.iter().take(SIGNATURE_BYTES).any(|&byte| byte == 0) {
        return refusal("binary data of an unknown kind", &format!("{EXPORT} If it is text, give --encoding."));
    }
    Ok(())
}

/// Refuses text whose numbers lie in a structure of its own.
pub fn refuse_markup(sample: &[u8]) -> Result<()> {
    let start: Vec<u8> = sample.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(16).collect();
    let start = start.to_ascii_lowercase();
    let starts_with_any = |openings: &[&str]| openings.iter().any(|opening| start.starts_with(opening.as_bytes()));
    if starts_with_any(&["<?xml", "<!doctype", "<html", "<table", "<svg"]) {
        refusal("an HTML or XML document", "If it is a download, it may be an error page. If not, save it as CSV.")
    } else if starts_with_any(&["{\"", "[{", "[["]) {
        refusal("nested JSON, or a list of lists", "Pick out the values, as in: jq '.[].price' FILE | lcis -")
    } else if sample.starts_with(b"version https://git-lfs") {
        refusal("a pointer to a file in Git LFS", "Fetch the file itself with: git lfs pull")
    } else if starts_with_any(&["{\\rtf"]) {
        refusal("rich text (RTF)", "Save it as plain text.")
    } else {
        Ok(())
    }
}
