//! What the other folders talk about: a problem, its matching pairs and chains, what is asked and what is answered.
//!
//! A *chain* is a common increasing subsequence, as a list of matching pairs. The *level* of a matching pair is the
//! length of the longest chain that ends in it. A pair *dominates* another of its level if neither position is later.

pub mod answer;
pub mod group;
pub mod order;
pub mod pair;
pub mod points;
pub mod problem;
pub mod side;
pub mod subsequence;
