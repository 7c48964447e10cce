//! Lower bounds for every randomised algorithm.
