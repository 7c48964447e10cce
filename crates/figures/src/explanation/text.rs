//! An explanation for the terminal. Its length is bounded for each block, however much happens in it.

use jamsearch_check::Ratio;

use super::notation::{Notation, bracketed};
use super::story::{BlockStory, Otherwise, PacketsStory, PhaseStory};
use super::subject::Explanation;
use crate::tuning::story::MAX_LISTED;

/// Starts a further line under the text of a [`line`].
const UNDER: &str = "\n             ";

pub(super) fn write(explanation: &Explanation<'_>, notation: &Notation<'_>) -> String {
    let story = &explanation.story;
    let mut text =
        String::from("\nEach block ends in a fault. \"3 × 5\" is three packets of size 5.\n");
    text += &match &explanation.n {
        Some(n) => format!("The counts are for n = {n}.\n"),
        None => format!("The counts hold for {}.\n", explanation.valid),
    };
    if let Some(key) = notation.key() {
        let sizes = list(story.sizes.iter().map(|size| notation.amount(size)), ", ");
        text += &format!("{key}\n\nsizes: {sizes}\n");
    }
    for (i, stage) in story.stages.iter().enumerate() {
        let is_once = notation.is_once(&stage.repeat);
        let often = if is_once { "once".into() } else { notation.counted(&stage.repeat, "time") };
        let what = match &stage.blocks[..] {
            [block] => format!("a block of length {}", notation.amount(&block.length)),
            blocks => format!("a cycle of {} blocks", blocks.len()),
        };
        text += &format!("\nstage {}, {often}: {what}\n", i + 1);
        for (j, block) in stage.blocks.iter().enumerate() {
            if stage.blocks.len() > 1 {
                text +=
                    &format!(" block {}, of length {}\n", j + 1, notation.amount(&block.length));
            }
            text += &describe(block, notation);
        }
        let [adversary, policy] = [&stage.adversary, &stage.policy].map(|sum| notation.total(sum));
        text += &line("in all", &format!("adversary {adversary}, policy {policy}"));
    }
    text + &sum(explanation, notation)
}

fn line(label: &str, text: &str) -> String {
    format!("  {label:<9}  {text}\n")
}

fn list(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(MAX_LISTED + 1).map(|more| format!("and {} more", more + 1));
    let items: Vec<String> = items.take(MAX_LISTED).chain(more).collect();
    if items.is_empty() { "nothing".into() } else { items.join(separator) }
}

fn packets(all: &[PacketsStory], notation: &Notation<'_>) -> String {
    list(all.iter().map(|packets| notation.packets(packets)), ", ")
}

fn describe(block: &BlockStory, notation: &Notation<'_>) -> String {
    let together = block.releases.chunk_by(|a, b| a.0 == b.0).map(|group| {
        let released = list(group.iter().map(|(_, packets)| notation.packets(packets)), ", ");
        format!("{released} at time {}", notation.amount(&group[0].0))
    });
    let together: Vec<String> = together.collect();
    let mut text = String::new();
    if !together.is_empty() {
        text += &line("released", &list(together.into_iter(), UNDER));
    }
    for behaviour in &block.behaviours {
        let phases = behaviour.phases.iter().map(|phase| describe_phase(phase, notation));
        let idles = behaviour.phases.is_empty();
        let mut does = if idles { "idles".into() } else { list(phases, &format!(";{UNDER}")) };
        if block.behaviours.len() > 1 || block.otherwise.is_some() {
            does += &format!(" ({})", notation.counted(&behaviour.times, "block"));
        }
        text += &line("policy", &does);
    }
    if let Some(Otherwise { times, completed }) = &block.otherwise {
        let blocks = notation.counted(times, "block");
        let completed = notation.total(completed);
        text += &line("", &format!("and acts otherwise in {blocks}, completing {completed} there"));
    }
    text + &line("adversary", &format!("sends {}", packets(&block.adversary, notation)))
}

fn describe_phase(phase: &PhaseStory, notation: &Notation<'_>) -> String {
    let start = notation.amount(&phase.start);
    let mut text = String::new();
    if !notation.is_once(&phase.repeat) {
        text = format!("from time {start}, {} over, ", notation.counted(&phase.repeat, "time"));
    } else if !phase.start.value.is_zero() {
        text = format!("from time {start}, ");
    }
    text += &format!("completes {}", packets(&phase.runs, notation));
    if let Some((size, left)) = &phase.jammed {
        let size = notation.amount(size);
        let left = notation.amount(left);
        text += &format!("; size {size} is jammed with {left} to go");
    }
    text
}

fn sum(explanation: &Explanation<'_>, notation: &Notation<'_>) -> String {
    let [adversary, policy] = (explanation.story.growth())
        .map(|shares| bracketed(&notation.terms(&shares).join(" + "), &[' ', '/']));
    let proved = Ratio::both(&explanation.proved);
    match explanation.limit() {
        Some(limit) => format!(
            "\nAs n grows and ε shrinks, the ratio tends to {adversary} / {policy} = {}\n\
             The file proves {proved}, with its own ε.\n",
            limit.both()
        ),
        None if explanation.n.is_some() => format!("\nAs n grows, the ratio tends to {proved}\n"),
        None => format!("\nAs n grows, the ratio tends to {adversary} / {policy} = {proved}\n"),
    }
}
