//! `jamsearch check`.

use std::path::PathBuf;

use jamsearch_check::{Certificate, Counterexample, SizeClass, bounds};
use jamsearch_sim::input::Source;
use jamsearch_sim::number;
use jamsearch_sweep::Standing;
use serde_json::json;

use crate::output::{Failure, Report};
use crate::report::{self, counterexample::Numbers};

/// Check counterexamples and ladders exactly, without searching
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch check results/pg/certificates/pg-any-3.json")]
pub(crate) struct Args {
    /// Certificate files, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let (mut text, mut files, mut holds) = (String::new(), Vec::new(), true);
        for path in &self.files {
            let source = Source::open(path)?;
            let mut verdict = match Certificate::read(&source)? {
                Certificate::Counterexample(claim) => {
                    counterexample(&claim, (self.files.len() == 1).then_some(self.numbers))
                }
                Certificate::Ladder(ladder) => report::ladder::verdict(&ladder),
                _ => {
                    return Err(format!(
                        "{}: this kind of certificate cannot be checked",
                        source.name()
                    )
                    .into());
                }
            };
            text += &format!("{}: {}", source.name(), verdict.text);
            verdict.json["file"] = json!(source.name());
            verdict.json["holds"] = json!(verdict.holds);
            files.push(verdict.json);
            holds &= verdict.holds;
        }
        Ok(Report { text, json: json!({"holds": holds, "files": files}), holds })
    }
}

fn counterexample(claim: &Counterexample, in_full: Option<Numbers>) -> Report {
    let Counterexample { policy, speed, ratio, .. } = claim;
    let mut json = json!({"kind": "counterexample", "policy": policy.name(), "speed": speed.to_string(), "claimed": ratio.to_string()});
    let proof = match claim.check() {
        Ok(proof) => proof,
        Err(rejection) => {
            json["stage"] = json!(rejection.stage);
            json["reason"] = json!(rejection.reason);
            return Report { text: format!("REJECTED: {rejection}\n"), json, holds: false };
        }
    };
    let bounds = bounds::paper(policy, &SizeClass::Any, speed);
    let standing = Standing::of(claim, &proof.ratio, &SizeClass::Any);
    let mut text = format!(
        "holds: {} at speed {} has ratio at least {}{}\n",
        policy.name(),
        number::plain(speed),
        proof.ratio.both(),
        standing.suffix()
    );
    if let Some(numbers) = in_full {
        text += &report::bounds::text(&bounds);
        text += &numbers.explain(claim, &proof);
    }
    json["ratio"] = json!(proof.ratio.to_string());
    json["adversary"] = json!(proof.adversary.to_string());
    json["algorithm"] = json!(proof.algorithm.to_string());
    json["paper"] = jamsearch_sweep::bounds_json(&bounds);
    json["beats_paper"] = json!(standing == Standing::BeatsPaper);
    Report { text, json, holds: standing != Standing::AboveUpperBound }
}
