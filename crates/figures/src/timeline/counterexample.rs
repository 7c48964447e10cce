//! A counterexample's timeline: for each stage, its commonest repetition.
//!
//! Bars are placed by the file's exact numbers, whichever numbers label them.

use jamsearch_check::Counterexample;
use jamsearch_sim::{Integer, Rational, Sent};

use super::rows::{Bar, DrawnBlock, Row, Timeline, TimelineError};
use crate::explanation::notation::Notation;
use crate::explanation::story::{Amount, BlockStory, PacketsStory, PhaseStory, StageStory};
use crate::{Explanation, label};

impl Timeline {
    /// One row for each stage, with the file's own numbers. They are for `n`, or for every large n.
    ///
    /// # Errors
    /// If the claim cannot be replayed, or as [`Timeline::of_explanation`].
    pub fn of_counterexample(
        claim: &Counterexample,
        n: Option<&Integer>,
    ) -> Result<Self, TimelineError> {
        let proof = claim.replay()?;
        Self::of_explanation(&match n {
            Some(n) => Explanation::at(claim, &proof, n)?,
            None => Explanation::new(claim, &proof),
        })
    }

    /// One row for each stage, with the explanation's numbers.
    ///
    /// # Errors
    /// If the adversary's schedule is not feasible, or the picture would be too large.
    pub fn of_explanation(explanation: &Explanation<'_>) -> Result<Self, TimelineError> {
        let Explanation { claim, proved, n, story, .. } = explanation;
        let drawer = Drawer { notation: explanation.notation(label::number), speed: &claim.speed };
        let sent = claim.adversary_blocks(&n.clone().unwrap_or_else(|| large_n(claim)))?;
        let stages = story.stages.iter().zip(&sent).enumerate();
        let rows = stages.map(|(i, (stage, sent))| drawer.row(i + 1, stage, sent)).collect();
        let mut subtitle = label::verdict(claim, proved);
        if let Some(limit) = explanation.limit() {
            subtitle += &format!(", and with ε → 0 to {}", label::quotient(&limit));
        }
        if let Some(n) = n {
            subtitle += &format!(". Drawn for n = {}", label::number(&n.clone().into()));
        } else {
            subtitle += &format!(". The counts hold for {}", explanation.valid);
        }
        let title = label::policy(&claim.policy.label(), &claim.speed);
        let units = drawer.notation.key().unwrap_or_default();
        Self { title, subtitle: subtitle + ".", units, rows, with_adversary: true }.within_limits()
    }
}

/// An n past which the adversary's stock of a size is either constant or more than any block needs.
fn large_n(claim: &Counterexample) -> Integer {
    let constant = claim.stages.iter().flat_map(|stage| {
        let blocks = stage.blocks.iter();
        let counts = blocks.flat_map(|b| {
            b.releases.iter().map(|r| &r.count).chain(b.adversary.iter().map(|p| &p.count))
        });
        counts.map(|count| count * (stage.repeat.offset.floor() + Integer::ONE))
    });
    Integer::from(4) * (constant.sum::<Integer>() + Integer::ONE)
}

struct Drawer<'a> {
    notation: Notation<'a>,
    speed: &'a Rational,
}

