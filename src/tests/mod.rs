//! `drive` plays one random sequence of C calls, for the seeded test and the fuzzer alike.

mod drive;

pub use drive::drive;

#[test]
fn any_sequence_of_calls_behaves() {
    lcis_testkit::dice::each_seed(0..600, drive);
}
