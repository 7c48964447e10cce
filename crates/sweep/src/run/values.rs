//! Lists and ranges of numbers, on the command line and in a config. They come out distinct and
//! in increasing order.

use jamsearch_sim::input::{InputError, Node};
use jamsearch_sim::{Integer, Rational, number};

use crate::tuning::MAX_POINTS;

pub(crate) fn too_many() -> String {
    format!("a sweep may have at most {MAX_POINTS} points")
}

fn range(from: &Rational, to: &Rational, step: &Rational) -> Result<Vec<Rational>, String> {
    if *step <= Rational::ZERO || to < from {
        return Err("a range must go upwards, in steps above 0".into());
    }
    let steps = usize::try_from(((to - from) / step).floor())
        .ok()
        .filter(|steps| *steps < MAX_POINTS)
        .ok_or_else(too_many)?;
    Ok((0..=steps).map(|i| from + step * Integer::from(i)).collect())
}

fn sorted(mut values: Vec<Rational>) -> Result<Vec<Rational>, String> {
    values.sort();
    values.dedup();
    match values.len() {
        0 => Err("the list is empty".into()),
        count if count > MAX_POINTS => Err(too_many()),
        _ => Ok(values),
    }
}

/// Numbers and ranges `FROM:TO:STEP`, separated by commas.
fn parse(text: &str) -> Result<Vec<Rational>, String> {
    text.split(',').try_fold(Vec::new(), |mut values, item| {
        match &item.split(':').map(number::parse).collect::<Result<Vec<_>, _>>()?[..] {
            [value] => values.push(value.clone()),
            [from, to, step] => values.extend(range(from, to, step)?),
            _ => return Err("a range is FROM:TO:STEP".into()),
        }
        sorted(values)
    })
}

pub(crate) fn as_speeds(values: Vec<Rational>) -> Result<Vec<Rational>, String> {
    if values.iter().all(|speed| *speed >= Rational::ONE) {
        Ok(values)
    } else {
        Err("a speed must be at least 1".into())
    }
}

/// The speeds in a flag.
pub fn speeds(text: &str) -> Result<Vec<Rational>, String> {
    as_speeds(parse(text)?)
}

/// A parameter's name and values, from `NAME=VALUES`.
pub fn parameter(text: &str) -> Result<(String, Vec<Rational>), String> {
    let (name, values) = text.split_once('=').ok_or("expected NAME=VALUES, such as c=1/2,1,2")?;
    Ok((name.trim().to_lowercase(), parse(values)?))
}

/// A number, a table `{from, to, step}`, or a list of both.
pub(crate) fn read(node: &Node<'_>) -> Result<Vec<Rational>, InputError> {
    let mut values = Vec::new();
    for item in node.one_or_many()? {
        if item.is_table() {
            let table = item.table(&["from", "to", "step"])?;
            let [from, to, step] = ["from", "to", "step"].map(|key| table.require(key)?.number());
            values.extend(range(&from?, &to?, &step?).map_err(|cause| item.error(cause))?);
        } else {
            values.push(item.number()?);
        }
        if values.len() > MAX_POINTS {
            return Err(item.error(too_many()));
        }
    }
    sorted(values).map_err(|cause| node.error(cause))
}
