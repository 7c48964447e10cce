//! Tells a comment from a row that only starts with `#`, as a spreadsheet's error value does.
//! Skipping such a row would silently drop an event, so it is refused.

use super::row::{EVENT, EVENTS, EVERY, TIME, is_not_applicable};
use super::{clean, position};
use crate::input::quote;

/// The error values that do not end in `!` or `?`, and are not two letters around a slash as `#N/A`
/// is: "not available" in German, Hungarian, Turkish, Czech, Slovak, Swedish and Finnish, and others.
const OTHER_ERROR_VALUES: [&str; 10] = [
    "NV",
    "HIÁNYZIK",
    "YOK",
    "NENÍ_K_DISPOZICI",
    "NEDOSTUPNÝ",
    "SAKNAS",
    "PUUTTUU",
    "NA",
    "GETTING_DATA",
    "ERROR",
];
/// How LibreOffice's word for an error starts in its languages. A code follows, as in `Err:502`.
const ERROR_WORDS: [&str; 14] = [
    "err",
    "fehler",
    "fout",
    "fel",
    "feil",
    "fejl",
    "virhe",
    "hiba",
    "hata",
    "chyba",
    "błąd",
    "ошибка",
    "错误",
    "エラー",
];
/// A line that is one word, such as `#TODO!`, is a comment unless it is one of these.
const ENGLISH_ERROR_VALUES: [&str; 9] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"];

/// Whether a cell is like `#N/A`, `#DIV/0!`, `#¿NOMBRE?`, `#ЗНАЧ!` or `Err:502`.
pub(super) fn is_error_value(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else {
        return matches!(cell.as_bytes(), [.., b':', b'5', b'0'..=b'9', b'0'..=b'9'])
            && ERROR_WORDS.iter().any(|word| cell.to_lowercase().starts_with(word));
    };
    let is_two_letters = matches!(
        name.chars().take(4).collect::<Vec<_>>()[..],
        [a, '/', b] if a.is_alphabetic() && b.is_alphabetic()
    );
    let is_exclaimed = name.ends_with(['!', '?', '！', '？', '؟'])
        && name.contains(char::is_alphabetic)
        && !name.contains(|c: char| c.is_whitespace() || c.is_lowercase());
    is_two_letters || is_exclaimed || OTHER_ERROR_VALUES.contains(&name.to_uppercase().as_str())
}

/// The cause for refusing a cell that holds an error value.
pub(super) fn error_value(cell: &str) -> String {
    format!(
        "{} is a spreadsheet's error value; mend the cell's formula and save the sheet again",
        quote(cell)
    )
}

/// Whether the first cell that is not empty starts with `#`.
pub(super) fn starts_with_hash<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    cells.map(clean).find(|cell| !cell.is_empty()).is_some_and(|cell| cell.starts_with('#'))
}

/// Checks that a row which starts with `#` is a comment. `header` gives each cell's column.
///
/// # Errors
///
/// The position of a cell and the cause, if it is an error value or the row is shaped like an event.
pub(super) fn check(cells: &[&str], header: &[Option<usize>]) -> Result<(), (usize, String)> {
    let cells: Vec<&str> = cells.iter().copied().map(clean).collect();
    let Some(lead) = cells.iter().position(|cell| !cell.is_empty()) else { return Ok(()) };
    let is_english = position(cells[lead], &ENGLISH_ERROR_VALUES).is_some();
    if is_english || cells.len() > 1 && is_error_value(cells[lead]) {
        return Err((lead, error_value(cells[lead])));
    }
    if has_event_shape(&cells, lead, header) {
        let cause = "this row starts with `#` but has the shape of an event; mend it if it is one, \
                     and otherwise delete it or write the comment in words";
        return Err((lead, cause.into()));
    }
    Ok(())
}

/// Whether a row is like `#release,0,3,1`, `####,fault,,` or `#X,0,3,1`, and not like
/// `# sizes 1,2,4` or `# fault, then a release`. `lead` is the cell that starts with `#`.
fn has_event_shape(cells: &[&str], lead: usize, header: &[Option<usize>]) -> bool {
    let is_number = |text: &str| {
        text.contains(|c: char| c.is_ascii_digit())
            && text.chars().all(|c| !c.is_alphabetic() || matches!(c, 'e' | 'E'))
    };
    let is_one_word = |text: &str| !text.contains(char::is_whitespace);
    let mut names_an_event = false;
    let mut has_a_number = false;
    // Whether a cell after the lead holds what an event's may, and whether one holds anything else.
    let mut has_data = false;
    let mut has_prose = false;
    for (i, (cell, column)) in cells.iter().zip(header).enumerate() {
        let text = if i == lead { clean(cell.trim_start_matches('#')) } else { cell };
        match column {
            Some(EVENT) if position(text, &EVENTS).is_some() => names_an_event = true,
            Some(TIME..=EVERY) if is_number(text) => has_a_number = true,
            Some(EVENT..=EVERY) if i != lead && !text.is_empty() && !is_not_applicable(text) => {
                has_prose |= !(text.starts_with('#') && is_one_word(text));
            }
            _ => continue,
        }
        has_data |= i != lead;
    }
    let is_full_width = header.iter().skip(cells.len()).all(Option::is_none);
    let is_like_a_value = is_one_word(cells[lead])
        && cells[lead] != "#"
        && (is_full_width || !cells[lead].contains(char::is_lowercase));
    names_an_event && has_a_number
        || has_data && !has_prose && (is_like_a_value || names_an_event && is_full_width)
}
