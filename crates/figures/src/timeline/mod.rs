//! Timelines: rows of blocks, with the policy above the adversary.
//!
//! A timeline is laid out once, as plain shapes, and those are written as SVG or as TikZ.

mod callouts;
mod counterexample;
mod layout;
mod rows;
mod scene;
mod schedule;
mod svg;
mod tikz;

pub use rows::{Mark, Timeline, TimelineError};

impl Timeline {
    /// The picture as an SVG file.
    pub fn svg(&self) -> String {
        svg::write(&layout::scene(self))
    }

    /// The picture as a LaTeX document that needs only TikZ.
    pub fn tikz(&self) -> String {
        tikz::write(&layout::scene(self))
    }
}
