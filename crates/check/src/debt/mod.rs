//! Upper bounds for the best deterministic algorithm.
