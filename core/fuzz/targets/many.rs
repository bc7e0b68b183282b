//! One sequence, several, and the matrix against the oracle.
#![no_main]

use lcis_testkit::dice::Dice;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lcis::tests::compare_many(&mut Dice::from_bytes(bytes)));
