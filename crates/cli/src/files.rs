//! Writes files whole or not at all.

use std::path::Path;

pub(crate) use jamsearch_sweep::files::write;

use crate::output::Failure;

/// Refuses an output file that is the command's own input.
pub(crate) fn refuse_to_replace(input: &Path, output: &Path) -> Result<(), Failure> {
    match (std::fs::canonicalize(input), std::fs::canonicalize(output)) {
        (Ok(read), Ok(written)) if read == written && read.is_file() => {
            Err(Failure(format!("{}: this is the input file; choose another", output.display())))
        }
        _ => Ok(()),
    }
}
