//! Parts of reports. A decimal in them is exact, has a ≈ or a …, or is rounded to the safe side.

pub(crate) mod audit;
pub(crate) mod bounds;
pub(crate) mod construction;
pub(crate) mod counterexample;
pub(crate) mod every;
pub(crate) mod found;
pub(crate) mod huge;
pub(crate) mod ladder;
pub(crate) mod ladder_speeds;
pub(crate) mod refusal;
pub(crate) mod scope;
pub(crate) mod sweep;
pub(crate) mod upper;

/// The last line of a game against one policy.
pub(crate) fn game_verdict(holds: bool) -> &'static str {
    match holds {
        true => "holds: the adversary ends more than A ahead\n",
        false => "DOES NOT HOLD: the game contradicts the proof; please report this\n",
    }
}

/// Rows as left-aligned columns, a line each.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |i| {
        rows.iter().filter_map(|row| row.get(i)).map(|cell: &String| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", cells.trim_end())
    };
    rows.iter().map(line).collect()
}
