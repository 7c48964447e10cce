//! An audit as a short table, and in full as JSON. All numbers are exact.

use jamsearch_audit::{Audit, ChargedBlocks, Charges, Segment, Step};
use jamsearch_sim::number::{both, plain};
use jamsearch_sim::{Integer, Rational};
use serde_json::{Value, json};

use super::table;

/// The most sizes that the table lists.
const MAX_SIZES: usize = 30;

pub(crate) fn text(audit: &Audit) -> String {
    let mut text = format!("{}\n{}\n", steps(audit), sizes(audit));
    let local = &audit.local;
    let charging = &audit.charging;
    text += &format!("least R: {}", local.ratio.both());
    text += &match &local.proved_ratio {
        Some(ratio) => format!("; the paper's local analysis gives {}\n", both(ratio)),
        None => "; the paper has none for this policy and these sizes\n".into(),
    };
    if let Some(segment) = local.forced_by.map(|i| &local.segments[i]) {
        text += &format!(
            "  forced by the {}-segment {}: of sizes from {} the adversary completes {} and the policy {}, of its {} in all\n",
            segment.size + 1,
            span(&segment.from, &segment.to),
            plain(&audit.sizes[segment.size]),
            plain(&segment.adversary_large),
            plain(&segment.algorithm_large),
            plain(&segment.algorithm),
        );
    }
    text += &match &charging.failure {
        Some(failure) => format!(
            "charging: fails in the block {}, at a packet of size {}\n",
            span(&failure.from, &failure.to),
            plain(&failure.size)
        ),
        None => format!(
            "charging: every packet is accounted for: {} in A, and {} against the policy's {}\n",
            plain(&charging.additive),
            plain(&charging.removed),
            plain(&audit.algorithm)
        ),
    };
    text + match (audit.holds(), audit.steps.iter().any(|step| step.proved)) {
        (false, _) => {
            "A STEP THAT THE PAPER PROVES FAILS: the paper or jamsearch is wrong; please report this instance\n"
        }
        (true, true) => "every step that the paper proves for this policy and speed holds\n",
        (true, false) => "the paper proves none of these steps for this policy and these sizes\n",
    }
}

fn span(from: &Rational, to: &Rational) -> String {
    format!("({}, {}]", plain(from), plain(to))
}

/// The table of steps, then where each failing one fails.
fn steps(audit: &Audit) -> String {
    let mut rows = vec![["step", "proved", "cases", "result", "claim"].map(String::from).to_vec()];
    let mut failures = String::new();
    for step in audit.steps.iter().filter(|step| !step.misprint || step.violation.is_some()) {
        let result = match &step.violation {
            Some(_) => "FAILS",
            None if step.cases.is_zero() => "-",
            None => "holds",
        };
        let proved = if step.misprint {
            "misprint"
        } else if step.proved {
            "yes"
        } else {
            "no"
        };
        rows.push(
            [step.source, proved, &step.cases.to_string(), result, step.claim]
                .map(String::from)
                .to_vec(),
        );
        if let Some(at) = &step.violation {
            failures +=
                &format!("{} fails on {}: {}\n", step.source, span(&at.from, &at.to), at.detail);
        }
    }
    table(&rows) + if failures.is_empty() { "" } else { "\n" } + &failures
}

fn kinds(charges: &Charges) -> [(&'static str, &Integer); 5] {
    let Charges { in_a, up, back, forward, uncharged, .. } = charges;
    [("in_a", in_a), ("up", up), ("back", back), ("forward", forward), ("uncharged", uncharged)]
}

fn sizes(audit: &Audit) -> String {
    let header = ["i", "ℓ_i", "C_i", "C′_i", "in A", "up", "back", "forward", "uncharged"];
    let mut rows = vec![header.map(String::from).to_vec()];
    for (i, charges) in audit.charging.charges.iter().enumerate().take(MAX_SIZES) {
        let mut row = vec![(i + 1).to_string()];
        row.extend(
            [&audit.sizes[i], &audit.local.critical_times[i], &charges.critical_time].map(plain),
        );
        row.extend(kinds(charges).map(|(_, count)| count.to_string()));
        rows.push(row);
    }
    table(&rows) + if audit.sizes.len() > MAX_SIZES { "--json has the larger sizes\n" } else { "" }
}

pub(crate) fn json(audit: &Audit) -> Value {
    let local = &audit.local;
    let charging = &audit.charging;
    let strings = |values: &[Rational]| values.iter().map(Rational::to_string).collect::<Value>();
    let charges = audit.sizes.iter().zip(&charging.charges).map(|(size, charges)| {
        let mut json =
            json!({"size": size.to_string(), "critical_time": charges.critical_time.to_string()});
        for (kind, count) in kinds(charges) {
            json[kind] = json!(count.to_string());
        }
        json
    });
    let failure = charging.failure.as_ref().map(|at| {
        json!({"from": at.from.to_string(), "to": at.to.to_string(), "size": at.size.to_string()})
    });
    json!({
        "holds": audit.holds(),
        "algorithm": audit.algorithm.to_string(),
        "adversary": audit.adversary.to_string(),
        "sizes": strings(&audit.sizes),
        "steps": audit.steps.iter().map(step).collect::<Value>(),
        "local": {
            "ratio": local.ratio.to_string(),
            "proved_ratio": local.proved_ratio.as_ref().map(Rational::to_string),
            "forced_by": local.forced_by.map(|i| segment(&local.segments[i])),
            "critical_times": strings(&local.critical_times),
            "segments": local.segments.iter().map(segment).collect::<Value>(),
        },
        "charging": {
            "succeeds": failure.is_none(),
            "failure": failure,
            "additive": charging.additive.to_string(),
            "removed": charging.removed.to_string(),
            "charges": charges.collect::<Value>(),
            "blocks": charging.blocks.iter().map(blocks).collect::<Value>(),
        },
    })
}

fn step(step: &Step) -> Value {
    let violation = step.violation.as_ref().map(
        |at| json!({"from": at.from.to_string(), "to": at.to.to_string(), "detail": at.detail}),
    );
    json!({
        "id": step.id,
        "source": step.source,
        "claim": step.claim,
        "proved": step.proved,
        "misprint": step.misprint,
        "cases": step.cases.to_string(),
        "holds": violation.is_none(),
        "violation": violation,
    })
}

fn segment(segment: &Segment) -> Value {
    json!({
        "i": segment.size + 1,
        "kind": if segment.proper { "proper" } else { "initial" },
        "from": segment.from.to_string(),
        "to": segment.to.to_string(),
        "times": segment.times.to_string(),
        "algorithm": segment.algorithm.to_string(),
        "algorithm_large": segment.algorithm_large.to_string(),
        "adversary_large": segment.adversary_large.to_string(),
        "ratio": segment.ratio().to_string(),
    })
}

fn blocks(blocks: &ChargedBlocks) -> Value {
    let assigned = blocks.assigned.iter().map(|packets| {
        json!({
            "size": packets.size.to_string(),
            "count": packets.count.to_string(),
            "forward": packets.forward,
            "host_size": packets.host_size.to_string(),
            "rescheduled_to": packets.rescheduled_to.as_ref().map(Rational::to_string),
        })
    });
    json!({
        "from": blocks.from.to_string(),
        "to": blocks.to.to_string(),
        "times": blocks.times.to_string(),
        "completed": blocks.completed.to_string(),
        "up": blocks.up.to_string(),
        "back": blocks.back.to_string(),
        "assigned": assigned.collect::<Value>(),
        "removed": blocks.removed().to_string(),
    })
}
