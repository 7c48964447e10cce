//! What the rows of a CSV instance mean.

use super::cell::Notation;
use super::{Row, clean, position};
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
const EVENT: usize = 0;
pub(super) const TIME: usize = 1;
const SIZE: usize = 2;
const COUNT: usize = 3;
pub(super) const EVERY: usize = 4;
pub(super) const EVENTS: [&str; 3] = ["release", "fault", "end"];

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

    pub(super) fn event(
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
