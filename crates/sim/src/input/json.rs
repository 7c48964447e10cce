//! JSON's syntax, and one level of a value at a time. A text is checked whole before any part of it
//! is opened, so the parts need no checks of their own.

use serde_json::value::RawValue;

use super::{InputError, MAX_ITEMS, Source, typography};

/// Far deeper than any of the project's formats, and shallow enough for any stack.
const MAX_DEPTH: usize = 64;

/// Checks a file's syntax, nesting and lengths of lists.
pub(super) fn parse(source: &Source) -> Result<&str, InputError> {
    let text = source.text();
    if text.trim().is_empty() {
        return Err(InputError::new(source.name(), "the file is empty"));
    }
    let mut commas = [0; MAX_DEPTH + 1];
    let mut cause = None;
    let past_limit = punctuation(text, |_, byte, depth| {
        match byte {
            _ if depth > MAX_DEPTH => {
                cause = Some(format!("JSON may nest at most {MAX_DEPTH} deep"))
            }
            b'[' | b'{' => commas[depth] = 0,
            b',' if commas[depth] + 1 < MAX_ITEMS => commas[depth] += 1,
            b',' => cause = Some(format!("a list or object may have at most {MAX_ITEMS} items")),
            _ => {}
        }
        cause.is_some()
    });
    if let Some((offset, cause)) = past_limit.zip(cause) {
        return Err(source.error_at(offset, cause));
    }
    serde_json::from_str(text).map(RawValue::get).map_err(|error| {
        let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        source
            .error_at(offset, format!("not valid JSON: {}", habit(before, after).unwrap_or(cause)))
    })
}

/// Names the usual ways in which typed text is not JSON.
fn habit(before: &str, after: &str) -> Option<&'static str> {
    let last = before.trim_end().chars().next_back();
    let next = after.chars().next()?;
    Some(match next {
        '#' => "it cannot hold comments",
        '/' if after.starts_with("//") || after.starts_with("/*") => "it cannot hold comments",
        '/' if last?.is_ascii_digit() => "a fraction needs quotes, as in \"5/2\"",
        ']' | '}' if last? == ',' => "a comma cannot follow the last item",
        '\'' | '“' | '”' | '„' | '‘' => {
            "quotes must be straight and double, as in \"size\""
        }
        _ if after.starts_with("NaN") || after.starts_with("Infinity") => {
            "NaN and Infinity are not numbers"
        }
        _ => return typography::cause(next),
    })
}

/// Offers each bracket, comma and colon outside quotes, with the depth after it, until `visit`
/// returns true. Returns that byte's offset.
fn punctuation(text: &str, mut visit: impl FnMut(usize, u8, usize) -> bool) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    let mut depth = 0usize;
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => {
                while bytes.find(|(_, byte)| matches!(byte, b'"' | b'\\'))?.1 == b'\\' {
                    bytes.next();
                }
                continue;
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' | b':' => {}
            _ => continue,
        }
        if visit(at, byte, depth) {
            return Some(at);
        }
    }
    None
}

/// The items of a sound list, or the keys and values of a sound object in turn, repeated keys
/// included.
pub(super) fn children(value: &str) -> Vec<&str> {
    let mut parts = Vec::with_capacity(6);
    let mut start = 1;
    punctuation(value, |at, byte, depth| {
        if depth == 0 || depth == 1 && matches!(byte, b',' | b':') {
            parts.extend(Some(value[start..at].trim_ascii()).filter(|part| !part.is_empty()));
            start = at + 1;
        }
        false
    });
    parts
}
