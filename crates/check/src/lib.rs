//! Certificates, their exact checks, and the paper's bounds.
//!
//! This crate sees neither the search nor an LP solver, so a bug in those cannot pass a false claim.
//!
//! | word | meaning |
//! | --- | --- |
//! | block | the time from one fault to the next |
//! | plan | the packets that an algorithm sends back to back in a block, if nothing more happens |
//! | load | the packets that the adversary sends in a block |
//! | work | a total size; an algorithm at speed s does work s·T in time T |
//! | price | a number from 0 to a size, which a proof counts for a packet in place of its size |
//!
//! [`certificate`] has the list of kinds, and the trait through which all else uses them. Each kind
//! has one module, with its format, its check and its explanation:
//!
//! | bounds the ratio of | from below | from above |
//! | --- | --- | --- |
//! | one policy | [`counterexample`] | [`upper`] |
//! | the best deterministic algorithm | [`restock`], [`bids`], [`ladder`] | [`debt`] |
//! | the best randomised algorithm | [`random`] | |
//!
//! [`bounds`] has the paper's theorems, and [`known`] this project's.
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
pub mod certificate;
pub mod counterexample;
pub mod debt;
mod denominator;
mod frontier;
pub mod known;
pub mod ladder;
mod linear;
pub mod plan;
mod priced;
pub mod random;
mod ratio;
pub mod restock;
mod size_class;
pub mod upper;
#[doc(hidden)]
pub mod words;

pub use bids::Bids;
pub use certificate::Certificate;
pub use counterexample::Counterexample;
pub use ladder::Ladder;
pub use linear::Linear;
pub use ratio::Ratio;
pub use restock::Restock;
pub use size_class::SizeClass;
pub use upper::UpperBound;
