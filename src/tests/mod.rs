//! Tests against oracles. `compare` and `drive` each play one random case, for the seeded tests and the fuzzer alike.

mod cases;
mod compare;
mod dice;
#[allow(unsafe_code)]
mod drive;
mod oracle;
#[allow(unsafe_code)]
mod typed;

#[cfg(test)]
mod edges;
#[cfg(test)]
mod paper;
#[cfg(test)]
mod parts;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod work;

pub use compare::compare;
pub use dice::Dice;
pub use drive::drive;
