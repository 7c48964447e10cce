//! An explanation as a paragraph of a paper. Nothing is rounded and no packet is left out, so the
//! paragraph defines the file's instances, up to the unit of size.

use jamsearch_check::Ratio;
use jamsearch_sim::number::decimal;

use super::notation::Notation;
use super::story::{Amount, BlockStory, PacketsStory, PhaseStory, StageStory};
use super::subject::Explanation;
use crate::{escape, label};

const BEFORE: &str = r"% Compile with pdflatex, or copy what is between the two rules into a paper.
\documentclass{article}
\begin{document}
\sloppy
% ----------------------------------------------------------------------
";

const AFTER: &str = r"% ----------------------------------------------------------------------
\end{document}
";

pub(super) fn write(explanation: &Explanation<'_>, notation: &Notation<'_>) -> String {
    let Explanation { claim, story, .. } = explanation;
    let writer = Writer { notation };
    let title = escape::tex(&label::policy(&claim.policy.label(), &claim.speed));
    let mut tex = format!("{BEFORE}\\paragraph{{A lower bound for {title}.}}\n");
    if let Some(scale) = &explanation.scale {
        tex += &format!("Let {}.\n", math(&format!("ε = {}", scale.epsilon())));
    }
    let sizes = listed(story.sizes.iter().map(|size| writer.amount(size)), "none");
    let n = explanation.n.as_ref().map_or("each $n$".into(), |n| format!("$n = {n}$"));
    tex += &format!(
        "The packet sizes are {sizes}.\n\
         For {n}, the instance has the following stages.\n\
         Each block ends in a fault, and its times are counted from its start.\n\
         \\begin{{enumerate}}\n"
    );
    tex.extend(story.stages.iter().map(|stage| writer.stage(stage)));
    tex + "\\end{enumerate}\n" + &writer.sum(explanation) + AFTER
}

/// What [`Notation`] wrote, in mathematics mode.
fn math(text: &str) -> String {
    let symbol = |c| escape::tex_symbol(c).map_or(c.to_string(), |symbol| format!("{symbol} "));
    let formula: String = text.chars().map(symbol).collect();
    format!("${}$", formula.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// `a`, `a and b`, `a, b and c`.
fn listed(items: impl Iterator<Item = String>, if_empty: &str) -> String {
    match items.collect::<Vec<_>>().split_last() {
        None => if_empty.into(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(",\n")),
    }
}

fn value(ratio: &Ratio) -> String {
    match ratio {
        Ratio::Infinite => r"\infty".into(),
        Ratio::Finite(ratio) if ratio.is_int() => ratio.to_string(),
        Ratio::Finite(ratio) => format!(r"{ratio} \approx {}", decimal(ratio, 6)),
    }
}

struct Writer<'a> {
    notation: &'a Notation<'a>,
}

impl Writer<'_> {
    fn amount(&self, amount: &Amount) -> String {
        math(&self.notation.amount(amount))
    }

    fn packets<'p>(&self, all: impl IntoIterator<Item = &'p PacketsStory>) -> String {
        let one = |packets: &PacketsStory| {
            let size = self.amount(&packets.size);
            match self.notation.filler_total(packets) {
                Some(total) => format!("packets of size {size} (of total size {})", math(&total)),
                None if packets.count().is_one() => format!("a packet of size {size}"),
                None => format!("${}$ packets of size {size}", packets.count()),
            }
        };
        listed(all.into_iter().map(one), "nothing")
    }

    fn stage(&self, stage: &StageStory) -> String {
        let often = match self.notation.is_once(&stage.repeat) {
            true => "Once".into(),
            false => format!("{} times", math(&self.notation.times(&stage.repeat))),
        };
        match &stage.blocks[..] {
            [block] => format!("\\item {often}, a {}", self.block(block)),
            blocks => {
                let items = blocks.iter().map(|block| format!("\\item A {}", self.block(block)));
                format!(
                    "\\item {often}, a cycle of {} blocks:\n\\begin{{itemize}}\n{}\\end{{itemize}}\n",
                    blocks.len(),
                    items.collect::<String>()
                )
            }
        }
    }

    fn block(&self, block: &BlockStory) -> String {
        let mut tex = format!("block of length {}.\n", self.amount(&block.length));
        for group in block.releases.chunk_by(|a, b| a.0 == b.0) {
            let packets = self.packets(group.iter().map(|(_, packets)| packets));
            tex += &format!("At time {} it releases {packets}.\n", self.amount(&group[0].0));
        }
        for behaviour in &block.behaviours {
            let times = math(&self.notation.times(&behaviour.times));
            let subject = match block.behaviours.len() > 1 || block.otherwise.is_some() {
                true => format!("In {times} of these blocks the algorithm"),
                false => "The algorithm".into(),
            };
            let phases: Vec<String> = behaviour.phases.iter().map(|p| self.phase(p)).collect();
            let does = if phases.is_empty() { "idles".into() } else { phases.join(";\nit then ") };
            tex += &format!("{subject} {does}.\n");
        }
        tex + &format!("The adversary sends {}.\n", self.packets(&block.adversary))
    }

    fn phase(&self, phase: &PhaseStory) -> String {
        let mut tex = format!("completes {}", self.packets(&phase.runs));
        if !self.notation.is_once(&phase.repeat) {
            tex += &format!(", {} times over", math(&self.notation.times(&phase.repeat)));
        }
        if let Some((size, _)) = &phase.jammed {
            tex += &format!(", and is jammed on size {}", self.amount(size));
        }
        tex
    }

    fn sum(&self, explanation: &Explanation<'_>) -> String {
        let proved = value(&explanation.proved);
        if explanation.n.is_some() {
            return format!("As $n$ grows, the ratio of the two totals tends to ${proved}$.\n");
        }
        let [adversary, policy] =
            explanation.story.growth().map(|shares| self.notation.terms(&shares).join(" + "));
        let (vanishing, conclusion) = match explanation.limit() {
            Some(limit) => (
                r" and terms in $\varepsilon$",
                format!(
                    "The quotient of these sums is ${}$.\n\
                     With the terms in $\\varepsilon$, the competitive ratio is at least ${proved}$.",
                    value(&limit)
                ),
            ),
            None => ("", format!("So the competitive ratio is at least ${proved}$.")),
        };
        format!(
            "Up to an additive constant{vanishing},\n\
             the adversary's total is $n$ times ${adversary}$,\n\
             and the algorithm's is $n$ times ${policy}$.\n{conclusion}\n"
        )
    }
}
