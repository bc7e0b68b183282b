//! The constants that the sweep's choices rest on. `strategy::tuning` has their values.

/// What one kind of batch costs.
#[derive(Clone, Copy, Debug)]
pub struct BatchCosts {
    /// One live pair, beyond streaming it.
    pub old_cost: u64,
    /// One column that a row scans, and one significant pair.
    pub scan_cost: u64,
    pub significant_cost: u64,
    /// One block of slots: if it is sparse, raised beyond a pair's own, and if it is dense, passed by a row.
    pub block_cost: u64,
}

/// A *cost* is in cycles. The sweep counts its work in them, so its choices are the same on every CPU.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// A stage, however little it does.
    pub stage_cost: u64,
    /// What it costs more if threads share its round: they then contend for the arena and the caps.
    pub sharing_cost: u64,
    /// Streaming one live pair.
    pub stream_cost: u64,
    /// Listing one element of a batch.
    pub element_cost: u64,
    pub sparse: BatchCosts,
    pub dense: BatchCosts,
    /// A dense batch is not considered below this many columns for each symbol.
    pub dense_columns: u64,
    /// For a frequent symbol: one element, one row that has offers, and one offer.
    pub frequent_element_cost: u64,
    pub frequent_row_cost: u64,
    pub offer_cost: u64,
    /// What a frequent symbol is expected to cost for each live pair, beyond streaming it. Not every pair makes an offer.
    pub expected_offer_cost: u64,

    /// A batch ends, at the latest, when its own work is this many passes over the live pairs.
    pub passes_per_batch: u64,
    /// A measured rate of scanning or raising is believed down to this share of the worst.
    pub least_rate: f64,
    /// Below this height, a batch keeps its levels in 16-bit lanes.
    pub narrow_limit: usize,
    /// Whether a batch may search and select a vector of columns at a time.
    pub goes_abreast: bool,
    /// The most stages in a round, and the least rounds, unless the symbols are sure to be frequent.
    pub round_stages: usize,
    pub least_rounds: usize,
    /// The least work in one slice of a stage, and the most slices.
    pub slice_cost: u64,
    pub most_slices: usize,
    /// The slices of a band that has been narrowed.
    pub band_slices: usize,

    /// A band that outgrows its room is cut to the rows that did fit, divided by this.
    pub band_cut: usize,
    /// A band is at most this many times as wide as the one before.
    pub band_step: usize,
    /// This much work in one stage takes as much room as one live pair.
    pub load_cost: u64,
    /// A round gets a thread for each so many input values for each level of its stages, and at least two.
    pub values_per_thread_level: usize,
    /// A forecast is believed once the budget divided by this has been spent.
    pub belief_divisor: u64,
    /// A sweep is nearly done if what is left is at most what it has spent divided by this.
    pub rest_divisor: u64,
}
