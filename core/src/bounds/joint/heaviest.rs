//! The heaviest runs of one side, for several sets of weights at once.

use crate::model::side::Element;
use crate::runtime::context::Cx;
use crate::runtime::error::Result;
use crate::runtime::simd::dispatch;
use crate::runtime::sys::Buf;
use std::array::from_fn;
use std::hint::select_unpredictable;

/// A weight for each choice of tilts.
pub type Lanes = [u32; LANES];
pub const LANES: usize = 8;

/// The heaviest run among the elements so far, from each symbol up.
///
/// It is a binary tree of maxima with its root at 1, and a leaf for each symbol and one past them. Unlike a Fenwick
/// tree's, its loops always take the same number of steps, so none is mispredicted.
pub struct Heaviest<'m>(Buf<'m, Lanes>);

impl<'m> Heaviest<'m> {
    pub fn new(cx: &Cx<'m, '_>, symbols: usize) -> Result<Self> {
        cx.filled(2 * (symbols + 1).next_power_of_two(), [0; LANES]).map(Self)
    }

    #[inline(always)]
    pub fn from(&self, symbol: usize) -> Lanes {
        let mut node = self.0.len() / 2 + symbol;
        let mut heaviest = self.0[node];
        while node > 1 {
            // A left child's sibling has higher symbols. Node 0 stays empty, and so adds nothing.
            heaviest = max(heaviest, self.0[select_unpredictable(node.is_multiple_of(2), node + 1, 0)]);
            node /= 2;
        }
        heaviest
    }

    /// Takes in elements that lie before all so far.
    pub fn prepend(&mut self, cx: &Cx, elements: &[Element], weights: &[Lanes]) -> Result<()> {
        cx.stretches(elements.len(), element_cost(weights.len()), |range| {
            let from_the_end = &elements[elements.len() - range.end..elements.len() - range.start];
            dispatch!(cx.isa, _simd => for element in from_the_end.iter().rev() {
                let symbol = element.symbol as usize;
                let own = add(self.from(symbol), weights[symbol]);
                let nodes = &mut self.0[..];
                let mut node = nodes.len() / 2 + symbol;
                while node > 1 {
                    nodes[node] = max(nodes[node], own);
                    node /= 2;
                }
            });
            Ok(())
        })
    }
}

/// The cycles for one element.
pub fn element_cost(symbols: usize) -> usize {
    10 + 4 * (symbols + 1).ilog2() as usize
}

#[inline(always)]
pub fn add(left: Lanes, right: Lanes) -> Lanes {
    from_fn(|lane| left[lane] + right[lane])
}

#[inline(always)]
fn max(left: Lanes, right: Lanes) -> Lanes {
    from_fn(|lane| left[lane].max(right[lane]))
}

#[inline(always)]
pub fn least(lanes: Lanes) -> u32 {
    lanes.into_iter().fold(u32::MAX, u32::min)
}
