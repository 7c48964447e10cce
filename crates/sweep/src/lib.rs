//! Sweeps over speeds and policies that resume, and each result beside the proved bounds.
//!
//! | word | meaning |
//! | --- | --- |
//! | [`Curve`] | a policy, or the best algorithm, on one class of sizes: PG on divisible sizes |
//! | [`Point`] | what was found on a curve at one speed: at speed 2.5, a counterexample of ratio 1.7999… |
//! | limit | what a certificate's ratio tends to as its sizes grow in the same pattern: there 9/5 |
//! | [`Piece`] | a range of speeds on which the limits follow one formula: 1 + 2/s from 1 to 2.732 |
//! | record | a finished search on disk, by which a later run resumes |
//!
//! The modules, in working order:
//!
//! 1. `run` reads a [`Config`], and as a [`Sweep`] shares its points among threads.
//! 2. `point` searches one point with a [`Finder`], and sets the result beside the [`Theorems`].
//! 3. `store` writes its certificates and its record, and replaces nobody's work.
//! 4. `pieces` fits formulas to each curve.
//! 5. `report` writes the summary, the charts and the page.
//!
//! `tuning` has the limits and the budgets.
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

mod error;
mod pieces;
mod point;
mod report;
mod run;
mod store;
mod tuning;

pub use error::Error;
pub use pieces::Piece;
pub use point::claim::{Claim, UpperClaim};
pub use point::curve::Curve;
pub use point::evidence::Evidence;
pub use point::finder::Finder;
pub use point::finding::{Finding, Threshold};
pub use point::standing::{Standing, Theorems};
pub use point::subject::Subject;
pub use point::{Point, UpperSide, by_curve};
pub use run::config::Config;
pub use run::{Outcome, Shard, Sweep};

// The program's flags and reports share these with a sweep.
#[doc(hidden)]
pub use self::{
    point::limits::admit_number,
    point::standing::reference_class,
    run::config::EFFORTS,
    run::values,
    store::files,
    store::records::identify_program,
    tuning::{MAX_SPEED, THRESHOLD_STEP},
};
