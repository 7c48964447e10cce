//! The simulator's core, generic over the number type.
//!
//! Time is measured in work here: a packet of size ℓ takes ℓ, and a block of length t at speed s
//! is s·t long. Sizes are named by their position in an increasing list.
//!
//! A fault ends the phase, so only the pending packets carry over from block to block. While the
//! machine records, each decision notes how far those could shift without changing it. The
//! margins then say exactly how often a phase, a block or a cycle of blocks repeats.

mod cycles;
mod machine;
mod pending;
mod record;
mod rules;
mod trace;

pub use machine::{Arrival, Machine, Stalled};
pub use record::Record;
pub use rules::{Chooser, Rules};
pub use trace::{Phase, Piece, Run};
