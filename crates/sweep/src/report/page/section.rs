//! What the page shows when a point is chosen: both sides of its ratio, and what backs each.

use std::path::Path;

use jamsearch_check::Counterexample;
use jamsearch_check::bounds::Bound;
use jamsearch_figures::escape::xml;
use jamsearch_figures::{Explanation, Timeline};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{both, plain};

use crate::point::Point;
use crate::point::claim::Claim;
use crate::report::charts::subject;

pub(super) fn heading(Point { curve, speed, .. }: &Point) -> String {
    let speed = speed.as_ref().map(|speed| format!(" at speed {}", plain(speed)));
    format!("{}{}, sizes {}", subject(curve), speed.unwrap_or_default(), curve.sizes)
}

pub(super) fn html(id: &str, point: &Point, explained: bool) -> String {
    let remarks = point.remarks().into_iter();
    let mut body: String =
        remarks.map(|remark| format!("<p>Note: {}.</p>\n", xml(&remark))).collect();
    body += &bounds(point);
    body.extend(point.file.as_deref().map(|file| certificate("The lower bound", file)));
    body.extend(point.upper_file.as_deref().map(|file| certificate("The upper bound", file)));
    body += &match &point.finding.claim {
        None => "<p>Finding nothing is not a proof of being 1-competitive.</p>\n".into(),
        Some(_) if !explained => "<p>That command also explains the lower bound.</p>\n".into(),
        Some(Claim::Counterexample(claim)) => counterexample(claim),
        Some(claim) => match jamsearch_every::explain(&claim.clone().into()) {
            Ok(text) => explanation_html(&text),
            Err(error) => not_shown("explanation", &error),
        },
    };
    format!(
        "<section class=\"point\" id=\"{id}\" tabindex=\"-1\">\n<h2>{}</h2>\n{body}</section>\n",
        xml(&heading(point))
    )
}

/// One side's bounds from theorems, this project's and the paper's, each with its source.
fn by_theorems(sides: Option<[Option<Bound>; 2]>) -> Vec<(Rational, String)> {
    let sourced = |(whose, bound): (&str, Option<Bound>)| {
        bound.map(|bound| (bound.ratio, format!("{whose}: {}", bound.source)))
    };
    let sides = sides.into_iter().flatten();
    ["this project", "the paper"].into_iter().zip(sides).filter_map(sourced).collect()
}

fn bounds(point: &Point) -> String {
    let entry = |name: &str, value: &str, source: &str| {
        format!("<dt>{name}</dt><dd>{value} <small>{}</small></dd>\n", xml(source))
    };
    let (ratio, limit) = (point.finding.ratio(), &point.finding.limit);
    let mut list = match &point.finding.claim {
        None => entry("at least", "1", "nothing was found"),
        Some(Claim::Bids(_)) => entry("above", "1", "proved by the certificate"),
        Some(_) => entry("at least", &ratio.both(), "proved by the certificate"),
    };
    if *limit != ratio {
        list += &entry("limit", &limit.both(), "of the same pattern; the file does not prove it");
    }
    let mut lower =
        by_theorems(point.theorems().map(|by| [by.known.lower, by.paper.lower].map(Some)));
    lower.retain(|(ratio, _)| !ratio.is_one());
    let mut upper = by_theorems(point.theorems().map(|by| [by.known.upper, by.paper.upper]));
    if let Some(bound) = &point.finding.upper {
        upper.insert(0, (bound.ratio.clone(), "proved by a certificate, on these sizes".into()));
    }
    list.extend(lower.iter().map(|(at, source)| entry("at least", &both(at), source)));
    let at_most = if point.curve.policy().is_some() { "at most" } else { "the best is at most" };
    list.extend(upper.iter().map(|(at, source)| entry(at_most, &both(at), source)));
    list.extend(upper.is_empty().then(|| entry("at most", "unknown", "no upper bound is proved")));
    format!("<dl>\n{list}</dl>\n")
}

/// A certificate's name has only letters, digits, `.`, `_` and `-`, so no shell or URL needs quotes.
fn certificate(proves: &str, file: &Path) -> String {
    let file = xml(&file.display().to_string());
    format!(
        "<p>{proves}'s <a href=\"{file}\">certificate</a> is checked from this page's folder by</p>\n\
         <pre><code>jamsearch check {file}</code></pre>\n"
    )
}

fn counterexample(claim: &Counterexample) -> String {
    let proof = match claim.replay() {
        Ok(proof) => proof,
        Err(rejection) => return not_shown("explanation", &rejection),
    };
    let explanation = Explanation::new(claim, &proof).in_the_limit();
    let timeline = match Timeline::of_explanation(&explanation) {
        Ok(timeline) => timeline.svg(),
        Err(error) => not_shown("timeline", &error),
    };
    format!("<h3>Timeline</h3>\n{timeline}{}", explanation_html(&explanation.text()))
}

fn explanation_html(text: &str) -> String {
    format!("<h3>Explanation</h3>\n<pre>{}</pre>\n", xml(text.trim_matches('\n')))
}

fn not_shown(what: &str, cause: &dyn std::error::Error) -> String {
    format!("<p>There is no {what}: {}.</p>\n", xml(&cause.to_string()))
}
