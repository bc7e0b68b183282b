//! The size of the tiles, and the direction in which their bounds are being found.

use crate::engine::letters::counter::Counter;
use crate::model::pair::Pair;
use crate::model::problem::Problem;

/// By side, a tile's number, counted from the start of that side.
pub type Place = [u32; 2];

#[derive(Clone, Copy)]
pub struct Frame {
    /// By side, the least and the greatest position of a cut.
    begins: [u32; 2],
    ends: [u32; 2],
    /// By side, a tile spans 2^`shifts` positions.
    shifts: [u32; 2],
    /// Whether the bounds are taken from the first letter to the last.
    pub is_forward: bool,
}

impl Frame {
    /// The frame in which one tile holds every cut.
    pub fn new(problem: &Problem) -> Self {
        let sides = problem.sides.each_ref();
        let shifts = sides.map(|side| (side.end - side.begin).ilog2() + 1);
        Self { begins: sides.map(|side| side.begin), ends: sides.map(|side| side.end), shifts, is_forward: false }
    }

    /// Until the tiles are points.
    pub fn halvings_left(&self) -> u32 {
        self.shifts[0] + self.shifts[1]
    }

    /// Halves the longer edge of the tiles, and turns round. Returns the side of that edge.
    pub fn halve(&mut self) -> usize {
        let side = usize::from(self.shifts[1] > self.shifts[0]);
        self.shifts[side] -= 1;
        self.is_forward = !self.is_forward;
        side
    }

    /// The tile that holds the ends of the sides.
    pub fn last_place(&self) -> Place {
        [0, 1].map(|side| (self.ends[side] - self.begins[side]) >> self.shifts[side])
    }

    /// By side, how many of a letter have been passed on entering a tile.
    #[inline(always)]
    pub fn passed_on_entry(&self, letter: &Counter, place: Place) -> [i32; 2] {
        self.passed(letter, self.corner(place, !self.is_forward))
    }

    /// The same on leaving it.
    #[inline(always)]
    pub fn passed_on_exit(&self, letter: &Counter, place: Place) -> [i32; 2] {
        self.passed(letter, self.corner(place, self.is_forward))
    }

    /// A number that grows along a side, as one that grows in the current direction. Only differences of these matter,
    /// so the other direction needs no more than a change of sign.
    #[inline(always)]
    pub fn directed(&self, number: u32) -> i32 {
        if self.is_forward { number as i32 } else { -(number as i32) }
    }

    #[inline(always)]
    fn passed(&self, letter: &Counter, cut: Pair) -> [i32; 2] {
        letter.before(cut).map(|count| self.directed(count as u32))
    }

    #[inline(always)]
    fn corner(&self, place: Place, is_far: bool) -> Pair {
        let position = |side: usize| {
            let near = self.begins[side] + (place[side] << self.shifts[side]);
            let far = self.ends[side].min(near + ((1 << self.shifts[side]) - 1));
            if is_far { far } else { near }
        };
        Pair { x: position(0), y: position(1) }
    }
}
