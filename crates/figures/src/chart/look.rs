//! How each series looks, decided once for both formats. Lengths are in pixels.

use super::data::{Chart, Series, Style, shown};

/// Red, green and blue.
pub(super) type Colour = [u8; 3];
pub(super) type Point = (f64, f64);

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [Colour; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];
const BLACK: Colour = [0, 0, 0];
const GREY: Colour = [150, 150, 150];
pub(super) const SHADE: Colour = [253, 240, 208];

/// With six colours, five shapes give thirty different pairs.
const SHAPES: [MarkerShape; 5] = [
    MarkerShape::Circle,
    MarkerShape::Square,
    MarkerShape::Triangle,
    MarkerShape::Diamond,
    MarkerShape::Pentagon,
];
/// Lengths drawn and skipped. Later curves lie on top, and leave more to be seen.
const DASHES: [&[f64]; 5] = [&[], &[9.0, 5.0], &[3.0, 3.0], &[7.0, 3.0, 2.0, 7.0], &[2.0, 6.0]];
/// More widths would make the first band too wide to read.
const BAND_WIDTHS: usize = 3;
const DOTS: &[f64] = &[1.0, 2.5];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum MarkerShape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Pentagon,
    Bar,
    Cross,
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: Colour,
    pub(super) width: f64,
    pub(super) dash: &'static [f64],
}

#[derive(Clone, Copy)]
pub(super) struct Marker {
    pub(super) shape: MarkerShape,
    pub(super) radius: f64,
    pub(super) pen: Pen,
}

/// A series, ready to draw.
pub(super) struct Curve<'a> {
    pub(super) label: String,
    pub(super) points: &'a [Point],
    pub(super) line: Option<Pen>,
    pub(super) marker: Option<Marker>,
    /// Higher layers lie on top.
    layer: u8,
}

impl Curve<'_> {
    /// The stretches between jumps, and a dotted line up or down each jump.
    pub(super) fn lines(&self) -> Vec<(&[Point], Pen)> {
        let Some(pen) = self.line else { return Vec::new() };
        let dotted = Pen { width: 1.0, dash: DOTS, colour: GREY };
        let jumps = self.points.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        let stretches = self.points.chunk_by(|a, b| a.0 != b.0).filter(|points| points.len() > 1);
        jumps.map(|jump| (jump, dotted)).chain(stretches.map(|points| (points, pen))).collect()
    }

    /// Its marker. A line of one point would be invisible without one.
    pub(super) fn mark(&self) -> Option<Marker> {
        let bar = |pen| Marker { shape: MarkerShape::Bar, radius: 20.0, pen };
        self.marker.or(self.line.filter(|_| self.points.len() == 1).map(bar))
    }
}

/// The series that have points, in the legend's order.
pub(super) fn curves(chart: &Chart) -> Vec<Curve<'_>> {
    let is_new = |series: &Series| matches!(series.style, Style::Points | Style::Markers);
    let colours = chart.series.iter().filter(|series| is_new(series)).count();
    let mut seen = 0usize;
    let curves = chart.series.iter().enumerate().map(|(i, series)| {
        seen += usize::from(is_new(series));
        let is_band = |later: &&Series| later.style == Style::Band && !later.points.is_empty();
        let bands_on_top = chart.series[i + 1..].iter().filter(is_band).count();
        curve(series, seen.saturating_sub(1), colours, bands_on_top % BAND_WIDTHS)
    });
    curves.filter(|curve| !curve.points.is_empty()).collect()
}

/// A series that has colour `number` of `colours`, unless it is black or grey.
fn curve(series: &Series, number: usize, colours: usize, bands_on_top: usize) -> Curve<'_> {
    let colour = COLOURS[number % COLOURS.len()];
    let solid = |colour, width| Pen { colour, width, dash: &[] };
    let thin = Pen { colour, width: 1.6, dash: DASHES[number % DASHES.len()] };
    let inside = colours.saturating_sub(number + 1) % SHAPES.len();
    let marker = Marker {
        shape: SHAPES[number % SHAPES.len()],
        radius: 3.6 + 1.2 * inside as f64,
        pen: solid(colour, 1.4),
    };
    let cross = Marker { shape: MarkerShape::Cross, radius: marker.radius + 2.0, ..marker };
    let pale = colour.map(|part| 255 - (255 - part) / 4);
    let (layer, line, marker) = match series.style {
        Style::Band => (0, Some(solid(pale, 7.0 + 4.0 * bands_on_top as f64)), None),
        Style::Solid => (1, Some(solid(GREY, 3.6)), None),
        Style::Line => (2, Some(thin), None),
        Style::Dashed => (3, Some(Pen { colour: BLACK, width: 1.4, dash: &[5.0, 6.0] }), None),
        Style::Crosses => (4, None, Some(cross)),
        Style::Points => (5, Some(thin), Some(marker)),
        Style::Markers => (5, None, Some(marker)),
    };
    Curve { label: shown(&series.label), points: &series.points, line, marker, layer }
}

/// The lowest first.
pub(super) fn layered<'c, 'a>(curves: &'c [Curve<'a>]) -> Vec<&'c Curve<'a>> {
    let mut layered: Vec<_> = curves.iter().collect();
    layered.sort_by_key(|curve| curve.layer);
    layered
}

/// The legend's entries: a label, with the line and the marker that show it.
pub(super) fn legend<'c>(curves: &'c [Curve<'_>]) -> Vec<(&'c str, Option<Pen>, Option<Marker>)> {
    let entry = |group: &'c [Curve<'_>]| {
        let line = group.iter().find_map(|curve| curve.line);
        (group[0].label.as_str(), line, group.iter().find_map(|curve| curve.marker))
    };
    curves.chunk_by(|a, b| a.label == b.label).map(entry).collect()
}
