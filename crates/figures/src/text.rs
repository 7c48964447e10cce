//! The room that text takes in a picture. Lengths are in pixels.

/// The size of all text, and the distance between its lines.
pub(crate) const FONT: f64 = 12.0;
pub(crate) const LINE: f64 = 15.0;

/// At least the width of a text in DejaVu Sans, the widest of the usual sans-serif fonts.
pub(crate) fn width(text: &str) -> f64 {
    let em = |c| match c {
        ' ' | '.' | ',' | ':' | '/' | 'i' | 'l' => 0.34,
        'f' | 'r' | 't' | '(' | ')' => 0.42,
        'm' | 'w' => 0.98,
        '0'..='9' | 'a'..='z' => 0.64,
        '×' | '≈' | '+' | '−' | '=' => 0.84,
        _ => 1.0,
    };
    text.chars().map(em).sum::<f64>() * FONT
}

/// Lines that fit into `room`. A word that does not fit by itself is cut.
pub(crate) fn wrap(text: &str, room: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        if let Some(line) = lines.last_mut()
            && width(line) + width(" ") + width(word) <= room
        {
            *line += &format!(" {word}");
            continue;
        }
        let mut line = String::new();
        let mut used = 0.0;
        for c in word.chars() {
            let step = width(c.encode_utf8(&mut [0; 4]));
            if used + step > room {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line.push(c);
            used += step;
        }
        lines.push(line);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_or_else_inside_one() {
        assert_eq!(wrap("aa bb  cc ddddddd", width("aa bb")), ["aa bb", "cc", "dddd", "ddd"]);
    }
}
