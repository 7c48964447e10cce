//! Reading users' files. Every error names the file, the place and the cause.

mod node;
mod source;

pub use node::{Document, Node, Table};
pub use source::{InputError, MAX_FILE_BYTES, Source};

/// Users' text for a message: quoted, on one line, and cut if it is long.
pub fn quote(text: &str) -> String {
    let mut shown: String = text.chars().take(40).map(printable).collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    format!("`{shown}`")
}

fn printable(c: char) -> char {
    if c.is_control() { ' ' } else { c }
}

/// The message for a `word` that is not among the `known` ones, with the nearest of them.
pub fn unknown(what: &str, word: &str, known: &[&str]) -> String {
    let lower: String = word.to_lowercase().chars().take(64).collect();
    let nearest = known
        .iter()
        .map(|name| (strsim::jaro_winkler(&lower, name), name))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|(likeness, _)| *likeness > 0.7);
    let hint = match nearest {
        Some((_, name)) => format!("did you mean `{name}`?"),
        None => format!("expected one of: {}", known.join(", ")),
    };
    format!("unknown {what} {}; {hint}", quote(word))
}
