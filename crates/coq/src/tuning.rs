//! The budgets of Coq's checks, and how a long certificate is cut up.

/// The checks of a restock and a random certificate give up after 2^64 steps, which is never.
pub(crate) const WALK_DEPTH: u32 = 64;
/// The check of Debt's certificate gives up on a tree with more plans on a path. No file has that many.
pub(crate) const TREE_DEPTH: u32 = 1000;
/// A longer list is defined in parts, as Coq needs far more time and stack to read it in one piece.
pub(crate) const PART_LENGTH: usize = 500;
