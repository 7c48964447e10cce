//! A sweep's results for people, as JSON and as CSV.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_check::bounds::{self, Bounds};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal, plain};
use serde_json::{Value, json};

use super::{Config, Point, Progress, charts, store};
use crate::files;
use crate::output::{Failure, Report};
use crate::report::bounds::Standing;
use crate::report::{self, found::NO_PROOF};

/// A limit longer than this is shown to people as a decimal.
const MAX_FRACTION: usize = 19;

impl Point<'_> {
    pub(super) fn bounds(&self) -> Option<Bounds> {
        self.speed.as_ref().map(|speed| bounds::paper(&self.curve.policy, &self.curve.sizes, speed))
    }

    pub(super) fn standing(&self) -> Standing {
        let claim = self.finding.claim.as_ref();
        claim.map_or(Standing::Within, |claim| {
            Standing::of_claim(claim, &claim.ratio, &self.curve.sizes)
        })
    }

    /// The certificate's path, starting from `folder`.
    fn file(&self, folder: &Path) -> Option<String> {
        match &self.progress {
            Progress::Stopped(path) => path.as_ref().map(|path| path.display().to_string()),
            _ => self
                .finding
                .claim
                .as_ref()
                .map(|_| folder.join(store::certificate(&self.stem)).display().to_string()),
        }
    }

    fn json(&self, folder: &Path) -> Value {
        let parameters = self
            .curve
            .parameters
            .iter()
            .map(|(name, value)| (name.clone(), json!(value.to_string())));
        json!({
            "policy": self.curve.label,
            "parameters": Value::Object(parameters.collect()),
            "sizes": self.curve.sizes.to_string(),
            "speed": self.speed.as_ref().map(Rational::to_string),
            "ratio": self.finding.ratio().to_string(),
            "limit": self.finding.limit.to_string(),
            "unconfirmed": self.finding.unconfirmed.as_ref().map(Ratio::to_string),
            "paper": self.bounds().as_ref().map(report::bounds::json),
            "beats_paper": self.standing() == Standing::BeatsPaper,
            "file": self.file(folder),
        })
    }

    /// The speed, the ratio, the limit, the paper's two bounds, and remarks.
    fn cells(&self) -> Vec<String> {
        let bounds = self.bounds();
        let limit =
            Some(self.finding.limit.to_string()).filter(|limit| limit.len() <= MAX_FRACTION);
        let remarks = [
            Some(self.standing().mark().to_owned()).filter(|mark| !mark.is_empty()),
            self.finding
                .unconfirmed
                .as_ref()
                .map(|promised| format!("the replay did not bear out {}", promised.decimal(6))),
            matches!(self.progress, Progress::Stopped(_)).then(|| "stopped early".into()),
        ];
        vec![
            self.speed.as_ref().map_or("none".into(), plain),
            self.finding.ratio().decimal(6),
            limit.unwrap_or_else(|| format!("≈ {}", self.finding.limit.decimal(8))),
            bounds.as_ref().map_or("-".into(), |bounds| decimal(&bounds.lower.ratio, 4)),
            bounds
                .and_then(|bounds| bounds.upper)
                .map_or("-".into(), |upper| decimal(&upper.ratio, 4)),
            remarks.into_iter().flatten().collect::<Vec<_>>().join("; "),
        ]
    }
}

/// The points, a curve at a time.
pub(super) fn by_curve<'p, 'c>(points: &'p [Point<'c>]) -> impl Iterator<Item = &'p [Point<'c>]> {
    points.chunk_by(|a, b| std::ptr::eq(a.curve, b.curve))
}

