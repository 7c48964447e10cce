//! What a sweep searches: its config, and the curves that this stands for.

use std::collections::BTreeSet;
use std::path::Path;

use jamsearch_check::SizeClass;
use jamsearch_search::Effort;
use jamsearch_sim::input::{Document, InputError, Node, Source, quote};
use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Policy, Rational};

use super::values::{self, MAX_POINTS};
use crate::args::load_policy;
use crate::searching::{EFFORT_NAMES, EFFORTS, stem};

#[derive(Clone, PartialEq)]
pub(crate) struct Config {
    pub(crate) policies: Vec<Policy>,
    pub(crate) classes: Vec<SizeClass>,
    pub(crate) speeds: Vec<Rational>,
    pub(crate) parameters: Vec<(String, Vec<Rational>)>,
    pub(crate) effort: Effort,
    /// Whether each curve is one point, at the highest speed with a counterexample.
    pub(super) threshold: bool,
}

/// One policy on one class of sizes.
pub(crate) struct Curve {
    pub(super) policy: Policy,
    /// The policy's name, with the parameters that the sweep sets.
    pub(super) label: String,
    pub(super) parameters: Vec<(String, Rational)>,
    pub(super) sizes: SizeClass,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            policies: Policy::built_in("pg").into_iter().collect(),
            classes: vec![SizeClass::Any],
            speeds: (10..=40).map(|tenths| ratio(tenths, 10)).collect(),
            parameters: Vec::new(),
            effort: Effort::Normal,
            threshold: false,
        }
    }
}

fn read_each<T>(
    node: Node<'_>,
    read: impl Fn(&Node<'_>) -> Result<T, InputError>,
) -> Result<Vec<T>, InputError> {
    match node.one_or_many()? {
        items if items.is_empty() => Err(node.error("the list is empty")),
        items if items.len() > MAX_POINTS => Err(node.error(values::too_many())),
        items => items.iter().map(read).collect(),
    }
}

impl Config {
    /// Reads a config. Its policy files are found from `folder`.
    pub(crate) fn read(source: &Source, folder: &Path) -> Result<Self, InputError> {
        let document = Document::toml(source)?;
        let root = document.root();
        if let Some(format) = root.peek("format")? {
            format.format_version("jamsearch-sweep", 1)?;
        }
        let table =
            root.table(&["format", "policies", "sizes", "speeds", "parameters", "effort", "find"])?;
        if root.entries()?.is_empty() {
            return Err(InputError::new(source.name(), "the config is empty"));
        }
        let mut config = Self::default();
        if let Some(node) = table.get("policies") {
            config.policies = read_each(node, |item| match item.is_table() {
                true => Policy::from_node(*item),
                false => load_policy(item.text()?.trim(), folder)
                    .map_err(|error| item.error(format!("in this policy: {error}\n"))),
            })?;
        }
        if let Some(node) = table.get("sizes") {
            config.classes = read_each(node, |item| {
                let text = item.text()?;
                match text.parse().map_err(|cause| item.error(cause))? {
                    // `[1, 4, 10]` would otherwise be three sweeps of one size each.
                    SizeClass::List(sizes) if sizes.len() == 1 => {
                        Err(item.error("write a list of sizes as one text, such as \"1,4,10\""))
                    }
                    class => Ok(class),
                }
            })?;
        }
        if let Some(node) = table.get("speeds") {
            config.speeds =
                values::as_speeds(values::read(&node)?).map_err(|cause| node.error(cause))?;
        }
        for (name, node) in table.get("parameters").map_or(Ok(Vec::new()), |node| node.entries())? {
            config.parameters.push((name.text()?.trim().to_lowercase(), values::read(&node)?));
        }
        if let Some(node) = table.get("effort") {
            config.effort = EFFORTS[node.choice("effort", &EFFORT_NAMES)?];
        }
        if let Some(node) = table.get("find") {
            config.threshold = node.choice("goal", &["ratio", "threshold"])? == 1;
        }
        match table.get("speeds") {
            Some(node) if config.threshold => {
                Err(node.error("a sweep of thresholds chooses its own speeds"))
            }
            _ => Ok(config),
        }
    }

    /// Every policy, with every value of the parameters that it has, on every class.
    pub(crate) fn curves(&self) -> Result<Vec<Curve>, String> {
        let per_policy = self.classes.len() * if self.threshold { 1 } else { self.speeds.len() };
        let too_many = |policies: usize| {
            (policies.saturating_mul(per_policy) > MAX_POINTS).then(values::too_many)
        };
        let mut variants: Vec<(Policy, Vec<(String, Rational)>)> =
            self.policies.iter().map(|policy| (policy.clone(), Vec::new())).collect();
        for (name, values) in &self.parameters {
            if !self.policies.iter().any(|policy| policy.has_parameter(name)) {
                return Err(format!(
                    "no policy in the sweep has {} under [parameters]",
                    quote(name)
                ));
            }
            for (policy, set) in std::mem::take(&mut variants) {
                if !policy.has_parameter(name) {
                    variants.push((policy, set));
                    continue;
                }
                too_many(variants.len() + values.len()).map_or(Ok(()), Err)?;
                for value in values {
                    variants.push((
                        policy.with_parameter(name, value)?,
                        [&set[..], &[(name.clone(), value.clone())]].concat(),
                    ));
                }
            }
        }
        too_many(variants.len()).map_or(Ok(()), Err)?;

        let mut stems = BTreeSet::new();
        let mut curves = Vec::new();
        for (policy, parameters) in variants {
            let label = parameters.iter().fold(policy.name().to_owned(), |label, (name, value)| {
                format!("{label} {name}={}", plain(value))
            });
            for sizes in &self.classes {
                // Names that differ only in what a file name drops are told apart by a number.
                let numbered = (1..)
                    .map(|copy| if copy == 1 { label.clone() } else { format!("{copy}. {label}") });
                let label = numbered
                    .into_iter()
                    .find(|label| stems.insert(stem(label, sizes, "")))
                    .unwrap_or_default();
                curves.push(Curve {
                    policy: policy.clone(),
                    label,
                    parameters: parameters.clone(),
                    sizes: sizes.clone(),
                });
            }
        }
        Ok(curves)
    }
}
