//! Writes a chart for pgfplots. The data stay in the chart's own coordinates, so an author can
//! restyle it.

use super::axis::number;
use super::data::{Chart, shown};
use super::look::{self, Colour, Marker, MarkerShape, Pen, Point, SHADE};
use crate::{escape, tex_page};

/// Points to the pixel, which makes the plot 13 cm wide.
const SCALE: f64 = 0.56;
/// Keeps the file's lines short.
const POINTS_IN_LINE: usize = 4;

const OPENING: &str = r"\begin{tikzpicture}
\begin{axis}[
  scale only axis, width=13cm, height=7.5cm, font=\small, line join=round,
  axis lines*=left, grid=major, grid style={black!10},
  legend style={at={(0,0)}, yshift=-1.2cm, anchor=north west, draw=none}, legend cell align=left,
";

pub(super) fn write(chart: &Chart) -> String {
    let text = |text: &str| escape::tex(&shown(text));
    let (x, y) = chart.axes();
    let mut tex = String::from(OPENING);
    tex += &format!("  title={{{}}},\n", text(&chart.title));
    for (name, axis, label) in [("x", x, &chart.x_label), ("y", y, &chart.y_label)] {
        let [from, to] = axis.ends().map(number);
        let ticks = axis.ticks().into_iter().map(number).collect::<Vec<_>>().join(",");
        tex += &format!(
            "  {name}label={{{}}}, {name}min={from}, {name}max={to},\n  \
             {name}tick={{{ticks}}}, {name}ticklabels={{{ticks}}}, scaled {name} ticks=false,\n",
            text(label)
        );
    }
    tex += if chart.log_x { "  xmode=log,\n]\n" } else { "]\n" };

    let shade = format!("draw=none, fill={}", colour(SHADE));
    tex.extend(chart.region.iter().map(|(_, outline)| plot(&shade, outline)));
    let curves = look::curves(chart);
    for curve in look::layered(&curves) {
        for (points, pen) in curve.lines() {
            tex += &plot(&style(Some(pen), None), points);
        }
        tex.extend(curve.mark().map(|mark| plot(&style(None, Some(mark)), curve.points)));
    }
    let entries = look::legend(&curves).into_iter();
    let entries = entries.map(|(label, pen, marker)| (label, style(pen, marker)));
    let region =
        chart.region.iter().map(|(label, _)| (&label[..], format!("area legend, {shade}")));
    for (label, style) in entries.chain(region) {
        tex += &format!("\\addlegendimage{{{style}}}\n\\addlegendentry{{{{{}}}}}\n", text(label));
    }
    tex += "\\end{axis}\n\\end{tikzpicture}\n";
    tex_page::around(&tex, "pgfplots", "\\pgfplotsset{compat=1.16}\n", "chart")
}

fn plot(style: &str, points: &[Point]) -> String {
    let line = |points: &[Point]| {
        let points = points.iter().map(|(x, y)| format!("({},{})", number(*x), number(*y)));
        points.collect::<Vec<_>>().join(" ")
    };
    let lines: Vec<String> = points.chunks(POINTS_IN_LINE).map(line).collect();
    format!("\\addplot[forget plot, {style}] coordinates\n  {{{}}};\n", lines.join("\n  "))
}

fn colour([red, green, blue]: Colour) -> String {
    format!("{{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn length(pixels: f64) -> String {
    format!("{:.2}pt", pixels * SCALE)
}

fn stroke(pen: Pen) -> String {
    let dashes = pen.dash.chunks(2).map(|on| format!("on {} off {}", length(on[0]), length(on[1])));
    let dash = match pen.dash {
        [] => "solid".into(),
        _ => format!("dash pattern={}", dashes.collect::<Vec<_>>().join(" ")),
    };
    format!("color={}, line width={}, {dash}", colour(pen.colour), length(pen.width))
}

fn style(line: Option<Pen>, marker: Option<Marker>) -> String {
    let line = line.map_or("only marks".into(), stroke);
    let Some(Marker { shape, radius, pen }) = marker else { return line };
    // The factors give the sizes that the shapes have in the SVG.
    let (mark, factor) = match shape {
        MarkerShape::Circle => ("o", 1.0),
        MarkerShape::Square => ("square", 0.92),
        MarkerShape::Triangle => ("triangle", 1.3),
        MarkerShape::Diamond => ("diamond", 1.4),
        MarkerShape::Pentagon => ("pentagon", 1.3),
        MarkerShape::Cross => ("x", 1.0),
        MarkerShape::Bar => ("-", 1.0),
    };
    let size = length(factor * radius);
    format!("{line}, mark={mark}, mark size={size}, mark options={{{}}}", stroke(pen))
}
