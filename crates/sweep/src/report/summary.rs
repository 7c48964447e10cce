//! Results as JSON and as CSV. A decimal never claims more than the fraction beside it: a lower
//! bound is rounded down, and an upper bound up.

use std::path::{Path, PathBuf};

use jamsearch_check::Ratio;
use jamsearch_check::bounds::Bound;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{decimal_down, decimal_up};
use serde_json::{Value, json};

use crate::pieces::Piece;
use crate::point::Point;
use crate::point::standing::{Standing, Theorems};

pub(crate) const JSON: &str = "summary.json";
pub(crate) const CSV: &str = "summary.csv";
pub(crate) const FORMAT: &str = "jamsearch-summary/1";
/// The columns that every release's CSV starts with.
pub(crate) const FIRST_COLUMNS: &str = "policy,sizes,speed,speed_decimal,ratio,ratio_decimal,\
    limit,limit_decimal,paper_lower,paper_lower_decimal,paper_upper,paper_upper_decimal,\
    beats_paper,file";
const LATER_COLUMNS: &str = "known_lower,known_lower_decimal,known_upper,known_upper_decimal,\
    upper,upper_decimal,above_one,meets_upper,upper_file,as_limit";
/// The decimals of each number in the CSV.
const PLACES: usize = 9;

impl Theorems {
    /// Adds the fields `paper` and `known`, as every JSON report has them.
    #[doc(hidden)]
    pub fn add_to(&self, json: &mut Value) {
        let pair = |lower: &Bound, upper: &Option<Bound>| {
            let upper = upper.as_ref().map(|upper| upper.ratio.to_string());
            json!({"lower": lower.ratio.to_string(), "upper": upper})
        };
        json["paper"] = pair(&self.paper.lower, &self.paper.upper);
        json["known"] = pair(&self.known.lower, &self.known.upper);
        if let Some(formula) = &self.irrational {
            json["known"]["exact"] = json!(formula);
        }
    }
}

impl Point {
    /// The point as a summary has it, with its files' paths starting from `folder`.
    pub fn to_json(&self, folder: &Path) -> Value {
        let parameters = self.curve.parameters.iter();
        let parameters = parameters.map(|(name, value)| (name.clone(), json!(value.to_string())));
        let path = |file: &Option<PathBuf>| Some(folder.join(file.as_ref()?).display().to_string());
        let upper = self.upper_side();
        let mut json = json!({
            "policy": self.curve.label,
            "parameters": Value::Object(parameters.collect()),
            "sizes": self.curve.sizes.to_string(),
            "speed": self.speed.as_ref().map(Rational::to_string),
            "ratio": self.finding.ratio().to_string(),
            "above_one": self.finding.claim.is_some(),
            "limit": self.finding.limit.to_string(),
            "unconfirmed": self.finding.unconfirmed.as_ref().map(Ratio::to_string),
            "below_every": self.finding.below_every.as_ref().map(Ratio::to_string),
            "out_of_reach": self.finding.out_of_reach,
            "paper": null,
            "known": null,
            "upper": upper.as_ref().map(|upper| upper.ratio.to_string()),
            "as_limit": upper.as_ref().map(|upper| upper.as_limit),
            "upper_source": upper.as_ref().map(|upper| &upper.source),
            "meets_upper": self.meets_upper(),
            "beats_paper": self.standing() == Standing::BeatsPaper,
            "file": path(&self.file),
            "upper_file": path(&self.upper_file),
        });
        if let Some(theorems) = self.theorems() {
            theorems.add_to(&mut json);
        }
        json
    }
}

pub(crate) fn json(points: &[Point], pieces: &[Piece]) -> Value {
    let points: Value = points.iter().map(|point| point.to_json(Path::new(""))).collect();
    let pieces: Value = pieces.iter().map(Piece::to_json).collect();
    json!({"format": FORMAT, "points": points, "pieces": pieces})
}

/// Each fraction has a decimal beside it, since a spreadsheet reads 5/2 as a date.
pub(crate) fn csv(points: &[Point]) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = [FIRST_COLUMNS, LATER_COLUMNS].join(",").split(',').map(String::from).collect();
    for row in [header].into_iter().chain(points.iter().map(row)) {
        writer.write_record(row).expect("rows of equal length go into memory");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any write")).into()
}

fn row(point: &Point) -> Vec<String> {
    let Point { curve, speed, finding, .. } = point;
    let theorems = point.theorems();
    let paper = theorems.as_ref().map(|Theorems { paper, .. }| (&paper.lower, &paper.upper));
    let known = theorems.as_ref().map(|Theorems { known, .. }| (&known.lower, &known.upper));
    let ratio = |ratio: &Ratio| [ratio.to_string(), ratio.decimal_down(PLACES)];
    let path = |file: &Option<PathBuf>| file.clone().unwrap_or_default().display().to_string();

    let mut row = vec![as_text(&curve.label), curve.sizes.to_string()];
    row.extend(lower(speed.as_ref()));
    row.extend(ratio(&finding.ratio()));
    row.extend(ratio(&finding.limit));
    row.extend(both_sides(paper));
    row.push((point.standing() == Standing::BeatsPaper).to_string());
    row.push(path(&point.file));
    row.extend(both_sides(known));
    row.extend(upper(point.upper().as_ref()));
    row.push(finding.claim.is_some().to_string());
    row.push(point.meets_upper().to_string());
    row.push(path(&point.upper_file));
    row.push(point.upper_side().map(|upper| upper.as_limit.to_string()).unwrap_or_default());
    row
}

fn both_sides(bounds: Option<(&Bound, &Option<Bound>)>) -> Vec<String> {
    let below = bounds.map(|(below, _)| &below.ratio);
    let above = bounds.and_then(|(_, above)| Some(&above.as_ref()?.ratio));
    [lower(below), upper(above)].concat()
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
