//! A search that is quick when its answer is near a guess.

/// As `values.partition_point(is_before)`, in time logarithmic in the distance from `guess`.
#[inline(always)]
pub fn near<T>(values: &[T], guess: usize, is_before: impl Fn(&T) -> bool) -> usize {
    // Strides double until the answer lies in `low..=high`.
    let (mut low, mut high, mut stride) = (guess.min(values.len()), guess.min(values.len()), 1);
    if values.get(low).is_some_and(&is_before) {
        loop {
            low = high + 1;
            high = values.len().min(high + stride);
            stride *= 2;
            if !values.get(high).is_some_and(&is_before) {
                break;
            }
        }
    } else {
        while low > 0 && !is_before(&values[low - 1]) {
            high = low - 1;
            low = low.saturating_sub(stride);
            stride *= 2;
        }
    }
    low + values[low..high].partition_point(is_before)
}
