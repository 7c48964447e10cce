//! `jamsearch verify examples`. Each ratio is measured by a replay, and must equal the paper's.

use std::path::{Path, PathBuf};

use jamsearch_adversary::Example;
use jamsearch_check::{Counterexample, Ratio, SizeClass};
use jamsearch_sim::number::{self, plain};
use jamsearch_sim::{Integer, Policy, Rational};
use jamsearch_sweep::{Claim, Curve, Subject};
use serde_json::{Value, json};

use crate::args;
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::{refusal::refusal, table};
use crate::saving::{Destination, Question, Saved};

/// Some in the range of each of the four instances.
const SPEEDS: &str = "1,1.25,1.5,1.75,1.9,2,2.25,2.4,2.5,3,3.5,3.9";
/// The default scale, unless a speed needs more.
const SCALE: u8 = 100;

/// The paper's four hard instances for its own algorithms have the ratios that it computes
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch verify examples --speed 3 --scale 100")]
pub(super) struct Args {
    /// The speeds, with commas between them
    #[arg(long, value_name = "S", value_parser = args::speed, value_delimiter = ',', default_value = SPEEDS)]
    speed: Vec<Rational>,
    /// The paper's y, ℓ or 1/ε [default: 100, or more where the speed needs it]
    #[arg(long, value_name = "Y", visible_alias = "y", value_parser = args::count)]
    scale: Option<Integer>,
    /// Write each instance into this folder, as a counterexample that `check` accepts
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// One instance at one speed, against one policy.
struct Trial {
    example: Example,
    scale: Integer,
    /// The paper's formula and its value.
    bound: (&'static str, Rational),
    /// Its ratio is the paper's for this scale.
    claim: Counterexample,
    measured: Result<Ratio, String>,
}

impl Args {
    pub(super) fn run(self) -> Result<Report, Failure> {
        if self.out.as_deref() == Some(Path::new("-")) {
            return Err("these are several files, so --out cannot be standard output".into());
        }
        let trials = self.trials()?;
        if trials.is_empty() {
            let reason =
                "the paper has no hard instance at speed 4 or above, where pg is 1-competitive";
            return Ok(refusal(reason));
        }
        let header = [
            "instance",
            "policy",
            "speed",
            "scale",
            "measured limit",
            "paper, at this scale",
            "paper's bound",
        ];
        let mut rows = vec![header.map(String::from).to_vec()];
        let mut examples = Vec::new();
        let mut kept = String::new();
        for trial in &trials {
            let mut json = trial.json();
            if let Some(folder) = &self.out {
                let saved = trial.save(folder)?;
                json["file"] = json!(saved.file.map(|file| file.display().to_string()));
                json["stronger"] = saved.stronger;
                kept += &saved.kept;
            }
            rows.push(trial.row());
            examples.push(json);
        }
        let mut text = table(&rows);
        let holds = trials.iter().all(Trial::holds);
        text += if holds {
            "holds: each limit is the paper's, and tends to its bound as the scale grows\n"
        } else {
            "DOES NOT HOLD: a limit differs from the paper's\n"
        };
        if let Some(folder) = &self.out {
            text +=
                &format!("{kept}wrote {} counterexamples to {}\n", trials.len(), folder.display());
        }
        Ok(Report { text, json: json!({"holds": holds, "examples": examples}), holds })
    }

    fn trials(&self) -> Result<Vec<Trial>, Failure> {
        let mut trials = Vec::new();
        for &example in Example::ALL {
            for policy in example.policies().iter().filter_map(|name| Policy::built_in(name)) {
                for speed in &self.speed {
                    let Some(bound) = example.bound(speed) else { continue };
                    let fitting = example.least_scale(speed)?.max(SCALE.into());
                    let scale = self.scale.clone().unwrap_or(fitting);
                    let claim = example.counterexample(&policy, speed, &scale)?;
                    let measured =
                        claim.replay().map(|proof| proof.ratio).map_err(|why| why.to_string());
                    trials.push(Trial { example, scale, bound: bound.clone(), claim, measured });
                }
            }
        }
        Ok(trials)
    }
}

impl Trial {
    fn holds(&self) -> bool {
        self.measured.as_ref() == Ok(&self.claim.ratio)
    }

    fn save(&self, folder: &Path) -> Result<Saved, Failure> {
        let Counterexample { policy, speed, .. } = &self.claim;
        let name = format!(
            "{}-{}-{}",
            self.example.name(),
            policy.label(),
            plain(speed).replace('/', "_")
        );
        let curve = Curve::new(Subject::Policy(policy.clone()), SizeClass::Any);
        let question = Question::named(folder.join(name), &curve, Some(speed));
        let destination = Destination::reserve(&mut Outputs::default(), None, question)?;
        destination.save(Some(&Claim::Counterexample(self.claim.clone())))
    }

    fn row(&self) -> Vec<String> {
        let (formula, bound) = &self.bound;
        let value = number::decimal_down(bound, 6);
        vec![
            self.example.name().into(),
            self.claim.policy.label(),
            plain(&self.claim.speed),
            self.scale.to_string(),
            self.measured.as_ref().map_or_else(String::clone, Ratio::both),
            self.claim.ratio.to_string(),
            format!("{value} ({formula})"),
            if self.holds() { "" } else { "DIFFERS" }.into(),
        ]
    }

    fn json(&self) -> Value {
        json!({
            "name": self.example.name(),
            "policy": self.claim.policy.label(),
            "speed": self.claim.speed.to_string(),
            "scale": self.scale.to_string(),
            "limit": self.measured.as_ref().ok().map(Ratio::to_string),
            "expected": self.claim.ratio.to_string(),
            "formula": self.bound.0,
            "bound": self.bound.1.to_string(),
            "holds": self.holds(),
        })
    }
}
