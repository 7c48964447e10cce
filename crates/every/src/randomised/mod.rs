//! Lower bounds against every randomised algorithm. The adversary is oblivious.

mod export;

pub use self::export::{draw, latex};
