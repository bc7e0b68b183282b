//! The steps of a call on one sequence, or on a pair whose sides are equal.

use super::call::Call;
use super::ladder::ONE_METHOD;
use crate::engine::patience::{self, Piles};
use crate::model::pair::{Chain, Pair};
use crate::model::subsequence::Subsequence;
use crate::prepare::Keys;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::sys::Buf;

impl Call<'_> {
    #[inline]
    pub fn length_of_one(&self, input: &dyn Keys) -> Result<usize> {
        let length = if self.is_short(input) {
            patience::deal_short(input, self.options.order.is_strict(), |_, length| Ok(length))?
        } else {
            self.descend(input.len(), ONE_METHOD, |cx, _| self.deal(cx, input, None))?
        };
        Ok(self.screened(length))
    }

    pub fn solve_one(&self, input: &dyn Keys) -> Result<Subsequence> {
        if self.is_short(input) {
            return patience::deal_short(input, self.options.order.is_strict(), |piles, length| {
                Subsequence::of_short(self.arena, self.screened(length), |indices| {
                    patience::follow_stretch(piles, 0, indices);
                })
            });
        }
        self.descend(input.len(), ONE_METHOD, |cx, _| {
            let (piles, length) = self.trace(cx, input)?;
            Subsequence::filled_by(cx, 1, length, |indices| patience::follow(cx, &piles, indices))
        })
    }

    /// Whether to do without a context, which would double the time.
    #[inline]
    fn is_short(&self, input: &dyn Keys) -> bool {
        input.len() <= patience::SHORT && self.progress.is_none()
    }

    /// The length for a pair whose sides both equal `input`.
    pub(super) fn twin_length(&self, cx: &Cx, input: &dyn Keys) -> Result<usize> {
        self.deal(cx, input, None)
    }

    /// The chain for such a pair. It is empty if it would be below the minimum length.
    pub(super) fn twin_chain<'m>(&self, cx: &Cx<'m, '_>, input: &dyn Keys) -> Result<Chain<'m>> {
        let (piles, length) = self.trace(cx, input)?;
        let mut indices = cx.filled(length, 0)?;
        patience::follow(cx, &piles, &mut indices)?;
        drop(piles);
        cx.collect(length, |place| Pair { x: indices[place] as u32 + 1, y: indices[place] as u32 + 1 })
    }

    /// The pile of each element, and the length as the caller gets it.
    fn trace<'m>(&self, cx: &Cx<'m, '_>, input: &dyn Keys) -> Result<(Buf<'m, u32>, usize)> {
        let mut piles = cx.with_capacity(input.len())?;
        let length = self.deal(cx, input, Some(&mut piles))?;
        Ok((piles, self.screened(length)))
    }

    fn deal(&self, cx: &Cx, input: &dyn Keys, trace: Option<&mut Buf<u32>>) -> Result<usize> {
        cx.expect(patience::COST as u64 * input.len() as u64);
        let piles = Piles::new(cx, self.options.order.is_strict(), self.tuning.several.cached_tails);
        patience::deal_all(cx, input, piles, trace)
    }
}
