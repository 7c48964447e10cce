//! The crate's tests, in one program so that they are linked once.

mod large;
mod lp_file;
mod oracle;
