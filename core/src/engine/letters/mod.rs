//! A non-strict order on very few letters. A chain is then known by how many pairs it has of each letter, and those
//! numbers are found from counts of letters, without looking at any pair.

mod counter;
pub mod four;
pub mod grid;
pub mod three;

use crate::bounds::greedy;
use crate::model::answer::{Answer, Goal};
use crate::model::problem::Problem;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;

/// The answer, given how many pairs a longest chain has of each letter.
fn answer<'m>(cx: &Cx<'m, '_>, problem: &Problem, goal: Goal, counts: &[usize]) -> Result<Answer<'m>> {
    greedy::answer(cx, problem, goal, counts.iter().sum(), |symbol| counts[symbol])
}
