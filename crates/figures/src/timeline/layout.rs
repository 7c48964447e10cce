//! Lays a timeline out. Each row has its own scale, and a label goes inside its bar only if it fits.

use jamsearch_sim::Rational;
use jamsearch_sim::number::approximate;

use super::callouts::{Callout, Strip};
use super::rows::{Bar, DrawnBlock, Row, Timeline};
use super::scene::{
    ADVERSARY, Colour, FAINT, FAULT, INK, LINE, MARK, PAPER, POLICY, Point, RELEASE, Scene, TINY,
    width,
};

const WIDTH: f64 = 780.0;
const MARGIN: f64 = 12.0;
/// The ends of the time axis.
const LEFT: f64 = 92.0;
const RIGHT: f64 = WIDTH - 28.0;
/// The height of a bar, the space between the two lanes, and the height of a release's triangle.
const BAR: f64 = 24.0;
const BETWEEN: f64 = 6.0;
const TRIANGLE: f64 = 7.0;
/// Packets narrower than this are drawn as one bar.
const TINY_WIDTH: f64 = 5.0;

pub(super) fn scene(timeline: &Timeline) -> Scene {
    let mut scene = Scene { title: timeline.title.clone(), ..Scene::default() };
    scene.bold((MARGIN, MARGIN + 11.0), &timeline.title);
    let mut y = paragraph(&mut scene, MARGIN + LINE + 2.0, &timeline.subtitle, INK);
    y = legend(&mut scene, y + 8.0, timeline);
    for row in &timeline.rows {
        scene.line(vec![(MARGIN, y + 8.0), (WIDTH - MARGIN, y + 8.0)], TINY, 0.8);
        scene.bold((MARGIN, y + 26.0), &row.heading);
        y = paragraph(&mut scene, y + 30.0, &row.note, FAINT);
        y = lanes(&mut scene, y + 2.0, row, timeline.with_adversary);
    }
    scene.size = (WIDTH, y + MARGIN);
    scene
}

/// Writes text across the page from height `y`, and returns the height below it. So do `legend`,
/// `lanes` and `lane`.
fn paragraph(scene: &mut Scene, y: f64, text: &str, colour: Colour) -> f64 {
    let lines = crate::text::wrap(text, WIDTH - 2.0 * MARGIN);
    lines.iter().fold(y, |y, line| {
        scene.text((MARGIN, y + 11.0), line, colour);
        y + LINE
    })
}

fn legend(scene: &mut Scene, y: f64, timeline: &Timeline) -> f64 {
    let mut x = MARGIN;
    let mut entry = |name: &str, symbol: &dyn Fn(&mut Scene, f64)| {
        symbol(scene, x);
        scene.text((x + 20.0, y + 11.0), name, INK);
        x += width(name) + 36.0;
    };
    let sample = |x| rectangle((x, y), (x + 15.0, y + 13.0));
    entry("policy completes", &|scene, x| scene.outline(sample(x), INK, POLICY, false));
    if timeline.with_adversary {
        entry("adversary sends", &|scene, x| scene.outline(sample(x), INK, ADVERSARY, false));
    }
    entry("tiny packets", &|scene, x| scene.outline(sample(x), INK, TINY, false));
    entry("jammed", &|scene, x| scene.outline(sample(x), FAULT, PAPER, true));
    entry("release", &|scene, x| triangle(scene, (x + 9.0, y + 10.0)));
    entry("fault", &|scene, x| fault(scene, x + 11.0, y - 1.0, y + 15.0));
    let scales = if timeline.rows.len() > 1 { " Each row has its own scale of time." } else { "" };
    let note = format!("3 × 5 is three packets of size 5.{scales} {}", timeline.units);
    paragraph(scene, y + LINE + 4.0, &note, FAINT)
}

/// What a row shows, placed along its time axis.
#[derive(Default)]
struct PlacedRow<'a> {
    policy: Vec<Placed<'a>>,
    adversary: Vec<Placed<'a>>,
    releases: Vec<f64>,
    marks: Vec<f64>,
    faults: Vec<f64>,
    /// The labels that go above the lanes, and below them.
    above: Vec<Callout>,
    below: Vec<Callout>,
}

