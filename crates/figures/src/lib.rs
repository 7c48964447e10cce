//! Results in the form that goes into a paper: explanations, timelines, stage graphs and charts.

pub mod chart;
#[doc(hidden)]
pub mod escape;
mod explanation;
mod label;
mod stage_graph;
mod timeline;

pub use explanation::Explanation;
pub use stage_graph::stage_graph;
pub use timeline::{Mark, Timeline, TimelineError};
