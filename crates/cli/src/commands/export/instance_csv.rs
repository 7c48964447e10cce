//! Writes an instance as CSV, in order of time. No cell holds a user's text.

use jamsearch_sim::number::{decimal, plain};
use jamsearch_sim::{Faults, Instance, Integer, Rational};

/// Past this many faults, a series of them is one row with the column `every`.
const MAX_FAULT_ROWS: usize = 100_000;

/// A spreadsheet may turn a fraction into a date, so each number also has a decimal column.
fn rounded(value: &Rational) -> String {
    Some(plain(value)).filter(|text| !text.contains('/')).unwrap_or_else(|| decimal(value, 9))
}

pub(super) fn write(instance: &Instance) -> String {
    let Instance { releases, faults, horizon } = instance;
    let folded = faults.iter().map(|faults| &faults.count).sum::<Integer>() > MAX_FAULT_ROWS.into();
    let row = |event: &str,
               time: &Rational,
               size: Option<&Rational>,
               count: Option<&Integer>,
               every: Option<&Rational>| {
        let exact = |value: Option<&Rational>| value.map(plain).unwrap_or_default();
        let near = |value: Option<&Rational>| value.map(rounded).unwrap_or_default();
        let count = count.map(Integer::to_string).unwrap_or_default();
        let mut cells =
            vec![event.into(), plain(time), exact(size), count, rounded(time), near(size)];
        cells.extend(folded.then(|| [exact(every), near(every)]).into_iter().flatten());
        (time.clone(), cells.join(",") + "\n")
    };
    let mut rows = Vec::new();
    for Faults { from, every, count } in faults {
        if folded && !count.is_one() {
            rows.push(row("fault", from, None, Some(count), Some(every)));
        } else {
            let times =
                (0..usize::try_from(count).unwrap_or(0)).map(|i| from + every * Rational::from(i));
            rows.extend(times.map(|time| row("fault", &time, None, None, None)));
        }
    }
    rows.extend(
        releases.iter().map(|r| row("release", &r.time, Some(&r.size), Some(&r.count), None)),
    );
    rows.push(row("end", horizon, None, None, None));
    rows.sort_by(|a, b| a.0.cmp(&b.0));
    let series = if folded { ",every,every_decimal" } else { "" };
    let header = format!("event,time,size,count,time_decimal,size_decimal{series}\n");
    rows.into_iter().fold(header, |text, (_, row)| text + &row)
}
