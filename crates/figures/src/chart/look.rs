//! How each series looks, decided once for both formats. Lengths are in pixels.

use super::data::{Chart, Series, Style, shown};

/// Red, green and blue.
pub(super) type Colour = [u8; 3];
pub(super) type Point = (f64, f64);

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [Colour; 6] =
    [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [86, 180, 233]];
const BLACK: Colour = [0, 0, 0];
const DARK: Colour = [70, 70, 70];
const GREY: Colour = [150, 150, 150];

/// With six colours, five shapes give thirty different pairs.
const SHAPES: [MarkerShape; 5] = [
    MarkerShape::Circle,
    MarkerShape::Square,
    MarkerShape::Triangle,
    MarkerShape::Diamond,
    MarkerShape::Pentagon,
];
/// Lengths drawn and skipped, so that equal lines of different curves do not hide each other.
const DASHES: [&[f64]; 4] = [&[4.0, 2.0], &[2.0, 2.0], &[6.0, 2.0, 1.5, 4.0], &[1.5, 4.0]];
/// More widths would make the first band too wide to read.
const BAND_WIDTHS: usize = 3;
/// The line up or down a jump.
const JUMP: Pen = Pen { colour: GREY, width: 0.8, dash: &[1.0, 2.0] };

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

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Pen {
    pub(super) colour: Colour,
    pub(super) width: f64,
    pub(super) dash: &'static [f64],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Marker {
    pub(super) shape: MarkerShape,
    pub(super) radius: f64,
    pub(super) pen: Pen,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ink {
    Fill(Colour),
    Line(Pen),
    Marks(Marker),
}

impl Ink {
    pub(super) const REGION: Self = Self::Fill([253, 240, 208]);
}

/// One outline, line or set of markers.
pub(super) struct Plot {
    pub(super) ink: Ink,
    pub(super) points: Vec<Point>,
    /// The position of its name among the [`names`].
    pub(super) name: Option<usize>,
}

impl Plot {
    pub(super) fn region(outline: Vec<Point>) -> Self {
        Self { ink: Ink::REGION, points: outline, name: None }
    }
}

pub(super) fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

/// A series, ready to draw.
pub(super) struct Curve<'a> {
    label: &'a str,
    pub(super) style: Style,
    pub(super) points: &'a [Point],
    /// The colour of its name.
    colour: Colour,
    fill: Option<Colour>,
    pub(super) line: Option<Pen>,
    pub(super) marker: Option<Marker>,
    /// Higher layers lie on top.
    layer: u8,
}

/// The label that some series in a row share, and how they are drawn.
pub(super) struct Name {
    pub(super) text: String,
    pub(super) colour: Colour,
    pub(super) inks: Vec<Ink>,
}

impl Curve<'_> {
    /// A line of one point would be invisible without a marker.
    fn mark(&self) -> Option<Marker> {
        match (self.line, self.points) {
            (Some(pen), [_]) => {
                self.marker.or(Some(Marker { shape: MarkerShape::Bar, radius: 11.0, pen }))
            }
            _ => self.marker,
        }
    }

    fn inks(&self) -> impl Iterator<Item = Ink> {
        [self.fill.map(Ink::Fill), self.line.map(Ink::Line), self.mark().map(Ink::Marks)]
            .into_iter()
            .flatten()
    }

    /// Its plots on these points. A line breaks at each jump, and goes up or down it in dots.
    fn plots(&self, points: &[Point], name: usize) -> Vec<Plot> {
        let plot = |ink, points: &[Point]| Plot { ink, points: points.to_vec(), name: Some(name) };
        let mut plots = Vec::new();
        for ink in self.inks() {
            if let Ink::Line(_) = ink {
                let jumps = points.windows(2).filter(|pair| pair[0].0 == pair[1].0);
                plots.extend(jumps.map(|jump| plot(Ink::Line(JUMP), jump)));
                let stretches = points.chunk_by(|a, b| a.0 != b.0).filter(|part| part.len() > 1);
                plots.extend(stretches.map(|stretch| plot(ink, stretch)));
            } else if !points.is_empty() {
                plots.push(plot(ink, points));
            }
        }
        plots
    }
}