pub(super) fn report(config: &Config, points: &[Point<'_>], folder: &Path) -> Report {
    let heading = |first: &[&str]| {
        let rest = ["checked ratio", "pattern's limit", "paper: lower", "upper"];
        first.iter().chain(&rest).map(|cell| (*cell).to_owned()).collect::<Vec<_>>()
    };
    let mut text = String::new();
    if config.threshold {
        let row = |point: &Point<'_>| {
            [vec![point.curve.label.clone(), point.curve.sizes.to_string()], point.cells()].concat()
        };
        let rows: Vec<_> = [heading(&["policy", "sizes", "highest speed beaten"])]
            .into_iter()
            .chain(points.iter().map(row))
            .collect();
        text += &(report::table(&rows) + "\n");
    } else {
        for curve in by_curve(points) {
            let rows: Vec<_> =
                [heading(&["speed"])].into_iter().chain(curve.iter().map(Point::cells)).collect();
            text += &format!(
                "{}, sizes {}\n{}\n",
                curve[0].curve.label,
                curve[0].curve.sizes,
                report::table(&rows)
            );
        }
        text += &comparison(points);
    }
    text += "Each ratio above 1 is proved by its certificate; the limit is approached as its sizes grow.\n";
    if config.threshold || points.iter().any(|point| point.finding.claim.is_none()) {
        text += NO_PROOF;
    }
    let holds = points.iter().all(|point| point.standing() != Standing::AboveUpperBound);
    Report {
        text,
        json: json!({"points": points.iter().map(|point| point.json(folder)).collect::<Value>()}),
        holds,
    }
}

/// The curves side by side, if there are several.
fn comparison(points: &[Point<'_>]) -> String {
    let row = |curve: &[Point<'_>]| {
        let sum = curve.iter().try_fold(Rational::ZERO, |sum, point| match &point.finding.limit {
            Ratio::Finite(limit) => Some(sum + limit),
            Ratio::Infinite => None,
        });
        let beaten = curve
            .iter()
            .rfind(|point| point.finding.claim.is_some())
            .and_then(|point| point.speed.as_ref());
        vec![
            curve[0].curve.label.clone(),
            curve[0].curve.sizes.to_string(),
            sum.map_or("inf".into(), |sum| decimal(&(sum / Rational::from(curve.len())), 4)),
            beaten.map_or("none".into(), plain),
        ]
    };
    let heading =
        ["policy", "sizes", "mean limit", "highest speed beaten"].map(String::from).to_vec();
    let rows: Vec<_> = [heading].into_iter().chain(by_curve(points).map(row)).collect();
    if rows.len() > 2 { report::table(&rows) + "\n" } else { String::new() }
}

/// Writes the summary and the chart, and returns a line that says so.
pub(super) fn write(
    config: &Config,
    points: &[Point<'_>],
    folder: &Path,
) -> Result<String, Failure> {
    let entries: Value = points.iter().map(|point| point.json(Path::new(""))).collect();
    files::write_json(
        &folder.join("summary.json"),
        &json!({"format": "jamsearch-summary/1", "points": entries}),
    )?;
    files::write(&folder.join("summary.csv"), &csv(points)?)?;
    files::write(&folder.join("chart.svg"), &charts::draw(config, points).to_svg())?;
    Ok(format!(
        "wrote summary.json, summary.csv, chart.svg and certificates/ in {}\n",
        folder.display()
    ))
}

/// Each fraction has a decimal beside it, since a spreadsheet reads 5/2 as a date.
fn csv(points: &[Point<'_>]) -> Result<String, Failure> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let numbers = ["speed", "ratio", "limit", "paper_lower", "paper_upper"]
        .map(|name| [name.to_owned(), format!("{name}_decimal")]);
    writer.write_record(
        [
            &["policy".into(), "sizes".into()],
            numbers.as_flattened(),
            &["beats_paper".into(), "file".into()],
        ]
        .concat(),
    )?;
    for point in points {
        let bounds = point.bounds();
        let numbers = [
            point.speed.clone().map(Ratio::Finite),
            Some(point.finding.ratio()),
            Some(point.finding.limit.clone()),
            bounds.as_ref().map(|bounds| Ratio::Finite(bounds.lower.ratio.clone())),
            bounds.and_then(|bounds| bounds.upper).map(|upper| Ratio::Finite(upper.ratio)),
        ];
        let numbers = numbers.map(|number| {
            number.map(|number| [number.to_string(), number.decimal(9)]).unwrap_or_default()
        });
        let label = &point.curve.label;
        // A spreadsheet would run a name that starts like a formula.
        let label = if label.starts_with(['=', '+', '-', '@']) {
            format!("'{label}")
        } else {
            label.clone()
        };
        let beats_paper = (point.standing() == Standing::BeatsPaper).to_string();
        let file = point.file(Path::new("")).unwrap_or_default();
        writer.write_record(
            [&[label, point.curve.sizes.to_string()], numbers.as_flattened(), &[beats_paper, file]]
                .concat(),
        )?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}
