//! Results as JSON and as CSV. A decimal never claims more than the fraction beside it: a lower
//! bound is rounded down, and an upper bound up.

use std::path::Path;

use jamsearch_check::Ratio;
use jamsearch_check::bounds::Bounds;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal_down, decimal_up};
use serde_json::{Value, json};

use crate::point::Point;
use crate::standing::Standing;

pub(crate) const JSON: &str = "summary.json";
pub(crate) const CSV: &str = "summary.csv";
pub(crate) const FORMAT: &str = "jamsearch-summary/1";
/// The columns that every release's CSV starts with.
pub(crate) const FIRST_COLUMNS: &str = "policy,sizes,speed,speed_decimal,ratio,ratio_decimal,\
    limit,limit_decimal,paper_lower,paper_lower_decimal,paper_upper,paper_upper_decimal,\
    beats_paper,file";
const PLACES: usize = 9;

/// A pair of bounds, as every JSON report has it.
pub fn bounds_json(bounds: &Bounds) -> Value {
    json!({
        "lower": bounds.lower.ratio.to_string(),
        "upper": bounds.upper.as_ref().map(|upper| upper.ratio.to_string()),
    })
}

impl Point {
    /// The point as a summary has it, with its files' paths starting from `folder`.
    pub fn to_json(&self, folder: &Path) -> Value {
        let parameters = self.curve.parameters.iter();
        let parameters = parameters.map(|(name, value)| (name.clone(), json!(value.to_string())));
        json!({
            "policy": self.curve.label,
            "parameters": Value::Object(parameters.collect()),
            "sizes": self.curve.sizes.to_string(),
            "speed": self.speed.as_ref().map(Rational::to_string),
            "ratio": self.finding.ratio().to_string(),
            "above_one": self.finding.claim.is_some(),
            "limit": self.finding.limit.to_string(),
            "unconfirmed": self.finding.unconfirmed.as_ref().map(Ratio::to_string),
            "paper": self.paper().as_ref().map(bounds_json),
            "beats_paper": self.standing() == Standing::BeatsPaper,
            "file": self.file.as_ref().map(|file| folder.join(file).display().to_string()),
        })
    }
}

pub(crate) fn json(points: &[Point]) -> Value {
    let points: Value = points.iter().map(|point| point.to_json(Path::new(""))).collect();
    json!({"format": FORMAT, "points": points})
}

/// Each fraction has a decimal beside it, since a spreadsheet reads 5/2 as a date.
pub(crate) fn csv(points: &[Point]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = FIRST_COLUMNS.split(',').map(String::from).collect();
    for row in [header].into_iter().chain(points.iter().map(row)) {
        writer.write_record(row).expect("rows of equal length go into memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any write")).into()
}

fn row(point: &Point) -> Vec<String> {
    let paper = point.paper();
    let ratio = |ratio: &Ratio| [ratio.to_string(), ratio.decimal_down(PLACES)];
    [
        [as_text(&point.curve.label), point.curve.sizes.to_string()],
        lower(point.speed.as_ref()),
        ratio(&point.finding.ratio()),
        ratio(&point.finding.limit),
        lower(paper.as_ref().map(|paper| &paper.lower.ratio)),
        upper(paper.as_ref().and_then(|paper| Some(&paper.upper.as_ref()?.ratio))),
        [
            (point.standing() == Standing::BeatsPaper).to_string(),
            point.file.as_ref().map(|file| file.display().to_string()).unwrap_or_default(),
        ],
    ]
    .concat()
}

fn lower(value: Option<&Rational>) -> [String; 2] {
    value.map(|value| [value.to_string(), decimal_down(value, PLACES)]).unwrap_or_default()
}

fn upper(value: Option<&Rational>) -> [String; 2] {
    value.map(|value| [value.to_string(), decimal_up(value, PLACES)]).unwrap_or_default()
}

/// A spreadsheet would run a name that starts like a formula.
fn as_text(label: &str) -> String {
    if label.starts_with(['=', '+', '-', '@']) { format!("'{label}") } else { label.into() }
}
