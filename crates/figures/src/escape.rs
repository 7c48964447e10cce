//! A user's text, such as a policy's name, made safe for each format. Whatever it holds stays text.

/// One line of at most `most` characters, with nothing invisible and nothing that XML forbids.
pub(crate) fn one_line(text: &str, most: usize) -> String {
    let mut shown: String = text.chars().take(most).map(visible).collect();
    shown.extend(text.chars().nth(most).map(|_| "..."));
    shown
}

fn visible(c: char) -> char {
    if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c }
}

/// Text for an element or an attribute in double quotes, in SVG or HTML.
pub fn xml(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.replace('"', "&quot;")
}

/// Text for LaTeX. A character that its default fonts lack is written as its code point.
pub(crate) fn tex(text: &str) -> String {
    text.chars().map(tex_character).collect()
}

/// The command, for mathematics mode, of a symbol that pictures and explanations use.
pub(crate) fn tex_symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '×' => r"\times",
        '≈' => r"\approx",
        '≥' => r"\ge",
        '→' => r"\to",
        '−' => "-",
        '′' => "'",
        'α' => r"\alpha",
        'β' => r"\beta",
        'ε' => r"\varepsilon",
        'φ' => r"\varphi",
        _ => return None,
    })
}

fn tex_character(c: char) -> String {
    if let Some(symbol) = tex_symbol(c) {
        return format!("${symbol}$");
    }
    match c {
        // Two in a row would become a dash.
        '-' => "-{}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '<' | '>' | '|' | '"'
        | '`' => format!("\\texttt{{\\char{}}}", u32::from(c)),
        ' '..='~' => c.into(),
        'À'..='ÿ' if !"ÐÞðþ÷".contains(c) => c.into(),
        _ if "ČčĆćĎďĚěŁłŃńŇňŐőŘřŚśŠšŤťŮůŰűŹźŻżŽž".contains(c) => {
            c.into()
        }
        _ => format!("[U+{:04X}]", u32::from(c)),
    }
}
