//! A policy as its file has it, in the plain spelling. The texts are kept, since their meaning changes with the
//! parameters, the speed and the sizes.

use serde_json::{Map, Value, json};

use super::expression::{Needs, Scope};
use super::list::{Action, Line, List};
use super::parser::{Mistake, Parser};
use super::spelling::{Plain, Speller};
use super::{MAX_CONDITIONS, Meaning, Pick, Rule, condition};
use crate::input::{InputError, Node, Table, quote};
use crate::{Rational, number, sort};

const PICKS: [&str; 4] = ["largest", "smallest", "wait", "note"];
const ACTIONS: [Action; 4] =
    [Action::Start(Pick::Largest), Action::Start(Pick::Smallest), Action::Wait, Action::Note];

/// The keys of the two rules.
pub(super) const TWO_RULES: [&str; 2] = ["first", "next"];

pub(super) fn pick_name(action: Action) -> &'static str {
    PICKS[ACTIONS.iter().position(|known| *known == action).unwrap_or_default()]
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Parameter {
    Number(Rational),
    Formula(String),
}

impl Parameter {
    pub(super) fn text(&self) -> String {
        match self {
            Self::Number(value) => number::plain(value),
            Self::Formula(text) => text.trim().to_owned(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct WrittenRule {
    pub(super) action: Action,
    pub(super) conditions: Vec<String>,
    pub(super) sets: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Written {
    pub(super) is_list: bool,
    pub(super) parameters: Vec<(String, Parameter)>,
    pub(super) registers: Vec<String>,
    /// The list, or `first` and `next`.
    pub(super) rules: Vec<WrittenRule>,
}

/// A mistake in one of the texts. They count in the order of [`Written::texts`].
pub(super) struct Misread {
    pub(super) text: usize,
    pub(super) mistake: Mistake,
}

/// Where a text comes from in its file.
pub(super) struct Place<'a> {
    node: Node<'a>,
    plain: Plain,
}

impl Place<'_> {
    /// An error that points at what was typed for a byte of the plain text.
    pub(super) fn error_inside(&self, at: usize, cause: String) -> InputError {
        self.node.error_inside(self.plain.origin(at), cause)
    }
}

/// The plain texts that `spell` makes of a value.
fn spelt<'a>(
    node: Node<'a>,
    spell: impl Fn(&str) -> Result<Vec<Plain>, Mistake>,
) -> Result<Vec<Place<'a>>, InputError> {
    let texts = spell(&node.text()?).map_err(|(at, cause)| node.error_inside(at, cause))?;
    Ok(texts.into_iter().map(|plain| Place { node, plain }).collect())
}

fn at_most<'a, T>(
    items: Vec<T>,
    node: fn(&T) -> &Node<'a>,
    what: &str,
) -> Result<Vec<T>, InputError> {
    match items.get(MAX_CONDITIONS) {
        Some(item) => Err(node(item).error(what.replace('#', &MAX_CONDITIONS.to_string()))),
        None => Ok(items),
    }
}

/// The value of an optional key that holds one text or a list of them.
fn one_or_many<'a>(table: &Table<'a>, key: &str, limit: &str) -> Result<Vec<Node<'a>>, InputError> {
    at_most(table.get(key).map_or(Ok(Vec::new()), |list| list.one_or_many())?, |node| node, limit)
}

/// The name of one more parameter or register.
fn new_name(node: Node<'_>, speller: &Speller) -> Result<String, InputError> {
    let name = node.text()?.trim().to_lowercase();
    let scope = Scope { is_list: speller.is_list, ..Scope::default() };
    if !scope.is_free(&name) || speller.own_names.contains(&name) {
        return Err(node.error(format!("{} is taken, or is not a plain word", quote(&name))));
    }
    Ok(name)
}

