//! `jamsearch export`. The output is reserved first, and written only once it is complete.

mod coq;
mod decisions;
mod instance_csv;
mod random;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use jamsearch_check::counterexample::{StageReplay, ValidN};
use jamsearch_check::{Certificate, Counterexample, Linear};
use jamsearch_figures::{Explanation, Timeline, stage_graph};
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Instance, Integer, Rational, number};
use jamsearch_sweep::files;
use serde_json::{Value, json};

use crate::args;
use crate::outputs::{Output, Outputs};
use crate::reply::{Failure, Report, warn};
use crate::report::counterexample::Numbers;

/// Write a certificate as an instance, a picture, LaTeX or Coq
///
/// A counterexample becomes an instance, a timeline, a LaTeX paragraph or a graph of its stages. A
/// bound on the best algorithm becomes a Coq proof, and some kinds also a decision tree, a paragraph
/// or a drawn instance.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample counterexample --out pg.json\n  jamsearch export pg.json --n 10 --format svg --out timeline.svg"
)]
pub(crate) struct Args {
    /// A certificate, or - for standard input
    file: PathBuf,
    /// The value of n, or the number of blocks to draw from a randomised bound. A picture without it
    /// has its counts in terms of n
    #[arg(long, value_name = "N", value_parser = args::n)]
    n: Option<Integer>,
    /// The seed for drawing n blocks from a randomised bound [default: 0]
    #[arg(long, value_parser = seed)]
    seed: Option<u64>,
    /// What to write [default: by the ending of --out, or else instance]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    numbers: Numbers,
}

fn seed(text: &str) -> Result<u64, String> {
    let whole = Some(number::parse(text)?).filter(Rational::is_int);
    let seed = whole.and_then(|seed| seed.floor().try_into().ok());
    seed.ok_or_else(|| format!("a seed must be a whole number from 0 to {}", u64::MAX))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    /// The instance for n, as JSON
    #[value(alias = "json")]
    Instance,
    /// The instance for n, as CSV
    Csv,
    /// A timeline with a row for each stage
    Svg,
    /// The same timeline, as a LaTeX document
    #[value(alias = "tex")]
    Tikz,
    /// A proposition for a paper, with its proof
    #[value(alias = "paragraph")]
    Latex,
    /// For Graphviz: a counterexample's stages, or the decision tree of a restock or bids certificate
    #[value(alias = "gv")]
    Dot,
    /// A Coq file that proves a certificate about every algorithm, or about the best one
    #[value(alias = "v")]
    Coq,
}

impl Format {
    /// The format that a file's ending names.
    pub(super) fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    /// An instance as CSV, or else as JSON.
    fn instance_text(self, instance: &Instance) -> String {
        match self {
            Self::Csv => instance_csv::write(instance),
            _ => files::json_text(&instance.to_json()),
        }
    }

    /// The endings of files in this format, the usual one first.
    pub(super) fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Instance => &["json"],
            Self::Csv => &["csv"],
            Self::Svg => &["svg"],
            Self::Tikz => &["tex", "tikz"],
            Self::Latex => &["tex"],
            Self::Dot => &["dot", "gv"],
            Self::Coq => &["v"],
        }
    }
}

/// A certificate's file, and what is to be written where.
struct Export<'a> {
    source: &'a Source,
    format: Format,
    out: Option<Output>,
}

