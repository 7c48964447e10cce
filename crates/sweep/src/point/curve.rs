//! A curve: one subject on one class of sizes. No two curves of a sweep share a file name.

use jamsearch_check::SizeClass;
use jamsearch_sim::{Policy, Rational, number};

use crate::point::subject::Subject;
use crate::store::names;

/// A policy, or every algorithm, on one class of sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Curve {
    /// Whom the adversary plays against.
    pub subject: Subject,
    /// The subject's label, with the parameters that were set.
    pub label: String,
    /// The parameters that were set. The policy already has these values.
    pub parameters: Vec<(String, Rational)>,
    /// The sizes that the adversary may use.
    pub sizes: SizeClass,
}

impl Curve {
    /// A subject as it stands.
    pub fn new(subject: Subject, sizes: SizeClass) -> Self {
        Self { label: subject.label(), subject, parameters: Vec::new(), sizes }
    }

    /// The policy; `None` stands for every algorithm.
    pub fn policy(&self) -> Option<&Policy> {
        self.subject.policy()
    }

    /// The curve with another value of one of its policy's parameters. The error is the cause.
    pub fn with_parameter(&self, name: &str, value: &Rational) -> Result<Self, String> {
        let policy = self.policy().ok_or("`every` has no parameters")?;
        Ok(Self {
            subject: Subject::Policy(policy.with_parameter(name, value)?),
            label: format!("{} {name}={}", self.label, number::plain(value)),
            parameters: [&self.parameters[..], &[(name.to_owned(), value.clone())]].concat(),
            sizes: self.sizes.clone(),
        })
    }

    /// The name, without its ending, of the file for a speed, or with none for the threshold.
    #[doc(hidden)]
    pub fn stem(&self, speed: Option<&Rational>) -> String {
        names::stem(&self.label, &self.sizes, &speed.map_or("threshold".into(), number::plain))
    }
}
