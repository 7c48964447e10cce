//! Exact numbers, instances, policies and the simulator for packet scheduling under jamming.
//!
//! | word | meaning |
//! | --- | --- |
//! | block | the time from one fault to the next |
//! | work | a total size; at speed 2, a block of length 3 allows work 6 |
//! | phase | packets sent back to back, from one that a policy's `first` rule opens with |
//! | register | a number that a policy's rules set and read, and that a fault clears |
//!
//! The modules, in working order: [`number`] and [`input`] read files exactly. An [`Instance`] and a
//! [`Policy`] come from them, and [`engine`] runs one on the other, for [`simulate()`] and [`schedule()`].
//!
//! ```
//! use jamsearch_sim::{Instance, Policy, Rational, input::Source, simulate};
//!
//! let text = r#"{"releases": [{"time": 0, "size": 2, "count": "1e30"}],
//!                "faults": [{"from": 3, "every": 3, "count": "1e20"}]}"#;
//! let instance = Instance::read(&Source::new("example", text))?;
//! let pg = Policy::built_in("pg").unwrap();
//! let outcome = simulate(&instance, &pg, &Rational::ONE)?;
//! assert_eq!(outcome.completed.to_string(), "200000000000000000000");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
pub mod engine;
pub mod faults;
pub mod input;
mod instance;
mod message;
pub mod number;
pub mod policy;
mod scalar;
mod schedule;
mod sent;
mod simulate;
#[doc(hidden)]
pub mod sort;
pub mod stretch;
mod walk;

pub use instance::{Faults, Instance, Release};
pub use number::{Integer, Rational};
pub use policy::Policy;
pub use scalar::Scalar;
pub use schedule::{Outcome, Schedule, Transmission};
pub use sent::Sent;
pub use simulate::{SimulateError, schedule, simulate};
#[doc(hidden)]
pub use walk::Walker;
