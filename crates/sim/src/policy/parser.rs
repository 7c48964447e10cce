//! Reads the texts of a policy, in their plain spelling. Every expression comes out linear in the quantities.

use dashu_base::BitTest;

use super::advice;
use super::expression::{
    Expression, LIST_WORDS, Quantity, Scope, above, is_word, known_or_stand_in,
};
use crate::input::{quote, unknown};
use crate::{Rational, number};

/// The longest text, in bytes. A policy is read again for each speed and each list of sizes.
pub(super) const MAX_LENGTH: usize = 1000;
/// The parser recurses, so nesting must stay far within the stack.
const MAX_DEPTH: usize = 32;
/// Holds the longest number that is read, and keeps a product of many from taking minutes.
const MAX_BITS: usize = 40_000;

/// The byte at which a text goes wrong, and the cause.
pub(super) type Mistake = (usize, String);

/// Reads one text from left to right.
pub(super) struct Parser<'a, 's> {
    text: &'a str,
    at: usize,
    scope: &'a mut Scope<'s>,
    /// Where the text first speaks of the candidate packet.
    pub(super) candidate_at: Option<usize>,
}

impl<'a, 's> Parser<'a, 's> {
    pub(super) fn new(text: &'a str, scope: &'a mut Scope<'s>) -> Result<Self, Mistake> {
        if text.len() > MAX_LENGTH {
            return Err((
                0,
                format!("a condition or formula may have at most {MAX_LENGTH} characters"),
            ));
        }
        Ok(Self { text, at: 0, scope, candidate_at: None })
    }

    /// Skips spaces, and gives what is still to be read.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    /// The byte at which the next token starts.
    pub(super) fn place(&mut self) -> usize {
        self.rest();
        self.at
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.at += if found { symbol.len() } else { 0 };
        found
    }

