//! What the Python module shares with the program, so that a keyword means what its flag does.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::library::search::admit;
use crate::outputs::Outputs;
use crate::reply::Failure;
use crate::saving::Sides;
use crate::{
    Algorithm, Counterexample, Curve, Effort, Error, Found, Policy, Rational, Report, Source, args,
    inputs, searching,
};

fn error(Failure(message): Failure) -> Error {
    Error::new(message)
}

/// The value of `--time-limit`.
pub fn seconds(text: &str) -> Result<Duration, String> {
    args::seconds(text)
}

/// The value of `--effort`.
pub fn effort(text: &str) -> Result<Effort, String> {
    searching::effort(text)
}

/// The value of `--parameter`.
pub fn parameter(text: &str) -> Result<(String, Rational), String> {
    args::parameter(text)
}

/// The value of `--n`.
pub fn n(text: &str) -> Result<jamsearch_sim::Integer, String> {
    args::n(text)
}

/// The curve's policy, unless it stands for all algorithms.
pub fn one_policy(curve: &Curve) -> Result<&Policy, Error> {
    args::one_policy(curve).map_err(error)
}

/// Debt as `--policy` and `--epsilon` give it, from a certificate that need not be in a file.
pub fn debt(source: &Source, epsilon: Option<Rational>) -> Result<Algorithm, Error> {
    Algorithm::debt(source, epsilon)
}

/// The file of `--from`.
pub fn counterexample(source: &Source) -> Result<Counterexample, Error> {
    inputs::read_counterexample(source).map_err(Error::new)
}

/// Starts rayon's global pool, which a process can do only once.
pub fn start_threads() -> Result<(), Error> {
    searching::start_threads(None).map_err(error)
}

/// Reserves the files that `flags` name for the lower and the upper bound, calls `find`, and writes
/// them. Unlike the program, it writes none if none is named.
pub fn find_and_save(
    curve: &Curve,
    speed: &Rational,
    inputs: &[&Path],
    flags: [(&'static str, &Option<PathBuf>); 2],
    find: impl FnOnce() -> Result<Found, Error>,
) -> Result<(Found, Report), Error> {
    if flags.iter().all(|(_, file)| file.is_none()) {
        let found = find()?;
        let report = found.report();
        return Ok((found, report));
    }
    admit(curve, speed)?;
    let sides = Sides::reserve(Outputs::reading(inputs), curve, speed, flags).map_err(error)?;
    let mut found = find()?;
    let saved = sides.save(&mut found.point).map_err(error)?;
    let report = saved.add_to(found.report());
    Ok((found, report))
}
