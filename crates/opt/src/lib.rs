//! The offline optimum of one instance.