    /// The number or name that comes next, which stays unread.
    fn token(&mut self) -> &'a str {
        let rest = self.rest();
        &rest[..token_length(rest)]
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let token = self.token();
        token.eq_ignore_ascii_case(word) && self.eat(token)
    }

    pub(super) fn expected(&mut self, what: &str) -> Mistake {
        let found = match self.rest() {
            "" => "the end".to_owned(),
            rest => quote(rest),
        };
        let (read, rest) = self.text.split_at(self.at);
        let hint =
            advice::on_rest(read, rest).map(|cause| format!(": {cause}")).unwrap_or_default();
        (self.at, format!("expected {what}, but found {found}{hint}"))
    }

    pub(super) fn require(&mut self, symbol: &str) -> Result<(), Mistake> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&quote(symbol))) }
    }

    /// Reads the name of a register, and gives its position.
    pub(super) fn register(&mut self) -> Result<usize, Mistake> {
        let token = self.token();
        let known: Vec<&str> = self.scope.registers.iter().map(String::as_str).collect();
        match known.iter().position(|name| *name == token.to_lowercase()) {
            Some(register) => {
                self.at += token.len();
                Ok(register)
            }
            None if known.is_empty() => Err(self.expected("a name listed under `registers`")),
            None => Err((self.at, unknown("register", token, &known))),
        }
    }

    pub(super) fn expression(&mut self) -> Result<Expression, Mistake> {
        self.sum(0)
    }

    /// Reads an expression that must end the text.
    pub(super) fn last_expression(&mut self) -> Result<Expression, Mistake> {
        let expression = self.sum(0)?;
        match self.rest() {
            "" => Ok(expression),
            _ => Err(self.expected("an operator or the end")),
        }
    }

    /// Reads `<`, `<=`, `>` or `>=` and the right side. Gives the difference that is then at least
    /// 0, and whether it must be above 0.
    pub(super) fn inequality(
        &mut self,
        left: Expression,
        expected: &str,
    ) -> Result<(Expression, bool), Mistake> {
        if self.rest().starts_with("<>") {
            return Err(self.expected(expected));
        }
        let symbols = ["<=", ">=", "<", ">"];
        let Some(symbol) = symbols.into_iter().find(|symbol| self.eat(symbol)) else {
            return Err(self.expected(expected));
        };
        let right = self.last_expression()?;
        let rises = symbol.starts_with('<');
        Ok((if rises { right.minus(left) } else { left.minus(right) }, matches!(symbol, "<" | ">")))
    }

    fn sum(&mut self, depth: usize) -> Result<Expression, Mistake> {
        let mut sum = self.product(depth)?;
        // The sign stays in the text: it is read as part of the next term.
        while self.rest().starts_with(['+', '-']) {
            sum = sum.plus(&Rational::ONE, self.product(depth)?);
            self.limit_digits(&sum)?;
        }
        Ok(sum)
    }

    fn limit_digits(&self, expression: &Expression) -> Result<(), Mistake> {
        let bits = |value: &Rational| value.numerator().bit_len() + value.denominator().bit_len();
        if expression.terms.values().chain([&expression.constant]).any(|c| bits(c) > MAX_BITS) {
            return Err((self.at, format!("a number here has grown past {MAX_BITS} bits")));
        }
        Ok(())
    }

    fn product(&mut self, depth: usize) -> Result<Expression, Mistake> {
        let mut product = self.factor(depth)?;
        loop {
            let at = self.place();
            let divides = self.eat("/");
            if !divides && !self.eat("*") {
                return Ok(product);
            }
            let mut factor = self.factor(depth)?;
            if divides && factor.is_constant() && !factor.is_draft {
                if factor.constant.is_zero() {
                    return Err((at, "division by zero".into()));
                }
                factor.constant = Rational::ONE / factor.constant;
            }
            product = if factor.is_constant() {
                product.times(&factor)
            } else if product.is_constant() && !divides {
                factor.times(&product)
            } else {
                let cause = "a condition must be linear: multiply and divide by constants only";
                return Err((at, cause.into()));
            };
            self.limit_digits(&product)?;
        }
    }

    fn factor(&mut self, depth: usize) -> Result<Expression, Mistake> {
        if depth > MAX_DEPTH {
            return Err((self.at, format!("brackets and signs may nest at most {MAX_DEPTH} deep")));
        }
        if self.eat("+") {
            return self.factor(depth + 1);
        }
        if self.eat("-") {
            return Ok(Expression::default().minus(self.factor(depth + 1)?));
        }
        if self.eat("(") {
            let sum = self.sum(depth + 1)?;
            return self.require(")").map(|()| sum);
        }
        let token = self.token();
        let start = self.at;
        if token.is_empty() {
            return Err(self.expected("a number or a name"));
        }
        self.at += token.len();
        if starts_a_number(token) {
            let mistake = |cause| (start, advice::on_number(token).unwrap_or(cause));
            return number::parse(token).map(Expression::from).map_err(mistake);
        }
        let named = self.named(&token.to_lowercase(), depth)?;
        let named = named.ok_or_else(|| (start, self.scope.unknown(token)))?;
        if named.terms.keys().any(Quantity::needs_candidate) {
            self.candidate_at.get_or_insert(start);
        }
        Ok(named)
    }

    /// What a name stands for, with its arguments if it takes any. `None` if it is unknown.
    fn named(&mut self, name: &str, depth: usize) -> Result<Option<Expression>, Mistake> {
        let scope = &mut *self.scope;
        if let Some((_, quantity)) = scope.quantities().iter().find(|(known, _)| *known == name) {
            return Ok(Some(quantity.clone().into()));
        }
        if let Some((_, value)) = scope.parameters.iter().find(|(known, _)| *known == name) {
            return Ok(Some(value.clone()));
        }
        if let Some(register) = scope.registers.iter().position(|known| known == name) {
            return Ok(Some(Quantity::Register(register).into()));
        }
        if !scope.words().contains(&name) {
            return Ok(None);
        }
        Ok(Some(match name {
            "speed" => {
                scope.needs.speed = true;
                known_or_stand_in(scope.speed)
            }
            "lo" => scope.listed(<[_]>::first),
            "hi" => scope.listed(<[_]>::last),
            _ => {
                self.require("(")?;
                let value = self.function(name, depth + 1)?;
                self.require(")")?;
                value
            }
        }))
    }

    /// Reads the arguments of a function, and gives its value.
    fn function(&mut self, name: &str, depth: usize) -> Result<Expression, Mistake> {
        if name == "pending" && self.eat_word("size") {
            return Ok(Quantity::OwnPending.into());
        }
        if name == "above" && self.eat_word("size") {
            self.scope.needs.sizes = true;
            return Ok(Quantity::Above.into());
        }
        let Expression { constant: x, mut is_draft, .. } = self.argument(name, depth)?;
        let mut value: Expression = match name {
            "floor" => Rational::from(x.floor()).into(),
            "ceil" => Rational::from(x.ceil()).into(),
            "above" => self.scope.listed(|sizes| above(sizes, &x)),
            "pending" => Quantity::Pending(x).into(),
            _ => {
                self.require(",")?;
                let y = self.argument(name, depth)?;
                is_draft |= y.is_draft;
                if name == "min" { x.min(y.constant) } else { x.max(y.constant) }.into()
            }
        };
        value.is_draft |= is_draft;
        Ok(value)
    }

    fn argument(&mut self, function: &str, depth: usize) -> Result<Expression, Mistake> {
        let at = self.place();
        let argument = self.sum(depth)?;
        if argument.is_constant() {
            return Ok(argument);
        }
        let or_size = if LIST_WORDS.contains(&function) { ", or `size` alone" } else { "" };
        Err((at, format!("`{function}` takes only constants{or_size}")))
    }
}

fn starts_a_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

/// The bytes in the number or name with which a text starts.
pub(super) fn token_length(text: &str) -> usize {
    let numeric = starts_a_number(text);
    let in_token = |&(i, c): &(usize, char)| {
        is_word(c) || numeric && (c == '.' || "+-".contains(c) && text[..i].ends_with(['e', 'E']))
    };
    text.char_indices().find(|c| !in_token(c)).map_or(text.len(), |(i, _)| i)
}