/// The series that have points, in the chart's order.
pub(super) fn curves(chart: &Chart) -> Vec<Curve<'_>> {
    let is_new = |series: &Series| matches!(series.style, Style::Points | Style::Markers);
    let colours = chart.series.iter().filter(|series| is_new(series)).count();
    let is_band = |series: &Series| series.style == Style::Band && !series.points.is_empty();
    let mut bands_on_top = chart.series.iter().filter(|series| is_band(series)).count();
    let mut seen = 0usize;
    let mut curves = Vec::new();
    for series in &chart.series {
        seen += usize::from(is_new(series));
        bands_on_top -= usize::from(is_band(series));
        let number = seen.saturating_sub(1);
        let turn = Turn { number, inside: colours.saturating_sub(seen), bands_on_top };
        if !series.points.is_empty() {
            let look = turn.curve(series.style, COLOURS[number % COLOURS.len()]);
            curves.push(Curve { label: &series.label, points: &series.points, ..look });
        }
    }
    curves
}

/// Where a series comes among the others.
#[derive(Default)]
struct Turn {
    /// How many colours came before its own, and how many come after, whose markers nest inside its.
    number: usize,
    inside: usize,
    bands_on_top: usize,
}

impl Turn {
    fn curve(&self, style: Style, colour: Colour) -> Curve<'static> {
        let solid = |colour, width| Pen { colour, width, dash: &[] };
        let marker = Marker {
            shape: SHAPES[self.number % SHAPES.len()],
            radius: 2.4 + 0.55 * (self.inside % SHAPES.len()) as f64,
            pen: solid(colour, 1.0),
        };
        let cross = Marker { shape: MarkerShape::Cross, radius: marker.radius + 0.8, ..marker };
        let dashed = Pen { colour, width: 1.0, dash: DASHES[self.number % DASHES.len()] };
        let pale = colour.map(|part| 255 - (255 - part) / 4);
        let band = solid(pale, 4.5 + 2.5 * (self.bands_on_top % BAND_WIDTHS) as f64);
        let (layer, line, marker) = match style {
            Style::Gap => (0, None, None),
            Style::Band => (1, Some(band), None),
            Style::Solid => (2, Some(solid(GREY, 2.2)), None),
            Style::Dashed => (3, Some(Pen { colour: BLACK, width: 0.9, dash: &[6.0, 3.5] }), None),
            Style::Line => (4, Some(dashed), None),
            Style::Theorem => (4, Some(solid(colour, 1.3)), None),
            Style::Crosses => (5, None, Some(cross)),
            Style::Points => (6, Some(solid(colour, 1.0)), Some(marker)),
            Style::Markers | Style::AboveOne => (6, None, Some(marker)),
        };
        let is_published = matches!(style, Style::Solid | Style::Dashed);
        // Text needs more contrast than a line does.
        let colour = if is_published { DARK } else { colour.map(|part| part / 4 * 3) };
        let fill = (style == Style::Gap).then_some(pale);
        Curve { label: "", style, points: &[], colour, fill, line, marker, layer }
    }
}

fn by_name<'c, 'a>(curves: &'c [Curve<'a>]) -> impl Iterator<Item = &'c [Curve<'a>]> {
    curves.chunk_by(|a, b| a.label == b.label)
}

pub(super) fn names(curves: &[Curve<'_>]) -> Vec<Name> {
    let name = |group: &[Curve<'_>]| {
        let mut inks: Vec<Ink> = Vec::new();
        for ink in group.iter().flat_map(Curve::inks) {
            if !inks
                .iter()
                .any(|known| std::mem::discriminant(known) == std::mem::discriminant(&ink))
            {
                inks.push(ink);
            }
        }
        // A sample in the legend is drawn in this order.
        inks.sort_by_key(|ink| !matches!(ink, Ink::Fill(_)));
        Name { text: shown(group[0].label), colour: group[0].colour, inks }
    };
    by_name(curves).map(name).collect()
}

/// The plots of all curves, the lowest first, on the points that `points` gives for each.
pub(super) fn plots(curves: &[Curve<'_>], points: impl Fn(&Curve<'_>) -> Vec<Point>) -> Vec<Plot> {
    let named =
        by_name(curves).enumerate().flat_map(|(i, group)| group.iter().map(move |c| (i, c)));
    let mut named: Vec<_> = named.collect();
    named.sort_by_key(|(_, curve)| curve.layer);
    named.into_iter().flat_map(|(name, curve)| curve.plots(&points(curve), name)).collect()
}

/// How the key shows a style, whichever curves have it.
pub(super) fn key(style: Style) -> Vec<Ink> {
    Turn { inside: 1, ..Turn::default() }.curve(style, DARK).inks().collect()
}
