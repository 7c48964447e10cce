//! The CSV form of an instance, as people and spreadsheets save it.

use std::cell::OnceCell;

use csv::{ReaderBuilder, StringRecord};

use super::cell::{Notation, decimal_mark};
use super::{Collector, Faults, Instance, Release};
use crate::input::{InputError, Range, Source, quote, unknown};
use crate::{Integer, Rational};

/// The last three are for people, and are not read.
const COLUMNS: [&str; 8] =
    ["event", "time", "size", "count", "every", "time_decimal", "size_decimal", "every_decimal"];
const EVENT: usize = 0;
const TIME: usize = 1;
const SIZE: usize = 2;
const COUNT: usize = 3;
const EVERY: usize = 4;
const EVENTS: [&str; 3] = ["release", "fault", "end"];
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// The header is among this many first lines.
const MAX_TITLE_LINES: usize = 1000;
const MAX_LINE_BYTES: usize = 1 << 20;

fn clean(cell: &str) -> &str {
    let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}');
    cell.trim_matches(padding)
}

fn position(word: &str, known: &[&str]) -> Option<usize> {
    known.iter().position(|name| word.trim_matches('\'').eq_ignore_ascii_case(name))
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
    let survey = || {
        let mut marks = Vec::new();
        // A row that cannot be read is reported when the main pass reaches it.
        let _ = sheet.rows(|row| {
            let cells = row.record.iter().zip(&header);
            let numbers = cells.filter(|(_, column)| matches!(column, Some(TIME..=EVERY)));
            for mark in numbers.filter_map(|(cell, _)| decimal_mark(clean(cell))) {
                if !marks.contains(&mark) {
                    marks.push(mark);
                }
            }
            Ok(true)
        });
        marks
    };
    let notation = Notation { delimiter: sheet.delimiter, survey: &survey, marks: OnceCell::new() };
    let (mut events, mut horizon) = (Collector::default(), None);
    sheet.rows(|row| row.event(&header, &notation, &mut events, &mut horizon).map(|()| true))?;
    let cause = "an instance with no fault needs a row `end`, whose time is the horizon";
    events.finish(horizon).ok_or_else(|| InputError::new(source.name(), cause))
}

impl<'a> Sheet<'a> {
    /// The header is the first line that names two columns, and it shows the delimiter.
    fn find(source: &'a Source) -> Result<Self, InputError> {
        let lines = source
            .text()
            .split_inclusive('\n')
            .scan(0, |end, line| Some((std::mem::replace(end, *end + line.len()), line)));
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

    /// Visits the header and each row that is not empty or a comment, while `visit` returns true.
    fn rows(
        &self,
        mut visit: impl FnMut(&Row) -> Result<bool, InputError>,
    ) -> Result<(), InputError> {
        let mut reader = ReaderBuilder::new()
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .comment(Some(b'#'))
            .from_reader(&self.source.text().as_bytes()[self.start..]);
        let mut record = StringRecord::new();
        let unreadable = |error| InputError::new(self.source.name(), error);
        while reader.read_record(&mut record).map_err(unreadable)? {
            let first = record.iter().map(clean).find(|cell| !cell.is_empty());
            if first.is_some_and(|cell| !cell.starts_with('#'))
                && !visit(&Row { sheet: self, record: &record })?
            {
                break;
            }
        }
        Ok(())
    }
}

impl Row<'_> {
    /// An error that points at a cell, or at the row's end if it has no such cell.
    fn error(&self, cell: usize, cause: impl std::fmt::Display) -> InputError {
        let Sheet { source, start, delimiter } = self.sheet;
        let mut at = start + self.record.position().map_or(0, |place| place.byte() as usize);
        // The reader's position comes before any empty lines and comments that it skipped.
        let lines = source.text().get(at..).unwrap_or_default().split_inclusive('\n');
        let skipped = |line: &&str| line.starts_with(['#', '\r', '\n']);
        at += lines.take_while(skipped).map(str::len).sum::<usize>();
        let (mut passed, mut quoted) = (0, false);
        let before = source.text().bytes().skip(at).take_while(|byte| {
            let inside = passed < cell && !matches!(byte, b'\r' | b'\n');
            quoted ^= *byte == b'"';
            passed += usize::from(byte == delimiter && !quoted);
            inside
        });
        source.error_at(at + before.count(), cause)
    }

