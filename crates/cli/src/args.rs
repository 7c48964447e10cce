//! Values that several commands take.

use std::path::Path;
use std::time::Duration;

use jamsearch_check::SizeClass;
use jamsearch_sim::input::{InputError, Source, unknown};
use jamsearch_sim::policy::BUILT_IN;
use jamsearch_sim::{Policy, Rational, number};

use crate::files;
use crate::output::Failure;

/// The `--policy` flag.
#[derive(clap::Args)]
pub(crate) struct PolicyArg {
    /// A built-in policy (pg, pg-div, laf, spt, lpt) or a policy file [default: pg]
    #[arg(long, value_name = "P")]
    policy: Option<String>,
}

impl PolicyArg {
    pub(crate) fn load(&self) -> Result<Policy, InputError> {
        load_policy(self.policy.as_deref().unwrap_or("pg"), Path::new(""))
    }

    /// The policy, unless a command's output would replace its file.
    pub(crate) fn load_apart_from(&self, output: Option<&Path>) -> Result<Policy, Failure> {
        if let (Some(policy), Some(output)) = (&self.policy, output) {
            files::refuse_to_replace(Path::new(policy), output)?;
        }
        Ok(self.load()?)
    }

    /// The flag's policy, or another default if the flag is not given.
    pub(crate) fn load_or(&self, default: &Policy) -> Result<Policy, InputError> {
        if self.policy.is_some() { self.load() } else { Ok(default.clone()) }
    }
}

/// The flags `--policy` and `--sizes`.
#[derive(clap::Args)]
pub(crate) struct Target {
    #[command(flatten)]
    pub(crate) policy: PolicyArg,
    /// any, divisible, separated:ALPHA, or a list such as 1,4,10
    #[arg(long, value_name = "CLASS", default_value = "any")]
    pub(crate) sizes: SizeClass,
}

/// A built-in policy, or a file whose path starts from `folder`.
pub(crate) fn load_policy(name: &str, folder: &Path) -> Result<Policy, InputError> {
    if let Some(policy) = Policy::built_in(name) {
        return Ok(policy);
    }
    let path = folder.join(name);
    if name != "-" && !path.exists() && !name.contains(['.', '/']) {
        return Err(InputError::new(
            name,
            format!("no such file, and an {}", unknown("policy", name, &BUILT_IN)),
        ));
    }
    Policy::read(&Source::open(&path)?)
}

pub(crate) fn speed(text: &str) -> Result<Rational, String> {
    Some(number::parse(text)?)
        .filter(|speed| *speed >= Rational::ONE)
        .ok_or("a speed must be at least 1".into())
}

pub(crate) fn positive(text: &str) -> Result<Rational, String> {
    Some(number::parse(text)?)
        .filter(|value| *value > Rational::ZERO)
        .ok_or("it must be above 0".into())
}

pub(crate) fn additive(text: &str) -> Result<Rational, String> {
    Some(number::parse(text)?)
        .filter(|additive| *additive >= Rational::ZERO)
        .ok_or("the additive constant cannot be negative".into())
}

pub(crate) fn count(text: &str) -> Result<jamsearch_sim::Integer, String> {
    let whole =
        Some(number::parse(text)?).filter(|count| count.is_int() && *count >= Rational::ZERO);
    whole.map(|count| count.floor()).ok_or("expected a whole number, 0 or more".into())
}

/// A count that has a limit of its own, which a huge one is left to fail.
pub(crate) fn small_count(text: &str) -> Result<usize, String> {
    Ok(count(text)?.try_into().unwrap_or(usize::MAX))
}

pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    match number::parse(text)? {
        seconds if seconds < Rational::ZERO => Err("a time limit cannot be negative".into()),
        seconds => {
            Ok(Duration::try_from_secs_f64(number::approximate(&seconds)).unwrap_or(Duration::MAX))
        }
    }
}
