//! A request's files, policies and numbers, read by the program's own readers.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use jamsearch::{Algorithm, Curve, Policy, Rational, SizeClass, Source, Subject, binding};
use jamsearch_sim::input::{Document, InputError};
use pyo3::prelude::*;

/// A value, or the message for the exception.
pub(crate) type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A file, or a dict that stands for one.
#[derive(FromPyObject)]
pub(crate) enum Input {
    /// A name for messages, and the dict as JSON.
    Json(String, String),
    /// For a policy, this may also be a built-in name.
    File(PathBuf),
}

impl Input {
    pub(crate) fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Json(..) => None,
        }
    }

    pub(crate) fn source(&self) -> Result<Source, InputError> {
        match self {
            Self::File(path) => Source::open(path),
            Self::Json(name, json) => Source::read(name, json.as_bytes()),
        }
    }

    /// The curve of the policy that this names or holds.
    pub(crate) fn curve(&self, sizes: SizeClass) -> Fallible<Curve> {
        if let Self::File(name) = self {
            return Ok(Curve::load(as_text(name)?, Path::new(""), sizes)?);
        }
        let policy = Policy::from_node(Document::json(&self.source()?)?.root())?;
        Ok(Curve::new(Subject::Policy(policy), sizes))
    }
}

fn as_text(name: &Path) -> Fallible<&str> {
    Ok(name.to_str().ok_or("policy: the path must be valid UTF-8")?)
}

/// The keywords `policy` and `parameter`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct PolicyChoice {
    policy: Option<Input>,
    parameter: Vec<String>,
}

impl PolicyChoice {
    pub(crate) fn file(&self) -> Option<&Path> {
        self.policy.as_ref()?.file()
    }

    /// The policy with its parameters set. If none is named it is `default`, or else PG.
    pub(crate) fn curve(&self, default: Option<&Policy>, sizes: SizeClass) -> Fallible<Curve> {
        let mut curve = match (&self.policy, default) {
            (Some(policy), _) => policy.curve(sizes)?,
            (None, Some(default)) => Curve::new(Subject::Policy(default.clone()), sizes),
            (None, None) => Curve::load("pg", Path::new(""), sizes)?,
        };
        for (name, value) in each("parameter", &self.parameter, binding::parameter)? {
            curve = curve.with_parameter(&name, &value)?;
        }
        Ok(curve)
    }

    /// As [`PolicyChoice::curve`], where a certificate for Debt may take the policy's place.
    pub(crate) fn algorithm(
        &self,
        default: Option<&Policy>,
        epsilon: Option<Rational>,
    ) -> Fallible<Algorithm> {
        let curve = self.curve(default, SizeClass::Any);
        match (&self.policy, curve) {
            (_, Ok(_)) if epsilon.is_some() => {
                Err("epsilon is for a certificate of Debt, and this is a policy".into())
            }
            (_, Ok(curve)) => Ok(binding::one_policy(&curve)?.clone().into()),
            (_, Err(error)) if !self.parameter.is_empty() => Err(error),
            (Some(Input::File(name)), _) => Ok(Algorithm::load(as_text(name)?, epsilon)?),
            (Some(dict @ Input::Json(_, json)), _) if json.contains("jamsearch-debt") => {
                Ok(binding::debt(&dict.source()?, epsilon)?)
            }
            (_, Err(error)) => Err(error),
        }
    }
}

/// Reads a keyword's value. An error names the keyword.
pub(crate) fn keyword<T, E: Display>(
    name: &str,
    text: &str,
    read: impl Fn(&str) -> Result<T, E>,
) -> Fallible<T> {
    Ok(read(text).map_err(|cause| format!("{name}: {cause}"))?)
}

/// As [`keyword`], for one that may be left out.
pub(crate) fn optional<T, E: Display>(
    name: &str,
    text: &Option<String>,
    read: impl Fn(&str) -> Result<T, E>,
) -> Fallible<Option<T>> {
    text.as_deref().map(|text| keyword(name, text, read)).transpose()
}

/// As [`keyword`], for one whose flag may be repeated.
pub(crate) fn each<T, E: Display>(
    name: &str,
    texts: &[String],
    read: impl Fn(&str) -> Result<T, E>,
) -> Fallible<Vec<T>> {
    texts.iter().map(|text| keyword(name, text, &read)).collect()
}
