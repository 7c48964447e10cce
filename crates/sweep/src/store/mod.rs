//! A sweep's files: their names, their folder, and the records by which it resumes.

pub mod files;
pub(crate) mod folder;
pub(crate) mod names;
pub(crate) mod publish;
pub(crate) mod records;
