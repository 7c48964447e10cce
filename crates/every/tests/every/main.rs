//! The crate's tests, in one program so that they are linked once.

mod export;
mod play;
mod randomised;
mod search;
