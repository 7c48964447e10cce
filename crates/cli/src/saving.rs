//! Where a search's certificates go. Under a name that the program chooses, one replaces only a
//! certificate that answers the same question no better.

use std::path::{Path, PathBuf};

use jamsearch_check::SizeClass;
use jamsearch_sim::input::Source;
use jamsearch_sim::{Rational, number};
use jamsearch_sweep::{Curve, Evidence, Point, files};
use serde_json::{Value, json};

use crate::outputs::{Output, Outputs};
use crate::reply::{Failure, Report};
use crate::report::answer::sought;

/// The place for a certificate that is yet to be found.
pub(crate) enum Destination<'a> {
    /// The user's choice.
    Given(Output),
    /// A name of the program's.
    Chosen(Question<'a>),
}

/// What a certificate is to answer.
pub(crate) struct Question<'a> {
    /// Its file's path, without the ending.
    stem: PathBuf,
    curve: &'a Curve,
    /// `None` for a threshold.
    speed: Option<&'a Rational>,
}

/// What became of a certificate.
#[derive(Default)]
pub(crate) struct Saved {
    pub(crate) file: Option<PathBuf>,
    /// The report's lines about files that were left in place.
    pub(crate) kept: String,
    /// Its lines about files that were written.
    pub(crate) wrote: String,
    /// The JSON field `stronger`.
    pub(crate) stronger: Value,
}

impl<'a> Destination<'a> {
    pub(crate) fn reserve(
        outputs: &mut Outputs,
        out: Option<&Path>,
        question: Question<'a>,
    ) -> Result<Self, Failure> {
        if let Some(out) = out {
            return outputs.reserve(out, &["json"]).map(Self::Given);
        }
        files::probe(&question.names().find(|path| !path.is_dir()).unwrap_or_default())?;
        Ok(Self::Chosen(question))
    }

    /// Writes the certificate, if one was found.
    pub(crate) fn save<E: Evidence>(self, found: Option<&E>) -> Result<Saved, Failure> {
        let (output, mut saved) = match self {
            Self::Given(output) => (output, Saved::default()),
            Self::Chosen(question) => {
                let (path, saved) = question.first_free(found);
                (Outputs::default().reserve(&path, &["json"])?, saved)
            }
        };
        if let Some(found) = found {
            output.write_json(&found.to_json())?;
            saved.wrote += &format!("wrote {output}\n");
            saved.file = Some(output.path().to_owned());
        }
        Ok(saved)
    }
}

/// The places for a point's two certificates. Whoever names a file for one expects no other.
pub(crate) struct Sides<'a> {
    /// The lower and the upper bound's flag, and its place if it is to be written.
    places: [(&'static str, Option<Destination<'a>>); 2],
}

