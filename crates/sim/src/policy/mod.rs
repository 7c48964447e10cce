//! Policies: two rules, `first` to open a phase and `next` to go on with it.

mod condition;

use serde_json::{Value, json};

pub use condition::{Condition, Form};

use crate::Rational;
use crate::input::{Document, InputError, Node, Source, quote, unknown};

/// The names of the built-in policies.
pub const BUILT_IN: [&str; 5] = ["pg", "pg-div", "laf", "spt", "lpt"];
const BUILT_IN_FILES: [&str; 5] = [
    include_str!("../../policies/pg.toml"),
    include_str!("../../policies/pg-div.toml"),
    include_str!("../../policies/laf.toml"),
    include_str!("../../policies/spt.toml"),
    include_str!("../../policies/lpt.toml"),
];

/// The most conditions in a rule, and the most parameters in a policy.
pub const MAX_CONDITIONS: usize = 64;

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
    /// The conditions as written, and what each means under the current parameters.
    texts: Vec<String>,
    conditions: Vec<Condition>,
}

/// A deterministic online algorithm, given by rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    name: String,
    parameters: Vec<(String, Rational)>,
    first: Rule,
    next: Rule,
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

    fn read(node: Node<'_>, parameters: &[(String, Rational)]) -> Result<Self, InputError> {
        let table = node.table(&["pick", "where"])?;
        let pick = table.require("pick")?.choice("pick", &["largest", "smallest"])?;
        let mut rule = Self {
            pick: [Pick::Largest, Pick::Smallest][pick],
            texts: Vec::new(),
            conditions: Vec::new(),
        };
        for item in table.get("where").map_or(Ok(Vec::new()), |list| list.one_or_many())? {
            if rule.texts.len() == MAX_CONDITIONS {
                return Err(
                    item.error(format!("a rule may have at most {MAX_CONDITIONS} conditions"))
                );
            }
            let text = item.text()?;
            let condition = condition::parse(&text, parameters);
            rule.conditions.push(condition.map_err(|(at, cause)| item.error_inside(at, cause))?);
            rule.texts.push(text.trim().to_owned());
        }
        Ok(rule)
    }

    fn same_as(&self, other: &Self) -> bool {
        let within = |a: &Self, b: &Self| a.conditions.iter().all(|c| b.conditions.contains(c));
        self.pick == other.pick && within(self, other) && within(other, self)
    }

    fn to_json(&self) -> Value {
        let pick = match self.pick {
            Pick::Largest => "largest",
            Pick::Smallest => "smallest",
        };
        json!({"pick": pick, "where": self.conditions.iter().map(ToString::to_string).collect::<Value>()})
    }
}

impl Policy {
    /// The built-in policy of this name, in any letter case.
    pub fn built_in(name: &str) -> Option<Self> {
        let position = BUILT_IN.iter().position(|known| name.trim().eq_ignore_ascii_case(known))?;
        let source = Source::new(name, BUILT_IN_FILES[position]);
        Some(Self::read(&source).expect("the built-in files are tested"))
    }

    /// Reads a policy file. A policy with no `name` takes the file's.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let stem = std::path::Path::new(source.name()).file_stem().unwrap_or_default();
        Self::from_table(Document::toml(source)?.root(), &stem.to_string_lossy())
    }

    /// Reads a built-in name, or rules written in place as a certificate holds them.
    pub fn from_node(node: Node<'_>) -> Result<Self, InputError> {
        if node.is_table() {
            return Self::from_table(node, "unnamed");
        }
        let name = node.text()?;
        Self::built_in(&name).ok_or_else(|| node.error(unknown("policy", &name, &BUILT_IN)))
    }

    fn from_table(node: Node<'_>, default_name: &str) -> Result<Self, InputError> {
        if let Some(format) = node.peek("format")? {
            format.format_version("jamsearch-policy", 1)?;
        }
        let table = node.table(&["format", "name", "parameters", "first", "next"])?;
        let mut parameters: Vec<(String, Rational)> = Vec::new();
        for (key, value) in table.get("parameters").map_or(Ok(Vec::new()), |p| p.entries())? {
            let name = key.text()?.trim().to_lowercase();
            if !condition::is_free_name(&name) || parameters.iter().any(|(known, _)| *known == name)
            {
                return Err(key.error(format!("{} is taken, or is not a plain word", quote(&name))));
            }
            if parameters.len() == MAX_CONDITIONS {
                return Err(
                    key.error(format!("a policy may have at most {MAX_CONDITIONS} parameters"))
                );
            }
            parameters.push((name, value.number()?));
        }
        Ok(Self {
            name: table
                .get("name")
                .map_or(Ok(default_name.into()), |name| name.text())?
                .trim()
                .to_owned(),
            first: Rule::read(table.require("first")?, &parameters)?,
            next: Rule::read(table.require("next")?, &parameters)?,
            parameters,
        })
    }

    /// The name, for reports. It has no effect on what the policy does.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rule that opens a phase.
    pub fn first(&self) -> &Rule {
        &self.first
    }

    /// The rule that goes on with a phase.
    pub fn next(&self) -> &Rule {
        &self.next
    }

    /// Whether the policy has a parameter of this name.
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|(known, _)| name.trim().eq_ignore_ascii_case(known))
    }

    /// The same policy with another value of one parameter. The error is the cause.
    pub fn with_parameter(&self, name: &str, value: &Rational) -> Result<Self, String> {
        let mut policy = self.clone();
        let mut parameters = policy.parameters.iter_mut();
        let Some((_, slot)) = parameters.find(|(known, _)| name.trim().eq_ignore_ascii_case(known))
        else {
            return Err(format!(
                "the policy {} has no {} under [parameters]",
                quote(&self.name),
                quote(name)
            ));
        };
        *slot = value.clone();
        for rule in [&mut policy.first, &mut policy.next] {
            let parsed = rule.texts.iter().map(|text| condition::parse(text, &policy.parameters));
            rule.conditions = parsed.collect::<Result<_, _>>().map_err(|(_, cause)| cause)?;
        }
        Ok(policy)
    }

    /// The built-in policy with the same rules, whatever this one is called.
    pub fn same_as_built_in(&self) -> Option<&'static str> {
        let same = |other: Self| self.first.same_as(&other.first) && self.next.same_as(&other.next);
        BUILT_IN.into_iter().find(|name| Self::built_in(name).is_some_and(same))
    }

    /// The form that [`Policy::from_node`] reads: a built-in name, or rules with no parameters.
    pub fn to_json(&self) -> Value {
        if self.same_as_built_in() == Some(&self.name) {
            return json!(self.name);
        }
        json!({"name": self.name, "first": self.first.to_json(), "next": self.next.to_json()})
    }
}
