//! Policies: a list of rules with registers, or just two rules, `first` to open a phase and `next`
//! to go on with it.
//!
//! A policy may use its speed and a list of sizes as constants. It shows its rules only once it has
//! been told those that it uses, so nothing can run it on a guess.

mod advice;
mod built_in;
mod condition;
mod describe;
mod expression;
#[doc(hidden)]
pub mod list;
mod normal;
mod parser;
mod spelling;
mod written;

use std::sync::Arc;

use serde_json::{Value, json};

pub use built_in::{BUILT_IN, built_in_names};
pub use condition::{Condition, Form};

use crate::input::{Document, InputError, Node, Source, quote, unknown};
use crate::{Integer, Rational, number, sort};
use expression::Needs;
use list::{Action, Line, Linear, List};
use normal::{normal_form, without_zeros};
use written::{Misread, Parameter, Written, pick_name};

/// The most conditions in a rule, and the most parameters, registers or rules in a policy.
pub const MAX_CONDITIONS: usize = 64;

const KIND: &str = "jamsearch-policy";
const NOT_TWO_RULES: &str = "the policy is a list of rules or needs its speed: see `two_rules`";

/// Which of the packets that meet a rule's conditions is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    /// The largest.
    Largest,
    /// The smallest.
    Smallest,
}

/// One of a policy's two rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pick: Pick,
    conditions: Vec<Condition>,
}

/// The rules with their constants worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Meaning {
    TwoRules { first: Rule, next: Rule },
    List(List),
}

/// A deterministic online algorithm, given by rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    name: String,
    written: Written,
    needs: Needs,
    /// What it has been told, of what it needs.
    speed: Option<Rational>,
    sizes: Option<Vec<Rational>>,
    /// Only a draft until it has been told all that it needs.
    meaning: Meaning,
    /// The same in normal form.
    normal: Arc<List>,
}

impl Meaning {
    /// The rules as a list, before they are simplified.
    fn lines(&self) -> Vec<Line<Linear>> {
        match self {
            Self::TwoRules { first, next } => normal::of_two_rules(first, next),
            Self::List(list) => list.unscaled.iter().map(|line| line.map(without_zeros)).collect(),
        }
    }
}

impl Rule {
    /// Which end of the candidates is started.
    pub fn pick(&self) -> Pick {
        self.pick
    }

    /// What a candidate must meet.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    fn texts(&self) -> Vec<String> {
        self.conditions.iter().map(ToString::to_string).collect()
    }

    fn to_json(&self) -> Value {
        json!({"pick": pick_name(Action::Start(self.pick)), "where": self.texts()})
    }
}

