//! The crate's tests, in one program so that they are linked once.

mod cases;
mod input;
mod lists;
mod normal_form;
mod oracle;
mod policies;
mod reader;
mod sort;
mod stretches;
