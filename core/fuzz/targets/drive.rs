//! Random sequences of C calls on one handle.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcis_capi::tests::drive(&mut lcis_testkit::dice::Dice::from_bytes(bytes)));
