//! Leaves out points that could not be seen, so that a chart of any sweep fits into TeX's memory.

use std::collections::BTreeSet;

use super::layout::Panel;
use super::look::{Ink, Plot, Point, distance};
use crate::tuning::thinning::{ATTEMPTS, MAX_POINTS, RESOLUTION};

/// Thins every plot. Returns whether any marker is gone.
pub(super) fn thin(panels: &mut [Panel]) -> bool {
    let count = |panels: &[Panel], only_marks: bool| -> usize {
        let plots = panels.iter().flat_map(|panel| &panel.plots);
        let counted = plots.filter(|plot| !only_marks || matches!(plot.ink, Ink::Marks(_)));
        counted.map(|plot| plot.points.len()).sum()
    };
    let markers = count(panels, true);
    for attempt in 0..ATTEMPTS {
        for panel in &mut *panels {
            let resolution = RESOLUTION * 2f64.powi(attempt);
            let kept = |plot: &Plot| {
                let pixels = panel.placed(plot).points;
                let kept = match plot.ink {
                    Ink::Marks(_) => apart(&pixels, resolution),
                    _ => corners(&pixels, resolution / 10.0),
                };
                Plot { points: kept.into_iter().map(|i| plot.points[i]).collect(), ..*plot }
            };
            panel.plots = panel.plots.iter().map(kept).collect();
        }
        if count(panels, false) <= MAX_POINTS {
            break;
        }
    }
    count(panels, true) < markers
}

/// The positions of the first point in each square of a grid.
fn apart(points: &[Point], side: f64) -> Vec<usize> {
    let mut taken = BTreeSet::new();
    let square = |(x, y): Point| ((x / side) as i64, (y / side) as i64);
    (0..points.len()).filter(|i| taken.insert(square(points[*i]))).collect()
}

/// The positions of the points that keep a line within `tolerance`, by the Douglas–Peucker algorithm.
fn corners(points: &[Point], tolerance: f64) -> Vec<usize> {
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    let mut kept = BTreeSet::from([0, last]);
    let mut open = vec![(0, last)];
    while let Some((from, to)) = open.pop() {
        let offsets = (from + 1..to).map(|i| (off_segment(points[i], points[from], points[to]), i));
        if let Some((offset, i)) = offsets.max_by(|a, b| a.0.total_cmp(&b.0))
            && offset > tolerance
        {
            kept.insert(i);
            open.extend([(from, i), (i, to)]);
        }
    }
    kept.into_iter().collect()
}

/// The distance of a point from the segment between two others.
pub(super) fn off_segment(point: Point, from: Point, to: Point) -> f64 {
    let along = (to.0 - from.0, to.1 - from.1);
    let projected = (point.0 - from.0) * along.0 + (point.1 - from.1) * along.1;
    let share = (projected / distance(from, to).powi(2).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    distance(point, (from.0 + share * along.0, from.1 + share * along.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_keeps_its_corners_and_markers_their_outliers() {
        let flat = (0..100).map(|i| (f64::from(i) / 10.0, if i == 40 { 50.0 } else { 0.0 }));
        let points: Vec<Point> = flat.collect();
        assert_eq!(corners(&points, 0.3), [0, 39, 40, 41, 99]);
        assert_eq!(apart(&points, 3.0), [0, 30, 40, 60, 90]);
    }
}
