//! Why a sweep cannot start or go on. Whatever it had finished stays on disk.

use std::io;
use std::path::{Path, PathBuf};

/// Why a sweep cannot start or go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The config asks for what cannot be searched. This is the cause.
    #[error("{0}")]
    Config(String),
    /// The sweep would replace a file that no sweep wrote, or that has been edited since.
    #[error(
        "{}: a sweep would replace this file, which is not as a sweep wrote it; \
         move it, or choose another folder",
        .0.display()
    )]
    Foreign(PathBuf),
    /// A file cannot be read, written or removed.
    #[error("{}: cannot {action}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What was to be done with it.
        action: &'static str,
        /// What the system said.
        cause: io::Error,
    },
    /// The system refuses the thread of this number.
    #[error(
        "cannot start thread {0}: {1}; the system limits threads or memory, \
         so try a lower --threads"
    )]
    Thread(usize, io::Error),
}

impl Error {
    /// For `map_err`.
    pub(crate) fn file(path: &Path, action: &'static str) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::File { path: path.to_owned(), action, cause }
    }
}