impl Policy {
    /// Reads a policy file. A policy with no `name` takes the file's.
    ///
    /// # Errors
    /// If the text is not a policy. The error has the place and the cause.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let stem = std::path::Path::new(source.name()).file_stem().unwrap_or_default();
        Self::from_table(Document::toml(source)?.root(), &stem.to_string_lossy())
    }

    /// Reads a built-in name, or rules written in place as a certificate holds them.
    ///
    /// # Errors
    /// If the name is unknown, or the rules have a mistake.
    pub fn from_node(node: Node<'_>) -> Result<Self, InputError> {
        if node.is_table() {
            return Self::from_table(node, "unnamed");
        }
        let name = node.text()?;
        Self::built_in(&name).ok_or_else(|| node.error(unknown("policy", &name, &built_in_names())))
    }

    fn from_table(node: Node<'_>, default_name: &str) -> Result<Self, InputError> {
        if let Some(format) = node.peek("format")? {
            format.format_version(KIND, 2)?;
        }
        let keys = &["format", "name", "parameters", "first", "next", "registers", "rules"];
        let table = node.table(keys)?;
        let name = table.get("name").map_or(Ok(default_name.into()), |name| name.text())?;
        if ["first", "next", "rules"].into_iter().all(|key| table.get(key).is_none()) {
            return Err(node.error("this policy has no rules; give `first` and `next`, or `rules`"));
        }
        let (written, places) = Written::read(&table)?;
        let point = |Misread { text, mistake: (at, cause) }| places[text].error_inside(at, cause);
        let (meaning, needs) = written.interpret(None, None).map_err(point)?;
        let name = name.trim().into();
        let normal = normal_form(meaning.lines(), None);
        Ok(Self { name, written, needs, speed: None, sizes: None, meaning, normal })
    }

    /// The name as it was given. It has no effect on what the policy does. Reports show
    /// [`Policy::label`].
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether this is a list of rules, and not `first` and `next`.
    pub fn is_list(&self) -> bool {
        self.written.is_list
    }

    /// Whether the rules use the listed sizes: `lo`, `hi` or `above`.
    pub fn needs_sizes(&self) -> bool {
        self.needs.sizes
    }

    /// The listed sizes, if the rules use them and have been told them.
    pub fn sizes(&self) -> Option<&[Rational]> {
        self.sizes.as_deref()
    }

    fn settled(&self) -> Option<&Meaning> {
        let told = Needs { speed: self.speed.is_some(), sizes: self.sizes.is_some() };
        (told == self.needs).then_some(&self.meaning)
    }

    /// `first` and `next`. A list has none, and nor has a policy that still needs its speed.
    pub fn two_rules(&self) -> Option<(&Rule, &Rule)> {
        match self.settled()? {
            Meaning::TwoRules { first, next } => Some((first, next)),
            Meaning::List(_) => None,
        }
    }

    /// The list of rules, once the policy has been told the speed and sizes that it uses.
    #[doc(hidden)]
    pub fn list(&self) -> Option<&List> {
        match self.settled()? {
            Meaning::TwoRules { .. } => None,
            Meaning::List(list) => Some(list),
        }
    }

    /// The rules as a list in normal form, however they were written. It is a draft until the
    /// policy has been told the speed and sizes that it uses.
    #[doc(hidden)]
    pub fn as_list(&self) -> &List {
        &self.normal
    }

    /// As [`Policy::as_list`], but with [`list::LO`] and [`list::HI`] as quantities and not folded
    /// into the constants. That is exact at the listed sizes, and wherever the rules are linear in
    /// them. Also says whether the coefficients, too, stay the same when `hi` alone moves.
    #[doc(hidden)]
    pub fn with_free_ends(&self) -> (Arc<List>, bool) {
        let lines_on = |sizes: &[Rational]| {
            Some(self.written.interpret(self.speed.as_ref(), Some(sizes)).ok()?.0.lines())
        };
        match self.sizes().and_then(|sizes| normal::with_free_ends(sizes, lines_on)) {
            Some((lines, is_linear)) => (normal_form(lines, self.sizes()), is_linear),
            None => (self.normal.clone(), !self.needs.sizes),
        }
    }

    /// The rule that opens a phase. Panics where [`Policy::two_rules`] is `None`, which it never is
    /// for a `jamsearch-policy/1`.
    pub fn first(&self) -> &Rule {
        self.two_rules().expect(NOT_TWO_RULES).0
    }

    /// The rule that goes on with a phase. Panics as [`Policy::first`] does.
    pub fn next(&self) -> &Rule {
        self.two_rules().expect(NOT_TWO_RULES).1
    }

    /// Whether the policy has a parameter of this name.
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameter(name).is_some()
    }

    fn parameter(&self, name: &str) -> Option<usize> {
        let name = name.trim().to_lowercase();
        self.written.parameters.iter().position(|(known, _)| *known == name)
    }

    /// The same policy with another value of one parameter.
    ///
    /// # Errors
    /// If it has no such parameter, or a rule cannot be worked out with this value.
    pub fn with_parameter(&self, name: &str, value: &Rational) -> Result<Self, String> {
        let Some(position) = self.parameter(name) else {
            let policy = quote(&self.label());
            let name = quote(name);
            return Err(format!("the policy {policy} has no {name} under [parameters]"));
        };
        let mut policy = self.clone();
        policy.written.parameters[position].1 = Parameter::Number(value.clone());
        policy.interpreted()
    }

    /// The same policy, told its speed.
    ///
    /// # Errors
    /// If a rule cannot be worked out at this speed, as when it divides by 0.
    pub fn at_speed(&self, speed: &Rational) -> Result<Self, String> {
        if !self.needs.speed || self.speed.as_ref() == Some(speed) {
            return Ok(self.clone());
        }
        let told = Self { speed: Some(speed.clone()), ..self.clone() }.interpreted();
        told.map_err(|cause| format!("at speed {}, {cause}", number::plain(speed)))
    }

    /// The same policy, told the listed sizes, in any order.
    ///
    /// # Errors
    /// If it needs them and there is none, one is not above 0, or a rule cannot be worked out.
    pub fn with_sizes(&self, sizes: &[Rational]) -> Result<Self, String> {
        if !self.needs.sizes {
            return Ok(self.clone());
        }
        let mut sizes = sizes.to_vec();
        sort::increasing(&mut sizes);
        sizes.dedup();
        if sizes.first().is_none_or(|least| *least <= Rational::ZERO) {
            return Err(format!(
                "the policy {} needs a list of sizes above 0",
                quote(&self.label())
            ));
        }
        let told = Self { sizes: Some(sizes), ..self.clone() }.interpreted();
        told.map_err(|cause| format!("on these sizes, {cause}"))
    }

    /// The same policy, ready to run at a speed on packets of these sizes. They become its listed
    /// sizes unless it has some, which must then include them.
    ///
    /// # Errors
    /// As [`Policy::at_speed`] and [`Policy::with_sizes`], or if a size is not among those listed.
    pub fn ready_for(&self, speed: &Rational, sizes: &[Rational]) -> Result<Self, String> {
        let Some(listed) = self.sizes() else {
            return self.at_speed(speed)?.with_sizes(sizes);
        };
        match sizes.iter().find(|size| listed.binary_search(size).is_err()) {
            Some(size) => Err(format!("the size {size} is not among the policy's listed sizes")),
            None => self.at_speed(speed),
        }
    }

    /// Works out the constants again.
    fn interpreted(mut self) -> Result<Self, String> {
        let place = |Misread { text, mistake: (_, cause) }| {
            let (part, text) = self.written.texts().nth(text).unwrap_or_default();
            format!(
                "{part} of the policy {} fails at {}: {cause}",
                quote(&self.label()),
                quote(&text)
            )
        };
        let interpreted = self.written.interpret(self.speed.as_ref(), self.sizes.as_deref());
        (self.meaning, self.needs) = interpreted.map_err(place)?;
        if !self.needs.speed {
            self.speed = None;
        }
        if !self.needs.sizes {
            self.sizes = None;
        }
        self.normal = normal_form(self.meaning.lines(), self.sizes.as_deref());
        Ok(self)
    }

    /// `first` and `next`, if they are the same at every speed.
    fn fixed_rules(&self) -> Option<(&Rule, &Rule)> {
        if self.needs.speed { None } else { self.two_rules() }
    }

    /// Whether two policies have the same rules, whatever they are called. Two rules are the same
    /// as their list, and the names of registers, unused registers and plainly needless conditions
    /// do not count. Rules that use the speed or the listed sizes must be written alike but for
    /// spaces and letter case.
    pub fn same_rules(&self, other: &Self) -> bool {
        if self.needs == Needs::default() && other.needs == Needs::default() {
            return self.normal.lines == other.normal.lines;
        }
        self.written.normalised() == other.written.normalised()
    }

    /// The most decimal digits in a coefficient, with the rules written in whole numbers. A speed
    /// or size that the policy has not been told counts as 1.
    #[doc(hidden)]
    pub fn digits(&self) -> usize {
        let digits = |value: &Integer| value.to_string().trim_start_matches('-').len();
        self.coefficients().into_iter().map(digits).max().unwrap_or(0)
    }

    /// Every whole number in the rules.
    pub(crate) fn coefficients(&self) -> Vec<&Integer> {
        match &self.meaning {
            Meaning::TwoRules { first, next } => {
                let conditions = first.conditions.iter().chain(&next.conditions);
                let numbers = conditions.flat_map(|condition| match condition {
                    Condition::Linear(f) => vec![&f.size, &f.smaller, &f.work, &f.constant],
                    Condition::Divides => Vec::new(),
                });
                numbers.collect()
            }
            Meaning::List(list) => (list.sums())
                .flat_map(|sum| sum.terms.iter().map(|term| &term.1).chain([&sum.constant]))
                .collect(),
        }
    }

    /// The form that [`Policy::from_node`] reads: a built-in name, or the rules. It leaves out the
    /// speed and the sizes, which a certificate states by itself.
    pub fn to_json(&self) -> Value {
        // An upper bound's graph depends on the form, so a list is not written as two rules' name.
        let is_alike = |built_in: Self| built_in.is_list() == self.is_list();
        if self.same_as_built_in() == Some(&self.name)
            && Self::built_in(&self.name).is_some_and(is_alike)
        {
            return json!(self.name);
        }
        if let Some((first, next)) = self.fixed_rules() {
            return json!({"name": self.label(), "first": first.to_json(), "next": next.to_json()});
        }
        let mut object = json!({"format": format!("{KIND}/2"), "name": self.label()});
        self.written.write(&mut object);
        object
    }
}
