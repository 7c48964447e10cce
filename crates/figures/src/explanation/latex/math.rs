//! A story's numbers and packets in LaTeX's mathematics mode.

use std::cell::Cell;

use crate::escape;
use crate::explanation::notation::{Notation, bracketed};
use crate::explanation::story::{Amount, PacketsStory, Times, Total};

/// Writes with exact multiples of ε, and remembers which shorthands it has used.
pub(super) struct Math<'a> {
    pub(super) notation: &'a Notation<'a>,
    has_count: Cell<bool>,
    has_filler: Cell<bool>,
}

impl<'a> Math<'a> {
    pub(super) fn new(notation: &'a Notation<'a>) -> Self {
        Self { notation, has_count: Cell::new(false), has_filler: Cell::new(false) }
    }

    /// Between dollar signs, as are `times` and `packets`.
    pub(super) fn amount(&self, amount: &Amount) -> String {
        format!("${}$", formula(&self.notation.amount(amount)))
    }

    pub(super) fn times(&self, times: &Times) -> String {
        format!("${}$", formula(&self.notation.times(times)))
    }

    pub(super) fn packets(&self, packets: &PacketsStory) -> String {
        let size = self.notation.amount(&packets.size);
        if let Some(total) = self.notation.filler_total(packets) {
            self.has_filler.set(true);
            let mut tex = format!("\\langle {} \\rangle", formula(&total));
            if !self.notation.one_filler {
                tex += &format!("_{{{}}}", formula(&size));
            }
            return format!("${tex}$");
        }
        if packets.count().is_one() {
            return self.amount(&packets.size);
        }
        self.has_count.set(true);
        format!("${} \\times {}$", packets.count(), formula(&bracketed(&size, &[' '])))
    }

    /// For a sentence.
    pub(super) fn packets_in_words(&self, packets: &PacketsStory) -> String {
        let size = self.amount(&packets.size);
        match self.notation.filler_total(packets) {
            Some(total) => format!("a total of ${}$ in packets of size {size}", formula(&total)),
            None if packets.count().is_one() => format!("a packet of size {size}"),
            None => format!("${}$ packets of size {size}", packets.count()),
        }
    }

    /// With slashes for fractions, to go above or below a fraction bar.
    pub(super) fn in_line(&self, amount: &Amount) -> String {
        symbols(&self.notation.amount(amount))
    }

    pub(super) fn total(&self, total: &Total) -> String {
        formula(&self.notation.total(total))
    }

    /// A total as one term of a sum.
    pub(super) fn term(&self, total: &Total) -> String {
        let is_sum = !total.slope.value.is_zero() && !total.offset.value.is_zero();
        let needs: &[char] = if is_sum || total.slope.value.is_zero() { &[' '] } else { &[] };
        formula(&bracketed(&self.notation.total(total), needs))
    }

    /// The sentence that explains how packets have been written.
    pub(super) fn key(&self) -> String {
        let mut meanings = vec!["$x$ for a packet of size $x$"];
        if self.has_count.get() {
            meanings.push(r"$k \times x$ for $k$ of them");
        }
        if self.has_filler.get() && self.notation.one_filler {
            meanings.push(r"$\langle w \rangle$ for $w/\varepsilon$ packets of size $\varepsilon$");
        } else if self.has_filler.get() {
            meanings.push(r"$\langle w \rangle_x$ for $w/x$ of them");
        }
        format!("The table has {}.\n", listed(meanings.into_iter().map(String::from)))
    }
}

/// `a`, `a and b`, `a, b and c`.
pub(super) fn listed(items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<_>>().split_last() {
        None => String::new(),
        Some((only, [])) => only.clone(),
        Some((last, rest)) => format!("{} and {last}", rest.join(",\n")),
    }
}

fn symbols(text: &str) -> String {
    let mut tex = String::new();
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let Some(symbol) = escape::tex_symbol(c) else {
            tex.push(c);
            continue;
        };
        tex += symbol;
        // A letter would become part of the command's name.
        if characters.peek().is_some_and(char::is_ascii_alphabetic) {
            tex.push(' ');
        }
    }
    tex
}

/// What [`Notation`] wrote, with each quotient of two whole numbers as a stacked fraction.
pub(super) fn formula(text: &str) -> String {
    let is_in_number = |c: char| c.is_ascii_digit() || c == '/';
    let mut tex = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let (mut before, from_number) = rest.split_at(start);
        let length = from_number.find(|c| !is_in_number(c)).unwrap_or(from_number.len());
        let (number, mut after) = from_number.split_at(length);
        match number.split_once('/') {
            Some((above, below)) if !below.is_empty() => {
                // A stacked fraction needs no brackets of its own.
                if let Some(inner) = before.strip_suffix('(').zip(after.strip_prefix(')')) {
                    (before, after) = inner;
                }
                tex += &format!("{before}\\frac{{{above}}}{{{below}}}");
            }
            _ => tex += &format!("{before}{number}"),
        }
        rest = after;
    }
    symbols(&(tex + rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotients_of_whole_numbers_are_stacked() {
        assert_eq!(formula("1/3 − ε/3"), r"\frac{1}{3} - \varepsilon/3");
        assert_eq!(formula("(7/4 + 3ε)n/ε"), r"(\frac{7}{4} + 3\varepsilon)n/\varepsilon");
        assert_eq!(formula("(1/2)n + 2/ε"), r"\frac{1}{2}n + 2/\varepsilon");
        assert_eq!(formula("2εn + 39.6"), r"2\varepsilon n + 39.6");
    }
}
