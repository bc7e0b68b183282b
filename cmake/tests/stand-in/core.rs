//! Takes the place of the core.

/// Shows which source was built.
pub const WORD: &str = "first";
