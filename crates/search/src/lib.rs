//! The search for a policy's worst ratio.
