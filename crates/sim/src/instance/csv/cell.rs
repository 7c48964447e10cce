//! Numbers as spreadsheets write them: with decimal commas, grouped digits, or turned into dates.
//! A cell that has two readings is refused, never guessed.

use std::cell::OnceCell;

use crate::input::quote;
use crate::{Rational, number};

/// How one file writes its numbers.
pub(super) struct Notation<'a> {
    pub(super) delimiter: u8,
    /// Finds the decimal marks of the cells that can be read in only one way.
    pub(super) survey: &'a dyn Fn() -> Vec<char>,
    pub(super) marks: OnceCell<Vec<char>>,
}

fn digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

/// Whether the text is like `12`, `2.5` or `1234.567`. Most cells are, and have only one reading.
fn is_plain(text: &str) -> bool {
    let (integral, fraction) = text.split_once('.').unwrap_or((text, ""));
    digits(integral) && digits(fraction) && (fraction.len() != 3 || integral.len() > 3)
}

/// Whether the text is digits in groups of three, as in `12,345`.
fn is_grouped(text: &str, separators: &[char]) -> bool {
    let Some((first, rest)) = text.split_once(separators) else {
        return false;
    };
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && rest.split(separators).all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark of a number that leaves no doubt about it.
pub(super) fn decimal_mark(text: &str) -> Option<char> {
    let mark = text.chars().rfind(|c| matches!(c, '.' | ','))?;
    match (is_grouped(text, &[mark]), text.matches(mark).count()) {
        (false, 1) => Some(mark),
        (true, 2..) => Some(if mark == '.' { ',' } else { '.' }),
        _ => None,
    }
}

/// Whether the text is like `5-Feb`, `02. Mai`, `5/2/2024`, `2024-05-02` or `5月2日`.
fn is_date(text: &str) -> bool {
    let day = text.split_once(':').map_or(text, |(day, _)| day);
    let parts: Vec<&str> = day.split(['-', '/', '.', ' ']).filter(|p| !p.is_empty()).collect();
    let numbers =
        parts.iter().filter(|part| part.starts_with(|c: char| c.is_ascii_digit())).count();
    let months = "jan feb mar apr may jun jul aug sep oct nov dec mär mrz mai okt dez fév avr jui \
                  aoû déc ene abr ago dic gen mag giu lug set ott fev out mei maj";
    let is_month = |part: &&str| months.split(' ').any(|m| part.to_lowercase().starts_with(m));
    numbers >= 3 || numbers >= 1 && (parts.iter().any(is_month) || text.contains(['月', '월']))
}

impl Notation<'_> {
    /// Reads one cell. Fails with the cause if it is no number, or could be either of two.
    pub(super) fn read(&self, cell: &str, whole: bool) -> Result<Rational, String> {
        if is_plain(cell) {
            return number::parse(cell);
        }
        // `'5/2` and `="5/2"` are the two ways to keep a spreadsheet from making a date.
        let text = cell.trim_start_matches(['\'', '=']).trim_matches(['"', '\'']);
        if let Some((integral, fraction)) = text.split_once(' ')
            && let (Ok(integral), Some((top, _))) =
                (integral.parse::<u64>(), fraction.split_once('/'))
            && top.trim_start().parse::<u64>().is_ok()
            && let Ok(fraction) = number::parse(fraction)
            && (Rational::ZERO..Rational::ONE).contains(&fraction)
        {
            return Ok(fraction + Rational::from(integral));
        }
        let mark = self.mark(text, whole)?;
        let (integral, fraction) = text.split_once(mark).unwrap_or((text, ""));
        let other = if mark == '.' { ',' } else { '.' };
        let separators = [other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'];
        let parsed = if is_grouped(integral, &separators) {
            number::parse(&format!("{}.{fraction}", integral.replace(separators, "")))
        } else if mark == ',' {
            number::parse(&text.replace(',', "."))
        } else {
            number::parse(text)
        };
        parsed.map_err(|cause| {
            if !is_date(text) {
                return cause;
            }
            format!(
                "{} looks like a date, which a spreadsheet makes of a fraction such as 5/2; \
                 format the column as text and enter the fraction again, or write a decimal",
                quote(text)
            )
        })
    }

    /// The decimal mark of a number. In `1,250` it takes the rest of the file to tell.
    fn mark(&self, text: &str, whole: bool) -> Result<char, String> {
        let Some(mark) = [',', '.'].into_iter().find(|&mark| is_grouped(text, &[mark])) else {
            return Ok(decimal_mark(text).unwrap_or('.'));
        };
        if let Some(mark) = decimal_mark(text) {
            return Ok(mark);
        }
        let usual = if self.delimiter == b';' { ',' } else { '.' };
        match self.marks.get_or_init(self.survey)[..] {
            [only] => Ok(only),
            _ if mark == usual && (mark == '.' || !whole) => Ok(mark),
            _ => Err(format!(
                "{} could be {} or {}; write the first without a separator, or the second with \
                 one more 0",
                quote(text),
                text.replace(mark, ""),
                number::parse(&text.replace(',', ".")).map(|value| number::plain(&value))?,
            )),
        }
    }
}