impl Drawer<'_> {
    fn row(&self, number: usize, stage: &StageStory, sent: &[Vec<Sent>]) -> Row {
        let notation = &self.notation;
        if let Some(note) = self.set_up(stage) {
            let heading = format!("Stage {number}: set-up");
            return Row { heading, note, times: Vec::new(), blocks: Vec::new() };
        }
        let what = if stage.blocks.len() == 1 { "block" } else { "cycle" };
        let [adversary, policy] = [&stage.adversary, &stage.policy].map(|sum| notation.total(sum));
        let mut note = format!("In all: adversary {adversary}, policy {policy}.");
        if let Some(times) = &stage.exceptions {
            let times = notation.counted(times, "repetition");
            note += &format!(" The policy acts otherwise in {times}.");
        }
        let mut now = Amount::default();
        let mut times = vec!["0".into()];
        for block in &stage.blocks {
            now = now.plus(&block.length);
            times.push(notation.amount(&now));
        }
        let blocks = stage.blocks.iter().zip(sent).map(|(block, sent)| self.block(block, sent));
        let heading = format!("Stage {number}: {}", notation.counted(&stage.repeat, what));
        Row { heading, note, times, blocks: blocks.collect() }
    }

    /// In words, a single block that only releases a few packets at its start.
    fn set_up(&self, stage: &StageStory) -> Option<String> {
        let block = stage.set_up(&self.notation)?;
        let packets = block.releases.iter().map(|(_, packets)| self.packets(packets));
        Some(format!(
            "Release {}. Nothing is completed before the fault at t = {}.",
            packets.collect::<Vec<_>>().join(", "),
            self.notation.amount(&block.length)
        ))
    }

    fn block(&self, block: &BlockStory, sent: &[Sent]) -> DrawnBlock {
        let length = &block.length.value;
        let phases = block.behaviours.iter().take(1).flat_map(|behaviour| &behaviour.phases);
        let release =
            |(at, packets): &(Amount, PacketsStory)| (at.value.clone(), self.packets(packets));
        DrawnBlock {
            length: length.clone(),
            releases: block.releases.iter().map(release).collect(),
            policy: phases.flat_map(|phase| self.policy_bars(phase, length)).collect(),
            adversary: sent.iter().map(|sent| self.adversary_bar(sent, block)).collect(),
            marks: Vec::new(),
        }
    }

    /// A single packet goes by its size.
    fn packets(&self, packets: &PacketsStory) -> String {
        if packets.count().is_one() {
            return self.notation.amount(&packets.size);
        }
        self.notation.packets(packets)
    }

    fn adversary_bar(&self, Sent { start, size, count, .. }: &Sent, block: &BlockStory) -> Bar {
        let total = size * count;
        let mut of_size = block.adversary.iter().filter(|listed| listed.size.value == *size);
        let first = of_size.clone().next().expect("the adversary sends what the block lists");
        // Waiting for a release may split what the file lists. Such a part goes by its count.
        let part = PacketsStory { size: first.size.clone(), total: Amount::fixed(total.clone()) };
        let packets = of_size.find(|listed| listed.total.value == total).unwrap_or(&part);
        let label = self.packets(packets);
        Bar { start: start.clone(), end: start + total, count: count.clone(), label, jammed: false }
    }

    fn policy_bars(&self, phase: &PhaseStory, fault: &Rational) -> Vec<Bar> {
        let mut now = phase.start.value.clone();
        let mut bar = |work: &Rational, count: Rational, label| {
            let end = &now + work / self.speed;
            let start = std::mem::replace(&mut now, end.clone());
            Bar { start, end, count: count.floor(), label, jammed: false }
        };
        let mut bars: Vec<Bar> = match &phase.runs[..] {
            runs if self.notation.is_once(&phase.repeat) => runs
                .iter()
                .map(|run| bar(&run.total.value, run.count(), self.packets(run)))
                .collect(),
            [] => Vec::new(),
            [run] => {
                let all = PacketsStory { size: run.size.clone(), total: phase.work.clone() };
                vec![bar(&phase.work.value, all.count(), self.packets(&all))]
            }
            runs => {
                let each = runs.iter().fold(Amount::default(), |sum, run| sum.plus(&run.total));
                let times = self.notation.counted(&phase.repeat, "time");
                let label = format!("{times} a total of {}", self.notation.amount(&each));
                vec![bar(&phase.work.value, &phase.work.value / &each.value, label)]
            }
        };
        bars.extend(phase.jammed.iter().map(|(size, _)| Bar {
            start: now.clone(),
            end: fault.clone(),
            count: Integer::ONE,
            label: self.notation.amount(size),
            jammed: true,
        }));
        bars
    }
}
