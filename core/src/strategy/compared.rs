//! Elements that can only be compared are ranked in a part of their own. The rest of the call runs on their ranks.

use super::call::Call;
use super::ladder::ONE_METHOD;
use super::tuning::many::{COMPARING_SHARE_OF_MORE, COMPARING_SHARE_OF_ONE};
use crate::prepare::compare::{self, Compare};
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

impl Call<'_> {
    /// Gives `work` the ranks of all elements, where sequence `k` has the places `starts[k]..starts[k + 1]`.
    pub fn on_ranks(
        &self,
        starts: &[usize],
        compare: Compare,
        work: &mut dyn FnMut(&Call, &[u64]) -> Result<()>,
    ) -> Result<()> {
        let share = if starts.len() == 2 { COMPARING_SHARE_OF_ONE } else { COMPARING_SHARE_OF_MORE };
        self.in_parts(&mut |parts| {
            let mut ranks = Buf::new(self.arena);
            parts.call(&|fraction| share * fraction, |call| call.rank_by(starts, compare, &mut ranks))?;
            parts.call(&|fraction| share + (1.0 - share) * fraction, |call| work(call, &ranks))
        })
    }

    fn rank_by(&self, starts: &[usize], compare: Compare, ranks: &mut Buf<u64>) -> Result<()> {
        self.descend(starts[starts.len() - 1], ONE_METHOD, |cx, _| compare::rank(cx, starts, compare, ranks))
    }
}
