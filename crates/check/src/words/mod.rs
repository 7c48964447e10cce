//! Numbers and tables for the explanations of certificates. No check depends on this module.
//!
//! Sizes are named x1, x2, … from the smallest, since their digits say little.

pub(crate) mod decision_tree;

use jamsearch_sim::{Rational, number};

/// With more sizes than this, only `SIZES_AT_AN_END` at each end are listed.
pub(crate) const LISTED_SIZES: usize = 64;
const SIZES_AT_AN_END: usize = 5;
/// A longer number is shown by its first digits.
const LONGEST_NUMBER: usize = 24;

/// The name of the size at this position.
pub(crate) fn name(size: usize) -> String {
    format!("x{}", size + 1)
}

/// A load, from the position of each size and its number of packets.
pub(crate) fn load_name(load: &[(usize, usize)]) -> String {
    let run = |&(size, count): &(usize, usize)| match count {
        1 => name(size),
        _ => format!("{count} × {}", name(size)),
    };
    load.iter().map(run).collect::<Vec<_>>().join(" + ")
}

/// The exact value if it is short, and otherwise its first digits after a ≈.
pub(crate) fn short(value: &Rational) -> String {
    let exact = number::plain(value);
    if exact.len() <= LONGEST_NUMBER {
        return exact;
    }
    let whole = value.floor().to_string();
    if whole.len() <= LONGEST_NUMBER {
        format!("≈ {}", number::decimal(value, 6))
    } else {
        format!("≈ {}.{}e{}", &whole[..1], &whole[1..8], whole.len() - 1)
    }
}

/// `value / unit`, to four decimals.
pub(crate) fn quotient(value: &Rational, unit: &Rational) -> String {
    let quotient = value / unit;
    let text = number::decimal(&quotient, 4);
    if text.len() <= LONGEST_NUMBER { text } else { short(&quotient) }
}

/// An indented table with a row for each size, without the middle of a long list.
pub(crate) fn size_table<const N: usize>(
    header: [&str; N],
    rows: impl ExactSizeIterator<Item = [String; N]> + Clone,
) -> String {
    let mut shown = vec![header.map(String::from)];
    let count = rows.len();
    if count <= LISTED_SIZES {
        shown.extend(rows);
    } else {
        shown.extend(rows.clone().take(SIZES_AT_AN_END));
        shown.push(std::array::from_fn(|_| "…".into()));
        shown.extend(rows.skip(count - SIZES_AT_AN_END));
    }
    indented_table(&shown)
}

/// As [`table`], with each line indented by two spaces.
pub(crate) fn indented_table(rows: &[impl AsRef<[String]>]) -> String {
    table(rows).lines().map(|line| format!("  {line}\n")).collect()
}

/// Rows as left-aligned columns, a line each.
pub fn table(rows: &[impl AsRef<[String]>]) -> String {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.iter().map(AsRef::as_ref) {
        widths.resize(widths.len().max(row.len()), 0);
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }
    let line = |row: &[String]| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(AsRef::as_ref).map(line).collect()
}
