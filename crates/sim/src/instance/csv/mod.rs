//! The CSV form of an instance, as people and spreadsheets save it. Only titles above the header,
//! its repeats, empty rows and comments are skipped: every other row is an event or an error.

mod cell;
mod comment;
mod row;

use std::cell::OnceCell;
use std::io::Read;

use csv::{ReaderBuilder, StringRecord};

use self::cell::{Notation, decimal_mark};
use self::row::{COLUMNS, EVENTS, EVERY, TIME};
use super::{Collector, Instance};
use crate::input::{InputError, Source};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header is among this many first lines.
const MAX_TITLE_LINES: usize = 1000;
/// No row of numbers is this long, so such a file is something else.
const MAX_LINE_BYTES: usize = 1 << 20;
/// What is read for one row, which an open quote can stretch over many lines.
const MAX_ROW_BYTES: u64 = 8 << 20;

fn clean(cell: &str) -> &str {
    let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}');
    cell.trim_matches(padding)
}

fn position(word: &str, known: &[&str]) -> Option<usize> {
    known.iter().position(|name| word.trim_matches('\'').eq_ignore_ascii_case(name))
}

/// Each line with the byte at which it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = text.split_inclusive('\n');
    lines.scan(0, |end, line| Some((std::mem::replace(end, *end + line.len()), line)))
}

/// The text from the header on.
struct Sheet<'a> {
    source: &'a Source,
    start: usize,
    delimiter: u8,
}

struct Row<'a> {
    sheet: &'a Sheet<'a>,
    record: &'a StringRecord,
}

pub(super) fn read(source: &Source) -> Result<Instance, InputError> {
    let sheet = Sheet::find(source)?;
    let mut header = Vec::new();
    sheet.rows(|row| row.header().map(|columns| header = columns).map(|()| false))?;
    sheet.check_comment_lines(&header)?;
    let survey = || sheet.decimal_marks(&header);
    let notation = Notation { delimiter: sheet.delimiter, survey: &survey, marks: OnceCell::new() };
    let mut events = Collector::default();
    let mut horizon = None;
    sheet.rows(|row| row.event(&header, &notation, &mut events, &mut horizon).map(|()| true))?;
    let cause = "an instance with no fault needs a row `end`, whose time is the horizon";
    events.finish(horizon).ok_or_else(|| InputError::new(source.name(), cause))
}

impl<'a> Sheet<'a> {
    /// The header is the first line that names two columns, and it shows the delimiter.
    fn find(source: &'a Source) -> Result<Self, InputError> {
        let lines = lines(source.text());
        if let Some((start, _)) = lines.clone().find(|(_, line)| line.len() > MAX_LINE_BYTES) {
            let cause = format!("a line of CSV may have at most {} MiB", MAX_LINE_BYTES >> 20);
            return Err(source.error_at(start, cause));
        }
        let expected = "the header `event,time,size,count`";
        let uncommented = lines.filter(|(_, line)| !clean(line).starts_with('#'));
        for (start, line) in uncommented.take(MAX_TITLE_LINES) {
            for delimiter in DELIMITERS {
                let cells = line.split(char::from(delimiter)).map(clean);
                if cells.clone().filter(|cell| position(cell, &COLUMNS).is_some()).count() >= 2 {
                    return Ok(Self { source, start, delimiter });
                }
                if cells.clone().any(|cell| position(cell, &EVENTS).is_some())
                    && cells.clone().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
                {
                    return Err(
                        source.error_at(start, format!("{expected} must come before this row"))
                    );
                }
            }
        }
        let cause = format!("not an instance: expected JSON in {{ }}, or CSV with {expected}");
        Err(source.error_at(0, cause))
    }