impl<'a> PlacedRow<'a> {
    /// `None` for a row that is only words.
    fn new(row: &'a Row) -> Option<Self> {
        let length = row.blocks.iter().fold(Rational::ZERO, |sum, block| sum + &block.length);
        if length.is_zero() {
            return None;
        }
        let place = |time: &Rational| LEFT + (RIGHT - LEFT) * approximate(&(time / &length));
        let time_label = |x, time| Callout { x, text: format!("t = {time}"), colour: FAINT };
        let mut placed = Self { below: vec![time_label(LEFT, &row.times[0])], ..Self::default() };
        let mut start = Rational::ZERO;
        for (block, end) in row.blocks.iter().zip(&row.times[1..]) {
            placed.add_block(block, |time| place(&(&start + time)));
            start += &block.length;
            placed.faults.push(place(&start));
            placed.below.push(time_label(place(&start), end));
        }
        placed.above.extend(placed.policy.iter().filter_map(Placed::callout));
        placed.below.extend(placed.adversary.iter().filter_map(Placed::callout));
        Some(placed)
    }

    /// `x` places a time from the block's start.
    fn add_block(&mut self, block: &'a DrawnBlock, x: impl Fn(&Rational) -> f64) {
        for (at, packets) in &block.releases {
            self.releases.push(x(at));
            self.above.push(Callout { x: x(at), text: format!("+ {packets}"), colour: RELEASE });
        }
        for mark in &block.marks {
            self.marks.push(x(&mark.time));
            self.below.push(Callout { x: x(&mark.time), text: mark.name.clone(), colour: MARK });
        }
        let placed = |bar: &'a Bar| Placed { bar, left: x(&bar.start), right: x(&bar.end) };
        self.policy.extend(block.policy.iter().map(placed));
        self.adversary.extend(block.adversary.iter().map(placed));
    }
}

fn lanes(scene: &mut Scene, y: f64, row: &Row, with_adversary: bool) -> f64 {
    let Some(mut row) = PlacedRow::new(row) else { return y };
    let margins = (MARGIN, WIDTH - MARGIN);
    let above = Strip::new(&mut row.above, margins);
    let below = Strip::new(&mut row.below, margins);

    let top = y + above.height() + TRIANGLE;
    above.draw(scene, top - TRIANGLE, true);
    let mut bottom = lane(scene, top, "policy", &row.policy, POLICY);
    if with_adversary {
        bottom = lane(scene, bottom + BETWEEN, "adversary", &row.adversary, ADVERSARY);
    }
    for x in row.policy.iter().filter_map(Placed::callout).map(|callout| callout.x) {
        scene.line(vec![(x, top - TRIANGLE), (x, top)], INK, 0.5);
    }
    for x in &row.releases {
        triangle(scene, (*x, top));
    }
    for x in &row.faults {
        fault(scene, *x, top - 4.0, bottom + 2.0);
    }
    for x in &row.marks {
        // Only the edges and the gap are marked, so that the line crosses no label.
        let heights = [top, top + BAR + BETWEEN / 2.0, bottom];
        for y in heights.into_iter().filter(|y| *y <= bottom) {
            diamond(scene, (*x, y));
        }
    }
    below.draw(scene, bottom + 1.0, false);
    bottom + below.height()
}

struct Placed<'a> {
    bar: &'a Bar,
    left: f64,
    right: f64,
}

impl Placed<'_> {
    fn middle(&self) -> f64 {
        (self.left + self.right) / 2.0
    }

    fn colour(&self) -> Colour {
        if self.bar.jammed { FAULT } else { INK }
    }

    /// The label, if it does not fit inside.
    fn callout(&self) -> Option<Callout> {
        (width(&self.bar.label) + 10.0 > self.right - self.left).then(|| Callout {
            x: self.middle(),
            text: self.bar.label.clone(),
            colour: self.colour(),
        })
    }
}

