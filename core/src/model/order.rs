//! The four orders.

/// How each element of the subsequence stands to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Order {
    /// Greater.
    #[default]
    Increasing,
    /// Greater or equal.
    NonDecreasing,
    /// Less.
    Decreasing,
    /// Less or equal.
    NonIncreasing,
}

impl Order {
    /// Whether the elements must differ.
    pub const fn is_strict(self) -> bool {
        matches!(self, Self::Increasing | Self::Decreasing)
    }

    /// Whether the elements go down.
    pub const fn is_falling(self) -> bool {
        matches!(self, Self::Decreasing | Self::NonIncreasing)
    }
}
