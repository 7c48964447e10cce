//! The table of stages. Each entry has a line of its own, so no cell needs a width or a package.

use super::math::Math;
use crate::explanation::story::{BehaviourStory, BlockStory, StageStory, Times};

/// A longer table is cut into parts, since a page cannot break inside one.
const MAX_LINES: usize = 30;
/// About this many characters fit across a page. A wider table is scaled down.
const MAX_CHARACTERS: usize = 72;

const OPENING: &str = r"\begin{center}\small
\renewcommand{\arraystretch}{1.25}\setlength{\tabcolsep}{5pt}
";
const CENTRED: &str = r"\makebox[\linewidth]";
const SCALED: &str = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
const HEADING: &str = r"{\begin{tabular}{clllll}
\hline
 & & block & & algorithm & adversary \\[-4pt]
stage & times & length & released & completes & completes \\
\hline
";
const CLOSING: &str = "\\end{tabular}}\n\\end{center}\n";

pub(super) struct Table {
    pub(super) tex: String,
    /// Whether it needs the package `graphicx`.
    pub(super) is_scaled: bool,
}

pub(super) fn write(stages: &[&StageStory], math: &Math<'_>) -> Table {
    let mut lines: Vec<String> = Vec::new();
    let mut widths = [5, 5, 6, 8, 9, 9];
    for (i, stage) in stages.iter().enumerate() {
        let mut heading = [vec![(i + 1).to_string()], vec![math.times(&stage.repeat)]];
        for (j, block) in stage.blocks.iter().enumerate() {
            let [number, times] = std::mem::take(&mut heading);
            let sent = block.adversary.iter().filter(|packets| !packets.total.value.is_zero());
            let cells = [
                number,
                times,
                vec![math.amount(&block.length)],
                or_nothing(releases(block, math)),
                algorithm(block, math),
                or_nothing(sent.map(|packets| math.packets(packets)).collect()),
            ];
            for (width, cell) in widths.iter_mut().zip(&cells) {
                *width = cell.iter().map(|line| characters(line)).fold(*width, Ord::max);
            }
            lines.extend(side_by_side(&cells));
            let rule = if j + 1 == stage.blocks.len() { "\\hline\n" } else { "\\cline{3-6}\n" };
            if let Some(last) = lines.last_mut() {
                *last += rule;
            }
        }
    }
    let is_scaled = widths.iter().sum::<usize>() > MAX_CHARACTERS;
    let fit = if is_scaled { SCALED } else { CENTRED };
    let part = |lines: &[String]| [OPENING, fit, HEADING, &lines.concat(), CLOSING].concat();
    Table { tex: lines.chunks(MAX_LINES).map(part).collect(), is_scaled }
}

/// Roughly how many characters some LaTeX prints.
fn characters(tex: &str) -> usize {
    let printed = |part: &str| part.chars().filter(|c| !"${} ".contains(*c)).count();
    let mut parts = tex.split('\\');
    let before_commands = parts.next().map_or(0, printed);
    let after_name = |part: &str| printed(part.trim_start_matches(char::is_alphabetic));
    before_commands + parts.map(|part| 1 + after_name(part)).sum::<usize>()
}

fn side_by_side(columns: &[Vec<String>]) -> Vec<String> {
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let line = |i: usize| {
        let cells: Vec<&str> = columns.iter().map(|cell| cell.get(i).map_or("", |t| t)).collect();
        cells.join(" & ") + " \\\\\n"
    };
    (0..height).map(line).collect()
}

fn or_nothing(lines: Vec<String>) -> Vec<String> {
    if lines.is_empty() { vec!["nothing".into()] } else { lines }
}

fn releases(block: &BlockStory, math: &Math<'_>) -> Vec<String> {
    let releases = block.releases.iter();
    releases
        .map(|(at, packets)| format!("{} at {}", math.packets(packets), math.amount(at)))
        .collect()
}

/// What the policy commonly does in a block, and then every exception.
fn algorithm(block: &BlockStory, math: &Math<'_>) -> Vec<String> {
    let Some((common, exceptions)) = block.behaviours.split_first() else {
        return or_nothing(Vec::new());
    };
    let but = |times: &Times| {
        let blocks = if math.notation.is_once(times) { "block" } else { "blocks" };
        format!("\\emph{{but in}} {} \\emph{{{blocks}:}}", math.times(times))
    };
    let mut lines = behaviour(common, math);
    for exception in exceptions {
        lines.push(but(&exception.times));
        lines.extend(behaviour(exception, math).iter().map(|line| format!("\\quad {line}")));
    }
    if let Some(rest) = &block.otherwise {
        lines.push(but(&rest.times));
        lines.push(format!("\\quad size ${}$ in all", math.total(&rest.completed)));
    }
    lines
}

fn behaviour(behaviour: &BehaviourStory, math: &Math<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for phase in &behaviour.phases {
        let runs = phase.runs.iter().map(|run| math.packets(run));
        if math.notation.is_once(&phase.repeat) {
            lines.extend(runs);
        } else {
            lines.push(format!("{} times over:", math.times(&phase.repeat)));
            lines.extend(runs.map(|run| format!("\\quad {run}")));
        }
    }
    let mut lines = or_nothing(lines);
    if let Some((size, _)) = behaviour.phases.last().and_then(|phase| phase.jammed.as_ref()) {
        lines.push(format!("({} is jammed)", math.amount(size)));
    }
    lines
}
