//! What can be run: a list of rules, or Debt with the plans of a certificate.

use std::path::Path;

use jamsearch_check::Certificate;
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};

use super::{Error, curve};

/// An algorithm that can be run on an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a run holds one")]
pub enum Algorithm {
    /// A list of rules.
    Policy(Policy),
    /// Debt, which has OPT ≤ (ratio + 2ε)·ALG + A at its certificate's speed and ratio.
    Debt {
        /// A certificate of either of Debt's kinds. It is checked before each run.
        certificate: Certificate,
        /// ε. A smaller one makes Debt wait for a larger backlog.
        epsilon: Rational,
    },
}

impl Algorithm {
    /// What `--policy` names for `simulate` and `play`: a built-in policy, a policy file, or a file
    /// with a certificate for Debt. That gets this `epsilon`, or else 1/10.
    ///
    /// # Errors
    ///
    /// If the name is none of those, or a policy is given an `epsilon`.
    pub fn load(name: &str, epsilon: Option<Rational>) -> Result<Self, Error> {
        let curve = match curve(name, "any") {
            Ok(curve) => curve,
            Err(error) => return Self::debt_in(Path::new(name), epsilon).unwrap_or(Err(error)),
        };
        if epsilon.is_some() {
            return Err(Error::new("--epsilon is for a certificate of Debt, and this is a policy"));
        }
        Ok(Self::Policy(one_policy(&curve)?.clone()))
    }

    /// `None` unless the file is meant as a certificate for Debt.
    fn debt_in(path: &Path, epsilon: Option<Rational>) -> Option<Result<Self, Error>> {
        if !path.is_file() {
            return None;
        }
        let source =
            Source::open(path).ok().filter(|source| source.text().contains("jamsearch-debt"))?;
        Some(Self::debt(&source, epsilon))
    }

    /// Debt with the certificate in `source`, and this `epsilon` or else 1/10.
    pub(crate) fn debt(source: &Source, epsilon: Option<Rational>) -> Result<Self, Error> {
        let certificate = Certificate::read(source).map_err(Error::new)?;
        Ok(Self::Debt { certificate, epsilon: epsilon.unwrap_or_else(|| ratio(1, 10)) })
    }

    /// Its name in reports.
    pub fn label(&self) -> String {
        match self {
            Self::Policy(policy) => policy.label(),
            Self::Debt { .. } => "Debt".into(),
        }
    }

    /// The speed that it must run at, if it has one.
    pub fn speed(&self) -> Option<&Rational> {
        match self {
            Self::Policy(_) => None,
            Self::Debt { certificate, .. } => Some(certificate.kind().statement().speed),
        }
    }
}

impl From<Policy> for Algorithm {
    fn from(policy: Policy) -> Self {
        Self::Policy(policy)
    }
}

/// A curve's policy, for what cannot be done with `every` or `randomised`.
pub(crate) fn one_policy(curve: &crate::Curve) -> Result<&Policy, Error> {
    let cause =
        || format!("this needs one policy, and `{}` stands for all algorithms", curve.label);
    curve.policy().ok_or_else(|| Error::new(cause()))
}
