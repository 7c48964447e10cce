//! The input files that several commands read. An error names its file.

use std::fmt::Display;
use std::path::Path;

use jamsearch_check::{Certificate, Counterexample};
use jamsearch_sim::Instance;
use jamsearch_sim::input::{InputError, Source};

/// An instance and the name of its file, without the file's text.
pub(crate) struct InstanceFile {
    pub(crate) instance: Instance,
    pub(crate) name: String,
}

impl InstanceFile {
    pub(crate) fn open(path: &Path) -> Result<Self, InputError> {
        let source = Source::open(path)?;
        Ok(Self { instance: Instance::read(&source)?, name: source.name().to_owned() })
    }

    pub(crate) fn error(&self, cause: impl Display) -> InputError {
        InputError::new(&self.name, cause)
    }
}

pub(crate) fn read_counterexample(source: &Source) -> Result<Counterexample, InputError> {
    match Certificate::read(source)? {
        Certificate::Counterexample(claim) => Ok(claim),
        _ => Err(InputError::new(
            source.name(),
            "this certificate is not a counterexample, so it stands for no instance",
        )),
    }
}