    /// Checks the `#` lines that [`Sheet::rows`] never sees: those above the header, and those whose
    /// very first character is `#`. The CSV reader skips these whole, so that a quote in them opens
    /// nothing.
    fn check_comment_lines(&self, header: &[Option<usize>]) -> Result<(), InputError> {
        for (start, line) in lines(self.source.text()) {
            if !(if start < self.start { clean(line) } else { line }).starts_with('#') {
                continue;
            }
            let mut is_quoted = false;
            let ends_a_cell = |c: char| {
                is_quoted ^= c == '"';
                c == char::from(self.delimiter) && !is_quoted
            };
            let cells: Vec<&str> = line.split(ends_a_cell).collect();
            comment::check(&cells, header).map_err(|(cell, cause)| {
                let before: usize = cells[..cell].iter().map(|cell| cell.len() + 1).sum();
                self.source.error_at(start + before, cause)
            })?;
        }
        Ok(())
    }

    /// The decimal marks of the numbers that can be read in only one way.
    fn decimal_marks(&self, header: &[Option<usize>]) -> Vec<char> {
        let mut marks = Vec::new();
        // A row that cannot be read is reported when the main pass reaches it.
        let _ = self.rows(|row| {
            if row.starts_with_hash() {
                return Ok(true);
            }
            let cells = row.record.iter().zip(header);
            let numbers = cells.filter(|(_, column)| matches!(column, Some(TIME..=EVERY)));
            for mark in numbers.filter_map(|(cell, _)| decimal_mark(clean(cell))) {
                if !marks.contains(&mark) {
                    marks.push(mark);
                }
            }
            Ok(true)
        });
        marks
    }

    /// Visits the header and each row that is not empty and whose first character is not `#`, while
    /// `visit` returns true.
    fn rows(
        &self,
        mut visit: impl FnMut(&Row) -> Result<bool, InputError>,
    ) -> Result<(), InputError> {
        let mut reader = ReaderBuilder::new()
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .comment(Some(b'#'))
            .from_reader(self.source.text().as_bytes()[self.start..].take(MAX_ROW_BYTES));
        let mut record = StringRecord::new();
        let unreadable = |error| InputError::new(self.source.name(), error);
        while reader.read_record(&mut record).map_err(unreadable)? {
            let row = Row { sheet: self, record: &record };
            let swallows_a_row = |cell: &str| {
                let later = cell.split_once('\n').map_or("", |(_, later)| later);
                later
                    .split([char::from(self.delimiter), '\n'])
                    .any(|cell| position(clean(cell), &EVENTS).is_some())
            };
            if reader.get_ref().limit() == 0
                || record.as_slice().contains('\n') && record.iter().any(swallows_a_row)
            {
                return Err(row.error(0, "a quote in this row is not closed"));
            }
            reader.get_mut().set_limit(MAX_ROW_BYTES);
            if record.iter().any(|cell| !clean(cell).is_empty()) && !visit(&row)? {
                break;
            }
        }
        if reader.get_ref().limit() == 0 {
            let cause =
                format!("over {} MiB of empty lines and comments in a row", MAX_ROW_BYTES >> 20);
            return Err(InputError::new(self.source.name(), cause));
        }
        Ok(())
    }
}

impl Row<'_> {
    fn starts_with_hash(&self) -> bool {
        comment::starts_with_hash(self.record.iter())
    }

    /// An error that points at a cell, or at the row's end if it has no such cell.
    fn error(&self, cell: usize, cause: impl std::fmt::Display) -> InputError {
        let Sheet { source, start, delimiter } = self.sheet;
        let mut at = start + self.record.position().map_or(0, |place| place.byte() as usize);
        // The reader's position comes before any empty lines and comments that it skipped.
        let lines = source.text().get(at..).unwrap_or_default().split_inclusive('\n');
        let skipped = |line: &&str| line.starts_with(['#', '\r', '\n']);
        at += lines.take_while(skipped).map(str::len).sum::<usize>();
        let mut passed = 0;
        let mut quoted = false;
        let before = source.text().bytes().skip(at).take_while(|byte| {
            let inside = passed < cell && !matches!(byte, b'\r' | b'\n');
            quoted ^= *byte == b'"';
            passed += usize::from(byte == delimiter && !quoted);
            inside
        });
        source.error_at(at + before.count(), cause)
    }
}
