//! The checks of one of the paper's constructions: for every algorithm, and against one policy.

use jamsearch_adversary::paper::{Case, Construction, Escape, Finding, Replay};
use serde_json::{Map, Value, json};

use super::{huge, table};

/// With more sizes than this, only those at the two ends are listed.
const LISTED: usize = 8;

pub(crate) fn instance_text(game: &Construction) -> String {
    let mut rows: Vec<Vec<String>> = (game.sizes().iter().zip(game.counts()).enumerate())
        .map(|(i, (size, count))| {
            vec![
                format!("  ℓ_{i} = {}", huge::surd(size)),
                format!("N_{i} = {}", huge::integer(count)),
            ]
        })
        .collect();
    if rows.len() > LISTED {
        rows.splice(2..rows.len() - 1, [vec!["  …".into()]]);
    }
    table(&rows)
}

pub(crate) fn findings_text(findings: &[Finding]) -> String {
    let row = |finding: &Finding| {
        vec![
            if finding.failure.is_none() { "  holds" } else { "  FAILS" }.into(),
            finding.case.map(|case| case.to_string()).unwrap_or_default(),
            finding.claim.clone(),
            finding.source.into(),
        ]
    };
    let mut text =
        format!("Every algorithm:\n{}", table(&findings.iter().map(row).collect::<Vec<_>>()));
    for finding in findings {
        if let Some(escape) = finding.failure.as_ref().and_then(|failure| failure.escape.as_ref()) {
            let escaped = finding.case.map_or("every case".into(), |case| case.to_string());
            text +=
                &format!("\nA schedule that escapes {escaped}, idle where nothing is listed:\n");
            text += &escape_text(escape);
        }
    }
    text
}

fn escape_text(escape: &Escape) -> String {
    let starts = escape.starts.iter().map(|start| {
        let packets = format!("start {} × ℓ_{}", huge::integer(&start.count), start.size);
        (&start.time, packets)
    });
    let fault = escape.fault.iter().map(|time| (time, "the fault".into()));
    let rows =
        starts.chain(fault).map(|(time, event)| vec![format!("  at {}", huge::surd(time)), event]);
    table(&rows.collect::<Vec<_>>())
}

pub(crate) fn finding_json(finding: &Finding) -> Value {
    let mut json = json!({
        "case": finding.case.map(|case| case.to_string()),
        "claim": finding.claim,
        "source": finding.source,
        "holds": finding.failure.is_none(),
    });
    let Some(failure) = &finding.failure else {
        return json;
    };
    json["reason"] = json!(failure.reason);
    if let Some(escape) = &failure.escape {
        let starts = escape.starts.iter().map(|start| {
            json!({"start": start.time.to_string(), "index": start.size, "count": start.count.to_string()})
        });
        let fault = escape.fault.as_ref().map(ToString::to_string);
        json["escape"] = json!({"schedule": starts.collect::<Value>(), "fault": fault});
    }
    json
}

pub(crate) fn replay_text(replay: &Replay) -> String {
    let mut rows: Vec<Vec<String>> = (replay.blocks.iter())
        .map(|(case, blocks)| vec![format!("  {case} blocks"), huge::integer(blocks)])
        .collect();
    let lemmas = match &replay.breach {
        None => format!("hold in all {} distinct blocks", replay.distinct_blocks),
        Some((case, how)) => format!("FAIL in {case}: {how}"),
    };
    for (name, value) in [
        ("lemmas", lemmas),
        ("ending", ending(replay)),
        ("adversary", huge::surd(&replay.adversary)),
        ("algorithm", huge::surd(&replay.algorithm)),
        ("difference", huge::surd(&(&replay.adversary - &replay.algorithm))),
        ("margin over A", huge::surd(&replay.margin)),
    ] {
        rows.push(vec![format!("  {name}"), value]);
    }
    table(&rows)
}

fn ending(replay: &Replay) -> String {
    let exhausted = replay.exhausted.unwrap_or_default();
    let step = |case: &Case| match case {
        Case::B2 => format!("B2 (every ℓ_{exhausted} is sent)"),
        Case::D2 | Case::F2 => format!("{case} (the rest of the ℓ_0's, one a block)"),
        _ => format!("{case} (too few ℓ_0's are left)"),
    };
    let mut steps: Vec<String> = replay.ending.iter().map(step).collect();
    if replay.ending.last().is_none_or(|case| *case == Case::B2) {
        steps.push("broken off".into());
    }
    steps.join(", then ")
}

pub(crate) fn replay_json(replay: &Replay) -> Value {
    let blocks = replay.blocks.iter().map(|(case, n)| (case.to_string(), json!(n.to_string())));
    json!({
        "cases": blocks.collect::<Map<_, _>>(),
        "distinct_blocks": replay.distinct_blocks,
        "ending": replay.ending.iter().map(Case::to_string).collect::<Value>(),
        "adversary": replay.adversary.to_string(),
        "algorithm": replay.algorithm.to_string(),
        "difference": (&replay.adversary - &replay.algorithm).to_string(),
        "margin": replay.margin.to_string(),
    })
}
