//! Plain shapes, in pixels from the top left. Both formats draw exactly these, so they look alike.

pub(super) use crate::text::{FONT, LINE, width};

pub(super) type Point = (f64, f64);

/// A colour's name and its RGB value. The hues are Okabe and Ito's, for colour-blind readers, and
/// each meaning also has its own place or shape.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Colour(pub(super) &'static str, pub(super) &'static str);

pub(super) const INK: Colour = Colour("ink", "1A1A1A");
pub(super) const FAINT: Colour = Colour("faint", "666666");
pub(super) const PAPER: Colour = Colour("paper", "FFFFFF");
pub(super) const POLICY: Colour = Colour("policy", "9CD2F2");
pub(super) const ADVERSARY: Colour = Colour("adversary", "F2CA70");
pub(super) const TINY: Colour = Colour("tiny", "DDDDDD");
pub(super) const FAULT: Colour = Colour("fault", "C04E00");
pub(super) const RELEASE: Colour = Colour("release", "00704F");
pub(super) const MARK: Colour = Colour("mark", "9C3D78");
pub(super) const COLOURS: [Colour; 9] =
    [INK, FAINT, PAPER, POLICY, ADVERSARY, TINY, FAULT, RELEASE, MARK];

pub(super) enum Shape {
    /// A line, or with a fill a closed outline.
    Path {
        points: Vec<Point>,
        stroke: Colour,
        width: f64,
        dashed: bool,
        fill: Option<Colour>,
    },
    Text(Text),
}

pub(super) struct Text {
    /// The left end of the baseline, or its middle.
    pub(super) at: Point,
    pub(super) centred: bool,
    pub(super) bold: bool,
    pub(super) colour: Colour,
    pub(super) text: String,
}

impl Text {
    fn plain(at: Point, text: &str, colour: Colour) -> Self {
        Self { at, centred: false, bold: false, colour, text: text.into() }
    }
}

#[derive(Default)]
pub(super) struct Scene {
    pub(super) size: Point,
    pub(super) title: String,
    pub(super) shapes: Vec<Shape>,
}

impl Scene {
    pub(super) fn line(&mut self, points: Vec<Point>, stroke: Colour, width: f64) {
        self.shapes.push(Shape::Path { points, stroke, width, dashed: false, fill: None });
    }

    pub(super) fn outline(
        &mut self,
        points: Vec<Point>,
        stroke: Colour,
        fill: Colour,
        dashed: bool,
    ) {
        self.shapes.push(Shape::Path { points, stroke, width: 0.8, dashed, fill: Some(fill) });
    }

    pub(super) fn text(&mut self, at: Point, text: &str, colour: Colour) {
        self.shapes.push(Shape::Text(Text::plain(at, text, colour)));
    }

    pub(super) fn centred(&mut self, at: Point, text: &str, colour: Colour) {
        self.shapes.push(Shape::Text(Text { centred: true, ..Text::plain(at, text, colour) }));
    }

    pub(super) fn bold(&mut self, at: Point, text: &str) {
        self.shapes.push(Shape::Text(Text { bold: true, ..Text::plain(at, text, INK) }));
    }
}