impl Written {
    /// Reads everything but the name, and gives the place of each text too.
    pub(super) fn read<'a>(table: &Table<'a>) -> Result<(Self, Vec<Place<'a>>), InputError> {
        let is_list = table.get("rules").is_some();
        if is_list && let Some(node) = table.get("first").or(table.get("next")) {
            return Err(node.error("give `first` and `next`, or `rules`, but not both"));
        }
        if !is_list && let Some(node) = table.get("registers") {
            return Err(node.error("only a list of `rules` has registers"));
        }
        let parameters = table.get("parameters").map_or(Ok(Vec::new()), |p| p.entries())?;
        let limit = "a policy may have at most # parameters";
        let parameters = at_most(parameters, |(key, _)| key, limit)?;
        let registers = one_or_many(table, "registers", "a policy may have at most # registers")?;
        let mut speller = Speller { own_names: Vec::new(), is_list };
        for name in parameters.iter().map(|(key, _)| key).chain(&registers) {
            speller.own_names.push(new_name(*name, &speller)?);
        }
        let registers = speller.own_names[parameters.len()..].to_vec();
        let mut written = Self { is_list, registers, ..Self::default() };
        let mut places = Vec::new();
        for (name, (_, value)) in speller.own_names.iter().zip(parameters) {
            places.extend(spelt(value, |typed| Ok(vec![speller.formula(typed, 0)?]))?);
            let text = places[places.len() - 1].plain.text();
            let parameter =
                number::parse(&text).map_or(Parameter::Formula(text), Parameter::Number);
            written.parameters.push((name.clone(), parameter));
        }
        let rules = match table.get("rules") {
            Some(list) => {
                at_most(list.one_or_many()?, |node| node, "a policy may have at most # rules")?
            }
            None => vec![table.require("first")?, table.require("next")?],
        };
        for rule in rules {
            written.read_rule(rule, &speller, &mut places)?;
        }
        Ok((written, places))
    }

    fn read_rule<'a>(
        &mut self,
        node: Node<'a>,
        speller: &Speller,
        places: &mut Vec<Place<'a>>,
    ) -> Result<(), InputError> {
        let (table, picks) = if self.is_list {
            (node.table(&["pick", "where", "set"])?, &PICKS[..])
        } else {
            (node.table(&["pick", "where"])?, &PICKS[..2])
        };
        let action = ACTIONS[table.require("pick")?.choice("pick", picks)?];
        let limit = "a rule may have at most # conditions";
        let mut conditions = Vec::new();
        for node in one_or_many(&table, "where", limit)? {
            conditions.extend(spelt(node, |typed| speller.conditions(typed))?);
            conditions = at_most(conditions, |place| &place.node, limit)?;
        }
        let mut sets = Vec::new();
        for node in one_or_many(&table, "set", "a rule may set at most # registers")? {
            sets.extend(spelt(node, |typed| Ok(vec![speller.assignment(typed)?]))?);
        }
        let texts = |places: &[Place]| places.iter().map(|place| place.plain.text()).collect();
        self.rules.push(WrittenRule { action, conditions: texts(&conditions), sets: texts(&sets) });
        places.extend(conditions.into_iter().chain(sets));
        Ok(())
    }

    /// Every text, each with the part of the file that it is in.
    pub(super) fn texts(&self) -> impl Iterator<Item = (String, String)> {
        let parameters = self.parameters.iter();
        let parameters =
            parameters.map(|(name, value)| (format!("parameter {name}"), value.text()));
        let rules = self.rules.iter().enumerate().flat_map(|(i, rule)| {
            let part = if self.is_list { (i + 1).to_string() } else { TWO_RULES[i].to_owned() };
            let texts = rule.conditions.iter().chain(&rule.sets);
            texts.map(move |text| (format!("rule {part}"), text.trim().to_owned()))
        });
        parameters.chain(rules)
    }

    /// Works out the constants. Without a speed or sizes that it needs, the result is a draft.
    pub(super) fn interpret(
        &self,
        speed: Option<&Rational>,
        sizes: Option<&[Rational]>,
    ) -> Result<(Meaning, Needs), Misread> {
        let mut scope = Scope { is_list: self.is_list, speed, sizes, ..Scope::default() };
        let mut text = 0;
        match self.interpret_in(&mut scope, &mut text) {
            Ok(meaning) => Ok((meaning, scope.needs)),
            Err(mistake) => Err(Misread { text, mistake }),
        }
    }

    /// `done` counts the texts that have no mistake.
    fn interpret_in<'a>(
        &'a self,
        scope: &mut Scope<'a>,
        done: &mut usize,
    ) -> Result<Meaning, Mistake> {
        let mut parameters = Vec::new();
        scope.being_defined = self.parameters.iter().map(|(name, _)| name.as_str()).collect();
        for (name, parameter) in &self.parameters {
            let value = match parameter {
                Parameter::Number(value) => value.clone().into(),
                Parameter::Formula(text) => Parser::new(text, scope)?.last_expression()?,
            };
            if !value.is_constant() {
                return Err((0, "a parameter must be a constant".into()));
            }
            parameters.push((name.as_str(), value));
            *done += 1;
        }
        scope.being_defined.clear();
        (scope.parameters, scope.registers) = (parameters, &self.registers);
        let mut lines = Vec::new();
        let mut rules = Vec::new();
        for written in &self.rules {
            let mut line = Line::new(written.action);
            let mut conditions = Vec::new();
            for text in &written.conditions {
                if self.is_list {
                    line.add_test(text, scope)?;
                } else {
                    conditions.push(condition::parse(text, scope)?);
                }
                *done += 1;
            }
            for text in &written.sets {
                line.add_set(text, scope)?;
                *done += 1;
            }
            match written.action {
                Action::Start(pick) if !self.is_list => rules.push(Rule { pick, conditions }),
                _ => lines.push(line),
            }
        }
        Ok(match <[Rule; 2]>::try_from(rules) {
            Ok([first, next]) => Meaning::TwoRules { first, next },
            Err(_) => Meaning::List(List::new(&lines, scope)),
        })
    }

    /// The same with no spaces or capitals, and with the parameters in order of name.
    pub(super) fn normalised(&self) -> Self {
        let mut plain = self.clone();
        sort::by(&mut plain.parameters, |a, b| a.0.cmp(&b.0));
        let formulas = plain.parameters.iter_mut().filter_map(|(_, parameter)| match parameter {
            Parameter::Formula(text) => Some(text),
            Parameter::Number(_) => None,
        });
        let rules = plain.rules.iter_mut();
        for text in formulas.chain(rules.flat_map(|r| r.conditions.iter_mut().chain(&mut r.sets))) {
            // The spaces around `divides` stay, or it could be part of a name.
            let lower = text.to_lowercase();
            let words = lower.split_whitespace();
            *text = words.map(|word| if word == "divides" { " divides " } else { word }).collect();
        }
        plain
    }

    /// Adds the keys of a policy file to an object.
    pub(super) fn write(&self, object: &mut Value) {
        if !self.parameters.is_empty() {
            let entries = self.parameters.iter().map(|(name, p)| (name.clone(), json!(p.text())));
            object["parameters"] = entries.collect::<Map<_, _>>().into();
        }
        if !self.registers.is_empty() {
            object["registers"] = json!(self.registers);
        }
        let rules = self.rules.iter().map(|rule| {
            let mut value = json!({"pick": pick_name(rule.action), "where": rule.conditions});
            if !rule.sets.is_empty() {
                value["set"] = json!(rule.sets);
            }
            value
        });
        if self.is_list {
            object["rules"] = rules.collect();
        } else {
            for (key, rule) in TWO_RULES.into_iter().zip(rules) {
                object[key] = rule;
            }
        }
    }
}
