//! Tells which of the project's files a text is, once a reader has failed on it. A file that is
//! given to the wrong command is then named as such, and not blamed for its syntax.

use super::{Document, InputError, Node, Source};

/// A longer file is not parsed a second time, so that its refusal stays quick.
const MAX_BYTES: usize = 16 << 20;
/// A CSV's header is looked for in this many lines.
const HEADER_LINES: usize = 20;

/// What a reader takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An instance, as JSON or CSV.
    Instance,
    /// Any certificate.
    Certificate,
    /// A policy file.
    Policy,
    /// A sweep's config.
    Config,
    /// A sweep's summary, which no command reads.
    Summary,
}

/// Each format's tag, its kind, and keys of which a file without the tag has one. A file with
/// any other tag of the project is a certificate if it has a `speed`.
const FORMATS: [(&str, Kind, &[&str]); 5] = [
    ("counterexample", Kind::Certificate, &[]),
    ("summary", Kind::Summary, &[]),
    ("instance", Kind::Instance, &["releases"]),
    ("policy", Kind::Policy, &["first", "rules"]),
    ("sweep", Kind::Config, &["policies", "speeds", "find"]),
];

impl Kind {
    /// Its name, and what to do with such a file.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Instance => ("an instance", "`simulate` and `opt` read it"),
            Self::Certificate => ("a certificate", "`check` reads it"),
            Self::Policy => ("a policy", "give it as --policy"),
            Self::Config => ("a sweep's config", "`sweep` reads it"),
            Self::Summary => ("a sweep's summary", "its certificates are in certificates/"),
        }
    }

    /// A reader's error, or the real cause if the file is of another kind than this.
    pub fn blame(self, source: &Source, error: InputError) -> InputError {
        let Some((tag, kind)) = recognise(source).filter(|(_, kind)| *kind != self) else {
            return error;
        };
        let (name, advice) = match tag {
            "counterexample" => (
                "a counterexample",
                "`check` reads it, and `export --n N` writes an instance of it",
            ),
            _ => kind.words(),
        };
        InputError::new(source.name(), format!("this is {name}, not {}; {advice}", self.words().0))
    }
}

fn recognise(source: &Source) -> Option<(&'static str, Kind)> {
    if source.text().len() > MAX_BYTES {
        return None;
    }
    match Document::json(source).or_else(|_| Document::toml(source)) {
        Ok(document) => by_keys(document.root()),
        Err(_) => source.text().lines().take(HEADER_LINES).find_map(by_header),
    }
}

fn by_keys(root: Node<'_>) -> Option<(&'static str, Kind)> {
    let format = match root.peek("format").ok()? {
        Some(format) => {
            let text = format.text().ok()?.trim().to_lowercase();
            let (name, _) = text.strip_prefix("jamsearch-")?.split_once('/')?;
            let known = FORMATS.into_iter().find(|(tag, ..)| *tag == name);
            if known.is_none() && root.peek("speed").ok()?.is_some() {
                return Some(("certificate", Kind::Certificate));
            }
            known
        }
        None => {
            let has = |key: &&str| root.peek(key).is_ok_and(|value| value.is_some());
            FORMATS.into_iter().find(|(.., keys)| keys.iter().any(has))
        }
    };
    format.map(|(tag, kind, _)| (tag, kind))
}

fn by_header(line: &str) -> Option<(&'static str, Kind)> {
    let has = |column: &str| {
        let mut cells = line.split([',', ';', '\t', '|']);
        cells.any(|cell| cell.trim().trim_matches('"').eq_ignore_ascii_case(column))
    };
    if has("event") && has("time") {
        Some(("instance", Kind::Instance))
    } else {
        has("ratio_decimal").then_some(("summary", Kind::Summary))
    }
}
