//! The text of one file, and errors that point into it. However the file was saved, the text is
//! UTF-8 with no byte-order mark, and each line ends in a line feed.

use std::fmt;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::message::printable;

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 200 << 20;
/// The largest file in a code page, whose text can take three times the room once decoded.
const MAX_LEGACY_BYTES: usize = 50 << 20;
/// The characters shown before a place and from it on, which together fit a terminal's line.
const SHOWN_BEFORE: usize = 50;
const SHOWN_AFTER: usize = 40;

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
    /// Whether the text is in an unknown code page, so that only its ASCII can be trusted.
    pub(super) is_guessed: bool,
}

impl Source {
    /// Text that is already in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), is_guessed: false }
    }

    /// Reads a file, or standard input for the path `-`.
    ///
    /// # Errors
    ///
    /// If the file cannot be opened, and as [`Source::read`].
    pub fn open(path: &Path) -> Result<Self, InputError> {
        if path == Path::new("-") {
            return Self::read("standard input", std::io::stdin().lock());
        }
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| InputError::new(&name, error))?;
        Self::read(&name, file)
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark, and other text as Windows-1252.
    ///
    /// # Errors
    ///
    /// If reading fails, there are over [`MAX_FILE_BYTES`], or the bytes are no text.
    pub fn read(name: &str, reader: impl Read) -> Result<Self, InputError> {
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        read.map_err(|error| InputError::new(name, error))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            let cause = format!("a file may have at most {} MiB", MAX_FILE_BYTES >> 20);
            return Err(InputError::new(name, cause));
        }
        bytes.shrink_to_fit();
        let (mut text, is_guessed) = decode(bytes).map_err(|cause| InputError::new(name, cause))?;
        // Old tools end a file with Ctrl-Z, and its lines with a carriage return alone.
        text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
        text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
        if text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with('\n')) {
            text = text.replace("\r\n", "\n");
            text = text.replace('\r', "\n");
        }
        text.shrink_to_fit();
        Ok(Self { is_guessed, ..Self::new(name, text) })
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
            before: before
                .chars()
                .skip(width.saturating_sub(SHOWN_BEFORE))
                .map(printable)
                .collect(),
            after: after.chars().take(SHOWN_AFTER).map(printable).collect(),
        };
        InputError { place: Some(Box::new(place)), ..InputError::new(&self.name, cause) }
    }
}

/// The text, and whether its code page is a guess. Fails with the cause if the bytes are no text.
fn decode(bytes: Vec<u8>) -> Result<(String, bool), String> {
    let marked = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("this is UTF-32; save it as UTF-8".into());
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err("this is a workbook or an archive; save the sheet as CSV".into());
        }
        [0x1f, 0x8b, ..] => return Err("this is compressed with gzip; unpack it first".into()),
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => Encoding::for_bom(&bytes),
    };
    if let Some((encoding, mark)) = marked {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text
            .map(|text| (text.into(), false))
            .ok_or_else(|| format!("not valid {}", encoding.name()));
    }
    // Keys and numbers are ASCII, so a wrong guess at the code page cannot change a value.
    String::from_utf8(bytes).map(|text| (text, false)).or_else(|error| match error.as_bytes() {
        binary if binary.contains(&0) => Err("not UTF-8 or UTF-16 text".into()),
        legacy if legacy.len() > MAX_LEGACY_BYTES => Err(format!(
            "byte {} is not UTF-8, which a file of over {} MiB must be",
            error.utf8_error().valid_up_to() + 1,
            MAX_LEGACY_BYTES >> 20
        )),
        legacy => Ok((WINDOWS_1252.decode_without_bom_handling(legacy).0.into(), true)),
    })
}
