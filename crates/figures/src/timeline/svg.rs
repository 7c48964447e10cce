//! Writes a scene as SVG. All text is escaped.

use super::scene::{FONT, Scene, Shape, Text};
use crate::escape;

pub(super) fn write(scene: &Scene) -> String {
    let (width, height) = (scene.size.0.ceil(), scene.size.1.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"{FONT}\">\n<title>{}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n",
        escape::xml(&scene.title)
    );
    for shape in &scene.shapes {
        svg += &match shape {
            Shape::Path { points, stroke, width, dashed, fill } => {
                let points: Vec<String> =
                    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
                let (element, fill) = match fill {
                    Some(fill) => ("polygon", format!("#{}", fill.1)),
                    None => ("polyline", "none".into()),
                };
                let dashes = if *dashed { " stroke-dasharray=\"4 2\"" } else { "" };
                format!(
                    "<{element} points=\"{}\" fill=\"{fill}\" stroke=\"#{}\" stroke-width=\"{width}\"{dashes}/>\n",
                    points.join(" "),
                    stroke.1
                )
            }
            Shape::Text(Text { at: (x, y), centred, bold, colour, text }) => format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"#{}\"{}{}>{}</text>\n",
                colour.1,
                if *centred { " text-anchor=\"middle\"" } else { "" },
                if *bold { " font-weight=\"bold\"" } else { "" },
                escape::xml(text)
            ),
        };
    }
    svg + "</svg>\n"
}
