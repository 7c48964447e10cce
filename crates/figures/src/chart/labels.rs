//! Writes each curve's name beside it, with a short pointer.
//!
//! Places around each point of a curve are tried, in every panel. The label must cover nothing, and its pointer must
//! end where no other curve is. Of such places the nearest and most open wins. A curve that has none,
//! such as one of two equal curves, goes into the legend.

use super::layout::{LEFT, Panel, RIGHT};
use super::look::{Colour, Ink, Name, Plot, Point, distance};
use super::thinning::off_segment;
use crate::text::{FONT, LINE, width, wrap};
use crate::tuning::labels::{
    CLEAR, CROSSING, FURTHER_LINE, LENGTHS, LOWER_PANEL, MAX_LABELS, MAX_LINES, MAX_TARGETS, OPEN,
    WIDTHS,
};

/// From the curve to the label: above, below, then to the left, in the middle and to the right.
const DIRECTIONS: [Point; 8] = [
    (1.0, -1.0),
    (0.0, -1.0),
    (-1.0, -1.0),
    (-1.0, 1.0),
    (0.0, 1.0),
    (1.0, 1.0),
    (1.0, 0.0),
    (-1.0, 0.0),
];
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

/// A name in its place, in pixels.
pub(super) struct Label {
    /// Each line, with the point of its baseline that it is aligned to.
    pub(super) lines: Vec<(Point, String)>,
    pub(super) align: Align,
    pub(super) colour: Colour,
    pub(super) pointer: [Point; 2],
}

#[derive(Clone, Copy)]
struct Rectangle {
    corner: Point,
    size: Point,
}

impl Rectangle {
    fn distance(&self, (x, y): Point) -> f64 {
        let (left, top) = self.corner;
        distance((x, y), (x.clamp(left, left + self.size.0), y.clamp(top, top + self.size.1)))
    }

    fn is_inside(&self, panel: &Panel) -> bool {
        let (left, top) = self.corner;
        left >= LEFT + CLEAR
            && left + self.size.0 <= RIGHT + CLEAR
            && top >= panel.top
            && top + self.size.1 <= panel.bottom - 2.0
    }
}

/// A place for a label.
struct Candidate {
    target: Point,
    direction: Point,
    /// Where the pointer meets the label.
    end: Point,
    area: Rectangle,
}

impl Candidate {
    fn new(target: Point, direction: Point, length: f64, size: Point) -> Self {
        let step = length / distance(direction, (0.0, 0.0));
        let end = (target.0 + direction.0 * step, target.1 + direction.1 * step);
        let corner = (
            end.0 + (direction.0 - 1.0) * size.0 / 2.0,
            end.1 + (direction.1 - 1.0) * size.1 / 2.0,
        );
        Self { target, direction, end, area: Rectangle { corner, size } }
    }

    /// The cost if the label has `open` room around it, and its target is `apart` from other ink.
    fn cost_with(&self, open: f64, apart: f64) -> f64 {
        distance(self.target, self.end) - open - apart
    }

    /// Lower is better. There is none if the label covers ink or an area, or its pointer crosses a label.
    fn cost(&self, scene: &Surroundings, apart: f64) -> Option<f64> {
        let room = |ink: &[Point]| nearest(ink, |point| self.area.distance(point));
        let open = room(&scene.rivals);
        if open < CLEAR || room(&scene.harmless) < CLEAR {
            return None;
        }
        if scene.areas.iter().any(|outline| encloses(outline, self.area.corner)) {
            return None;
        }
        let crosses =
            |ink: &[Point]| nearest(ink, |ink| off_segment(ink, self.target, self.end)) < 3.0;
        if crosses(&scene.written) {
            return None;
        }
        let cost = self.cost_with(open, apart);
        if !crosses(&scene.rivals) {
            return Some(cost);
        }
        // It must go well past the curve that it crosses, or it would seem to point at that.
        (apart >= OPEN).then_some(cost + CROSSING)
    }

    fn label(&self, lines: Vec<String>, colour: Colour) -> Label {
        let align = match self.direction.0 {
            0.0 => Align::Centre,
            1.0 => Align::Left,
            _ => Align::Right,
        };
        let first = self.area.corner.1 + FONT - 1.0;
        let x = self.end.0 + self.direction.0 * 2.0;
        let lines = (0..).zip(lines).map(|(i, line)| ((x, first + LINE * f64::from(i)), line));
        // The pointer stops short of the marker that it points at.
        let start = between(self.target, self.end, 4.0 / distance(self.target, self.end));
        Label { lines: lines.collect(), align, colour, pointer: [start, self.end] }
    }
}

fn nearest(ink: &[Point], distance: impl Fn(Point) -> f64) -> f64 {
    ink.iter().map(|point| distance(*point)).fold(OPEN, f64::min)
}

fn between(from: Point, to: Point, share: f64) -> Point {
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}

/// Points along a line, close enough that no label fits between them.
fn dots(line: &[Point]) -> Vec<Point> {
    let mut dots = line.to_vec();
    for pair in line.windows(2) {
        let parts = (distance(pair[0], pair[1]) / 4.0).ceil().min(200.0) as u32;
        dots.extend((1..parts).map(|i| between(pair[0], pair[1], f64::from(i) / f64::from(parts))));
    }
    dots
}

