//! Bounds how deep TOML nests, before its parser builds a tree by recursion.
//!
//! That parser limits brackets and dotted keys separately, to 80 each. Together they reach a depth
//! of 6,400, and dropping such a tree overflows a small stack.

use toml_parser::lexer::TokenKind;

use super::{InputError, Source};

/// Policies and configs nest at most 4 deep.
const MAX_DEPTH: usize = 24;

/// Fails at the first bracket or dot past the limit. `a.b = [[1]]` has depth 3.
pub(super) fn check_toml(source: &Source) -> Result<(), InputError> {
    // Each open bracket, with the kind that closes it and the depth inside it.
    let mut open: Vec<(TokenKind, usize)> = Vec::new();
    let mut depth = 0;
    for token in toml_parser::Source::new(source.text()).lex() {
        match token.kind() {
            TokenKind::Dot => depth += 1,
            TokenKind::LeftSquareBracket => {
                depth += 1;
                open.push((TokenKind::RightSquareBracket, depth));
            }
            TokenKind::LeftCurlyBracket => {
                depth += 1;
                open.push((TokenKind::RightCurlyBracket, depth));
            }
            TokenKind::Comma | TokenKind::Newline => depth = open.last().map_or(0, |last| last.1),
            kind => {
                if let Some((_, inside)) = open.pop_if(|(closer, _)| *closer == kind) {
                    depth = inside - 1;
                }
            }
        }
        if depth > MAX_DEPTH {
            let cause = format!(
                "not valid TOML: brackets and dotted keys may nest at most {MAX_DEPTH} deep"
            );
            return Err(source.error_at(token.span().start(), cause));
        }
    }
    Ok(())
}
