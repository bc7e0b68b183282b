//! Tests against oracles, a file for each concern. `compare` plays one random case, for them and the fuzzer alike.

mod harness;
mod many;
mod points;
mod tunings;

#[cfg(test)]
mod arena;
#[cfg(test)]
mod bounds;
#[cfg(test)]
mod edges;
#[cfg(test)]
mod engines;
#[cfg(test)]
mod paper;
#[cfg(test)]
mod properties;
#[cfg(test)]
mod queue;
#[cfg(all(test, target_os = "linux"))]
mod quota;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod runs;
#[cfg(test)]
mod simd;
#[cfg(test)]
mod sort;
#[cfg(test)]
mod stages;
#[cfg(test)]
mod team;
#[cfg(test)]
mod work;

pub use harness::compare;
pub use many::compare_many;
pub use points::compare_points;
