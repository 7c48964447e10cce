//! Writes a chart for pgfplots. The data stay in the chart's own coordinates, so an author can
//! restyle it.

use super::axis::{Axis, number};
use super::data::{Chart, shown};
use super::labels::{Align, Label};
use super::layout::{LEFT, Layout, Panel, RIGHT, WIDTH};
use super::look::{Colour, Ink, Marker, MarkerShape, Pen, Plot, Point};
use crate::{escape, tex_page};

/// Points to the pixel, which makes the chart 8.4 cm wide and its text that of `\scriptsize`.
const SCALE: f64 = 0.57;
/// Keeps the file's lines short.
const POINTS_IN_LINE: usize = 4;

const OPENING: &str = r"\begin{tikzpicture}[font=\scriptsize, line join=round, words/.style={inner sep=0pt, anchor=base west}]
\pgfplotsset{every axis/.append style={
  scale only axis, anchor=north west, axis lines*=left, grid=major, grid style={black!10},
  tickwidth=0pt, minor tick length=0pt, scaled ticks=false, clip=false,
  xlabel style={at={(0.5,0)}, anchor=base, yshift=-18pt},
  ylabel style={at={(0,0.5)}, anchor=base, yshift=26.5pt},
}}
";

pub(super) fn write(chart: &Chart) -> String {
    let layout = Layout::of(chart);
    let mut tex = format!("% {}\n{OPENING}", escape::tex(&shown(&chart.title)));
    for (i, panel) in layout.panels.iter().enumerate() {
        let x_label = (i + 1 == layout.panels.len()).then_some(&chart.x_label[..]);
        tex += &axis(panel, &layout, x_label);
        tex.extend(panel.plots.iter().map(plot));
        tex.extend(panel.labels.iter().map(|one| label(one, panel)));
        tex += "\\end{axis}\n";
    }
    for Plot { ink, points, .. } in &layout.samples {
        let points: Vec<String> = points.iter().map(|point| absolute(*point)).collect();
        tex += &format!("\\draw[{}] plot coordinates {{{}}};\n", style(*ink), points.join(" "));
    }
    for line in layout.title.iter().chain(&layout.footer) {
        tex +=
            &format!("\\node[words] at {} {{{}}};\n", absolute(line.at), escape::tex(&line.text));
    }
    let corner = absolute((WIDTH, layout.height));
    tex += &format!("\\path (0,0) rectangle {corner};\n\\end{{tikzpicture}}\n");
    tex_page::around(&tex, "pgfplots", "\\pgfplotsset{compat=1.16}\n", "chart")
}

/// Opens a panel. Only the one with the label of the horizontal axis has its numbers.
fn axis(panel: &Panel, layout: &Layout, x_label: Option<&str>) -> String {
    let range = |name: &str, axis: &Axis, label: &str, ticks: &[(f64, String)]| {
        let [from, to] = axis.ends().map(number);
        let (at, names): (Vec<_>, Vec<_>) =
            ticks.iter().map(|(at, name)| (number(*at), format!("{{{}}}", tick(name)))).unzip();
        let mode = if axis.logarithmic { format!(" {name}mode=log,") } else { String::new() };
        format!(
            "  {name}label={{{}}}, {name}min={from}, {name}max={to},{mode}\n  \
             {name}tick={{{}}}, {name}ticklabels={{{},}},\n",
            escape::tex(label),
            at.join(","),
            names.join(","),
        )
    };
    let x_name = |tick| if x_label.is_some() { number(tick) } else { String::new() };
    let x_ticks: Vec<_> = layout.x_ticks.iter().map(|tick| (*tick, x_name(*tick))).collect();
    format!(
        "\\begin{{axis}}[\n  at={{{}}}, width={}, height={},\n{}{}]\n",
        absolute((LEFT, panel.top)),
        length(RIGHT - LEFT),
        length(panel.bottom - panel.top),
        range("x", &layout.x, &shown(x_label.unwrap_or_default()), &x_ticks),
        range("y", &panel.y, &panel.y_label, &panel.y_ticks),
    )
}

/// A tick's name is our own text, and no user's.
fn tick(name: &str) -> String {
    name.replace('>', "$>$")
}

fn plot(Plot { ink, points, .. }: &Plot) -> String {
    let line = |points: &[Point]| {
        let points = points.iter().map(|(x, y)| format!("({},{})", number(*x), number(*y)));
        points.collect::<Vec<_>>().join(" ")
    };
    let lines: Vec<String> = points.chunks(POINTS_IN_LINE).map(line).collect();
    format!("\\addplot[{}] coordinates\n  {{{}}};\n", style(*ink), lines.join("\n  "))
}

/// A label keeps its place in its panel if that is resized.
fn label(label: &Label, panel: &Panel) -> String {
    let at = |(x, y): Point| {
        let up = (panel.bottom - y) / (panel.bottom - panel.top);
        format!("(axis description cs:{:.3},{up:.3})", (x - LEFT) / (RIGHT - LEFT))
    };
    let anchor = match label.align {
        Align::Left => "base west",
        Align::Centre => "base",
        Align::Right => "base east",
    };
    let colour = colour(label.colour);
    let [from, to] = label.pointer.map(at);
    let mut tex = format!("\\draw[color={colour}] {from} -- {to};\n");
    for (place, line) in &label.lines {
        let line = escape::tex(line);
        tex += &format!(
            "\\node[words, anchor={anchor}, text={colour}] at {} {{{line}}};\n",
            at(*place)
        );
    }
    tex
}

fn absolute((x, y): Point) -> String {
    format!("({},{})", length(x), length(-y))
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

fn style(ink: Ink) -> String {
    let Marker { shape, radius, pen } = match ink {
        Ink::Fill(fill) => return format!("draw={0}, fill={0}", colour(fill)),
        Ink::Line(pen) => return stroke(pen),
        Ink::Marks(marker) => marker,
    };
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
    format!("only marks, mark={mark}, mark size={size}, mark options={{{}}}", stroke(pen))
}
