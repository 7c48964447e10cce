//! Timelines, stage graphs and charts.

mod label;
mod stage_graph;
mod timeline;

pub use stage_graph::stage_graph;
pub use timeline::{Mark, Timeline, TimelineError};
pub mod chart;
