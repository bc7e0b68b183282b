//! Every algorithm and option against the oracle.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcis::tests::compare(&mut lcis_testkit::dice::Dice::from_bytes(bytes)));
