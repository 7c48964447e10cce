//! An axis: a range that holds every value with a margin, and ticks at round numbers.

/// The margin on each side, as a share of the range.
const MARGIN: f64 = 0.04;
/// Values closer than this share of their size count as one, since no ticks could part them.
const RESOLUTION: f64 = 1e-6;
/// The margin around a single value, as a share of it.
const LONE_MARGIN: f64 = 0.1;

/// On a logarithmic axis, the ends are exponents of 10.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    from: f64,
    to: f64,
    pub(super) logarithmic: bool,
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

    /// The same with more room below, as a share of its length.
    pub(super) fn lowered(self, share: f64) -> Self {
        Self { from: self.from - (self.to - self.from) * share, ..self }
    }

    pub(super) fn ends(&self) -> [f64; 2] {
        [0.0, 1.0].map(|share| self.at(share))
    }

    /// How far along the axis a value is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.logarithmic { value.log10() } else { value };
        (value - self.from) / (self.to - self.from)
    }

    /// The value that is so far along.
    pub(super) fn at(&self, share: f64) -> f64 {
        let value = self.from + (self.to - self.from) * share;
        if self.logarithmic { 10f64.powf(value) } else { value }
    }

    /// Round numbers, with at most about `steps` spaces between them.
    pub(super) fn ticks(&self, steps: f64) -> Vec<f64> {
        let round_numbers =
            |power: f64| [1.0, 2.0, 5.0, 10.0].map(|digit| digit * 10f64.powf(power));
        let [from, to] = self.ends();
        let decades = self.to - self.from;
        if self.logarithmic && decades > 1.0 {
            let digits = if 3.0 * decades <= steps + 1.0 { 3 } else { 1 };
            let stride = (decades / steps).ceil() as i32;
            let powers = (self.from.floor() as i32..=self.to.floor() as i32)
                .filter(|power| power % stride == 0);
            let all = powers.flat_map(|power| round_numbers(power.into()).into_iter().take(digits));
            return all.filter(|tick| (from..=to).contains(tick)).collect();
        }
        let least = (to - from) / steps;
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
    match f64::abs(rounded) {
        0.0 | 1e-3..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(ends: [f64; 2], logarithmic: bool, steps: f64) -> String {
        let ticks = Axis::around(ends.into_iter(), logarithmic).ticks(steps);
        ticks.into_iter().map(number).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_and_few() {
        assert_eq!(ticks([1.0, 4.0], false, 8.0), "1 1.5 2 2.5 3 3.5 4");
        assert_eq!(ticks([0.1, 2.0], true, 5.0), "0.1 0.2 0.5 1 2");
        assert_eq!(ticks([0.001, 2.0], true, 5.0), "0.001 0.01 0.1 1");
        assert_eq!(ticks([1e-8, 2.0], true, 5.0), "1e-8 1e-6 1e-4 0.01 1");
    }
}
