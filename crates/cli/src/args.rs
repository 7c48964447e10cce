//! Values that several commands take. Each is exact and in range once clap has parsed it.

use std::path::Path;
use std::time::Duration;

use jamsearch_check::SizeClass;
use jamsearch_sim::{Integer, Policy, Rational, number};
use jamsearch_sweep::{Curve, Subject};

use crate::Algorithm;
use crate::reply::Failure;

/// The flags `--policy` and `--parameter`.
#[derive(clap::Args)]
pub(crate) struct PolicyArg {
    /// A policy file, or a built-in policy: pg, pg-div, laf, spt, lpt, thrifty, batch, sl-preamble,
    /// greedy, prudent [default: pg]
    #[arg(long, value_name = "P")]
    policy: Option<String>,
    /// Another value for one of the policy's parameters, such as c=3/2; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = parameter)]
    parameter: Vec<(String, Rational)>,
}

impl PolicyArg {
    /// The policy's file, if the flag names one.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.policy.as_deref().map(Path::new)
    }

    pub(crate) fn load(&self) -> Result<Policy, Failure> {
        one_policy(&self.curve(None, SizeClass::Any)?).cloned()
    }

    /// The flag's subject with its parameters set. Without the flag it is `default`, or else PG.
    pub(crate) fn curve(
        &self,
        default: Option<&Policy>,
        sizes: SizeClass,
    ) -> Result<Curve, Failure> {
        let mut curve = match (&self.policy, default) {
            (None, Some(default)) => Curve::new(Subject::Policy(default.clone()), sizes),
            (name, _) => Curve::load(name.as_deref().unwrap_or("pg"), Path::new(""), sizes)?,
        };
        for (name, value) in &self.parameter {
            curve = curve.with_parameter(name, value)?;
        }
        Ok(curve)
    }
}

/// For what cannot be done with `every` or `randomised`.
pub(crate) fn one_policy(curve: &Curve) -> Result<&Policy, Failure> {
    Ok(crate::library::algorithm::one_policy(curve)?)
}

/// The flags of a policy, where a certificate for Debt may take its place.
#[derive(clap::Args)]
#[command(mut_arg("policy", |flag| also(flag, "a certificate for Debt")))]
pub(crate) struct AlgorithmArg {
    #[command(flatten)]
    pub(crate) policy: PolicyArg,
    /// For Debt: it has OPT ≤ (ratio + 2ε)·ALG + A, and waits longer for a smaller ε [default: 0.1]
    #[arg(long, value_parser = positive, requires = "policy", conflicts_with = "parameter")]
    epsilon: Option<Rational>,
}

impl AlgorithmArg {
    /// The flag's algorithm. Without the flag it is `default`, or else PG.
    pub(crate) fn load(&self, default: Option<&Policy>) -> Result<Algorithm, Failure> {
        match &self.policy {
            PolicyArg { policy: Some(name), parameter } if parameter.is_empty() => {
                Ok(Algorithm::load(name, self.epsilon.clone())?)
            }
            flags => Ok(one_policy(&flags.curve(default, SizeClass::Any)?)?.clone().into()),
        }
    }
}

/// `--policy`, with a further kind of value in its help.
fn also(flag: clap::Arg, further: &str) -> clap::Arg {
    let policies = flag.get_help().map(ToString::to_string).unwrap_or_default();
    flag.help(policies.replace(" [default", &format!("; or {further} [default")))
}

/// The flags of a policy, and `--sizes`.
#[derive(clap::Args)]
#[command(mut_arg("policy", |flag| also(flag, "every or randomised, for the best algorithm")))]
pub(crate) struct Target {
    #[command(flatten)]
    pub(crate) policy: PolicyArg,
    /// any, divisible, separated:ALPHA, or a list such as 1,4,10
    #[arg(long, value_name = "CLASS", default_value = "any")]
    pub(crate) sizes: SizeClass,
}

impl Target {
    pub(crate) fn curve(&self) -> Result<Curve, Failure> {
        self.policy.curve(None, self.sizes.clone())
    }
}

pub(crate) fn parameter(text: &str) -> Result<(String, Rational), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as c=3/2")?;
    if value.contains([',', ':']) {
        return Err("only `sweep` takes several values".into());
    }
    Ok((name.trim().to_lowercase(), number::parse(value)?))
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

/// A whole number of at least `least`, or else `cause` as the error.
fn whole(text: &str, least: Rational, cause: &str) -> Result<Integer, String> {
    let whole = Some(number::parse(text)?).filter(|whole| whole.is_int() && *whole >= least);
    whole.map(|whole| whole.floor()).ok_or(cause.into())
}

pub(crate) fn count(text: &str) -> Result<Integer, String> {
    whole(text, Rational::ZERO, "expected a whole number, 0 or more")
}

/// The n of a counterexample.
pub(crate) fn n(text: &str) -> Result<Integer, String> {
    whole(text, Rational::ONE, "n must be a whole number of at least 1")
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
