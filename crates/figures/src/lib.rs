//! Results in the form that goes into a paper: explanations, timelines, stage graphs and charts.
//!
//! What an explanation, a timeline or a stage graph shows comes from an exact replay, and any number
//! that it rounds is marked `≈`.

pub mod chart;
#[doc(hidden)]
pub mod escape;
mod explanation;
mod label;
mod stage_graph;
mod tex_page;
mod timeline;

pub use explanation::Explanation;
pub use stage_graph::stage_graph;
pub use timeline::{Mark, Timeline, TimelineError};
