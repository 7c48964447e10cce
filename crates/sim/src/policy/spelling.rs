//! Rewrites a rule as people type it into the plain spelling that the parser reads.
//!
//! | typed | plain |
//! | --- | --- |
//! | `work / 2 < size ≤ work and x = 0` | `work / 2 < size`, `size <= work`, `x == 0` |
//! | `s^2 × hi` | `speed * speed * hi` |
//!
//! A policy keeps only the plain texts. So a certificate holds nothing else, and its other readers
//! need none of this. A text that is plain already stays as it is, with its spaces.

use super::expression::is_word;
use super::parser::{MAX_LENGTH, Mistake, token_length};

/// Each symbol with its plain spelling. Of two that start alike, the longer comes first.
const SYMBOLS: [(&str, &str); 23] = [
    ("<=", "<="),
    (">=", ">="),
    ("==", "=="),
    ("!=", "!="),
    ("<>", "<>"),
    ("=<", "=<"),
    ("=>", "=>"),
    ("**", "^"),
    ("&&", AND),
    ("∧", AND),
    ("≤", "<="),
    ("⩽", "<="),
    ("≦", "<="),
    ("≥", ">="),
    ("⩾", ">="),
    ("≧", ">="),
    ("×", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("∕", "/"),
    ("−", "-"),
];
const AND: &str = "&&";
const RELATIONS: [&str; 6] = ["<", "<=", "=", "==", ">=", ">"];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A number, a name, a symbol or one space, and the byte of the typed text that it comes from.
#[derive(Clone)]
struct Token {
    text: String,
    at: usize,
}

impl Token {
    fn new(text: &str, at: usize) -> Self {
        Self { text: text.to_owned(), at }
    }

    fn is_space(&self) -> bool {
        self.text.trim().is_empty()
    }

    fn is_relation(&self) -> bool {
        RELATIONS.contains(&self.text.as_str())
    }

    fn is_operand(&self) -> bool {
        self.text.starts_with(|c| is_word(c) || c == '.')
    }
}

/// A text in the plain spelling.
pub(super) struct Plain {
    tokens: Vec<Token>,
    /// The byte of the typed text at which it ends.
    end: usize,
}

impl Plain {
    pub(super) fn text(&self) -> String {
        self.tokens.iter().map(|token| token.text.as_str()).collect()
    }

    /// The byte of the typed text that a byte of the plain one comes from.
    pub(super) fn origin(&self, mut at: usize) -> usize {
        for token in &self.tokens {
            if at < token.text.len() {
                return token.at;
            }
            at -= token.text.len();
        }
        self.end
    }

    /// The tokens from `start` up to `end`, without the spaces around them.
    fn part(&self, start: usize, end: usize) -> Self {
        let tokens = &self.tokens[start..end];
        let first = tokens.iter().position(|token| !token.is_space()).unwrap_or(0);
        let past_last = tokens.iter().rposition(|token| !token.is_space()).map_or(0, |i| i + 1);
        let end = self.tokens.get(end).map_or(self.end, |token| token.at);
        Self { tokens: tokens[first..past_last].to_vec(), end }
    }

    /// The positions of the tokens outside all brackets that meet a test.
    fn outside_brackets(&self, test: impl Fn(&Token) -> bool) -> Vec<usize> {
        let mut depth = 0;
        let mut found = Vec::new();
        for (i, token) in self.tokens.iter().enumerate() {
            depth += i32::from(token.text == "(") - i32::from(token.text == ")");
            if depth == 0 && test(token) {
                found.push(i);
            }
        }
        found
    }

    /// What the brackets hold, if one pair of them encloses all of it.
    fn unwrapped(&self) -> Option<Self> {
        let open = self.tokens.iter().position(|token| !token.is_space())?;
        match self.outside_brackets(|token| !token.is_space())[..] {
            [close] if self.tokens[open].text == "(" => Some(self.part(open + 1, close)),
            _ => None,
        }
    }

    /// The comparisons of neighbours in a chain such as `a < b <= c`.
    fn comparisons(self) -> Vec<Self> {
        let relations = self.outside_brackets(Token::is_relation);
        if relations.len() < 2 {
            return vec![self];
        }
        let starts = std::iter::once(0).chain(relations.iter().map(|i| i + 1));
        let ends = relations[1..].iter().copied().chain([self.tokens.len()]);
        starts.zip(ends).map(|(start, end)| self.part(start, end)).collect()
    }

    /// The comparison once for each of some relations, if it is an equation, and otherwise itself.
    fn with_equals_as(self, relations: &[&str]) -> Vec<Self> {
        let [i] = self.outside_brackets(|token| matches!(&*token.text, "=" | "=="))[..] else {
            return vec![self];
        };
        let with = |relation: &&str| {
            let mut tokens = self.tokens.clone();
            tokens[i].text = (*relation).to_owned();
            Self { tokens, end: self.end }
        };
        relations.iter().map(with).collect()
    }
}

/// Rewrites the texts of one policy.
pub(super) struct Speller {
    /// The policy's parameters and registers. They keep their meaning, even as `s` or `and`.
    pub(super) own_names: Vec<String>,
    pub(super) is_list: bool,
}

impl Speller {
    /// The conditions that one entry of `where` stands for.
    pub(super) fn conditions(&self, typed: &str) -> Result<Vec<Plain>, Mistake> {
        // Two rules have no `==`, so an equation is two comparisons there.
        let equals: &[&str] = if self.is_list { &["=="] } else { &["<=", ">="] };
        let mut conditions = Vec::new();
        let mut left = vec![self.formula(typed, 0)?];
        while let Some(plain) = left.pop() {
            if let Some(&and) = plain.outside_brackets(|token| token.text == AND).first() {
                left.extend([plain.part(and + 1, plain.tokens.len()), plain.part(0, and)]);
            } else if let Some(inner) = plain.unwrapped() {
                left.push(inner);
            } else {
                let comparisons = plain.comparisons().into_iter();
                conditions.extend(comparisons.flat_map(|one| one.with_equals_as(equals)));
            }
        }
        Ok(conditions)
    }

    /// An entry of `set`, whose register stays as it is typed.
    pub(super) fn assignment(&self, typed: &str) -> Result<Plain, Mistake> {
        self.formula(typed, typed.find('=').unwrap_or(typed.len()))
    }

    /// A text with plain symbols, no powers, and plain names from the byte `from` on.
    pub(super) fn formula(&self, typed: &str, from: usize) -> Result<Plain, Mistake> {
        if typed.len() > MAX_LENGTH {
            // The parser refuses it.
            return Ok(Plain { tokens: vec![Token::new(typed, 0)], end: typed.len() });
        }
        let mut tokens = self.tokens(typed);
        for token in tokens.iter_mut().filter(|token| token.at >= from) {
            match token.text.to_lowercase().as_str() {
                "s" if !self.owns("s") && !self.owns("speed") => token.text = "speed".into(),
                "and" if !self.owns("and") => token.text = AND.into(),
                _ => {}
            }
        }
        Ok(Plain { tokens: without_powers(&tokens)?, end: typed.len() })
    }

    fn owns(&self, name: &str) -> bool {
        self.own_names.contains(&name.to_lowercase())
    }

    fn tokens(&self, typed: &str) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut at = 0;
        while let Some(first) = typed[at..].chars().next() {
            let rest = &typed[at..];
            if let Some((symbol, plain)) = SYMBOLS.iter().find(|(known, _)| rest.starts_with(known))
            {
                tokens.push(Token::new(plain, at));
                at += symbol.len();
                continue;
            }
            let word = &rest[..token_length(rest).max(first.len_utf8())];
            let base = if self.owns(word) { word } else { word.trim_end_matches(SUPERSCRIPTS) };
            if !base.is_empty() {
                tokens.push(Token::new(base, at));
            }
            if base.len() < word.len() {
                let digit = |c| SUPERSCRIPTS.iter().position(|known| *known == c);
                let digits = word[base.len()..].chars().filter_map(digit);
                let exponent: String = digits.map(|digit| digit.to_string()).collect();
                tokens.extend(["^", &exponent].map(|text| Token::new(text, at + base.len())));
            }
            at += word.len();
        }
        tokens
    }
}

