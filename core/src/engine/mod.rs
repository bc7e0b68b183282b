//! The methods that find a longest chain. Each solves a problem or says why it stopped, and none calls another in its
//! stead: that is for `strategy`.

pub mod duraj;
pub mod fenwick;
pub mod head;
pub mod lanes;
pub mod letters;
pub mod patience;
pub mod prefix_table;
pub mod probe;
pub mod quadratic;
mod rank_table;
pub mod several;
pub mod staircase;
mod successors;
pub mod sweep;
pub mod tiny;
pub mod totals;
pub mod trail;
