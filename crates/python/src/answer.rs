//! A result as texts, from which the Python package makes its objects.

use jamsearch::{Certificate, Counterexample, Explanation, Found, Report, Swept, Timeline};
use pyo3::prelude::*;

/// Python sees it as a dict.
#[derive(Clone, Default, IntoPyObject)]
pub(crate) struct Answer {
    text: String,
    json: String,
    holds: bool,
    svg: Option<String>,
    tikz: Option<String>,
    latex: Option<String>,
    lower_certificate: Option<String>,
    upper_certificate: Option<String>,
}

impl Answer {
    pub(crate) fn new(report: Report) -> Self {
        let Report { text, json, holds, .. } = report;
        Self { text, json: json.to_string(), holds, ..Self::default() }
    }

    pub(crate) fn of_search(found: &Found, report: Report) -> Self {
        let json = |certificate: Certificate| certificate.kind().to_json().to_string();
        let mut answer = Self::new(report);
        answer.lower_certificate = found.lower_certificate().map(json);
        answer.upper_certificate = found.upper_certificate().map(json);
        if let Some(counterexample) = found.point.finding.counterexample() {
            answer.explain(counterexample);
        }
        answer
    }

    pub(crate) fn of_sweep(swept: &Swept) -> Self {
        let mut answer = Self::new(swept.report());
        if swept.outcome.points.is_empty() {
            return answer;
        }
        for (name, contents) in swept.outcome.pictures() {
            match name {
                "chart.svg" => answer.svg = Some(contents),
                "chart.tex" => answer.tikz = Some(contents),
                _ => {}
            }
        }
        answer
    }

    /// Adds the paragraph of a counterexample that holds, and its timeline unless that is too large.
    pub(crate) fn explain(&mut self, counterexample: &Counterexample) {
        let Ok(proof) = counterexample.check() else { return };
        let explanation = Explanation::new(counterexample, &proof).in_the_limit();
        self.latex = Some(explanation.latex());
        if let Ok(timeline) = Timeline::of_explanation(&explanation) {
            self.draw(&timeline);
        }
    }

    pub(crate) fn draw(&mut self, timeline: &Timeline) {
        self.svg = Some(timeline.svg());
        self.tikz = Some(timeline.tikz());
    }
}
