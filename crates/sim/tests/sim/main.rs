//! The crate's tests, in one program so that they are linked once.

mod cases;
mod input;
mod lists;
mod oracle;
mod policies;
mod stretches;
