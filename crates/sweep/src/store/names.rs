//! The names of results' files. Every system accepts them, and they keep letters of any script.

use jamsearch_check::SizeClass;

/// The most bytes of one part of a name. Three parts and a draft's ending stay under 255.
const MAX_PART: usize = 60;

/// Users' text as part of a file name.
fn slug(text: &str) -> String {
    let safe = |c: char| match c {
        '.' | '-' => c,
        '/' | ',' => '_',
        _ if c.is_alphanumeric() => c,
        _ => '-',
    };
    // A hyphen parts words, so a parameter's minus sign is spelt out.
    let slug: String = text.to_lowercase().replace("=-", "=minus-").chars().map(safe).collect();
    let slug = &slug[..slug.floor_char_boundary(MAX_PART)];
    let words: Vec<&str> =
        slug.trim_start_matches(['.', '-']).split('-').filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "unnamed".into() } else { words.join("-") }
}

/// The name of a result's file, without its ending.
pub(crate) fn stem(label: &str, sizes: &SizeClass, last: &str) -> String {
    format!("{}-{}-{}", slug(label), slug(&sizes.to_string()), part(last))
}

/// A speed that is cut short ends in a checksum, so that two speeds never share a file.
fn part(text: &str) -> String {
    if text.len() <= MAX_PART {
        return slug(text);
    }
    format!("{}-{}", slug(text), crate::store::files::checksum(text.as_bytes()))
}
