//! Strategies that beat every deterministic algorithm.
