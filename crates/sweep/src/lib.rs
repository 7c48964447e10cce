//! Sweeps over speeds and policies that resume, and each result beside the proved bounds.
//!
//! A [`Curve`] is a policy, or every algorithm at once, on one class of sizes. A [`Point`] is what
//! the search found on a curve at one speed. A [`Sweep`] searches all points of a [`Config`]. A
//! [`Finder`] searches one curve, and writes no files.
//!
//! ```
//! use jamsearch_sim::Rational;
//! use jamsearch_sweep::{Config, Standing, Sweep};
//!
//! let folder = tempfile::tempdir()?;
//! let mut config = Config::default();
//! config.speeds = vec![Rational::from(3)];
//! let outcome = Sweep::new(config)?.run(folder.path(), None, &())?;
//! assert_eq!(outcome.points[0].finding.limit.to_string(), "13/9");
//! assert_eq!(outcome.points[0].standing(), Standing::BeatsPaper);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod charts;
mod claim;
mod config;
mod curve;
mod error;
mod evidence;
mod exhibits;
#[doc(hidden)]
pub mod files;
mod finder;
mod finding;
mod folder;
mod limits;
mod names;
mod page;
mod pieces;
mod point;
mod publish;
mod records;
mod runner;
mod standing;
mod subject;
mod summary;
#[doc(hidden)]
pub mod values;
mod workers;

pub use claim::Claim;
pub use config::Config;
pub use curve::Curve;
pub use error::Error;
pub use evidence::Evidence;
pub use finder::Finder;
pub use finding::{Finding, Threshold};
pub use pieces::Piece;
pub use point::{Point, by_curve};
pub use runner::{Outcome, Shard, Sweep};
pub use standing::{Standing, Theorems};
pub use subject::Subject;

// The program's flags and reports share these with a sweep.
#[doc(hidden)]
pub use self::{
    config::EFFORTS,
    finder::{MAX_SPEED, THRESHOLD_STEP},
    limits::admit_number,
    standing::reference_class,
};
