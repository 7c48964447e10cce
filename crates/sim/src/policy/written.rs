//! A policy as its file has it. The texts are kept, since their meaning changes with the
//! parameters, the speed and the sizes.

use serde_json::{Map, Value, json};

use super::expression::{Needs, Scope};
use super::list::{Action, Line, List};
use super::parser::{Mistake, Parser};
use super::{MAX_CONDITIONS, Meaning, Pick, Rule, condition};
use crate::input::{InputError, Node, Table, quote};
use crate::{Rational, number};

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

impl Written {
    /// Reads everything but the name, and gives the place of each text too.
    pub(super) fn read<'a>(table: &Table<'a>) -> Result<(Self, Vec<Node<'a>>), InputError> {
        let mut written = Self { is_list: table.get("rules").is_some(), ..Self::default() };
        let (misplaced, cause) = match written.is_list {
            true => (
                table.get("first").or(table.get("next")),
                "give `first` and `next`, or `rules`, but not both",
            ),
            false => (table.get("registers"), "only a list of `rules` has registers"),
        };
        if let Some(node) = misplaced {
            return Err(node.error(cause));
        }
        let mut places = Vec::new();
        let parameters = table.get("parameters").map_or(Ok(Vec::new()), |p| p.entries())?;
        let limit = "a policy may have at most # parameters";
        for (key, value) in at_most(parameters, |(key, _)| key, limit)? {
            let text = value.text()?;
            let parameter = match number::parse(&text) {
                Ok(number) => Parameter::Number(number),
                Err(_) => Parameter::Formula(text.into()),
            };
            written.parameters.push((written.new_name(key)?, parameter));
            places.push(value);
        }
        for name in one_or_many(table, "registers", "a policy may have at most # registers")? {
            written.registers.push(written.new_name(name)?);
        }
        let rules = match table.get("rules") {
            Some(list) => {
                at_most(list.one_or_many()?, |node| node, "a policy may have at most # rules")?
            }
            None => vec![table.require("first")?, table.require("next")?],
        };
        for rule in rules {
            written.read_rule(rule, &mut places)?;
        }
        Ok((written, places))
    }

    fn new_name(&self, node: Node<'_>) -> Result<String, InputError> {
        let name = node.text()?.trim().to_lowercase();
        let mut taken = self.parameters.iter().map(|(name, _)| name).chain(&self.registers);
        let scope = Scope { is_list: self.is_list, ..Scope::default() };
        if !scope.is_free(&name) || taken.any(|known| *known == name) {
            return Err(node.error(format!("{} is taken, or is not a plain word", quote(&name))));
        }
        Ok(name)
    }

    fn read_rule<'a>(
        &mut self,
        node: Node<'a>,
        places: &mut Vec<Node<'a>>,
    ) -> Result<(), InputError> {
        let (table, picks) = match self.is_list {
            true => (node.table(&["pick", "where", "set"])?, &PICKS[..]),
            false => (node.table(&["pick", "where"])?, &PICKS[..2]),
        };
        let action = ACTIONS[table.require("pick")?.choice("pick", picks)?];
        let mut texts = |key, limit| -> Result<Vec<String>, InputError> {
            let nodes = one_or_many(&table, key, limit)?;
            places.extend(&nodes);
            nodes.iter().map(|node| Ok(node.text()?.into())).collect()
        };
        self.rules.push(WrittenRule {
            action,
            conditions: texts("where", "a rule may have at most # conditions")?,
            sets: texts("set", "a rule may set at most # registers")?,
        });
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
        let (mut lines, mut rules) = (Vec::new(), Vec::new());
        for written in &self.rules {
            let (mut line, mut conditions) = (Line::new(written.action), Vec::new());
            for text in &written.conditions {
                match self.is_list {
                    true => line.add_test(text, scope)?,
                    false => conditions.push(condition::parse(text, scope)?),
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
        plain.parameters.sort_by(|a, b| a.0.cmp(&b.0));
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
        match self.is_list {
            true => object["rules"] = rules.collect(),
            false => TWO_RULES.into_iter().zip(rules).for_each(|(key, rule)| object[key] = rule),
        }
    }
}
