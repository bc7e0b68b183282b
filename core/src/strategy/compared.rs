//! Elements that can only be compared are ranked in a stage of their own. The rest of the call runs on their ranks.

use super::call::Call;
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
        self.in_stages(&mut |stages| {
            let mut ranks = Buf::new(self.arena);
            stages.run(&|fraction| share * fraction, |call| call.rank_by(starts, compare, &mut ranks))?;
            stages.run(&|fraction| share + (1.0 - share) * fraction, |call| work(call, &ranks))
        })
    }

    fn rank_by(&self, starts: &[usize], compare: Compare, ranks: &mut Buf<u64>) -> Result<()> {
        self.try_routes(starts[starts.len() - 1], self.own_routes(), |cx, _| compare::rank(cx, starts, compare, ranks))
    }
}
