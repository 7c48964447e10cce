//! Writes a story's numbers: as they are, or in units of the lead with ε for what is tiny.
//!
//! With exact multiples, `1/2 + 2ε` is the number itself. Without, `1/2 + ε` says only "just above
//! 1/2". A tiny number, such as `2ε`, is always exact.

use std::cmp::Ordering;

use jamsearch_sim::Rational;

use super::story::{Amount, PacketsStory, Times, Total};

/// The sizes, as in the file, that are written 1 and ε.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    pub(super) lead: Rational,
    /// The largest size that divides every other.
    pub(super) grain: Rational,
}

impl Scale {
    pub(crate) fn epsilon(&self) -> Rational {
        &self.grain / &self.lead
    }

    /// By how many ε an amount is above its limit.
    fn rest(&self, amount: &Amount) -> Rational {
        (&amount.value - &amount.limit * &self.lead) / &self.grain
    }
}

pub(crate) struct Notation<'a> {
    pub(super) scale: Option<&'a Scale>,
    pub(super) number: fn(&Rational) -> String,
    pub(super) exact_multiples: bool,
    /// Whether the only tiny size is ε.
    pub(super) one_filler: bool,
}

impl<'a> Notation<'a> {
    /// Multiples of ε are exact only if two sizes would look alike without them.
    pub(super) fn new(
        scale: Option<&'a Scale>,
        sizes: &[Amount],
        number: fn(&Rational) -> String,
    ) -> Self {
        let mut fillers = sizes.iter().filter(|size| size.limit.is_zero());
        let one_filler = scale.is_some_and(|scale| fillers.all(|size| size.value == scale.grain));
        let loose = Self { scale, number, exact_multiples: false, one_filler };
        let alike = |pair: &[Amount]| loose.amount(&pair[0]) == loose.amount(&pair[1]);
        Self { exact_multiples: scale.is_some() && sizes.windows(2).any(alike), ..loose }
    }

    /// What a reader must know of the units, if they are not the file's.
    pub(crate) fn key(&self) -> Option<String> {
        let epsilon = self.scale?.epsilon();
        let filler = if self.one_filler { " is the filler" } else { "" };
        let near = if self.exact_multiples {
            ""
        } else {
            " + ε and − ε mean just above and just below."
        };
        Some(format!(
            "The unit is the lead, the largest packet that the adversary keeps sending.\n\
             ε{filler}: {epsilon} in the file.{near}"
        ))
    }

    pub(crate) fn amount(&self, amount: &Amount) -> String {
        let Some(scale) = self.scale else { return (self.number)(&amount.value) };
        let rest = scale.rest(amount);
        let (sign, size) = match rest.cmp(&Rational::ZERO) {
            Ordering::Equal => return amount.limit.to_string(),
            Ordering::Greater => ("+", rest),
            Ordering::Less => ("−", -rest),
        };
        if amount.limit.is_zero() {
            format!("{}{}", sign.trim_start_matches('+'), self.epsilons(&size))
        } else if self.exact_multiples {
            format!("{} {sign} {}", amount.limit, self.epsilons(&size))
        } else {
            format!("{} {sign} ε", amount.limit)
        }
    }

    fn epsilons(&self, factor: &Rational) -> String {
        if factor.is_one() {
            "ε".into()
        } else if factor.numerator().is_one() {
            format!("ε/{}", factor.denominator())
        } else {
            format!("{}ε", bracketed(&(self.number)(factor), &['/']))
        }
    }

    /// `3 × 5` for three packets of size 5, or filler by its total.
    pub(crate) fn packets(&self, packets: &PacketsStory) -> String {
        let size = self.amount(&packets.size);
        match self.filler_total(packets) {
            Some(total) if self.one_filler => format!("filler of total {total}"),
            Some(total) => format!("filler {size} of total {total}"),
            None => format!("{} × {}", (self.number)(&packets.count()), bracketed(&size, &[' '])),
        }
    }

    /// The total of packets whose number grows as ε shrinks.
    pub(crate) fn filler_total(&self, packets: &PacketsStory) -> Option<String> {
        let is_filler = packets.size.limit.is_zero() && !packets.total.limit.is_zero();
        is_filler.then(|| self.amount(&packets.total))
    }

    pub(crate) fn total(&self, total: &Total) -> String {
        linear(total, |amount| (self.amount(amount), ""))
    }

    pub(crate) fn times(&self, Times(times): &Times) -> String {
        linear(times, |amount| match self.scale {
            None => ((self.number)(&amount.value), ""),
            Some(scale) if amount.limit.is_zero() => ((self.number)(&scale.rest(amount)), ""),
            Some(_) => (self.amount(amount), "/ε"),
        })
    }

    /// `1 block`, `n blocks`.
    pub(crate) fn counted(&self, times: &Times, what: &str) -> String {
        let times = self.times(times);
        format!("{times} {what}{}", if times == "1" { "" } else { "s" })
    }

    pub(crate) fn is_once(&self, times: &Times) -> bool {
        self.times(times) == "1"
    }

    /// The terms of one side's total for each n, without what vanishes with ε.
    pub(super) fn terms(&self, shares: &[&Amount]) -> Vec<String> {
        let term = |share: &&Amount| match self.scale {
            Some(_) => (!share.limit.is_zero()).then(|| share.limit.to_string()),
            None => Some((self.number)(&share.value)),
        };
        let terms: Vec<String> = shares.iter().filter_map(term).collect();
        if terms.is_empty() { vec!["0".into()] } else { terms }
    }
}

/// `show` gives a number, and what it is to be divided by, if anything.
fn linear(Total { slope, offset }: &Total, show: impl Fn(&Amount) -> (String, &str)) -> String {
    let constant = |amount: &Amount, needs_brackets: &[char]| match show(amount) {
        (number, "") => bracketed(&number, needs_brackets),
        (number, over) => bracketed(&number, &[' ', '/']) + over,
    };
    if slope.value.is_zero() {
        return constant(offset, &[]);
    }
    let growing = match show(slope) {
        (number, over) if number == "1" => format!("n{over}"),
        (number, over) => format!("{}n{over}", bracketed(&number, &[' ', '/'])),
    };
    match offset.value.cmp(&Rational::ZERO) {
        Ordering::Equal => growing,
        Ordering::Greater => format!("{growing} + {}", constant(offset, &[' '])),
        Ordering::Less => {
            let negated = Amount { value: -&offset.value, limit: -&offset.limit };
            format!("{growing} − {}", constant(&negated, &[' ']))
        }
    }
}

/// In brackets, if it holds one of these characters.
pub(super) fn bracketed(text: &str, needs: &[char]) -> String {
    if text.contains(needs) { format!("({text})") } else { text.into() }
}