/// Writes each power as a product: `a / b^2` as `a / (b * b)`, and `b^-2` as `(1 / b / b)`.
fn without_powers(mut typed: &[Token]) -> Result<Vec<Token>, Mistake> {
    let mut plain: Vec<Token> = Vec::new();
    while let [token, rest @ ..] = typed {
        typed = rest;
        if token.text != "^" {
            plain.push(token.clone());
            continue;
        }
        let mistake = |cause: &str| (token.at, cause.to_owned());
        let (exponent, rest) = exponent(typed).ok_or_else(|| {
            mistake(
                "an exponent must be a whole number other than 0, in digits, as in `speed^2`; \
                 a root is seldom a fraction, and only fractions are exact here",
            )
        })?;
        typed = rest;
        let base = take_base(&mut plain)
            .ok_or_else(|| mistake("expected a number or a name before the exponent"))?;
        let length = |tokens: &[Token]| tokens.iter().map(|token| token.text.len()).sum::<usize>();
        let factors = usize::from(exponent.unsigned_abs());
        if length(&plain) + factors * (length(&base) + " * ".len()) > MAX_LENGTH {
            let cause = format!("as a product, this power has over {MAX_LENGTH} characters");
            return Err(mistake(&cause));
        }
        let before = plain.iter().rfind(|t| !t.is_space() && !matches!(&*t.text, "+" | "-"));
        let (open, joint, close) = match before {
            _ if exponent < 0 => ("(1 / ", " / ", ")"),
            Some(before) if before.text == "/" => ("(", " * ", ")"),
            _ => ("", " * ", ""),
        };
        let symbols = |text: &'static str| text.chars().map(|c| Token { text: c.into(), ..*token });
        for factor in 0..factors {
            plain.extend(symbols(if factor == 0 { open } else { joint }));
            plain.extend_from_slice(&base);
        }
        plain.extend(symbols(close));
    }
    Ok(plain)
}

