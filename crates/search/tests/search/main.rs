//! The search as a library, in one binary, which links once.

mod classes;
mod lists;
mod oracle;
mod policies;
mod properties;
mod published;
mod solvers;
mod targets;
