//! Whom the adversary plays against. A name keeps the meaning that it had in the first release.

use std::path::Path;

use jamsearch_sim::Policy;
use jamsearch_sim::input::{InputError, Kind, Source, unknown};
use jamsearch_sim::policy::{BUILT_IN, built_in_names};

const EVERY: &str = "every";
/// The name for every randomised algorithm, and its other spelling.
pub(crate) const RANDOMISED: [&str; 2] = ["randomised", "randomized"];

/// Whether `--policy` with this name stands for every randomised algorithm.
pub(crate) fn names_randomised(name: &str, folder: &Path) -> bool {
    RANDOMISED.iter().any(|known| name.trim().eq_ignore_ascii_case(known))
        && !is_file(&folder.join(name))
}

/// A name from a later release must not hide a file that its user could name before.
fn is_file(path: &Path) -> bool {
    path.exists() && !path.is_dir()
}

/// Whom the adversary plays against.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "a curve holds one, and callers match on it")]
pub enum Subject {
    /// One policy.
    Policy(Policy),
    /// Every deterministic algorithm.
    Every,
}

impl Subject {
    /// A built-in policy, `every`, or a policy file whose path starts from `folder`.
    /// [`Curve::load`](crate::Curve::load) also knows `randomised`.
    ///
    /// # Errors
    ///
    /// If the name is unknown, or its file cannot be read as a policy.
    pub fn load(name: &str, folder: &Path) -> Result<Self, InputError> {
        let path = folder.join(name);
        let is = |known: &str| name.trim().eq_ignore_ascii_case(known);
        if BUILT_IN.into_iter().any(is) || !is_file(&path) {
            if is(EVERY) {
                return Ok(Self::Every);
            }
            if let Some(policy) = Policy::built_in(name) {
                return Ok(Self::Policy(policy));
            }
        }
        if name != "-" && !path.exists() && !name.contains(['.', '/']) {
            let known = [built_in_names(), vec![EVERY, RANDOMISED[0]]].concat();
            let cause = format!("no such file, and an {}", unknown("policy", name, &known));
            return Err(InputError::new(name, cause));
        }
        let source = Source::open(&path)?;
        Policy::read(&source).map(Self::Policy).map_err(|error| Kind::Policy.blame(&source, error))
    }

    /// The policy, if it is one.
    pub fn policy(&self) -> Option<&Policy> {
        match self {
            Self::Policy(policy) => Some(policy),
            Self::Every => None,
        }
    }

    /// A name that is safe to print: other rules never pass for a built-in policy.
    pub fn label(&self) -> String {
        self.policy().map_or(EVERY.into(), Policy::label)
    }
}
