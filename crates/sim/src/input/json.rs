//! JSON's syntax, and one level of a value at a time.

use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{InputError, MAX_ITEMS, Source};

const MAX_DEPTH: usize = 64;

/// Checks a file's syntax and nesting.
pub(super) fn parse(source: &Source) -> Result<&RawValue, InputError> {
    let text = source.text();
    if text.trim().is_empty() {
        return Err(InputError::new(source.name(), "the file is empty"));
    }
    if let Some(offset) = too_deep(text) {
        return Err(source.error_at(offset, format!("JSON may nest at most {MAX_DEPTH} deep")));
    }
    serde_json::from_str(text).map_err(|error| {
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
    let (last, next) = (before.trim_end().chars().next_back(), after.chars().next()?);
    Some(match next {
        '#' => "it cannot hold comments",
        '/' if after.starts_with("//") || after.starts_with("/*") => "it cannot hold comments",
        '/' if last?.is_ascii_digit() => "a fraction needs quotes, as in \"5/2\"",
        ']' | '}' if last? == ',' => "a comma cannot follow the last item",
        '\'' | '“' | '”' | '„' | '‘' => {
            "quotes must be straight and double, as in \"size\""
        }
        '\u{a0}' => "this is a no-break space; type a plain one",
        _ if after.starts_with("NaN") || after.starts_with("Infinity") => {
            "NaN and Infinity are not numbers"
        }
        _ => return None,
    })
}

/// The first bracket that opens too many levels.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut quoted, mut escaped) = (0usize, false, false);
    text.bytes().position(|byte| {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' => quoted = !quoted,
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_DEPTH
    })
}

/// A list's items, or an object's keys and values in turn, repeated keys included. `None` if
/// there are too many.
pub(super) fn children(raw: &RawValue) -> Option<Vec<&RawValue>> {
    serde_json::Deserializer::from_str(raw.get()).deserialize_any(Children).ok()
}

struct Children;

impl<'de> Visitor<'de> for Children {
    type Value = Vec<&'de RawValue>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element()? {
            if items.len() == MAX_ITEMS {
                return Err(Error::custom("too long"));
            }
            items.push(item);
        }
        Ok(items)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut parts = Vec::with_capacity(8);
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            if parts.len() == 2 * MAX_ITEMS {
                return Err(Error::custom("too long"));
            }
            parts.extend([key, value]);
        }
        Ok(parts)
    }
}