fn lane(scene: &mut Scene, top: f64, name: &str, bars: &[Placed<'_>], fill: Colour) -> f64 {
    let bottom = top + BAR;
    let baseline = top + BAR / 2.0 + 4.0;
    scene.text((MARGIN, baseline), name, INK);
    scene.line(vec![(LEFT, bottom), (RIGHT, bottom)], FAINT, 0.5);
    let mut drawn = f64::MIN;
    for placed @ Placed { bar, left, right } in bars {
        // Many bars within one pixel would only make the file large.
        if *right < drawn + 0.5 && !bar.jammed {
            continue;
        }
        drawn = *right;
        let each = (right - left) / bar.parts() as f64;
        let packets = if each < TINY_WIDTH { 1 } else { bar.parts() };
        let fill = match (bar.jammed, bar.count != packets.into()) {
            (true, _) => PAPER,
            (_, true) => TINY,
            _ => fill,
        };
        scene.outline(rectangle((*left, top), (*right, bottom)), placed.colour(), fill, bar.jammed);
        for x in (1..packets).map(|i| left + each * i as f64) {
            scene.line(vec![(x, top), (x, top + 4.0)], INK, 0.6);
            scene.line(vec![(x, bottom - 4.0), (x, bottom)], INK, 0.6);
        }
        if placed.callout().is_none() {
            scene.centred((placed.middle(), baseline), &bar.label, placed.colour());
        }
    }
    bottom
}

fn rectangle((left, top): Point, (right, bottom): Point) -> Vec<Point> {
    vec![(left, top), (right, top), (right, bottom), (left, bottom)]
}

fn triangle(scene: &mut Scene, (x, y): Point) {
    scene.outline(
        vec![(x, y), (x - 4.0, y - TRIANGLE), (x + 4.0, y - TRIANGLE)],
        RELEASE,
        RELEASE,
        false,
    );
}

fn diamond(scene: &mut Scene, (x, y): Point) {
    let corners = vec![(x, y - 4.0), (x + 4.0, y), (x, y + 4.0), (x - 4.0, y)];
    scene.outline(corners, MARK, MARK, false);
}

fn fault(scene: &mut Scene, x: f64, top: f64, bottom: f64) {
    let bends = ((bottom - top) / 5.0).round();
    let point = |i: u8| {
        (
            x + if i.is_multiple_of(2) { -2.0 } else { 2.0 },
            top + (bottom - top) * f64::from(i) / bends,
        )
    };
    scene.line((0..=bends as u8).map(point).collect(), FAULT, 1.8);
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::ratio;

    use super::super::rows::Mark;
    use super::super::scene::{FONT, Shape};
    use super::*;

    /// Bars that shrink towards the fault, with long labels, releases and marks among them.
    fn crowded(bars: u32) -> DrawnBlock {
        let time = |i: u32| ratio(i, i + 1);
        let label = |i: u32| "8".repeat(1 + (7 * i as usize) % 29);
        let bar = |i| Bar {
            start: time(i),
            end: time(i + 1),
            count: (1 + i % 3).into(),
            label: label(i),
            jammed: false,
        };
        DrawnBlock {
            length: Rational::ONE,
            releases: (0..bars).map(|i| (time(i / 2), label(i + 1))).collect(),
            policy: (0..bars).map(bar).collect(),
            adversary: (0..bars / 2).map(bar).collect(),
            marks: (0..bars / 3).map(|i| Mark { time: time(i), name: label(i) }).collect(),
        }
    }

    #[test]
    fn no_label_overlaps_another_or_leaves_the_page() {
        let row = |(bars, blocks)| Row {
            heading: "Stage".into(),
            note: "a long note ".repeat(30),
            times: vec!["≈142857142857".into(); blocks + 1],
            blocks: vec![crowded(bars); blocks],
        };
        let rows = [(0, 1), (1, 1), (3, 1), (8, 2), (40, 1), (300, 1), (5, 24)].map(row).to_vec();
        let scene = scene(&Timeline {
            title: "pg".into(),
            subtitle: String::new(),
            units: String::new(),
            rows,
            with_adversary: true,
        });
        let mut boxes: Vec<(f64, f64, f64)> = Vec::new();
        for shape in &scene.shapes {
            let Shape::Text(text) = shape else { continue };
            let left = text.at.0 - if text.centred { width(&text.text) / 2.0 } else { 0.0 };
            let right = left + width(&text.text);
            let y = text.at.1;
            assert!(
                left >= 0.0 && right <= scene.size.0 && y >= FONT && y < scene.size.1,
                "{}",
                text.text
            );
            let apart = |other: &(f64, f64, f64)| {
                other.1 <= left || right <= other.0 || (other.2 - y).abs() >= FONT
            };
            assert!(boxes.iter().all(apart), "{}", text.text);
            boxes.push((left, right, y));
        }
        assert!(boxes.len() > 100);
    }
}
