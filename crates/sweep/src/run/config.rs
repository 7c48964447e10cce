//! What a sweep searches: its config, and the curves that this stands for. Their number is bounded
//! before they are made.

use std::collections::BTreeSet;
use std::path::Path;

use jamsearch_check::SizeClass;
use jamsearch_search::Effort;
use jamsearch_sim::input::{Document, InputError, Kind, Node, Source, quote};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};

use crate::point::curve::Curve;
use crate::point::subject::Subject;
use crate::run::values::{self, MAX_POINTS};

/// Each effort, by its name in a config or a flag.
pub const EFFORTS: [(&str, Effort); 2] = [("normal", Effort::Normal), ("high", Effort::High)];

/// What a sweep searches. The default is PG on any sizes at speeds 1, 1.1, …, 4.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The policies, and perhaps every algorithm.
    pub subjects: Vec<Subject>,
    /// The classes of sizes.
    pub classes: Vec<SizeClass>,
    /// The speeds, each at least 1.
    pub speeds: Vec<Rational>,
    /// Values for each policy that has a parameter of that name.
    pub parameters: Vec<(String, Vec<Rational>)>,
    /// How wide an adversary is tried.
    pub effort: Effort,
    /// Whether each curve is one point, at the highest speed with a certificate.
    pub threshold: bool,
    /// Whether formulas are fitted to the curves, which takes further searches.
    pub formulas: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            subjects: Policy::built_in("pg").map(Subject::Policy).into_iter().collect(),
            classes: vec![SizeClass::Any],
            speeds: (10..=40).map(|tenths| ratio(tenths, 10)).collect(),
            parameters: Vec::new(),
            effort: Effort::Normal,
            threshold: false,
            formulas: true,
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
    pub fn read(source: &Source, folder: &Path) -> Result<Self, InputError> {
        Self::parse(source, folder).map_err(|error| Kind::Config.blame(source, error))
    }

    fn parse(source: &Source, folder: &Path) -> Result<Self, InputError> {
        let document = Document::toml(source)?;
        let root = document.root();
        if let Some(format) = root.peek("format")? {
            format.format_version("jamsearch-sweep", 1)?;
        }
        let table = root.table(&[
            "format",
            "policies",
            "sizes",
            "speeds",
            "parameters",
            "effort",
            "find",
            "formulas",
        ])?;
        if root.entries()?.is_empty() {
            return Err(InputError::new(source.name(), "the config is empty"));
        }
        let mut config = Self::default();
        if let Some(node) = table.get("policies") {
            config.subjects = read_each(node, |item| match item.is_table() {
                true => Policy::from_node(*item).map(Subject::Policy),
                false => Subject::load(item.text()?.trim(), folder)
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
            config.effort = EFFORTS[node.choice("effort", &EFFORTS.map(|(name, _)| name))?].1;
        }
        if let Some(node) = table.get("find") {
            config.threshold = node.choice("goal", &["ratio", "threshold"])? == 1;
        }
        if let Some(node) = table.get("formulas") {
            config.formulas = node.choice("setting", &["fit", "skip"])? == 0;
        }
        match table.get("speeds") {
            Some(node) if config.threshold => {
                Err(node.error("a sweep of thresholds chooses its own speeds"))
            }
            _ => Ok(config),
        }
    }

    /// Every subject, with every value of the parameters that it has, on every class.
    pub(crate) fn curves(&self) -> Result<Vec<Curve>, String> {
        let mut stems = BTreeSet::new();
        let mut curves = Vec::new();
        for variant in self.variants()? {
            for sizes in &self.classes {
                let mut curve = Curve { sizes: sizes.clone(), ..variant.clone() };
                curve.admit(if self.threshold { &[] } else { &self.speeds })?;
                // Names that differ only in what a file name drops are told apart by a number.
                let mut copy = 1;
                while !stems.insert(curve.stem(None)) {
                    copy += 1;
                    curve.label = format!("{copy}. {}", variant.label);
                }
                curves.push(curve);
            }
        }
        Ok(curves)
    }

    /// Every subject, with every value of the parameters that it has.
    fn variants(&self) -> Result<Vec<Curve>, String> {
        let points_each = self.classes.len() * if self.threshold { 1 } else { self.speeds.len() };
        let allow = |variants: usize| match variants.saturating_mul(points_each) {
            0..=MAX_POINTS => Ok(()),
            _ => Err(values::too_many()),
        };
        let as_it_stands = |subject: &Subject| Curve::new(subject.clone(), SizeClass::Any);
        let mut variants: Vec<Curve> = self.subjects.iter().map(as_it_stands).collect();
        for (name, values) in &self.parameters {
            let has_it = |curve: &Curve| curve.policy().is_some_and(|p| p.has_parameter(name));
            if !variants.iter().any(has_it) {
                let name = quote(name);
                return Err(format!("no policy in the sweep has {name} under [parameters]"));
            }
            for variant in std::mem::take(&mut variants) {
                if !has_it(&variant) {
                    variants.push(variant);
                    continue;
                }
                allow(variants.len() + values.len())?;
                for value in values {
                    variants.push(variant.with_parameter(name, value)?);
                }
            }
        }
        allow(variants.len()).map(|()| variants)
    }
}
