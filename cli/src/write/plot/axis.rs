//! A range of values, and round numbers to mark along it.

use crate::cell::time::{self, DAY, HOUR, MINUTE, Measure, SECOND};

pub struct Tick {
    pub value: f64,
    pub label: String,
}

pub struct Axis {
    low: f64,
    high: f64,
    pub ticks: Vec<Tick>,
}

impl Axis {
    pub fn of_rows(count: usize) -> Self {
        let mut axis = Self::new(0.0, (count.max(2) - 1) as f64, 8);
        axis.relabel(|row| (row.fract() == 0.0).then(|| format!("{row}")));
        axis
    }

    /// Covers the finite values, with a margin. Times are marked at whole days, hours, minutes or seconds.
    pub fn of_values(values: impl Iterator<Item = f64>, measure: Measure) -> Self {
        let finite = values.filter(|value| value.is_finite());
        let widen = |[low, high]: [f64; 2], value: f64| [low.min(value), high.max(value)];
        let [low, high] = finite.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
        let [low, high] = if low > high { [0.0, 1.0] } else { [low, high] };
        let margin = if low < high { high / 25.0 - low / 25.0 } else { (low.abs() / 10.0).max(1.0) };
        let (low, high) = ((low - margin).max(f64::MIN), (high + margin).min(f64::MAX));
        if matches!(measure, Measure::Number | Measure::Months) {
            return Self::new(low, high, 6);
        }
        let unit = [DAY, HOUR, MINUTE, SECOND].into_iter().find(|&unit| high - low > 3.0 * unit as f64).unwrap_or(1);
        let in_units = Self::new(low / unit as f64, high / unit as f64, 6);
        let tick = |tick: &Tick| {
            let count = (tick.value as i128).saturating_mul(unit);
            let label = time::spell(count, measure);
            // The margin has room for a date or for a time of day.
            let label =
                label.split_once('T').map_or(&label[..], |(date, clock)| if count % DAY == 0 { date } else { clock });
            Tick { value: count as f64, label: label.into() }
        };
        Self { low, high, ticks: in_units.ticks.iter().filter(|tick| tick.value.fract() == 0.0).map(tick).collect() }
    }

    fn new(low: f64, high: f64, most_ticks: u8) -> Self {
        // Dividing first keeps the widest ranges finite.
        let least_step = high / f64::from(most_ticks) - low / f64::from(most_ticks);
        let exponent = least_step.log10().floor();
        let mut steps = [1.0, 2.0, 5.0, 10.0].into_iter().map(|factor| factor * 10f64.powf(exponent));
        let step = steps.find(|&step| step >= least_step).unwrap_or(least_step);
        let first = (low / step).ceil();
        let values = (0..=most_ticks).map(|index| (first + f64::from(index)) * step);
        let in_range = values.filter(|value| (low..=high).contains(value));
        Self { low, high, ticks: in_range.map(|value| Tick { value, label: label(value, step) }).collect() }
    }

    /// Gives each tick a new label, or drops it.
    pub fn relabel(&mut self, label: impl Fn(f64) -> Option<String>) {
        let relabel = |tick: &Tick| Some(Tick { value: tick.value, label: label(tick.value)? });
        self.ticks = self.ticks.iter().filter_map(relabel).collect();
    }

    /// How far along it a value lies, from 0 to 1. An infinite one is at an end.
    pub fn fraction(&self, value: f64) -> f64 {
        let fraction = (value / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        if fraction.is_nan() { 0.5 } else { fraction.clamp(0.0, 1.0) }
    }
}

/// Just the digits that tell a tick from the next, in a form short enough for the margin.
fn label(value: f64, step: f64) -> String {
    const MOST_CHARACTERS: usize = 10;
    if value == 0.0 {
        return "0".into();
    }
    let last_place = step.log10().floor();
    let plain = format!("{value:.0$}", (-last_place).max(0.0) as usize);
    if plain.len() <= MOST_CHARACTERS {
        return plain;
    }
    format!("{value:.0$e}", (value.abs().log10().floor() - last_place).clamp(0.0, 5.0) as usize)
}
