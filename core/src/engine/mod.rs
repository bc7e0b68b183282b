//! The methods that find a longest chain. Each solves a problem or says why it stopped, and none calls another's
//! replacement: that is for `strategy`.

pub mod duraj;
mod fenwick;
pub mod lanes;
pub mod letters;
pub mod patience;
pub mod prefix_table;
pub mod probe;
pub mod quadratic;
mod rank_table;
pub mod several;
mod successors;
pub mod sweep;
pub mod tiny;
pub mod trail;
