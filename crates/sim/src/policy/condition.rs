//! Conditions on a candidate packet, and their parser.

use std::fmt;

use crate::input::{quote, unknown};
use crate::{Integer, Rational, Scalar, number};

const VARIABLES: [&str; 3] = ["size", "smaller_pending", "phase_work"];
const MAX_LENGTH: usize = 1000;
const MAX_DEPTH: usize = 32;

/// A comparison with 0: `size·a + smaller_pending·b + phase_work·c + d` is above it, or at least it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form<N> {
    /// The coefficient of `size`.
    pub size: N,
    /// The coefficient of `smaller_pending`.
    pub smaller: N,
    /// The coefficient of `phase_work`.
    pub work: N,
    /// The constant term.
    pub constant: N,
    /// Whether the value 0 fails.
    pub strict: bool,
}

impl<N: Scalar> Form<N> {
    /// The left-hand side for one candidate.
    #[inline]
    pub fn value(&self, size: &N, smaller: &N, work: &N) -> N {
        let sum = self.size.times(size).plus(&self.smaller.times(smaller));
        sum.plus(&self.work.times(work)).plus(&self.constant)
    }

    /// Whether a left-hand side meets the condition.
    #[inline]
    pub fn accepts(&self, value: &N) -> bool {
        if self.strict { *value > N::zero() } else { *value >= N::zero() }
    }
}

/// What a candidate packet must meet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// A linear comparison, in the smallest integers.
    Linear(Form<Integer>),
    /// `size divides phase_work`.
    Divides,
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Linear(form) = self else {
            return f.write_str("size divides phase_work");
        };
        let side = |sign: i8| {
            let coefficients = [&form.size, &form.smaller, &form.work, &form.constant];
            let terms: Vec<String> =
                (coefficients.into_iter().map(|c| c * Integer::from(sign)).enumerate())
                    .filter(|(_, c)| *c > Integer::ZERO)
                    .map(|(i, c)| match VARIABLES.get(i) {
                        None => c.to_string(),
                        Some(name) if c.is_one() => (*name).to_owned(),
                        Some(name) => format!("{c} * {name}"),
                    })
                    .collect();
            if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
        };
        write!(f, "{} {} {}", side(-1), if form.strict { "<" } else { "<=" }, side(1))
    }
}

/// Whether a parameter may be called this.
pub(super) fn is_free_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic())
        && name.chars().all(is_word)
        && name != "divides"
        && !VARIABLES.contains(&name)
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The byte at which a condition goes wrong, and the cause.
type Mistake = (usize, String);
/// The coefficients of [`VARIABLES`], then the constant.
type Sum = [Rational; 4];

pub(super) fn parse(text: &str, parameters: &[(String, Rational)]) -> Result<Condition, Mistake> {
    if text.len() > MAX_LENGTH {
        return Err((0, format!("a condition may have at most {MAX_LENGTH} characters")));
    }
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower.split_whitespace().collect();
    if words == ["size", "divides", "phase_work"] {
        return Ok(Condition::Divides);
    }
    if words.contains(&"divides") {
        return Err((0, "the only condition with `divides` is `size divides phase_work`".into()));
    }
    let mut parser = Parser { text, at: 0, parameters };
    let left = parser.sum(0)?;
    let relations = [
        ("<=", 1, false),
        ("≤", 1, false),
        (">=", -1, false),
        ("≥", -1, false),
        ("<", 1, true),
        (">", -1, true),
    ];
    let Some((_, sign, strict)) = relations.into_iter().find(|(symbol, ..)| parser.eat(symbol))
    else {
        return Err(parser.expected("`<`, `<=`, `>`, `>=` or an operator"));
    };
    let right = parser.sum(0)?;
    if !parser.rest().is_empty() {
        return Err(parser.expected("an operator or the end of the condition"));
    }
    let difference: Sum = std::array::from_fn(|i| (&right[i] - &left[i]) * Rational::from(sign));
    let integers = number::smallest_integers(&difference);
    let [size, smaller, work, constant] = std::array::from_fn(|i| integers[i].clone());
    let condition = Condition::Linear(Form { size, smaller, work, constant, strict });
    // A certificate holds this form of the condition, and must be readable again.
    if condition.to_string().len() > MAX_LENGTH {
        return Err((
            0,
            format!("in whole numbers this condition has over {MAX_LENGTH} characters"),
        ));
    }
    Ok(condition)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    parameters: &'a [(String, Rational)],
}

