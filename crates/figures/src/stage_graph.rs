//! A counterexample's stages as a graph in the DOT language. Every packet that the adversary sends
//! in a later stage than its release is on one arrow.

use std::collections::BTreeMap;

use jamsearch_check::counterexample::Rejection;
use jamsearch_check::{Counterexample, Linear};
use jamsearch_sim::{Integer, Rational, Scalar};

use crate::label;

/// The stages in order, and an arrow from each stage that releases packets to the later one in
/// which the adversary sends them. The numbers are for `n`, or for every large n.
///
/// # Errors
/// If the claim cannot be replayed, for large n or for this one.
pub fn stage_graph(claim: &Counterexample, n: Option<&Integer>) -> Result<String, Rejection> {
    let proof = claim.replay()?;
    let counts = match n {
        Some(n) => format!("The counts are for n = {n}"),
        None => format!("The counts hold for {}", claim.valid_n(&proof)),
    };
    let replay = n.map_or(Ok(proof.stages), |n| claim.replay_at(n))?;
    let repeats: Vec<Linear> = (claim.stages.iter())
        .map(|stage| n.map_or(stage.repeat.clone(), |n| stage.repeat.at(n).into()))
        .collect();
    let title = [
        label::policy(&claim.policy.label(), &claim.speed),
        label::verdict(claim, &proof.ratio),
        counts,
    ];
    let mut dot = format!(
        "digraph stages {{\n  graph [label={}, labelloc=t, fontname=\"sans-serif\"];\n  node [shape=box, fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\"];\n",
        quoted(&title)
    );
    for (i, (stage, replay)) in claim.stages.iter().zip(&replay).enumerate() {
        let blocks = match &stage.blocks[..] {
            [block] => format!("block of length {}", label::number(&block.length)),
            blocks => format!("cycle of {} blocks", blocks.len()),
        };
        let lines = [
            format!("Stage {}", i + 1),
            format!("{} × {blocks}", factor(&repeats[i])),
            format!("adversary {}", label::linear(&replay.adversary)),
            format!("policy {}", label::linear(&replay.algorithm)),
        ];
        dot += &format!("  s{} [label={}];\n", i + 1, quoted(&lines));
    }
    for stage in 1..claim.stages.len() {
        dot += &format!("  s{stage} -> s{} [style=dotted, weight=10];\n", stage + 1);
    }
    for ((from, to), packets) in supplies(claim, &repeats) {
        let label = quoted(&packets);
        dot += &format!(
            "  s{} -> s{} [label={label}, color=\"#0072b2\", fontcolor=\"#0072b2\"];\n",
            from + 1,
            to + 1
        );
    }
    Ok(dot + "}\n")
}

fn factor(count: &Linear) -> String {
    let text = label::linear(count);
    if text.contains(' ') { format!("({text})") } else { text }
}

/// Matches what the adversary sends beyond a stage's own releases with the latest earlier surplus.
fn supplies(claim: &Counterexample, repeats: &[Linear]) -> BTreeMap<(usize, usize), Vec<String>> {
    let mut surplus: BTreeMap<&Rational, Vec<(usize, Linear)>> = BTreeMap::new();
    let mut edges: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for (i, (stage, repeat)) in claim.stages.iter().zip(repeats).enumerate() {
        let mut net: BTreeMap<&Rational, Integer> = BTreeMap::new();
        for block in &stage.blocks {
            for release in &block.releases {
                *net.entry(&release.size).or_default() += &release.count;
            }
            for sent in &block.adversary {
                *net.entry(&sent.size).or_default() -= &sent.count;
            }
        }
        for (size, net) in net {
            let earlier = surplus.entry(size).or_default();
            let mut needed = repeat.times(&Linear::from_integer(&-net));
            while needed > Linear::zero()
                && let Some((from, held)) = earlier.pop()
            {
                let taken = (&held).min(&needed).clone();
                let packets = format!(" {} × {} ", factor(&taken), label::number(size));
                edges.entry((from, i)).or_default().push(packets);
                earlier.extend((held > taken).then(|| (from, held.minus(&taken))));
                needed = needed.minus(&taken);
            }
            earlier.extend((needed < Linear::zero()).then(|| (i, needed.negated())));
        }
    }
    edges
}

/// Lines as one DOT string. Graphviz expands backslashes and entities in it.
fn quoted(lines: &[String]) -> String {
    let escape =
        |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
