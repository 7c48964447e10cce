//! Characters that a word processor or a web page puts into a file, and that look like plain ones.

/// What is wrong with a character that stands outside quotes, if it is one of these.
pub(crate) fn cause(c: char) -> Option<&'static str> {
    Some(match c {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => "this is a no-break space; type a plain one",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            "an invisible character stands here; delete it"
        }
        '“' | '”' | '„' | '‘' | '’' => "quotes must be straight, as in \"size\"",
        '−' | '–' | '—' => "this is a dash or a typeset minus; type a plain -",
        _ if c.is_whitespace() && !c.is_ascii() => "this is a typeset space; type a plain one",
        _ => return None,
    })
}

/// The first such character or Markdown fence outside quotes and comments, in the line of TOML that
/// holds `offset`: its offset and its cause. So for a decimal comma at `offset`. The parser's own message would be about what follows
/// from it.
pub(super) fn in_toml_line(text: &str, offset: usize) -> Option<(usize, &'static str)> {
    if let Some([b'0'..=b'9', b',', b'0'..=b'9', ..]) =
        text.as_bytes().get(offset.saturating_sub(1)..)
    {
        return Some((offset, "a number has a decimal point and no commas, as in 1.5"));
    }
    let start = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |at| at + 1);
    let mut open_quote = None;
    for (at, c) in text[start..].lines().next()?.char_indices() {
        match (open_quote, c) {
            (None, '#') => break,
            (None, '`') if text[start + at..].starts_with("```") => {
                return Some((start + at, "this line is a Markdown fence; delete it"));
            }
            (None, '"' | '\'') => open_quote = Some(c),
            (Some(quote), _) if quote == c => open_quote = None,
            (None, _) if cause(c).is_some() => return cause(c).map(|cause| (start + at, cause)),
            _ => {}
        }
    }
    None
}
