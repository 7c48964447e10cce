//! Turns exact functions into lines that look smooth, with each jump as two places at one x.

use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, ratio};

/// Coordinates in a chart.
pub(crate) type Coordinates = (f64, f64);

/// A range is cut into this many parts, and each is halved at most this often where it bends.
const PARTS: u32 = 40;
const MAX_HALVINGS: u32 = 10;
/// A change of height below this share of the height is less than a pixel.
const UNSEEN: f64 = 2e-4;
/// A jump below this share of the height is within the width of the line, and does not break it.
const LEAST_JUMP: f64 = 0.01;
/// Larger values would overflow the drawing's arithmetic.
const LARGEST: f64 = 1e15;

pub(super) fn float(value: &Rational) -> f64 {
    approximate(value).clamp(-LARGEST, LARGEST)
}

/// The line of a function between two values of x, leaving out where it has no value.
pub(super) fn trace(
    from: &Rational,
    to: &Rational,
    height: impl Fn(&Rational) -> Option<Rational>,
) -> Vec<Coordinates> {
    let sample = |x: Rational| Some((float(&height(&x)?), x));
    let parts = if from == to { 0 } else { PARTS };
    let coarse = (0..=parts).filter_map(|i| sample(from + (to - from) * ratio(i, PARTS)));
    let coarse: Vec<HeightAt> = coarse.collect();
    let mut line: Vec<Coordinates> = coarse.iter().take(1).map(|(y, x)| (float(x), *y)).collect();
    for pair in coarse.windows(2) {
        extend(&mut line, &pair[0], &pair[1], MAX_HALVINGS, &sample);
    }
    line
}

/// A height, and the x that has it.
type HeightAt = (f64, Rational);

/// Takes a line that ends at `left` on to `right`.
fn extend(
    line: &mut Vec<Coordinates>,
    left: &HeightAt,
    right: &HeightAt,
    halvings: u32,
    sample: &impl Fn(Rational) -> Option<HeightAt>,
) {
    let middle = sample((&left.1 + &right.1) / Rational::from(2));
    let bends = |(y, _): &HeightAt| (y - (left.0 + right.0) / 2.0).abs() > UNSEEN * y.abs();
    match middle.filter(bends) {
        None => line.push((float(&right.1), right.0)),
        // What still bends on so short a stretch is a jump.
        Some(_) if halvings == 0 => {
            let can_be_seen = (left.0 - right.0).abs() > LEAST_JUMP * left.0.abs();
            line.extend(can_be_seen.then(|| (float(&right.1), left.0)));
            line.push((float(&right.1), right.0));
        }
        Some(middle) => {
            extend(line, left, &middle, halvings - 1, sample);
            extend(line, &middle, right, halvings - 1, sample);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jump_is_found_and_a_steep_curve_has_none() {
        let jumps = |height: fn(&Rational) -> Rational| {
            let line = trace(&ratio(1, 1), &ratio(4, 1), |x| Some(height(x)));
            let jumps = line.windows(2).filter(|pair| pair[0].0 == pair[1].0);
            jumps.map(|pair| (pair[0].0 * 1000.0).round()).collect::<Vec<_>>()
        };
        assert_eq!(jumps(|x| ratio(if *x < ratio(7, 3) { 3 } else { 2 }, 1) / x), [2333.0]);
        assert_eq!(jumps(|x| ratio(9, 1) / x.pow(4)), [0.0; 0]);
    }
}
