//! Finds and proves bounds for online packet scheduling under jamming.
//!
//! Each function here does what the command of its name does, and writes no file unless it is asked
//! to. Its result has a [`Report`]: the text that the command prints, and its JSON.
//!
//! ```
//! use jamsearch::{SearchOptions, Watch};
//!
//! let curve = jamsearch::curve("pg", "any")?;
//! let speed = jamsearch::number("3")?;
//! let found = jamsearch::search(&curve, &speed, &SearchOptions::default(), Watch::default())?;
//! assert_eq!(found.point.finding.limit.to_string(), "13/9");
//!
//! let certificate = found.lower_certificate().expect("PG loses at speed 3");
//! assert!(jamsearch::check(&certificate)?.holds);
//! # Ok::<(), jamsearch::Error>(())
//! ```
//!
//! | to | call |
//! | --- | --- |
//! | name a policy and a class of sizes | [`curve`] |
//! | find its worst ratio at one speed, or at many | [`search`], [`sweep`] |
//! | bound that ratio from both sides | [`prove`] |
//! | check a certificate, or write one | [`check`], [`save`] |
//! | run a policy or Debt on one instance, or find the offline optimum | [`simulate`], [`optimum`] |
//! | show a counterexample in a paper | [`Explanation`], [`Timeline`] |
//! | verify the paper's constructions | [`paper`] |
//!
//! The folder `examples/` has a program for each main use. Searches run on rayon's global pool.

// The library, and the wording of its results.
mod library;
mod report;

// The program: its flags, its files, its signals and its progress bar.
mod args;
mod commands;
mod inputs;
mod outputs;
mod program;
mod progress;
mod reply;
mod saving;
mod searching;
mod stop;

#[doc(hidden)]
pub mod binding;

pub use jamsearch_adversary::paper;
pub use jamsearch_check::{Certificate, Counterexample, Ratio, SizeClass};
pub use jamsearch_figures::{Explanation, Timeline};
pub use jamsearch_search::{Effort, Observer};
pub use jamsearch_sim::input::Source;
pub use jamsearch_sim::{Instance, Policy, Rational};
pub use jamsearch_sweep::{Config, Curve, Point, Shard, Subject};

pub use self::library::algorithm::Algorithm;
pub use self::library::check::{check, save};
pub use self::library::optimum::{Solved, optimum};
pub use self::library::search::{Found, SearchOptions, prove, search};
pub use self::library::simulate::{SimulateOptions, Simulated, simulate};
pub use self::library::sweep::{SweepOptions, Swept, sweep};
pub use self::library::watch::{Stop, Watch};
pub use self::library::{Error, Report, curve, number};
#[doc(hidden)]
pub use self::program::run_program;