/// Whether a point is inside an outline: a ray from it crosses an odd number of sides.
fn encloses(outline: &[Point], (x, y): Point) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    let crossed = sides.filter(|(from, to)| {
        (from.1 > y) != (to.1 > y) && between(**from, **to, (y - from.1) / (to.1 - from.1)).0 > x
    });
    crossed.count() % 2 == 1
}

fn ink_of(plot: &Plot) -> Vec<Point> {
    if matches!(plot.ink, Ink::Marks(_)) { plot.points.clone() } else { dots(&plot.points) }
}

/// A panel's ink, as one name sees it.
struct Surroundings {
    /// Where its pointer may end, each with its distance from the rivals: at its markers, or else on its line.
    targets: Vec<(Point, f64)>,
    /// What a pointer could be taken to mean instead: other curves, and other labels.
    rivals: Vec<Point>,
    /// What must only stay uncovered: its own ink, the edges of areas, and lines through its markers.
    harmless: Vec<Point>,
    /// The other labels alone.
    written: Vec<Point>,
    /// The outlines of other curves' areas. A label in one would seem to name it.
    areas: Vec<Vec<Point>>,
}

impl Surroundings {
    fn of(panel: &Panel, names: &[Name], own: usize, written: &[Point]) -> Self {
        let Name { inks, colour, .. } = &names[own];
        let markers = inks.iter().find(|ink| matches!(ink, Ink::Marks(_)));
        let mut scene = Self {
            targets: Vec::new(),
            rivals: written.to_vec(),
            harmless: Vec::new(),
            written: written.to_vec(),
            areas: Vec::new(),
        };
        let mut targets = Vec::new();
        for plot in &panel.plots {
            let placed = panel.placed(plot);
            let ink = ink_of(&placed);
            let is_own = plot.name == Some(own);
            if matches!(plot.ink, Ink::Fill(_)) && !is_own {
                scene.areas.push(placed.points);
            }
            if is_own && Some(&plot.ink) == markers.or(inks.first()) {
                targets.extend(&ink);
            }
            let is_related =
                markers.is_some() && plot.name.is_some_and(|i| names[i].colour == *colour);
            match plot.ink {
                Ink::Fill(_) => scene.harmless.extend(ink),
                Ink::Line(_) if is_related => scene.harmless.extend(ink),
                _ if is_own => scene.harmless.extend(ink),
                _ => scene.rivals.extend(ink),
            }
        }
        let stride = targets.len().div_ceil(MAX_TARGETS).max(1);
        for target in targets.into_iter().step_by(stride) {
            let apart = nearest(&scene.rivals, |ink| distance(ink, target));
            if apart >= CLEAR {
                scene.targets.push((target, apart));
            }
        }
        scene
    }

    /// The first of the best places for a text of this size, and its cost.
    fn best_place(&self, panel: &Panel, size: Point) -> Option<(f64, Candidate)> {
        let mut best = None;
        let mut least = f64::INFINITY;
        for &(target, apart) in &self.targets {
            let lengths = |to| LENGTHS.map(|length| Candidate::new(target, to, length, size));
            for candidate in DIRECTIONS.into_iter().flat_map(lengths) {
                // Most places could not win even in the open, which spares measuring them against the ink.
                if candidate.cost_with(OPEN, apart) < least
                    && candidate.area.is_inside(panel)
                    && let Some(cost) = candidate.cost(self, apart)
                    && cost < least
                {
                    least = cost;
                    best = Some((cost, candidate));
                }
            }
        }
        best
    }
}

/// Adds a label for each name that has a place in some panel, and returns the others.
pub(super) fn place<'a>(panels: &mut [Panel], names: &'a [Name]) -> Vec<&'a Name> {
    if names.len() > MAX_LABELS {
        return names.iter().collect();
    }
    let mut unplaced = Vec::new();
    let mut written = Vec::new();
    for (own, name) in names.iter().enumerate() {
        let mut shapes = WIDTHS.map(|room| wrap(&name.text, room)).to_vec();
        shapes.dedup();
        // A word that had to be cut would not read as the name.
        let words = name.text.split_whitespace();
        shapes.retain(|lines| {
            lines.len() <= MAX_LINES && words.clone().eq(lines.join(" ").split(' '))
        });
        let mut options = Vec::new();
        for (i, panel) in panels.iter().enumerate() {
            let scene = Surroundings::of(panel, names, own, &written);
            for lines in &shapes {
                let height = lines.len() as f64;
                let size =
                    (lines.iter().map(|line| width(line)).fold(0.0, f64::max), LINE * height);
                if let Some((cost, place)) = scene.best_place(panel, size) {
                    options.push((
                        cost + FURTHER_LINE * height + LOWER_PANEL * i as f64,
                        i,
                        lines,
                        place,
                    ));
                }
            }
        }
        let Some((_, i, lines, place)) = options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            unplaced.push(name);
            continue;
        };
        let Rectangle { corner: (left, top), size } = place.area;
        for y in [top, top + size.1 / 2.0, top + size.1] {
            written.extend(dots(&[(left, y), (left + size.0, y)]));
        }
        written.extend(dots(&[place.target, place.end]));
        panels[i].labels.push(place.label(lines.clone(), name.colour));
    }
    unplaced
}
