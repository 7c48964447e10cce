//! Writes a scene as a LaTeX document with one TikZ picture. All text is escaped.

use super::scene::{COLOURS, FONT, Point, Scene, Shape, Text};
use crate::{escape, tex_page};

/// Points to the pixel, which makes the picture 16 cm wide.
const SCALE: f64 = 7.0 / FONT;

const OPENING: &str = r"\begin{tikzpicture}[x=1pt, y=-1pt, inner sep=0pt, font=\sffamily\fontsize{7}{8}\selectfont]
";

pub(super) fn write(scene: &Scene) -> String {
    let point = |(x, y): &Point| format!("({:.2},{:.2})", x * SCALE, y * SCALE);
    let mut tikz = String::from(OPENING);
    for colour in COLOURS {
        tikz += &format!("\\definecolor{{jam{}}}{{HTML}}{{{}}}\n", colour.0, colour.1);
    }
    tikz += &format!("\\useasboundingbox (0,0) rectangle {};\n", point(&scene.size));
    for shape in &scene.shapes {
        tikz += &match shape {
            Shape::Path { points, stroke, width, dashed, fill } => format!(
                "\\draw[jam{}, line width={:.2}pt{}{}] {}{};\n",
                stroke.0,
                width * SCALE,
                if *dashed { ", densely dashed" } else { "" },
                fill.map_or(String::new(), |fill| format!(", fill=jam{}", fill.0)),
                points.iter().map(point).collect::<Vec<_>>().join(" -- "),
                if fill.is_some() { " -- cycle" } else { "" },
            ),
            Shape::Text(Text { at, centred, bold, colour, text }) => format!(
                "\\node[anchor=base{}, text=jam{}] at {} {{{}{}}};\n",
                if *centred { "" } else { " west" },
                colour.0,
                point(at),
                if *bold { "\\bfseries " } else { "" },
                escape::tex(text),
            ),
        };
    }
    tex_page::around(&(tikz + "\\end{tikzpicture}\n"), "tikz", "", "timeline")
}
