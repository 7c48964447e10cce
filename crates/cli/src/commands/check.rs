//! `jamsearch check`. A file gets a verdict only from a check that has run to its end.

use std::path::PathBuf;

use jamsearch_check::{Certificate, Counterexample};
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::number;
use jamsearch_sweep::{Standing, Theorems, reference_class};
use serde_json::json;

use crate::reply::{Failure, Report};
use crate::report::{self, counterexample::Numbers};

/// Check certificates of any kind exactly, without searching
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample counterexample --out pg.json\n  jamsearch check pg.json"
)]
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
            let certificate = Certificate::read(&source)?;
            let verdict = self.verdict(&certificate);
            let mut verdict =
                verdict.map_err(|Failure(cause)| InputError::new(source.name(), cause))?;
            report::scope::add(&mut verdict, &certificate);
            text += &format!("{}: {}", source.name(), verdict.text);
            verdict.json["file"] = json!(source.name());
            verdict.json["holds"] = json!(verdict.holds);
            files.push(verdict.json);
            holds &= verdict.holds;
        }
        Ok(Report { text, json: json!({"holds": holds, "files": files}), holds })
    }

    /// A single file is also explained. The failure is a check that has no verdict.
    fn verdict(&self, certificate: &Certificate) -> Result<Report, Failure> {
        let in_full = self.files.len() == 1;
        match certificate {
            Certificate::Counterexample(claim) => {
                Ok(counterexample(claim, in_full.then_some(self.numbers)))
            }
            Certificate::Ladder(ladder) => Ok(report::ladder::verdict(ladder)),
            Certificate::Restock(claim) => report::every::restock(claim, in_full),
            Certificate::Bids(claim) => report::every::bids(claim, in_full),
            Certificate::UpperBound(bound) => report::upper::verdict(bound, in_full),
            _ => Err("this kind of certificate cannot be checked".into()),
        }
    }
}

fn counterexample(claim: &Counterexample, in_full: Option<Numbers>) -> Report {
    let Counterexample { policy, speed, ratio, .. } = claim;
    let mut json = json!({"kind": "counterexample", "policy": policy.label(), "speed": speed.to_string(), "claimed": ratio.to_string()});
    let proof = match claim.check() {
        Ok(proof) => proof,
        Err(rejection) => {
            json["stage"] = json!(rejection.stage);
            json["reason"] = json!(rejection.reason);
            return Report { text: format!("REJECTED: {rejection}\n"), json, holds: false };
        }
    };
    let class = reference_class(&proof.sizes);
    let theorems = Theorems::about(Some(policy), &class, speed);
    let standing = Standing::of(claim, &proof.ratio, &class);
    let mut text = format!(
        "holds: {} at speed {} has ratio at least {}{}\n",
        policy.label(),
        number::plain(speed),
        proof.ratio.both(),
        standing.suffix()
    );
    if let Some(numbers) = in_full {
        text += &format!("\nOn {class} sizes:\n{}", report::bounds::text(&theorems));
        text += &numbers.explain(claim, &proof);
    }
    json["ratio"] = json!(proof.ratio.to_string());
    json["adversary"] = json!(proof.adversary.to_string());
    json["algorithm"] = json!(proof.algorithm.to_string());
    json["class"] = json!(class.to_string());
    theorems.add_to(&mut json);
    json["beats_paper"] = json!(standing == Standing::BeatsPaper);
    Report { text, json, holds: standing != Standing::AboveUpperBound }
}