impl Export<'_> {
    /// Writes the contents, or hands them back to be printed.
    fn deliver(self, contents: String) -> Result<Report, Failure> {
        let Some(out) = self.out else { return Ok(Report::of_contents(contents)) };
        out.write(&contents)?;
        Ok(Report::of_written(&out))
    }

    /// As [`Export::deliver`], with more fields for `--json` and more lines after a file is written.
    fn deliver_with(
        self,
        contents: String,
        mut json: Value,
        more: &str,
    ) -> Result<Report, Failure> {
        let Some(out) = self.out else {
            // With --json, an instance is still an instance file.
            match self.format {
                Format::Instance => json = serde_json::from_str(&contents)?,
                _ => json["contents"] = json!(contents),
            }
            return Ok(Report { text: contents, json, holds: true });
        };
        out.write(&contents)?;
        json["file"] = json!(out.to_string());
        Ok(Report { text: format!("wrote {out}\n{more}"), json, holds: true })
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let source = Source::open(&self.file)?;
        let out = self.out.as_deref().filter(|out| *out != Path::new("-"));
        let format = self.format.or(out.and_then(Format::of));
        let mut endings = match format {
            Some(format) => format.endings().to_vec(),
            None => Format::value_variants().iter().map(|format| format.endings()[0]).collect(),
        };
        endings.dedup();
        let out = Outputs::reading([&self.file]).reserve_if(out, &endings)?;
        let export = Export { source: &source, format: format.unwrap_or(Format::Instance), out };
        let refuse_n = |what| match self.n {
            Some(_) => Err(format!("--n chooses an instance, and has no meaning in {what}")),
            None => Ok(()),
        };
        match (Certificate::read(&source)?, export.format) {
            (Certificate::Random(claim), format) if format != Format::Coq => {
                random::run(&claim, self.n.as_ref(), self.seed, export)
            }
            _ if self.seed.is_some() => {
                Err("--seed is for an instance that is drawn from a randomised bound".into())
            }
            (certificate, Format::Coq) => {
                refuse_n("a Coq file")?;
                coq::run(&certificate, export)
            }
            (Certificate::Counterexample(claim), _) => self.counterexample(&claim, export),
            (bound @ (Certificate::Restock(_) | Certificate::Bids(_)), Format::Dot) => {
                refuse_n("a decision tree")?;
                decisions::run(&bound, export)
            }
            _ => {
                let cause =
                    "this certificate is not a counterexample, so it stands for no instance";
                Err(InputError::new(source.name(), cause).into())
            }
        }
    }

    fn counterexample(
        &self,
        claim: &Counterexample,
        export: Export<'_>,
    ) -> Result<Report, Failure> {
        let name = export.source.name();
        let contents = self
            .render(claim, export.format)
            .map_err(|Failure(cause)| InputError::new(name, cause))?;
        let mut json = json!({"policy": claim.policy.label(), "speed": claim.speed.to_string()});
        match (claim.check(), &self.n) {
            (Err(rejection), _) => {
                warn(format_args!("warning: {name}: the claim does not hold: {rejection}"));
            }
            (Ok(proof), Some(n)) => add_valid_n(&claim.valid_n(&proof), n, name, &mut json),
            (Ok(_), None) => {}
        }
        let totals = self.n.as_ref().map(|n| add_totals(claim, n, name, &mut json));
        export.deliver_with(contents, json, &totals.unwrap_or_default())
    }

    fn render(&self, claim: &Counterexample, format: Format) -> Result<String, Failure> {
        let n = self.n.as_ref();
        let instance = || -> Result<_, Failure> {
            let n = n.ok_or(
                "a counterexample stands for an instance for every n; choose one with --n",
            )?;
            Ok(claim.instance(n)?)
        };
        let explanation = || match (claim.replay()?, n) {
            (proof, Some(n)) => Explanation::at(claim, &proof, n),
            (proof, None) => Ok(self.numbers.explanation(claim, &proof)),
        };
        Ok(match format {
            Format::Instance | Format::Csv => format.instance_text(&instance()?),
            Format::Svg => Timeline::of_explanation(&explanation()?)?.svg(),
            Format::Tikz => Timeline::of_explanation(&explanation()?)?.tikz(),
            Format::Latex => explanation()?.latex_citing(self.file_name().as_deref()),
            Format::Dot => stage_graph(claim, n)?,
            Format::Coq => return Err("a counterexample has no Coq form".into()),
        })
    }

    /// The certificate's name without its folder, unless it is read from standard input.
    fn file_name(&self) -> Option<String> {
        let name = self.file.file_name().filter(|name| *name != "-")?;
        Some(name.to_string_lossy().into())
    }
}

/// Adds to the JSON the values of n that the check's totals hold for, and warns if this is none.
fn add_valid_n(valid: &ValidN, n: &Integer, file: &str, json: &mut Value) {
    json["n_multiple_of"] = json!(valid.multiple_of.to_string());
    json["least_n"] = json!(valid.least.to_string());
    if !valid.contains(n) {
        warn(format_args!(
            "warning: {file}: the totals that `check` gives hold for {valid}, so those at n = {n} may \
             differ; the next such n is {}",
            valid.first_from(n)
        ));
    }
}

/// Adds both sides' totals at this n to the JSON, and returns a line that gives them.
fn add_totals(claim: &Counterexample, n: &Integer, file: &str, json: &mut Value) -> String {
    json["n"] = json!(n.to_string());
    let stages = match claim.replay_at(n) {
        Ok(stages) => stages,
        Err(rejection) => {
            warn(format_args!("warning: {file}: at n = {n}, {rejection}"));
            return String::new();
        }
    };
    let total = |share: fn(&StageReplay) -> &Linear| {
        stages.iter().fold(Rational::ZERO, |sum, stage| sum + &share(stage).offset)
    };
    let sent = total(|stage| &stage.adversary);
    let completed = total(|stage| &stage.algorithm);
    json["adversary"] = json!(sent.to_string());
    json["algorithm"] = json!(completed.to_string());
    let [sent, completed] = [&sent, &completed].map(number::plain);
    format!("at n = {n} the adversary sends {sent} and the policy completes {completed}\n")
}