fn constant(value: Rational) -> Sum {
    [Rational::ZERO, Rational::ZERO, Rational::ZERO, value]
}

fn is_constant(sum: &Sum) -> bool {
    sum[..3].iter().all(Rational::is_zero)
}

impl<'a> Parser<'a> {
    /// Skips spaces, and gives what is still to be read.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.at += if found { symbol.len() } else { 0 };
        found
    }

    fn expected(&mut self, what: &str) -> Mistake {
        let found = match self.rest() {
            "" => "the end".to_owned(),
            rest => quote(rest),
        };
        (self.at, format!("expected {what}, but found {found}"))
    }

    fn sum(&mut self, depth: usize) -> Result<Sum, Mistake> {
        let mut sum = self.product(depth)?;
        // The sign stays in the text: it is read as part of the next term.
        while self.rest().starts_with(['+', '-', '−']) {
            let term = self.product(depth)?;
            sum = std::array::from_fn(|i| &sum[i] + &term[i]);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Result<Sum, Mistake> {
        let mut product = self.factor(depth)?;
        loop {
            let divides = self.eat("/");
            if !divides && !self.eat("*") && !self.eat("·") {
                return Ok(product);
            }
            let at = self.at - 1;
            let factor = self.factor(depth)?;
            product = match (is_constant(&product), is_constant(&factor), divides) {
                (_, true, true) if factor[3].is_zero() => {
                    return Err((at, "division by zero".into()));
                }
                (_, true, true) => product.map(|c| c / &factor[3]),
                (_, true, false) => product.map(|c| c * &factor[3]),
                (true, false, false) => factor.map(|c| c * &product[3]),
                _ => {
                    return Err((
                        at,
                        "a condition must be linear: multiply and divide by numbers only".into(),
                    ));
                }
            };
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Sum, Mistake> {
        if depth > MAX_DEPTH {
            return Err((self.at, format!("brackets and signs may nest at most {MAX_DEPTH} deep")));
        }
        if self.eat("+") {
            return self.factor(depth + 1);
        }
        if self.eat("-") || self.eat("−") {
            return Ok(self.factor(depth + 1)?.map(|c| -c));
        }
        if self.eat("(") {
            let sum = self.sum(depth + 1)?;
            return if self.eat(")") { Ok(sum) } else { Err(self.expected("`)`")) };
        }
        let (rest, start) = (self.rest(), self.at);
        let numeric = rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let in_token = |&(i, c): &(usize, char)| {
            is_word(c)
                || numeric && (c == '.' || "+-".contains(c) && rest[..i].ends_with(['e', 'E']))
        };
        let token =
            &rest[..rest.char_indices().find(|c| !in_token(c)).map_or(rest.len(), |(i, _)| i)];
        if token.is_empty() {
            return Err(self.expected("a number or a name"));
        }
        self.at += token.len();
        let term = if numeric { number::parse(token).map(constant) } else { self.named(token) };
        term.map_err(|cause| (start, cause))
    }

    fn named(&self, token: &str) -> Result<Sum, String> {
        let name = token.to_lowercase();
        if let Some(variable) = VARIABLES.iter().position(|known| *known == name) {
            return Ok(std::array::from_fn(|i| Rational::from(u8::from(i == variable))));
        }
        if let Some((_, value)) = self.parameters.iter().find(|(known, _)| *known == name) {
            return Ok(constant(value.clone()));
        }
        let parameters = self.parameters.iter().map(|(name, _)| name.as_str());
        Err(unknown("name", token, &VARIABLES.into_iter().chain(parameters).collect::<Vec<_>>()))
    }
}
