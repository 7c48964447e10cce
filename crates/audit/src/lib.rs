//! The paper's upper-bound proofs, run on a schedule.
