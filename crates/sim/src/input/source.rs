//! The text of one file, and errors that point into it.

use std::fmt;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 200 << 20;

/// Bad input: the file, the place where there is one, and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    file: String,
    place: Option<Box<Place>>,
    cause: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    line: usize,
    column: usize,
    /// The line's text before the place and from it on, cut to fit a terminal.
    before: String,
    after: String,
}

impl InputError {
    /// An error about a whole file.
    pub fn new(file: impl fmt::Display, cause: impl fmt::Display) -> Self {
        Self { file: file.to_string(), place: None, cause: cause.to_string() }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, place, cause } = self;
        let Some(place) = place else {
            return write!(f, "{file}: {cause}");
        };
        let Place { line, column, before, after } = &**place;
        let indent = " ".repeat(before.chars().count());
        write!(f, "{file}:{line}:{column}: {cause}\n  | {before}{after}\n  | {indent}^")
    }
}

/// A named text, decoded from however it was saved.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// Reads a file, or standard input for the path `-`.
    pub fn open(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            return Self::read("standard input", std::io::stdin().lock());
        }
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| InputError::new(&name, error))?;
        Self::read(&name, file)
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark.
    pub fn read(name: &str, reader: impl Read) -> Result<Self, InputError> {
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| InputError::new(name, error))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            let cause = format!("a file may have at most {} MiB", MAX_FILE_BYTES >> 20);
            return Err(InputError::new(name, cause));
        }
        let marked = Encoding::for_bom(&bytes).or(match bytes[..] {
            [1..=255, 0, ..] => Some((UTF_16LE, 0)),
            [0, 1..=255, ..] => Some((UTF_16BE, 0)),
            _ => None,
        });
        let text = match marked {
            Some((encoding, mark)) => encoding
                .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
                .ok_or_else(|| InputError::new(name, format!("not valid {}", encoding.name())))?
                .into_owned(),
            None => String::from_utf8(bytes).map_err(|error| {
                let lossy = Self::new(name, String::from_utf8_lossy(error.as_bytes()));
                lossy.error_at(error.utf8_error().valid_up_to(), "not UTF-8 or UTF-16 text")
            })?,
        };
        Ok(Self::new(name, text))
    }

    /// The name used in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// An error that points at a byte of the text.
    pub fn error_at(&self, offset: usize, cause: impl fmt::Display) -> InputError {
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(offset));
        let line = before.bytes().filter(|&b| b == b'\n').count() + 1;
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let width = before.chars().count();
        let place = Place {
            line,
            column: width + 1,
            before: before.chars().skip(width.saturating_sub(50)).map(super::printable).collect(),
            after: after.chars().take(40).map(super::printable).collect(),
        };
        InputError { place: Some(Box::new(place)), ..InputError::new(&self.name, cause) }
    }
}
