//! A search's result beside the paper's bounds.

use std::path::Path;

use jamsearch_check::{Counterexample, Ratio, SizeClass, bounds};
use jamsearch_search::Found;
use jamsearch_sim::{Policy, Rational, number};
use serde_json::json;

use super::bounds::Standing;
use crate::files;
use crate::output::{Failure, Report};

pub(crate) const NO_PROOF: &str =
    "Finding nothing is not a proof that the policy is 1-competitive.\n";

/// Writes the counterexample, if there is one, and reports on it.
pub(crate) fn save(
    policy: &Policy,
    sizes: &SizeClass,
    speed: &Rational,
    found: &Found,
    path: &Path,
) -> Result<Report, Failure> {
    let bounds = bounds::paper(policy, sizes, speed);
    let standing = found
        .counterexample
        .as_ref()
        .map_or(Standing::Within, |claim| Standing::of_claim(claim, &found.ratio, sizes));
    let mut text = format!("{} at speed {}, sizes {sizes}\n", policy.name(), number::plain(speed));
    text += &match &found.counterexample {
        Some(_) => format!("checked ratio:       {}{}\n", found.ratio.both(), standing.suffix()),
        None => "checked ratio:       1 (no counterexample found)\n".into(),
    };
    match &found.limit {
        limit if *limit == found.ratio => {}
        Ratio::Infinite => {
            text +=
                "pattern's limit:     inf (the ratio keeps growing with the scale of the sizes)\n"
        }
        limit => {
            text += &format!(
                "pattern's limit:     {} (as the sizes grow; the file proves the checked ratio)\n",
                limit.both()
            )
        }
    }
    text += &super::bounds::text(&bounds);
    if let Some(promised) = &found.unconfirmed {
        text += &format!(
            "A mix of blocks promised {}, which the exact replay did not bear out.\n",
            promised.decimal(6)
        );
    }
    text += &match &found.counterexample {
        Some(claim) => write(claim, path)?,
        None => NO_PROOF.into(),
    };
    let json = json!({
        "policy": policy.name(),
        "sizes": sizes.to_string(),
        "speed": speed.to_string(),
        "ratio": found.ratio.to_string(),
        "limit": found.limit.to_string(),
        "unconfirmed": found.unconfirmed.as_ref().map(Ratio::to_string),
        "paper": super::bounds::json(&bounds),
        "beats_paper": standing == Standing::BeatsPaper,
        "file": found.counterexample.as_ref().map(|_| path.display().to_string()),
    });
    Ok(Report { text, json, holds: standing != Standing::AboveUpperBound })
}

fn write(claim: &Counterexample, path: &Path) -> Result<String, Failure> {
    let proof = claim.check()?;
    files::write_json(path, &claim.to_json())?;
    Ok(format!("\n{}\nwrote {}\n", super::counterexample::explain(claim, &proof), path.display()))
}

/// Adds why the search ended.
pub(crate) fn with_stop(mut report: Report, stop: &str) -> Report {
    report.json["stop"] = json!(stop);
    if stop != "converged" {
        report.text += &format!(
            "The search stopped early ({stop}); this is the best checked result so far.\n"
        );
    }
    report
}
