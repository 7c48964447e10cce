//! A counterexample's timeline: for each stage, its commonest repetition.

use jamsearch_check::counterexample::{Sent, Stage};
use jamsearch_check::{Counterexample, Linear};
use jamsearch_sim::engine::Phase;
use jamsearch_sim::{Integer, Rational, Scalar};

use super::{Bar, Block, Row, Timeline, TimelineError};
use crate::label;

/// The most releases of a set-up stage that is written in words.
const MAX_SET_UP: usize = 12;

impl Timeline {
    /// One row for each stage. The numbers are for `n`, or for every large n.
    pub fn of_counterexample(
        claim: &Counterexample,
        n: Option<&Integer>,
    ) -> Result<Self, TimelineError> {
        let proof = claim.replay()?;
        let replay = n.map_or(Ok(proof.stages), |n| claim.replay_at(n))?;
        let sent = claim.adversary_blocks(&n.cloned().unwrap_or_else(|| large_n(claim)))?;
        let behaviours = claim.behaviours(&replay);
        let mut rows = Vec::new();
        for (i, stage) in claim.stages.iter().enumerate() {
            let repeat = n.map_or(stage.repeat.clone(), |n| stage.repeat.at(n).into());
            if replay[i].algorithm == Linear::zero()
                && let Some(note) = set_up(stage)
            {
                let heading = format!("Stage {}: set-up", i + 1);
                rows.push(Row { heading, note, origin: Rational::ZERO, blocks: Vec::new() });
                continue;
            }
            let mut note = format!(
                "In all: adversary {}, policy {}.",
                label::linear(&replay[i].adversary),
                label::linear(&replay[i].algorithm)
            );
            let shown = behaviours[i].iter().filter_map(|all| Some(&all.first()?.times)).min();
            if let Some(shown) = shown.filter(|shown| **shown != repeat) {
                note += &format!(
                    " The policy acts otherwise in {}.",
                    times(&repeat.minus(shown), "repetition")
                );
            }
            let drawn = stage.blocks.iter().zip(&behaviours[i]).zip(&sent[i]);
            let blocks = drawn.map(|((block, behaviours), sent)| Block {
                length: block.length.clone(),
                releases: block
                    .releases
                    .iter()
                    .map(|r| (r.at.clone(), label::packets(&r.count, &r.size)))
                    .collect(),
                policy: (behaviours.iter().take(1).flat_map(|behaviour| &behaviour.phases))
                    .flat_map(|phase| bars(phase, &block.length, &proof.sizes, &claim.speed))
                    .collect(),
                adversary: sent.iter().map(adversary_bar).collect(),
                marks: Vec::new(),
            });
            let heading = format!(
                "Stage {}: {}",
                i + 1,
                times(&repeat, if stage.blocks.len() == 1 { "block" } else { "cycle" })
            );
            rows.push(Row { heading, note, origin: Rational::ZERO, blocks: blocks.collect() });
        }
        let mut subtitle = label::verdict(claim, &proof.ratio);
        if let Some(n) = n {
            subtitle += &format!(". Drawn for n = {}", label::number(&n.clone().into()));
        }
        let title = label::policy(claim.policy.name(), &claim.speed);
        Self { title, subtitle: subtitle + ".", rows, with_adversary: true }.within_limits()
    }
}

/// In words, a single block that only releases a few packets at its start.
fn set_up(stage: &Stage) -> Option<String> {
    let [block] = &stage.blocks[..] else {
        return None;
    };
    let is_set_up = stage.repeat == Linear::one()
        && block.adversary.is_empty()
        && (1..=MAX_SET_UP).contains(&block.releases.len())
        && block.releases.iter().all(|release| release.at.is_zero());
    is_set_up.then(|| {
        let packets = block.releases.iter().map(|r| label::packets(&r.count, &r.size));
        let (packets, length) =
            (packets.collect::<Vec<_>>().join(", "), label::number(&block.length));
        format!("Release {packets}. Nothing is completed before the fault at t = {length}.")
    })
}

fn times(count: &Linear, what: &str) -> String {
    format!("{} {what}{}", label::linear(count), if *count == Linear::one() { "" } else { "s" })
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

fn adversary_bar(Sent { start, size, count, .. }: &Sent) -> Bar {
    let label = label::packets(count, size);
    Bar {
        start: start.clone(),
        end: start + size * count,
        count: count.clone(),
        label,
        jammed: false,
    }
}

fn bars(
    phase: &Phase<Rational>,
    fault: &Rational,
    sizes: &[Rational],
    speed: &Rational,
) -> Vec<Bar> {
    let mut now = phase.start.clone();
    let mut bar = |work: Rational, count: Integer, label| {
        let end = &now + work / speed;
        Bar { start: std::mem::replace(&mut now, end.clone()), end, count, label, jammed: false }
    };
    let mut bars: Vec<Bar> = match &phase.runs[..] {
        runs @ [_, _, ..] if !phase.repeat.is_one() => {
            let work =
                runs.iter().fold(Rational::ZERO, |sum, run| sum + &sizes[run.size] * &run.count);
            let label =
                format!("{} phases of {}", label::number(&phase.repeat), label::number(&work));
            vec![bar(work * &phase.repeat, phase.repeat.floor(), label)]
        }
        runs => (runs.iter().map(|run| (&sizes[run.size], (&run.count * &phase.repeat).floor())))
            .map(|(size, count)| bar(size * &count, count.clone(), label::packets(&count, size)))
            .collect(),
    };
    bars.extend(phase.jammed.map(|size| Bar {
        start: now,
        end: fault.clone(),
        count: Integer::ONE,
        label: label::number(&sizes[size]),
        jammed: true,
    }));
    bars
}
