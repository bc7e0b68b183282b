//! The methods that find a longest chain. Each solves a problem or says why it stopped, and none calls another's
//! replacement: that is for `strategy`.

pub mod duraj;
pub mod lanes;
pub mod patience;
pub mod prefix_table;
pub mod probe;
pub mod quadratic;
pub mod several;
mod successors;
pub mod sweep;
pub mod tiny;
mod trail;

use crate::model::answer::Goal;
use crate::runtime::context::Cx;

/// For the progress bar: about what writing out a chain costs, as a share of what finding its length did.
pub const UNFOLDING_SHARE: f64 = 0.6;

impl Goal {
    /// Tells the progress bar that the length needs `left` more cycles after `spent`, and that any regions follow.
    pub fn expect(self, cx: &Cx, spent: u64, left: u64) {
        let unfolding = if self.trace { UNFOLDING_SHARE * (spent as f64 + left as f64) } else { 0.0 };
        cx.expect(left.saturating_add(unfolding as u64));
    }
}
