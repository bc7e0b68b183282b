//! WAV files.

use std::io::Cursor;

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::support::{Folder, read};

const PCM: u16 = 1;

fn from_hound<S: hound::Sample + Copy>(channels: u16, bits: u16, format: SampleFormat, samples: &[S]) -> Vec<u8> {
    let spec = WavSpec { channels, sample_rate: 8000, bits_per_sample: bits, sample_format: format };
    let mut file = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut file, spec).unwrap();
    samples.iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

/// One channel of samples of `bytes` each, with `chunks` after its format.
fn by_hand(encoding: u16, bytes: u16, riff_size: u32, chunks: &[u8]) -> Vec<u8> {
    let format = [encoding, 1, 8000, 0, 8000 * bytes, 0, bytes, 8 * bytes].map(u16::to_le_bytes).concat();
    [b"RIFF", &riff_size.to_le_bytes()[..], b"WAVEfmt \x10\0\0\0", &format, chunks].concat()
}

fn whole(encoding: u16, bytes: u16, chunks: &[u8]) -> Vec<u8> {
    by_hand(encoding, bytes, 28 + chunks.len() as u32, chunks)
}

#[test]
fn integers_of_each_width() {
    for bits in [16, 24, 32] {
        let (least, greatest) = (i32::MIN >> (32 - bits), i32::MAX >> (32 - bits));
        let run = read(from_hound(1, bits, SampleFormat::Int, &[least, -1, greatest]), &[]);
        assert_eq!(run.values(), format!("{least} -1 {greatest}"));
    }
    assert_eq!(read(whole(PCM, 1, b"data\x03\0\0\0\0\x80\xFF\0"), &[]).values(), "0 128 255");
}

#[test]
fn floats() {
    assert_eq!(read(from_hound(1, 32, SampleFormat::Float, &[-0.5f32, 0.25]), &[]).values(), "-0.5 0.25");
    assert_eq!(read(whole(3, 8, &[*b"data\x08\0\0\0", 0.1f64.to_le_bytes()].concat()), &[]).values(), "0.1");
}

#[test]
fn telephone_sound() {
    assert_eq!(read(whole(6, 1, b"data\x04\0\0\0\x2A\x55\xD5\xAA"), &[]).values(), "-32256 -8 8 32256");
    assert_eq!(read(whole(7, 1, b"data\x04\0\0\0\x00\xFF\xFE\x80"), &[]).values(), "-32124 0 8 32124");
}

#[test]
fn channels() {
    let stereo = from_hound(2, 16, SampleFormat::Int, &[1, 10, 2, 20]);
    assert_eq!(read(&stereo, &["-c1"]).values(), "1 2");
    assert_eq!(read(&stereo, &["-c", "right"]).values(), "10 20");
    read(&stereo, &[]).assert_refused("it has 2 channels");
    assert_eq!(read(from_hound(3, 24, SampleFormat::Int, &[0, 0, 5, 0, 0, 6]), &["-c3"]).values(), "5 6");
}

#[test]
fn other_chunks_are_passed_over() {
    for before in [&b"LIST\x03\0\0\0abc\0"[..], b"LIST\x03\0\0\0abc"] {
        let file = whole(PCM, 2, &[before, b"data\x04\0\0\0\x01\0\x02\0", b"id3 \x02\0\0\0zz"].concat());
        assert_eq!(read(file, &[]).values(), "1 2");
    }
    assert_eq!(read(whole(PCM, 2, b"data\0\0\0\0id3 \x02\0\0\0zz"), &[]).values(), "");
}

#[test]
fn sizes_that_were_never_filled_in() {
    for (riff_size, size) in [(u32::MAX, u32::MAX), (0x7FFF_F024, 0x7FFF_F000), (36, 0), (0, 0)] {
        let file = by_hand(PCM, 2, riff_size, &[*b"data", size.to_le_bytes(), [1, 0, 2, 0]].concat());
        assert_eq!(read(file, &[]).values(), "1 2");
    }
}

#[test]
fn samples_compare_with_text() {
    let folder = Folder::new().with("a", from_hound(1, 16, SampleFormat::Int, &[1, 2, 3])).with("b", "1.0 2.5 3");
    assert_eq!(folder.run_line("--format json a b").values(), "1 3");
}

#[test]
fn refusals() {
    read(whole(PCM, 2, b"data\x08\0\0\0\x01\0"), &[]).assert_refused("it has 1 of its 4 samples");
    read(whole(PCM, 0, b"data\0\0\0\0"), &[]).assert_refused("damaged");
    read(whole(0x55, 1, b"data\0\0\0\0"), &[]).assert_refused("ffmpeg");
    read(whole(PCM, 2, b""), &[]).assert_refused("cut short");
}

#[test]
fn a_size_of_over_2_gib_is_a_size() {
    let cut_short = |riff_size: u32, size: u32| {
        read(by_hand(PCM, 2, riff_size, &[*b"data", size.to_le_bytes(), [1, 0, 2, 0]].concat()), &[])
    };
    cut_short(0xC000_0024, 0xC000_0000).assert_refused("it has 2 of its 1610612736 samples");
    // It is also what arecord leaves, but then no tags are counted after it.
    cut_short(0x8000_1000, 0x8000_0000).assert_refused("cut short");
    assert_eq!(cut_short(0x8000_0024, 0x8000_0000).values(), "1 2");
}

#[test]
fn sizes_of_a_sample_that_disagree() {
    let with_bits = |bits: u8| {
        let mut file = whole(PCM, 4, b"data\x04\0\0\0\x01\0\x02\0");
        file[34] = bits;
        read(file, &[])
    };
    with_bits(16).assert_refused("damaged");
    assert_eq!(with_bits(24).values(), "131073");
}

#[test]
fn other_containers() {
    let format = &whole(PCM, 2, b"")[12..];
    let sizes = [0, 4, 2].map(u64::to_le_bytes).concat();
    let long =
        [b"BW64\xFF\xFF\xFF\xFFWAVEds64\x18\0\0\0", &sizes[..], format, b"data\xFF\xFF\xFF\xFF\x01\0\x02\0\x03\0"];
    assert_eq!(read(long.concat(), &[]).values(), "1 2");
    for [high, low] in [[PCM, 0], [0, PCM]] {
        let format =
            [0xFFFE, 1, 0, 8000, 0, 24000, 3, 24, 22, 24, 0, 4, high, low, 0, 0, 0, 0, 0, 0].map(u16::to_be_bytes);
        let file = [b"RIFX\0\0\0\x42WAVEfmt \0\0\0\x28", &format.concat()[..], b"data\0\0\0\x06\0\0\x01\0\x01\0"];
        assert_eq!(read(file.concat(), &[]).values(), "1 256");
    }
}
