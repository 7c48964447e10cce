//! Turns exact functions into lines that look smooth, with each jump as two places at one x.

use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, ratio};

/// Coordinates in a chart.
pub(crate) type Coordinates = (f64, f64);

/// A range is cut into this many parts, and each is halved at most this often where it bends.
pub(super) const PARTS: u32 = 40;
const MAX_HALVINGS: u32 = 10;
/// A change of height below this share of the height is less than a pixel.
const UNSEEN: f64 = 2e-4;
/// The same for the height's excess over 1, on the logarithmic scale.
const UNSEEN_EXCESS: f64 = 0.02;
/// A jump below this share of the height is within the width of the line, and does not break it.
const LEAST_JUMP: f64 = 0.01;
/// Larger values would overflow the drawing's arithmetic.
const LARGEST: f64 = 1e15;

pub(super) fn float(value: &Rational) -> f64 {
    approximate(value).clamp(-LARGEST, LARGEST)
}

/// The lines of a function between two values of x: one for each stretch in which it has a value.
pub(super) fn trace(
    from: &Rational,
    to: &Rational,
    height: impl Fn(&Rational) -> Option<Rational>,
) -> Vec<Vec<Coordinates>> {
    trace_in_parts(from, to, PARTS, height)
}

/// As [`trace`], for a range that needs fewer parts.
pub(super) fn trace_in_parts(
    from: &Rational,
    to: &Rational,
    parts: u32,
    height: impl Fn(&Rational) -> Option<Rational>,
) -> Vec<Vec<Coordinates>> {
    let sample = |x: Rational| Some((float(&height(&x)?), x));
    let at = |i: u32| from + (to - from) * ratio(i, parts);
    let last = if from == to { 0 } else { parts };
    let coarse: Vec<_> = (0..=last).map(|i| (i, sample(at(i)))).collect();
    let mut lines = Vec::new();
    for stretch in coarse.chunk_by(|a, b| a.1.is_some() == b.1.is_some()) {
        let mut known: Vec<HeightAt> = stretch.iter().filter_map(|(_, at)| at.clone()).collect();
        if known.is_empty() {
            continue;
        }
        let [start, end] = [stretch[0].0, stretch[stretch.len() - 1].0];
        if start > 0 {
            known.insert(0, edge(known[0].clone(), at(start - 1), &sample));
        }
        if end < last {
            known.push(edge(known[known.len() - 1].clone(), at(end + 1), &sample));
        }
        known.dedup();
        let mut line = vec![(float(&known[0].1), known[0].0)];
        for pair in known.windows(2) {
            extend(&mut line, &pair[0], &pair[1], MAX_HALVINGS, &sample);
        }
        lines.push(line);
    }
    lines
}

/// The last place with a value on the way to one without, by bisection.
fn edge(
    mut inside: HeightAt,
    mut outside: Rational,
    sample: &impl Fn(Rational) -> Option<HeightAt>,
) -> HeightAt {
    for _ in 0..MAX_HALVINGS {
        let middle = (&inside.1 + &outside) / Rational::from(2);
        match sample(middle.clone()) {
            Some(found) => inside = found,
            None => outside = middle,
        }
    }
    inside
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
    let bends = |(y, _): &HeightAt| {
        let unseen = (UNSEEN * y.abs()).min(UNSEEN_EXCESS * (y - 1.0).abs().max(UNSEEN));
        (y - (left.0 + right.0) / 2.0).abs() > unseen
    };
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
            let line = trace(&ratio(1, 1), &ratio(4, 1), |x| Some(height(x))).concat();
            let jumps = line.windows(2).filter(|pair| pair[0].0 == pair[1].0);
            jumps.map(|pair| (pair[0].0 * 1000.0).round()).collect::<Vec<_>>()
        };
        assert_eq!(jumps(|x| ratio(if *x < ratio(7, 3) { 3 } else { 2 }, 1) / x), [2333.0]);
        assert_eq!(jumps(|x| ratio(9, 1) / x.pow(4)), [0.0; 0]);
    }

    #[test]
    fn no_line_bridges_a_stretch_without_values() {
        let outside = |x: &Rational| (*x < ratio(7, 3) || *x > ratio(3, 1)).then(|| x.clone());
        let lines = trace(&ratio(1, 1), &ratio(4, 1), outside);
        let ends = lines.iter().flat_map(|line| [line[0], line[line.len() - 1]]);
        let ends: Vec<f64> = ends.map(|(x, _)| (x * 1000.0).round()).collect();
        assert_eq!(ends, [1000.0, 2333.0, 3000.0, 4000.0]);
    }
}
