//! Users' text inside a message. Whatever it holds, the message stays one short line.

/// The most characters that are quoted, which leaves room for the cause on a terminal's line.
const MAX_QUOTED: usize = 40;
/// No known word is longer, and comparing a whole file with each would be slow.
const MAX_COMPARED: usize = 64;
/// Below this Jaro–Winkler similarity, the nearest word is seldom the one that was meant.
const LEAST_LIKENESS: f64 = 0.7;

/// Users' text for a message: quoted, on one line, and cut if it is long.
pub fn quote(text: &str) -> String {
    let mut shown: String = text.chars().take(MAX_QUOTED).map(printable).collect();
    if text.chars().nth(MAX_QUOTED).is_some() {
        shown.push('…');
    }
    format!("`{shown}`")
}

pub(crate) fn printable(c: char) -> char {
    if c.is_control() { ' ' } else { c }
}

/// The message for a `word` that is not among the `known` ones, with the nearest of them.
pub fn unknown(what: &str, word: &str, known: &[&str]) -> String {
    let lower: String = word.to_lowercase().chars().take(MAX_COMPARED).collect();
    let nearest = known
        .iter()
        .map(|name| (strsim::jaro_winkler(&lower, name), name))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|(likeness, _)| *likeness > LEAST_LIKENESS);
    let hint = match nearest {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None => format!("expected one of: {}", known.join(", ")),
    };
    format!("unknown {what} {}; {hint}", quote(word))
}
