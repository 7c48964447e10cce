//! Results in the form that goes into a paper: explanations, timelines, stage graphs and charts.
//!
//! What an explanation, a timeline or a stage graph shows comes from an exact replay, and any number
//! that it rounds is marked `≈`.
//!
//! | word | meaning |
//! | --- | --- |
//! | block | the time from one fault to the next |
//! | stage | a block, or a cycle of blocks, that a counterexample repeats a·n + b times |
//! | set-up | a stage that runs once and only releases packets |
//! | lead | the largest packet that the adversary sends a growing number of times |
//! | filler | packets that are tiny beside the lead: size 1 beside a lead of 40,000,000 |
//! | grain | the largest size that divides every other; ε is the grain over the lead |
//! | story | the numbers of a replay, arranged for telling |
//!
//! `explanation` reads a story off the replay, and writes it as text or as LaTeX. `timeline` draws a
//! story or a schedule, and `stage_graph` the flow of packets between stages. `chart` draws curves.
//! All of them write numbers through `label`, and users' text through `escape`. Their limits are in
//! `tuning`.

pub mod chart;
#[doc(hidden)]
pub mod escape;
mod explanation;
mod label;
mod stage_graph;
mod tex_page;
mod text;
mod timeline;
mod tuning;

pub use explanation::Explanation;
#[doc(hidden)]
pub use label::paper_name;
pub use stage_graph::stage_graph;
pub use timeline::{Mark, Timeline, TimelineError};
