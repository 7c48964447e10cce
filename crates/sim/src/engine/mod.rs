//! The simulator's core, generic over the number type.
//!
//! Time is measured in work here: a packet of size ℓ takes ℓ, and a block of length t at speed s
//! is s·t long. Sizes are named by their position in an increasing list.
//!
//! A fault ends the phase and clears the registers, so only the pending packets and the total work
//! carry over from block to block. While the machine records, each decision notes how far the state
//! could shift without changing it. The margins then say exactly how often a phase, a block, or a
//! cycle of decisions or of blocks repeats.
//!
//! The large generic functions are `#[inline(never)]`. Other crates then call this crate's copy for
//! each number type, and do not compile their own.

mod block;
mod cycles;
mod formula;
mod machine;
mod margins;
mod memory;
mod pending;
mod program;
mod reader;
mod record;
mod rules;
mod trace;

pub use machine::{Arrival, Machine};
#[doc(hidden)]
pub use reader::{MAX_PERIOD, Reader, State};
pub use record::Record;
pub use rules::{Chooser, Rules};
pub use trace::{Phase, Piece, Run};

/// The step limit ran out, or a register kept multiplying: the policy's choices never settled into
/// a repeating pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the policy's choices did not settle into a repeating pattern within the step limit")]
pub struct Stalled;