impl<'a> Sides<'a> {
    /// `flags` has the name and the value of the lower bound's flag, and then of the upper bound's.
    pub(crate) fn reserve(
        mut outputs: Outputs,
        curve: &'a Curve,
        speed: &'a Rational,
        flags: [(&'static str, &Option<PathBuf>); 2],
    ) -> Result<Self, Failure> {
        if let (flag, Some(_)) = flags[1]
            && curve.policy().is_some()
            && !matches!(curve.sizes, SizeClass::List(_))
        {
            return Err(
                format!("{flag} needs a list of sizes, or `every` in place of one policy").into()
            );
        }
        let is_any_named = flags.iter().any(|(_, out)| out.is_some());
        let mut place = |(flag, out): (_, &Option<PathBuf>), question| {
            let is_wanted = out.is_some() || !is_any_named;
            let place =
                is_wanted.then(|| Destination::reserve(&mut outputs, out.as_deref(), question));
            place.transpose().map(|place| (flag, place))
        };
        let lower = place(flags[0], Question::lower_bound(curve, Some(speed)))?;
        Ok(Self { places: [lower, place(flags[1], Question::upper_bound(curve, speed))?] })
    }

    /// Writes the certificates, and sets the point's files.
    pub(crate) fn save(self, point: &mut Point) -> Result<Saved, Failure> {
        let [lower, upper] = self.places;
        // One file that cannot be written must not cost the other.
        let lower = save_side(lower, "lower", point.finding.claim.as_ref());
        let upper = save_side(upper, "upper", point.finding.upper_claim().as_ref());
        let (lower, upper) = match (lower, upper) {
            (Err(Failure(one)), Err(Failure(other))) => {
                return Err(format!("{one}\n{other}").into());
            }
            (lower, upper) => (lower?, upper?),
        };
        point.file = lower.file.clone();
        point.upper_file = upper.file;
        Ok(Saved { kept: lower.kept + &upper.kept, wrote: lower.wrote + &upper.wrote, ..lower })
    }
}

fn save_side(
    (flag, place): (&str, Option<Destination<'_>>),
    side: &str,
    found: Option<&impl Evidence>,
) -> Result<Saved, Failure> {
    let hint = found.map(|_| format!("{flag} FILE writes the {side} bound's certificate\n"));
    let unsaved = Saved { wrote: hint.unwrap_or_default(), ..Saved::default() };
    place.map_or(Ok(unsaved), |place| place.save(found))
}

impl<'a> Question<'a> {
    pub(crate) fn lower_bound(curve: &'a Curve, speed: Option<&'a Rational>) -> Self {
        Self::named(format!("{}-{}", sought(curve), curve.stem(speed)), curve, speed)
    }

    fn upper_bound(curve: &'a Curve, speed: &'a Rational) -> Self {
        Self::named(format!("upper-bound-{}", curve.stem(Some(speed))), curve, Some(speed))
    }

    pub(crate) fn named(
        stem: impl Into<PathBuf>,
        curve: &'a Curve,
        speed: Option<&'a Rational>,
    ) -> Self {
        Self { stem: stem.into(), curve, speed }
    }

    /// `NAME.json`, `NAME~2.json`, and so on. No name of its own holds a `~`.
    fn names(&self) -> impl Iterator<Item = PathBuf> {
        (1..).map(|copy| {
            let mut name = self.stem.clone().into_os_string();
            name.push(if copy == 1 { ".json".into() } else { format!("~{copy}.json") });
            name.into()
        })
    }

    /// The first name that a certificate may take, and what stands under those before it.
    fn first_free<E: Evidence>(&self, found: Option<&E>) -> (PathBuf, Saved) {
        let mut saved = Saved::default();
        let mut may_replace = |path: &Path| {
            let source = path.is_file().then(|| Source::open(path).ok()).flatten();
            match source.and_then(|source| E::answer_in(source.text(), self.curve, self.speed)) {
                Some(old) if found.is_some_and(|found| !old.is_stronger_than(found)) => {
                    return true;
                }
                Some(old) if saved.stronger.is_null() => saved.note_stronger(path, &old),
                None if found.is_some() => {
                    saved.kept += &format!("kept {}, which holds something else\n", path.display());
                }
                _ => {}
            }
            false
        };
        let free = self.names().find(|path| !path.exists() || may_replace(path));
        (free.unwrap_or_default(), saved)
    }
}

impl Saved {
    /// Tells what became of the files, at the end of a search's report.
    pub(crate) fn add_to(self, mut report: Report) -> Report {
        report.text += &self.kept;
        report.text += &self.wrote;
        report.json["stronger"] = self.stronger;
        report
    }

    fn note_stronger(&mut self, path: &Path, old: &impl Evidence) {
        let file = path.display().to_string();
        let ratio = old.ratio();
        let speed = old.speed();
        self.kept += &format!(
            "kept {file}, which is stronger: ratio {} at speed {}\n",
            ratio.both(),
            number::plain(speed)
        );
        self.stronger =
            json!({"file": file, "speed": speed.to_string(), "ratio": ratio.to_string()});
    }
}
