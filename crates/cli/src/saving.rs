//! Where a search's certificate goes. Under a name that the program chooses, it replaces only a
//! certificate that answers the same question no better.

use std::path::{Path, PathBuf};

use jamsearch_sim::input::Source;
use jamsearch_sim::{Rational, number};
use jamsearch_sweep::{Claim, Curve, Point, files};
use serde_json::{Value, json};

use crate::output::Failure;
use crate::outputs::{Output, Outputs};

/// The place for a certificate that is yet to be found.
pub(crate) enum Destination {
    /// The user's `--out`.
    Given(Output),
    /// A name of the program's, without its ending, and the speed unless a threshold is sought.
    Chosen(String, Option<Rational>),
}

/// What a report says about the files.
#[derive(Default)]
pub(crate) struct Saved {
    pub(crate) text: String,
    /// The JSON field `stronger`.
    pub(crate) stronger: Value,
}

impl Destination {
    pub(crate) fn reserve(
        outputs: &mut Outputs,
        out: Option<&Path>,
        curve: &Curve,
        speed: Option<&Rational>,
    ) -> Result<Self, Failure> {
        if let Some(out) = out {
            return outputs.reserve(out, &["json"]).map(Self::Given);
        }
        let kind = if curve.policy().is_some() { "counterexample" } else { "certificate" };
        let stem = format!("{kind}-{}", curve.stem(speed));
        files::probe(&numbered(&stem).find(|path| !path.is_dir()).unwrap_or_default())?;
        Ok(Self::Chosen(stem, speed.cloned()))
    }

    /// Writes the point's certificate, if it has one, and sets its `file`.
    pub(crate) fn save(&self, point: &mut Point) -> Result<Saved, Failure> {
        let (chosen, mut saved);
        let output = match self {
            Self::Given(output) => {
                saved = Saved::default();
                output
            }
            Self::Chosen(stem, speed) => {
                let path;
                (path, saved) = first_free(stem, point, speed.as_ref());
                chosen = Outputs::default().reserve(&path, &["json"])?;
                &chosen
            }
        };
        if let Some(claim) = &point.finding.claim {
            output.write_json(&claim.to_json())?;
            saved.text += &format!("wrote {output}\n");
            point.file = Some(output.path().to_owned());
        }
        Ok(saved)
    }
}

/// `stem.json`, `stem~2.json`, and so on. No stem holds a `~`.
fn numbered(stem: &str) -> impl Iterator<Item = PathBuf> {
    let further = (2..).map(move |copy| format!("{stem}~{copy}.json"));
    [format!("{stem}.json")].into_iter().chain(further).map(PathBuf::from)
}

/// The first name that the point's certificate may take, and what stands under those before it.
fn first_free(stem: &str, point: &Point, speed: Option<&Rational>) -> (PathBuf, Saved) {
    let own = point.finding.claim.as_ref();
    let mut saved = Saved::default();
    let is_free = |path: &PathBuf| {
        if !path.exists() {
            return true;
        }
        let source =
            Some(path).filter(|path| path.is_file()).and_then(|path| Source::open(path).ok());
        let old = source.and_then(|source| Claim::read_checked(source.text()));
        let file = path.display();
        match old.filter(|old| old.answers(&point.curve, speed)) {
            Some(old) if own.is_some_and(|own| !old.is_stronger_than(own)) => return true,
            Some(old) if saved.stronger.is_null() => {
                let (ratio, speed) = (old.ratio(), old.speed());
                saved.text += &format!(
                    "kept {file}, which is stronger: ratio {} at speed {}\n",
                    ratio.both(),
                    number::plain(speed)
                );
                saved.stronger = json!({"file": file.to_string(), "speed": speed.to_string(), "ratio": ratio.to_string()});
            }
            None if own.is_some() => {
                saved.text += &format!("kept {file}, which holds something else\n")
            }
            _ => {}
        }
        false
    };
    (numbered(stem).find(is_free).unwrap_or_default(), saved)
}
