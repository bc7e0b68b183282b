//! Random sequences of C calls on one handle.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcis::tests::drive(&mut lcis::tests::Dice::from_bytes(bytes)));