    /// Which of [`COLUMNS`] each cell names.
    fn header(&self) -> Result<Vec<Option<usize>>, InputError> {
        let mut columns = Vec::new();
        for (i, name) in self.record.iter().map(clean).enumerate() {
            let column = position(name, &COLUMNS);
            if column.is_none() && !name.is_empty() {
                return Err(self.error(i, unknown("column", name, &COLUMNS[..=EVERY])));
            }
            if column.is_some() && columns.contains(&column) {
                return Err(self.error(i, format!("the column {} is given twice", quote(name))));
            }
            columns.push(column);
        }
        match [EVENT, TIME].into_iter().find(|column| !columns.contains(&Some(*column))) {
            Some(column) => {
                Err(self.error(0, format!("the column `{}` is missing", COLUMNS[column])))
            }
            None => Ok(columns),
        }
    }

    fn event(
        &self,
        header: &[Option<usize>],
        notation: &Notation,
        events: &mut Collector,
        horizon: &mut Option<Rational>,
    ) -> Result<(), InputError> {
        let mut cells = [None; COLUMNS.len()];
        for (i, text) in self.record.iter().map(clean).enumerate() {
            match header.get(i) {
                _ if text.is_empty() => {}
                Some(Some(column)) => cells[*column] = Some((i, text)),
                // Data frames number their rows in a first column with no name.
                Some(None) if i == 0 => {}
                _ => {
                    let cause = "this cell has no column in the header; if a number has a decimal \
                                 comma, write a point or separate the cells with semicolons";
                    return Err(self.error(i, cause));
                }
            }
        }
        let missing = |column: usize| {
            let cell = header.iter().position(|named| *named == Some(column));
            self.error(
                cell.unwrap_or(usize::MAX),
                format!("this row needs its `{}`", COLUMNS[column]),
            )
        };
        let (event_cell, word) = cells[EVENT].ok_or_else(|| missing(EVENT))?;
        let Some(event) = position(word, &EVENTS).map(|event| EVENTS[event]) else {
            if self.header().is_ok_and(|columns| columns == header) {
                return Ok(());
            }
            return Err(self.error(event_cell, unknown("event", word, &EVENTS)));
        };
        // Programs fill the cells that do not apply with words like these.
        let is_blank = |text| position(text, &["-", "na", "n/a", "nan", "null", "none"]).is_some();
        let number = |column: usize, range: Range| {
            let (i, text) = cells[column].ok_or_else(|| missing(column))?;
            let value = notation.read(text, column == COUNT).and_then(|value| range.check(value));
            value.map_err(|cause| self.error(i, cause))
        };
        let given = |column: usize| cells[column].filter(|(_, text)| !is_blank(text));
        let unused = |column: usize| match given(column) {
            Some((i, text)) if !notation.read(text, false).is_ok_and(|value| value.is_zero()) => {
                Err(self.error(
                    i,
                    format!("a row `{event}` has no `{}`; leave it empty", COLUMNS[column]),
                ))
            }
            _ => Ok(()),
        };
        let count = || number(COUNT, Range::Count).map(|count| count.floor());
        let time = number(TIME, Range::Time)?;
        let added = if event == "release" {
            unused(EVERY)?;
            let count = cells[COUNT].map_or(Ok(Integer::ONE), |_| count())?;
            events.release(Release { time, size: number(SIZE, Range::Positive("a size"))?, count })
        } else if event == "fault" {
            unused(SIZE)?;
            let count = given(COUNT).map_or(Ok(Integer::ONE), |_| count())?;
            match given(EVERY) {
                Some(_) => {
                    let every = number(EVERY, Range::Positive("the time between faults"))?;
                    events.faults(Faults { from: time, every, count })
                }
                None if count.is_one() => events.faults(Faults::at(time)),
                None => Err("a fault's `count` must be 1 or empty, unless a column `every` gives \
                             the time between faults"
                    .into()),
            }
        } else {
            unused(SIZE).and(unused(EVERY))?;
            match horizon.replace(time) {
                Some(first) if Some(&first) != horizon.as_ref() => {
                    Err(format!("an earlier row has already put the end at {first}"))
                }
                _ => Ok(()),
            }
        };
        added.map_err(|cause| self.error(event_cell, cause))
    }
}
