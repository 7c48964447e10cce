//! What a sweep searches: its config, and the curves that this stands for. Their number is bounded
//! before they are made.

use std::collections::BTreeMap;
use std::path::Path;

use jamsearch_check::SizeClass;
use jamsearch_check::certificate::Algorithms;
use jamsearch_search::Effort;
use jamsearch_sim::input::{Document, InputError, Kind, Node, Source, quote};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};

use crate::point::curve::Curve;
use crate::point::subject::Subject;
use crate::run::values;
use crate::tuning::MAX_POINTS;

/// Each effort, by its name in a config or a flag.
pub const EFFORTS: [(&str, Effort); 2] = [("normal", Effort::Normal), ("high", Effort::High)];

/// What a sweep searches. The default is PG on any sizes at speeds 1, 1.1, …, 4.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// The policies, and perhaps every algorithm.
    pub subjects: Vec<Subject>,
    /// Whether every randomised algorithm is a further subject, after those.
    pub randomised: bool,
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
            randomised: false,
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
    ///
    /// # Errors
    ///
    /// If it is no config, or has an unknown key, a value out of range or a policy that cannot be read.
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
            config.set_subjects(read_each(node, |item| {
                if item.is_table() {
                    return Ok(Curve::new(
                        Subject::Policy(Policy::from_node(*item)?),
                        SizeClass::Any,
                    ));
                }
                Curve::load(item.text()?.trim(), folder, SizeClass::Any)
                    .map_err(|error| item.error(format!("in this policy: {error}\n")))
            })?);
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

    /// Takes the subjects of these curves in place of its own. Their sizes play no part.
    pub fn set_subjects(&mut self, curves: Vec<Curve>) {
        let (randomised, others): (Vec<_>, Vec<_>) = curves
            .into_iter()
            .partition(|curve| matches!(curve.algorithms(), Algorithms::Randomised));
        self.randomised = !randomised.is_empty();
        self.subjects = others.into_iter().map(|curve| curve.subject).collect();
    }

    /// Every subject, with every value of the parameters that it has, on every class. What the
    /// config repeats comes once.
    pub(crate) fn curves(&self) -> Result<Vec<Curve>, String> {
        let mut by_stem: BTreeMap<String, usize> = BTreeMap::new();
        let mut curves: Vec<Curve> = Vec::new();
        for variant in self.variants()? {
            for sizes in &self.classes {
                let mut curve = variant.clone();
                curve.sizes = sizes.clone();
                curve.admit(if self.threshold { &[] } else { &self.speeds })?;
                // Names that differ only in what a file name drops are told apart by a number.
                for copy in 2.. {
                    let Some(&earlier) = by_stem.get(&curve.stem(None)) else {
                        by_stem.insert(curve.stem(None), curves.len());
                        curves.push(curve);
                        break;
                    };
                    if curves[earlier] == curve {
                        break;
                    }
                    curve.label = format!("{copy}. {}", variant.label);
                }
            }
        }
        Ok(curves)
    }

    /// Each parameter once, with all the values that are given for it.
    fn merged_parameters(&self) -> Vec<(&str, Vec<&Rational>)> {
        let mut merged: Vec<(&str, Vec<&Rational>)> = Vec::new();
        for (name, values) in &self.parameters {
            match merged.iter_mut().find(|(known, _)| known == name) {
                Some((_, known)) => known.extend(values),
                None => merged.push((name, values.iter().collect())),
            }
        }
        merged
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
        if self.randomised {
            variants.push(Curve::randomised(SizeClass::Any));
        }
        for (name, values) in self.merged_parameters() {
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
                for value in &values {
                    variants.push(variant.with_parameter(name, value)?);
                }
            }
        }
        allow(variants.len()).map(|()| variants)
    }
}
