//! Certificates, their exact checks, and the paper's bounds.
//!
//! This crate sees neither the search nor an LP solver, so a bug in those cannot pass a false claim.
//!
//! ```
//! use jamsearch_check::{Certificate, Ratio};
//! use jamsearch_sim::input::Source;
//!
//! let text = r#"{"format": "jamsearch-counterexample/1", "policy": "lpt", "speed": 1, "ratio": "inf",
//!   "stages": [{"repeat": "n", "length": 1, "adversary": [{"size": 1}],
//!               "releases": [{"at": 0, "size": 1}, {"at": 0, "size": 2}]}]}"#;
//! let Certificate::Counterexample(claim) = Certificate::read(&Source::new("example", text))? else {
//!     panic!("the format names a counterexample");
//! };
//! assert_eq!(claim.check()?.ratio, Ratio::Infinite);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod bids;
pub mod bounds;
mod certificate;
pub mod counterexample;
pub mod debt;
mod denominator;
mod frontier;
pub mod known;
pub mod ladder;
mod linear;
pub mod plan;
pub mod random;
mod ratio;
pub mod restock;
mod size_class;
pub mod upper;

pub use bids::Bids;
pub use certificate::Certificate;
pub use counterexample::Counterexample;
pub use ladder::Ladder;
pub use linear::Linear;
pub use ratio::Ratio;
pub use restock::Restock;
pub use size_class::SizeClass;
pub use upper::UpperBound;
