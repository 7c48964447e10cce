//! A counterexample that has passed its check, stage by stage.

use jamsearch_check::counterexample::{Behaviour, Block, Proof};
use jamsearch_check::{Counterexample, Linear, Ratio};
use jamsearch_sim::engine::Phase;
use jamsearch_sim::number::{both, plain};
use jamsearch_sim::{Rational, Scalar};

/// The most behaviours of the policy that are described for one block.
const MAX_BEHAVIOURS: usize = 3;
/// The most entries of a list of packets, phases or releases that are written out.
const MAX_LISTED: usize = 30;

/// How the ratio comes about.
pub(crate) fn explain(claim: &Counterexample, proof: &Proof) -> String {
    let mut text =
        String::from("\nEach block ends in a fault. \"3 × 5\" is three packets of size 5.\n");
    let behaviours = claim.behaviours(&proof.stages);
    for (i, (stage, replay)) in claim.stages.iter().zip(&proof.stages).enumerate() {
        let often = match &stage.repeat {
            repeat if *repeat == Linear::one() => "once".into(),
            repeat => format!("{repeat} times"),
        };
        let what = match &stage.blocks[..] {
            [block] => format!("a block of length {}", plain(&block.length)),
            blocks => format!("a cycle of {} blocks", blocks.len()),
        };
        text += &format!("\nstage {}, {often}: {what}\n", i + 1);
        for (j, (block, behaviours)) in stage.blocks.iter().zip(&behaviours[i]).enumerate() {
            if stage.blocks.len() > 1 {
                text += &format!(" block {}, of length {}\n", j + 1, plain(&block.length));
            }
            text += &describe(block, behaviours, &proof.sizes, &claim.speed);
        }
        text += &line(
            "in all",
            &format!("adversary {}, policy {}", replay.adversary, replay.algorithm),
        );
    }
    text + &sum(proof)
}

fn line(label: &str, text: &str) -> String {
    format!("  {label:<9}  {text}\n")
}

fn list(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(MAX_LISTED + 1).map(|more| format!("and {} more", more + 1));
    let items: Vec<String> = items.take(MAX_LISTED).chain(more).collect();
    if items.is_empty() { "nothing".into() } else { items.join(separator) }
}

fn packets(count: impl std::fmt::Display, size: &Rational) -> String {
    format!("{count} × {}", plain(size))
}

fn describe(
    block: &Block,
    behaviours: &[Behaviour],
    sizes: &[Rational],
    speed: &Rational,
) -> String {
    let mut releases: Vec<_> = block.releases.iter().collect();
    releases.sort_by_key(|release| &release.at);
    let together = releases.chunk_by(|a, b| a.at == b.at).map(|group| {
        let released = list(group.iter().map(|r| packets(&r.count, &r.size)), ", ");
        format!("{released} at time {}", plain(&group[0].at))
    });
    let together: Vec<String> = together.collect();
    let mut text = String::new();
    if !together.is_empty() {
        text += &line("released", &list(together.into_iter(), &format!("\n{:13}", "")));
    }

    // What happens a bounded number of times has no part in the ratio of a growing stage.
    let growing = behaviours.iter().filter(|behaviour| !behaviour.times.slope.is_zero()).count();
    let shown = if growing > 0 { growing } else { behaviours.len() }.min(MAX_BEHAVIOURS);
    for behaviour in &behaviours[..shown] {
        let phases =
            behaviour.phases.iter().map(|phase| describe_phase(phase, block, sizes, speed));
        let mut does = match behaviour.phases.is_empty() {
            true => "idles".into(),
            false => list(phases, &format!(";\n{:13}", "")),
        };
        if behaviours.len() > 1 {
            does += &format!(" ({})", blocks(&behaviour.times));
        }
        text += &line("policy", &does);
    }
    if let Some(others) =
        behaviours[shown..].iter().map(|b| b.times.clone()).reduce(|a, b| a.plus(&b))
    {
        text += &line("", &format!("and acts otherwise in {}", blocks(&others)));
    }
    let sent = list(block.adversary.iter().map(|p| packets(&p.count, &p.size)), ", ");
    text + &line("adversary", &format!("sends {sent}"))
}

fn blocks(times: &Linear) -> String {
    if *times == Linear::one() { "1 block".into() } else { format!("{times} blocks") }
}

fn describe_phase(
    phase: &Phase<Rational>,
    block: &Block,
    sizes: &[Rational],
    speed: &Rational,
) -> String {
    let mut text = match (phase.start.is_zero(), phase.repeat.is_one()) {
        (true, true) => String::new(),
        (false, true) => format!("in a phase from time {}, ", plain(&phase.start)),
        _ => format!("in each of {} phases from time {}, ", phase.repeat, plain(&phase.start)),
    };
    text += "completes ";
    text += &list(phase.runs.iter().map(|run| packets(&run.count, &sizes[run.size])), ", ");
    if let Some(jammed) = phase.jammed {
        let room = (&block.length - &phase.start) * speed;
        let room = phase.runs.iter().fold(room, |room, run| room - &sizes[run.size] * &run.count);
        let size = &sizes[jammed];
        text += &format!("; size {} is jammed with {} to go", plain(size), plain(&(size - room)));
    }
    text
}

fn sum(proof: &Proof) -> String {
    let terms = |shares: Vec<&Linear>| {
        let growing = shares.into_iter().filter(|share| !share.slope.is_zero());
        let terms: Vec<String> = growing.map(|share| plain(&share.slope)).collect();
        match terms.len() {
            0 => "0".into(),
            1 => terms.concat(),
            _ => format!("({})", terms.join(" + ")),
        }
    };
    let limit = match &proof.ratio {
        Ratio::Finite(ratio) => format!("= {}", both(ratio)),
        Ratio::Infinite => "= inf".into(),
    };
    format!(
        "\nThe adversary sends {} and the policy completes {}.\nAs n grows, the ratio tends to {} / {} {limit}\n",
        proof.adversary,
        proof.algorithm,
        terms(proof.stages.iter().map(|stage| &stage.adversary).collect()),
        terms(proof.stages.iter().map(|stage| &stage.algorithm).collect()),
    )
}
