//! An axis: a range that holds every value with a margin, and ticks at round numbers.

/// The margin on each side, as a share of the range.
const MARGIN: f64 = 0.04;
/// The most spaces between ticks.
const MAX_STEPS: f64 = 9.0;
/// Values closer than this share of their size count as one, since no ticks could part them.
const RESOLUTION: f64 = 1e-6;
/// The margin around a single value, as a share of it.
const LONE_MARGIN: f64 = 0.1;

/// On a logarithmic axis, the ends are exponents of 10.
pub(super) struct Axis {
    from: f64,
    to: f64,
    logarithmic: bool,
}

impl Axis {
    pub(super) fn around(values: impl Iterator<Item = f64>, logarithmic: bool) -> Self {
        let values = values.map(|value| if logarithmic { value.log10() } else { value });
        let (least, most) = values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((1.0, 1.0));
        let is_one_value = most - least <= RESOLUTION * most.abs();
        let margin =
            if is_one_value { LONE_MARGIN * most.abs().max(1.0) } else { (most - least) * MARGIN };
        Self { from: least - margin, to: most + margin, logarithmic }
    }

    pub(super) fn ends(&self) -> [f64; 2] {
        [self.from, self.to].map(|end| if self.logarithmic { 10f64.powf(end) } else { end })
    }

    /// How far along the axis a value is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.logarithmic { value.log10() } else { value };
        (value - self.from) / (self.to - self.from)
    }

    pub(super) fn ticks(&self) -> Vec<f64> {
        let round_numbers =
            |power: f64| [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powf(power));
        let [from, to] = self.ends();
        if self.logarithmic && to > 10.0 * from {
            let powers = self.from.floor() as i32..=self.to.floor() as i32;
            let all = powers.flat_map(|power| round_numbers(power.into()).into_iter().take(3));
            return all.filter(|tick| (from..=to).contains(tick)).collect();
        }
        let least = (to - from) / MAX_STEPS;
        let steps = round_numbers(least.log10().floor());
        let step = steps.into_iter().find(|step| *step >= least).unwrap_or(least);
        ((from / step).ceil() as i64..=(to / step).floor() as i64)
            .map(|i| i as f64 * step)
            .collect()
    }
}

/// A coordinate, without the noise of floats.
pub(super) fn number(value: f64) -> String {
    let rounded = format!("{value:.8e}").parse().unwrap_or(value);
    match value.abs() {
        0.0 | 1e-4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
