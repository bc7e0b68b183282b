//! What the calls on points ask and answer, besides a chain.

/// Which of a group's best chains to give. Both rules hold for all versions.
///
/// They speak of the *line* of a group's rows: by x, then in the solver's order if that is non-strict and against it if
/// it is strict, and then by index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ties {
    /// The latest last row, then the latest before that, and so on. Patience sorting gives this one.
    #[default]
    Latest,
    /// The earliest first row, then the earliest second, and so on.
    Earliest,
}

/// How many of its group's best chains a row is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Membership {
    /// None of them.
    #[default]
    None = 0,
    /// Some, but not all.
    Some = 1,
    /// All of them.
    All = 2,
}

/// What [`Solver::scores`](crate::Solver::scores) finds for each row.
#[derive(Clone, Debug, PartialEq)]
pub struct Scores {
    pub(crate) scores: Vec<f64>,
    pub(crate) membership: Vec<Membership>,
}

impl Scores {
    /// For each row, the weight of the heaviest chain that ends in it.
    pub fn scores(&self) -> &[f64] {
        &self.scores
    }

    /// For each row, how many of its group's best chains it is in.
    pub fn membership(&self) -> &[Membership] {
        &self.membership
    }
}
