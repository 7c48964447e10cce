//! A table in which a column that never changes is said once, above it.

/// The headings and cells are HTML. The first `fixed` columns stay in any case.
pub(super) fn html(id: &str, headings: &[&str], fixed: usize, rows: &[Vec<String>]) -> String {
    let is_constant = |column: &usize| {
        *column >= fixed
            && rows.len() > 1
            && rows.iter().all(|row| row[*column] == rows[0][*column])
    };
    let (constant, shown): (Vec<usize>, Vec<usize>) = (0..headings.len()).partition(is_constant);
    let mut html = String::new();
    if !constant.is_empty() {
        let facts = constant.iter().map(|i| format!("{} <b>{}</b>", headings[*i], rows[0][*i]));
        let facts = facts.collect::<Vec<_>>().join(", ");
        html += &format!("<p id=\"{id}-constant\">In every row: {facts}.</p>\n");
    }
    html += &format!("<div class=\"wide\"><table id=\"{id}\">\n<thead><tr>");
    html.extend(shown.iter().map(|i| format!("<th scope=\"col\">{}</th>", headings[*i])));
    html += "</tr></thead>\n<tbody>\n";
    for row in rows {
        let cells: String = shown.iter().map(|i| format!("<td>{}</td>", row[*i])).collect();
        html += &format!("<tr>{cells}</tr>\n");
    }
    html + "</tbody>\n</table></div>\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_column_is_said_once() {
        let table = |rows: &[[&str; 3]]| {
            let rows: Vec<_> = rows.iter().map(|row| row.map(String::from).to_vec()).collect();
            html("t", &["speed", "policy", "ratio"], 1, &rows)
        };
        let two = table(&[["2", "pg", "2"], ["2", "pg", "3"]]);
        assert!(two.contains("In every row: policy <b>pg</b>."), "{two}");
        assert!(two.contains("<tr><td>2</td><td>3</td></tr>"), "{two}");
        assert!(table(&[["2", "pg", "2"]]).contains("<td>pg</td>"));
    }
}
