//! The band in which the best algorithm's ratio lies, at the speeds of a sweep and between them.
//!
//! A faster algorithm can act as a slower one, so that ratio never rises with the speed. An upper bound
//! therefore holds at all higher speeds, and a lower bound at all lower ones. That gives two staircases,
//! and the theorems cut into them. Nothing is interpolated.

use jamsearch_check::Ratio;
use jamsearch_sim::Rational;

use super::trace::{Coordinates, PARTS, trace_in_parts};
use crate::point::Point;
use crate::point::standing::Theorems;

/// The band's outline, for a curve with two speeds or more and an upper bound.
pub(super) fn outline(points: &[Point]) -> Vec<Coordinates> {
    let curve = &points[0].curve;
    let theorems = |speed: &Rational| Theorems::of(curve.algorithms(), &curve.sizes, speed);
    let mut points: Vec<(&Rational, &Point)> =
        points.iter().filter_map(|point| Some((point.speed.as_ref()?, point))).collect();
    points.sort_by_key(|(speed, _)| *speed);
    let parts = PARTS.div_ceil(u32::try_from(points.len().max(1)).unwrap_or(PARTS));

    let mut top = Vec::new();
    let mut least: Option<Rational> = None;
    for pair in points.windows(2) {
        least = least.into_iter().chain(pair[0].1.upper()).min();
        let upper = |speed: &Rational| {
            theorems(speed)
                .upper()
                .map(|bound| &bound.ratio)
                .into_iter()
                .chain(&least)
                .min()
                .cloned()
        };
        top.extend(trace_in_parts(pair[0].0, pair[1].0, parts, upper).concat());
    }
    let Some(&(start, _)) = top.first() else { return top };

    let mut most = Rational::ONE;
    for pair in points.windows(2).rev() {
        if let Ratio::Finite(ratio) = pair[1].1.finding.ratio() {
            most = most.max(ratio);
        }
        let lower = |speed: &Rational| Some((&theorems(speed).lower().ratio).max(&most).clone());
        let bottom = trace_in_parts(pair[0].0, pair[1].0, parts, lower).concat();
        top.extend(bottom.into_iter().rev().filter(|(speed, _)| *speed >= start));
    }
    top
}
