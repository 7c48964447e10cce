//! What the rows of a CSV instance mean. A value that the row's event cannot have is refused, never
//! dropped.

use super::cell::Notation;
use super::{Row, clean, comment, position};
use crate::input::{InputError, Range, quote, unknown};
use crate::instance::Collector;
use crate::{Faults, Integer, Rational, Release};

/// Those after `every` are for people, and are not read.
pub(super) const COLUMNS: [&str; 10] = [
    "event",
    "time",
    "size",
    "count",
    "every",
    "time_decimal",
    "size_decimal",
    "every_decimal",
    "note",
    "comment",
];
pub(super) const EVENT: usize = 0;
pub(super) const TIME: usize = 1;
const SIZE: usize = 2;
const COUNT: usize = 3;
pub(super) const EVERY: usize = 4;
pub(super) const EVENTS: [&str; 3] = ["release", "fault", "end"];
/// Programs fill the cells that do not apply with words like these.
const NOT_APPLICABLE: [&str; 6] = ["-", "na", "n/a", "nan", "null", "none"];

pub(super) fn is_not_applicable(text: &str) -> bool {
    position(text, &NOT_APPLICABLE).is_some()
}

impl Row<'_> {
    /// Which of [`COLUMNS`] each cell names.
    pub(super) fn header(&self) -> Result<Vec<Option<usize>>, InputError> {
        let mut columns = Vec::new();
        for (i, name) in self.record.iter().map(clean).enumerate() {
            let column = position(name, &COLUMNS);
            if column.is_none() && !name.is_empty() {
                let cause = unknown("column", name, &COLUMNS[..=EVERY]);
                return Err(self.error(i, format!("{cause} (a column `note` is ignored)")));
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

    /// Adds the row's event to those so far, unless the row is a comment.
    pub(super) fn event(
        &self,
        header: &[Option<usize>],
        notation: &Notation,
        events: &mut Collector,
        horizon: &mut Option<Rational>,
    ) -> Result<(), InputError> {
        if self.starts_with_hash() {
            let cells: Vec<&str> = self.record.iter().collect();
            return comment::check(&cells, header).map_err(|(cell, cause)| self.error(cell, cause));
        }
        let cells = Cells { row: self, header, notation, filled: self.filled(header)? };
        let (event_cell, word) = cells.require(EVENT)?;
        let Some(event) = position(word, &EVENTS).map(|event| EVENTS[event]) else {
            // Files that were joined repeat the header.
            if self.header().is_ok_and(|columns| columns == header) {
                return Ok(());
            }
            return Err(self.error(event_cell, unknown("event", word, &EVENTS)));
        };
        let time = cells.number(TIME, Range::Time)?;
        let added = match event {
            "release" => events.release(cells.release(time)?),
            "fault" => match cells.faults(time)? {
                Some(faults) => events.faults(faults),
                None => Err("a fault's `count` must be 1 or empty, unless a column `every` gives \
                             the time between faults"
                    .into()),
            },
            _ => {
                cells.unused(event, SIZE).and(cells.unused(event, EVERY))?;
                set_horizon(horizon, time)
            }
        };
        added.map_err(|cause| self.error(event_cell, cause))
    }

    fn filled(&self, header: &[Option<usize>]) -> Result<Filled<'_>, InputError> {
        let mut filled = [None; COLUMNS.len()];
        for (i, text) in self.record.iter().map(clean).enumerate() {
            match header.get(i) {
                _ if text.is_empty() => {}
                _ if comment::is_error_value(text) => {
                    return Err(self.error(i, comment::error_value(text)));
                }
                Some(Some(column)) => filled[*column] = Some((i, text)),
                // Data frames number their rows in a first column with no name.
                Some(None) if i == 0 => {}
                _ => {
                    let cause = "this cell has no column in the header; if a number has a decimal \
                                 comma, write a point or separate the cells with semicolons";
                    return Err(self.error(i, cause));
                }
            }
        }
        Ok(filled)
    }
}

fn set_horizon(horizon: &mut Option<Rational>, time: Rational) -> Result<(), String> {
    match horizon.replace(time) {
        Some(first) if Some(&first) != horizon.as_ref() => {
            Err(format!("an earlier row has already put the end at {first}"))
        }
        _ => Ok(()),
    }
}

/// For each of [`COLUMNS`], its cell's position in the row and its text, unless that is empty.
type Filled<'a> = [Option<(usize, &'a str)>; COLUMNS.len()];

/// One row's cells, by their column.
struct Cells<'a> {
    row: &'a Row<'a>,
    header: &'a [Option<usize>],
    notation: &'a Notation<'a>,
    filled: Filled<'a>,
}

impl Cells<'_> {
    fn require(&self, column: usize) -> Result<(usize, &str), InputError> {
        self.filled[column].ok_or_else(|| {
            let cell = self.header.iter().position(|named| *named == Some(column));
            let cause = format!("this row needs its `{}`", COLUMNS[column]);
            self.row.error(cell.unwrap_or(usize::MAX), cause)
        })
    }

    /// The cell, unless it is empty or says that it does not apply.
    fn given(&self, column: usize) -> Option<(usize, &str)> {
        self.filled[column].filter(|(_, text)| !is_not_applicable(text))
    }

    fn number(&self, column: usize, range: Range) -> Result<Rational, InputError> {
        let (i, text) = self.require(column)?;
        let value = self.notation.read(text, column == COUNT).and_then(|value| range.check(value));
        value.map_err(|cause| self.row.error(i, cause))
    }

    fn count(&self) -> Result<Integer, InputError> {
        Ok(self.number(COUNT, Range::Count)?.floor())
    }

    /// Refuses any value but 0 in a column that the event does not have.
    fn unused(&self, event: &str, column: usize) -> Result<(), InputError> {
        let is_zero = |text| self.notation.read(text, false).is_ok_and(|value| value.is_zero());
        match self.given(column) {
            Some((i, text)) if !is_zero(text) => {
                let cause = format!("a row `{event}` has no `{}`; leave it empty", COLUMNS[column]);
                Err(self.row.error(i, cause))
            }
            _ => Ok(()),
        }
    }

    fn release(&self, time: Rational) -> Result<Release, InputError> {
        self.unused("release", EVERY)?;
        let count = self.filled[COUNT].map_or(Ok(Integer::ONE), |_| self.count())?;
        Ok(Release { time, size: self.number(SIZE, Range::Positive("a size"))?, count })
    }

    /// `None` if there is a count but no time between the faults.
    fn faults(&self, from: Rational) -> Result<Option<Faults>, InputError> {
        self.unused("fault", SIZE)?;
        let count = self.given(COUNT).map_or(Ok(Integer::ONE), |_| self.count())?;
        if self.given(EVERY).is_none() {
            return Ok(count.is_one().then(|| Faults::at(from)));
        }
        let every = self.number(EVERY, Range::Positive("the time between faults"))?;
        Ok(Some(Faults { from, every, count }))
    }
}
