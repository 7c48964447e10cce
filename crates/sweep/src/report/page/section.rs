//! What the page shows when a point is chosen: both sides of its ratio, and what backs each.

use std::path::Path;

use jamsearch_check::Counterexample;
use jamsearch_check::bounds::Bound;
use jamsearch_figures::escape::xml;
use jamsearch_figures::{Explanation, Timeline};
use jamsearch_sim::number::{both, plain};

use crate::point::Point;
use crate::point::claim::Claim;
use crate::point::finding::Finding;
use crate::report::charts::subject;

pub(super) fn heading(Point { curve, speed, .. }: &Point) -> String {
    let speed = speed.as_ref().map(|speed| format!(" at speed {}", plain(speed)));
    format!("{}{}, sizes {}", subject(curve), speed.unwrap_or_default(), curve.sizes)
}

pub(super) fn html(point: &Point, explained: bool) -> String {
    let mut html = format!("<h2>{}</h2>\n{}", xml(&heading(point)), bounds(point));
    html.extend(point.remarks().iter().map(|remark| format!("<p>Note: {}.</p>\n", xml(remark))));
    html.extend(point.file.as_deref().map(|file| certificate("The lower bound", file)));
    html.extend(point.upper_file.as_deref().map(|file| certificate("The upper bound", file)));
    html + &match &point.finding.claim {
        None => "<p>Finding nothing is not a proof of being 1-competitive.</p>\n".into(),
        Some(_) if !explained => "<p>That command also explains the lower bound.</p>\n".into(),
        Some(Claim::Counterexample(claim)) => counterexample(claim),
        Some(claim) => match claim.kind().verdict(true) {
            Ok(verdict) => explanation_html(&verdict.explanation),
            Err(error) => not_shown("explanation", &error),
        },
    }
}

/// Both sides: what the certificates prove, and then the theorems.
fn bounds(point: &Point) -> String {
    let entry = |name: &str, value: &str, source: &str| {
        format!("<dt>{name}</dt><dd>{} <small>{}</small></dd>\n", xml(value), xml(source))
    };
    let Finding { claim, limit, .. } = &point.finding;
    let ratio = point.finding.ratio();
    let mut list = match claim {
        None => entry("at least", "1", "nothing was found"),
        Some(_) if point.finding.is_only_above_one() => entry("above", "1", "by a certificate"),
        Some(_) => entry("at least", &ratio.both(), "by a certificate"),
    };
    if *limit != ratio {
        list += &entry("limit", &limit.both(), "of the same pattern; the file does not prove it");
    }
    let mut upper =
        Vec::from_iter(point.certified_upper().map(|u| (u.ratio, u.as_limit, u.source)));
    if let Some(by) = point.theorems() {
        if let Some(formula) = &by.irrational {
            list += &entry("exactly", formula, "by this project's theorem");
        }
        let sides = [(&by.known.lower, &by.known.upper), (&by.paper.lower, &by.paper.upper)];
        for ((lower, bound), whose) in sides.into_iter().zip(["this project's", "the paper's"]) {
            let source = |bound: &Bound| format!("{whose} theorem ({})", bound.source);
            if !lower.ratio.is_one() {
                list += &entry("at least", &both(&lower.ratio), &format!("by {}", source(lower)));
            }
            upper.extend(bound.iter().map(|b| (b.ratio.clone(), b.as_limit, source(b))));
        }
    }
    let at_most = if point.curve.policy().is_some() { "at most" } else { "the best is at most" };
    for (ratio, as_limit, source) in &upper {
        let limit = if *as_limit { ", as a limit: every ratio above it is attained" } else { "" };
        list += &entry(at_most, &(both(ratio) + limit), &format!("by {source}"));
    }
    if upper.is_empty() {
        list += &entry("at most", "unknown", "no upper bound is proved");
    }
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
        Ok(timeline) => format!("<div class=\"wide\">\n{}</div>\n", timeline.svg()),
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
