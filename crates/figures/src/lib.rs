//! Timelines, stage graphs and charts.
