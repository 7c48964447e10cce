//! `jamsearch sweep`. A sweep that flags have changed does not default to its config's folder.

use std::path::{Path, PathBuf};

use jamsearch_check::SizeClass;
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use jamsearch_sweep::{Config, Curve, Shard, Sweep, values};

use crate::reply::{Failure, Report, warn};
use crate::searching::SearchFlags;
use crate::{SweepOptions, sweep};

/// Under this name, clap takes a list as one value.
type Speeds = Vec<Rational>;

/// Search many speeds and policies; with no config, pg at speeds 1, 1.1, …, 4
///
/// A sweep that was stopped or killed resumes where it left off. Flags override the config.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sweep --policy laf --sizes 3,4,6,9 --speeds 2:3:0.5 --out laf"
)]
pub(crate) struct Args {
    /// A sweep as TOML, such as `jamsearch sample config` gives
    #[arg(value_name = "CONFIG.toml")]
    config: Option<PathBuf>,
    /// The folder for the results [default: results/CONFIG; results/pg with no config;
    /// results/custom if a flag changes the sweep]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// A built-in policy, a policy file, every or randomised; repeat the flag to compare several
    #[arg(long, value_name = "P")]
    policy: Vec<String>,
    /// any, divisible, separated:ALPHA, or a list such as 1,4,10; may be repeated
    #[arg(long, value_name = "CLASS")]
    sizes: Vec<SizeClass>,
    /// Speeds as FROM:TO:STEP, or separated by commas
    #[arg(long, value_parser = values::speeds)]
    speeds: Option<Speeds>,
    /// Values of one of the policy's parameters, such as c=1/2,1,2 or c=1:2:0.25
    #[arg(long, value_name = "NAME=VALUES", value_parser = values::parameter)]
    parameter: Vec<(String, Vec<Rational>)>,
    /// Search only the I-th of N shares, from 1; a last run without this writes the summary
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Fit no formulas, and so search only the listed speeds
    #[arg(long)]
    no_formulas: bool,
    #[command(flatten)]
    flags: SearchFlags,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let (mut config, name) = self.config()?;
        config.formulas &= !self.no_formulas;
        let folder = self.out.unwrap_or_else(|| Path::new("results").join(name));
        if folder == Path::new("-") {
            return Err("a sweep writes a folder, so --out cannot be standard output".into());
        }
        if config.threshold && self.speeds.is_some() {
            warn("warning: a sweep of thresholds chooses its own speeds, so --speeds is ignored");
        }
        // Only this kind of error is the config's.
        if let (Err(error), Some(path)) = (Sweep::new(config.clone()), &self.config) {
            return Err(format!("{}: {error}", path.display()).into());
        }
        let options = SweepOptions { out: Some(folder), shard: self.shard };
        Ok(sweep(config, &options, self.flags.start()?)?.report())
    }

    /// The config with the flags' values in it, and the name of its folder under `results/`.
    fn config(&self) -> Result<(Config, PathBuf), Failure> {
        let path = self.config.as_deref();
        let configured = match path {
            Some(path) => {
                Config::read(&Source::open(path)?, path.parent().unwrap_or(Path::new("")))?
            }
            None => Config::default(),
        };
        let config = self.overridden(configured.clone())?;
        let name = match path.and_then(Path::file_stem) {
            _ if config != configured => "custom".as_ref(),
            Some(stem) => stem,
            None => "pg".as_ref(),
        };
        Ok((config, name.into()))
    }

    fn overridden(&self, mut config: Config) -> Result<Config, Failure> {
        if !self.policy.is_empty() {
            let load = |name: &String| Curve::load(name, Path::new(""), SizeClass::Any);
            config.set_subjects(self.policy.iter().map(load).collect::<Result<_, _>>()?);
        }
        if !self.sizes.is_empty() {
            config.classes = self.sizes.clone();
        }
        if !self.parameter.is_empty() {
            config.parameters = self.parameter.clone();
        }
        config.speeds = self.speeds.clone().unwrap_or(config.speeds);
        config.effort = self.flags.effort.unwrap_or(config.effort);
        Ok(config)
    }
}
