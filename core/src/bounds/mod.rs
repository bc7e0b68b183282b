//! Bounds on the answer, which let the exact search skip most of its work.
//!
//! `runs` and `caps` bound it from above by each side alone, and `joint` by all sides together. `greedy`, `ridge` and
//! `beam` bound it from below: they find a chain to beat, which is the answer if none does.

pub mod beam;
pub mod caps;
pub mod greedy;
pub mod joint;
pub mod ridge;
pub mod runs;
pub mod seek;

/// The bounds from above.
pub struct Bounds<'m> {
    pub runs: runs::Runs<'m>,
    /// Present where it is clearly the tighter.
    pub joint: Option<joint::Joint<'m>>,
}

impl Bounds<'_> {
    /// No chain is longer.
    pub fn most(&self) -> usize {
        self.joint.as_ref().map_or(self.runs.bound, |joint| joint.bound.min(self.runs.bound))
    }
}
