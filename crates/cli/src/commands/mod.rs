//! One module a command. Each has clap's `Args`, whose `run` returns a report and prints nothing but
//! warnings.

pub(crate) mod bounds;
pub(crate) mod check;
pub(crate) mod completions;
pub(crate) mod export;
pub(crate) mod ladder;
pub(crate) mod opt;
pub(crate) mod play;
pub(crate) mod prove;
pub(crate) mod sample;
pub(crate) mod search;
pub(crate) mod simulate;
pub(crate) mod sweep;
pub(crate) mod threshold;
pub(crate) mod verify;
