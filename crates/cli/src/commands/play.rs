//! `jamsearch play`. Every total in its report is the simulator's.

use std::path::{Path, PathBuf};

use jamsearch_check::{Certificate, Ratio};
use jamsearch_every::{Error, Score};
use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Source};
use serde_json::json;

use crate::Algorithm;
use crate::args::{self, AlgorithmArg};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::debt::DebtRun;
use crate::report::{game_verdict, huge, refusal::refusal, table};

/// Play a bound for every algorithm against one policy, or against Debt
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch search --policy every --speed 1.6 --out every.json\n  jamsearch play every.json --policy pg"
)]
pub(crate) struct Args {
    /// A restock or bids certificate, or - for standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    #[command(flatten)]
    algorithm: AlgorithmArg,
    /// The additive constant A that the adversary must beat
    #[arg(long, value_name = "A", default_value = "100", value_parser = args::additive, allow_negative_numbers = true)]
    additive: Rational,
    /// Write the game as a counterexample to the policy
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let policy_file = self.algorithm.policy.file();
        let mut outputs = Outputs::reading([self.file.as_path()].into_iter().chain(policy_file));
        let out = outputs.reserve_if(self.out.as_deref(), &["json"])?;
        let algorithm = self.algorithm.load(None)?;
        let source = Source::open(&self.file)?;
        let certificate = Certificate::read(&source)?;
        let played = match &algorithm {
            Algorithm::Policy(policy) => {
                jamsearch_every::play(&certificate, &self.additive, policy)
                    .map(|score| (score, None))
            }
            Algorithm::Debt { .. } if out.is_some() => {
                return Err(
                    "--out writes a counterexample, which needs a list of rules, and Debt is none"
                        .into(),
                );
            }
            Algorithm::Debt { certificate: plans, epsilon } => {
                let in_file =
                    |error| InputError::new(policy_file.unwrap_or(Path::new("")).display(), error);
                let debt = jamsearch_debt::Algorithm::new(plans, epsilon).map_err(in_file)?;
                let played = debt.play(&certificate, &self.additive, &());
                played.map(|(score, summary)| {
                    (score, Some(DebtRun::new(debt.ratio(), epsilon, summary)))
                })
            }
        };
        let (score, debt) = match played {
            Ok(played) => played,
            Err(Error::Invalid(reason)) => return Ok(refusal(&reason)),
            Err(error) => return Err(InputError::new(source.name(), error).into()),
        };
        let mut report = report(&score);
        let additive = huge::rational(&self.additive);
        report.text =
            format!("Play against {}, with A = {additive}:\n{}", algorithm.label(), report.text);
        report.json["policy"] = json!(algorithm.label());
        report.json["additive"] = json!(self.additive.to_string());
        if let Some(debt) = debt {
            debt.add_to(&mut report);
        }
        if let (Some(out), Algorithm::Policy(policy)) = (out, &algorithm) {
            let claim = jamsearch_every::attack(&certificate, policy)
                .ok_or_else(|| format!("{out}: not written, since the game falls into no cycle that is short enough to list"))?;
            out.write_json(&claim.to_json())?;
            report.text +=
                &format!("wrote {out}: a counterexample with ratio {}\n", claim.ratio.both());
            report.json["file"] = json!(out.path().display().to_string());
        }
        Ok(report)
    }
}

fn report(score: &Score) -> Report {
    let difference = &score.adversary - &score.algorithm;
    let ratio = if score.algorithm.is_zero() {
        Ratio::Infinite
    } else {
        Ratio::Finite(&score.adversary / &score.algorithm)
    };
    let allowed = score.allowed.as_ref().map(|allowed| {
        format!(
            "{} (the adversary's total over the certificate's ratio, plus the stock)",
            huge::integer(&allowed.ceil())
        )
    });
    let rows = [
        ("stock", Some(huge::plain(&score.stock))),
        (
            "blocks",
            Some(format!("{} (different loads: {})", huge::integer(&score.blocks), score.loads)),
        ),
        ("adversary", Some(huge::plain(&score.adversary))),
        ("algorithm", Some(huge::plain(&score.algorithm))),
        ("allowed at most", allowed),
        ("ratio", Some(format!("≈ {}", ratio.decimal(6)))),
        ("margin over A", Some(huge::plain(&score.margin))),
    ];
    let rows: Vec<_> = rows
        .into_iter()
        .filter_map(|(name, value)| Some(vec![format!("  {name}"), value?]))
        .collect();
    let json = json!({
        "stock": score.stock.to_string(),
        "blocks": score.blocks.to_string(),
        "loads": score.loads,
        "adversary": score.adversary.to_string(),
        "algorithm": score.algorithm.to_string(),
        "allowed": score.allowed.as_ref().map(Rational::to_string),
        "ratio": ratio.to_string(),
        "difference": difference.to_string(),
        "margin": score.margin.to_string(),
        "holds": score.holds(),
    });
    Report { text: table(&rows) + game_verdict(score.holds()), json, holds: score.holds() }
}
