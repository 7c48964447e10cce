//! A curve: one subject on one class of sizes. No two curves of a sweep share a file name.

use std::path::Path;

use jamsearch_check::SizeClass;
use jamsearch_check::certificate::Algorithms;
use jamsearch_sim::input::InputError;
use jamsearch_sim::{Policy, Rational, number};

use crate::point::subject::{RANDOMISED, Subject, names_randomised};
use crate::store::names;

/// A policy, or every algorithm, on one class of sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Curve {
    /// Whom the adversary plays against. [`Curve::algorithms`] also tells whether coins are allowed.
    pub subject: Subject,
    /// The subject's label, with the parameters that were set.
    pub label: String,
    /// The parameters that were set. The policy already has these values.
    pub parameters: Vec<(String, Rational)>,
    /// The sizes that the adversary may use.
    pub sizes: SizeClass,
    /// Whether [`Subject::Every`] stands for every randomised algorithm. `Subject` is released as a
    /// closed list, so it cannot take a further variant.
    is_randomised: bool,
}

impl Curve {
    /// A subject as it stands.
    pub fn new(subject: Subject, sizes: SizeClass) -> Self {
        Self {
            label: subject.label(),
            subject,
            parameters: Vec::new(),
            sizes,
            is_randomised: false,
        }
    }

    /// Every randomised algorithm, against an oblivious adversary.
    pub fn randomised(sizes: SizeClass) -> Self {
        Self {
            label: RANDOMISED[0].into(),
            is_randomised: true,
            ..Self::new(Subject::Every, sizes)
        }
    }

    /// What `--policy` names: a built-in policy, `every`, `randomised`, or a policy file whose path
    /// starts from `folder`.
    ///
    /// # Errors
    ///
    /// If the name is unknown, or its file cannot be read as a policy.
    pub fn load(name: &str, folder: &Path, sizes: SizeClass) -> Result<Self, InputError> {
        if names_randomised(name, folder) {
            return Ok(Self::randomised(sizes));
        }
        Ok(Self::new(Subject::load(name, folder)?, sizes))
    }

    /// Whose ratio the curve shows.
    pub fn algorithms(&self) -> Algorithms<'_> {
        match self.policy() {
            Some(policy) => Algorithms::Policy(policy),
            None if self.is_randomised => Algorithms::Randomised,
            None => Algorithms::Deterministic,
        }
    }

    /// The policy; `None` stands for every algorithm.
    pub fn policy(&self) -> Option<&Policy> {
        self.subject.policy()
    }

    /// The curve with another value of one of its policy's parameters.
    ///
    /// # Errors
    ///
    /// If it has no such parameter, or the value makes a rule divide by zero.
    pub fn with_parameter(&self, name: &str, value: &Rational) -> Result<Self, String> {
        let policy = self.policy().ok_or_else(|| format!("`{}` has no parameters", self.label))?;
        Ok(Self {
            subject: Subject::Policy(policy.with_parameter(name, value)?),
            label: format!("{} {name}={}", self.label, number::plain(value)),
            parameters: [&self.parameters[..], &[(name.to_owned(), value.clone())]].concat(),
            ..self.clone()
        })
    }

    /// The name, without its ending, of the file for a speed, or with none for the threshold.
    #[doc(hidden)]
    pub fn stem(&self, speed: Option<&Rational>) -> String {
        names::stem(&self.label, &self.sizes, &speed.map_or("threshold".into(), number::plain))
    }
}