/// Reads `2`, `-2`, `(2)` or `(-2)`, and gives the tokens after it. `None` for `2^3` too, since
/// `a^2^3` has two readings.
fn exponent(tokens: &[Token]) -> Option<(i16, &[Token])> {
    let next = tokens.iter().position(|token| !token.is_space())?;
    let last = if tokens[next].text == "(" {
        tokens.iter().position(|token| token.text == ")")?
    } else {
        tokens.iter().position(Token::is_operand)?
    };
    let (own, rest) = tokens.split_at(last + 1);
    let text: String = own.iter().map(|token| token.text.trim()).collect();
    let value: i16 =
        text.strip_prefix('(').map_or(Some(&*text), |t| t.strip_suffix(')'))?.parse().ok()?;
    let is_tower = rest.iter().find(|token| !token.is_space()).is_some_and(|t| t.text == "^");
    (value != 0 && !is_tower).then_some((value, rest))
}

/// Removes the number, name, bracket or call with which the tokens end.
fn take_base(tokens: &mut Vec<Token>) -> Option<Vec<Token>> {
    let last_before = |end: usize| tokens[..end].iter().rposition(|token| !token.is_space());
    let last = last_before(tokens.len())?;
    let mut start = last;
    if tokens[last].text == ")" {
        let mut depth = 0;
        start = tokens[..=last].iter().rposition(|token| {
            depth += i32::from(token.text == ")") - i32::from(token.text == "(");
            depth == 0
        })?;
        if let Some(name) = last_before(start)
            && tokens[name].is_operand()
            && !tokens[name].text.eq_ignore_ascii_case("divides")
        {
            start = name;
        }
    } else if !tokens[last].is_operand() {
        return None;
    }
    tokens.truncate(last + 1);
    Some(tokens.split_off(start))
}
