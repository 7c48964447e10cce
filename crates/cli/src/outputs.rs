//! The files that a command is asked to write. Each is reserved before the work starts, so that no
//! work ends in a path that cannot take it, and no output replaces an input or another output.

use std::fmt;
use std::path::{Path, PathBuf};

use jamsearch_sweep::files;
use serde_json::Value;

use crate::reply::{self, Failure};

/// Endings that promise a format. Any other ending says nothing, and is the user's to choose.
const FORMATS: &str = "bmp csv docx dot eps gif gv gz htm html jpeg jpg json lp mps ods pdf png ps \
    svg tex tif tiff tikz toml tsv v webp xls xlsx yaml yml zip";

/// The places that a command reads or has reserved, each with the words for it.
#[derive(Default)]
pub(crate) struct Outputs {
    taken: Vec<(PathBuf, &'static str)>,
}

/// A reserved file, or standard output.
pub(crate) struct Output {
    path: PathBuf,
}

impl Outputs {
    /// For a command with these input files.
    pub(crate) fn reading<P: AsRef<Path>>(inputs: impl IntoIterator<Item = P>) -> Self {
        let places = inputs.into_iter().filter_map(|input| std::fs::canonicalize(input).ok());
        let files = places.filter(|place| place.is_file());
        Self { taken: files.map(|file| (file, "this is the input file")).collect() }
    }

    /// Reserves a path, or `-` for standard output, for the format that has these endings.
    pub(crate) fn reserve(&mut self, path: &Path, endings: &[&str]) -> Result<Output, Failure> {
        let refuse = |cause: &str| Err(Failure(format!("{}: {cause}", path.display())));
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if FORMATS.split(' ').any(|known| known == ending) && !endings.contains(&&*ending) {
            let endings = endings.join(" or .");
            return refuse(&format!("this output is not .{ending}; end its name in .{endings}"));
        }
        let output = Output { path: path.to_owned() };
        let mut place = path.to_owned();
        if !output.is_standard() {
            files::probe(path)?;
            place = files::destination(path)?;
        }
        if let Some((_, why)) = self.taken.iter().find(|(taken, _)| *taken == place) {
            return refuse(&format!("{why}; choose another"));
        }
        if !files::is_stream(&place) {
            self.taken.push((place, "this path is given for two outputs"));
        }
        Ok(output)
    }

    /// As [`Outputs::reserve`], for a flag that may be left out.
    pub(crate) fn reserve_if(
        &mut self,
        path: Option<&Path>,
        endings: &[&str],
    ) -> Result<Option<Output>, Failure> {
        path.map(|path| self.reserve(path, endings)).transpose()
    }
}

impl Output {
    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    fn is_standard(&self) -> bool {
        self.path == Path::new("-")
    }

    /// Whether a file stands in its place that is not known to have these contents.
    pub(crate) fn would_replace(&self, contents: &str) -> bool {
        let is_same = |file: &Path| std::fs::read(file).is_ok_and(|old| old == contents.as_bytes());
        files::destination(&self.path)
            .is_ok_and(|place| !files::is_stream(&place) && place.exists() && !is_same(&place))
    }

    /// Replaces the file atomically, making its folder if need be. If that fails, the contents go
    /// elsewhere, and the failure says where.
    pub(crate) fn write(&self, contents: &str) -> Result<(), Failure> {
        if self.is_standard() {
            return reply::print_in_place_of_report(contents);
        }
        let Err(error) = crate::progress::suspend(|| files::write(&self.path, contents)) else {
            return Ok(());
        };
        Err(match files::write_elsewhere(&self.path, contents) {
            Some(place) => format!("{error}; the result is kept in {}", place.display()).into(),
            None => error.into(),
        })
    }

    pub(crate) fn write_json(&self, value: &Value) -> Result<(), Failure> {
        self.write(&files::json_text(value))
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_standard() { f.write_str("standard output") } else { self.path.display().fmt(f) }
    }
}
