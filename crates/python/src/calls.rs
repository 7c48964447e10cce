//! The module's functions. Each takes a request, and starts the job that answers it.

use std::path::{Path, PathBuf};

use jamsearch::{
    Certificate, Config, Instance, Rational, SearchOptions, SimulateOptions, SizeClass,
    SweepOptions, binding, number,
};
use jamsearch_sim::input::InputError;
use jamsearch_sweep::values;
use pyo3::prelude::*;
use serde_json::json;

use crate::answer::Answer;
use crate::inputs::{Fallible, Input, PolicyChoice, each, keyword, optional};
use crate::job::{Job, Resources};

/// A run is drawn only up to this many releases and series of faults, since its whole schedule must
/// then be kept.
const MAX_DRAWN_EVENTS: usize = 10_000;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Search {
    speed: Option<String>,
    sizes: String,
    out: Option<PathBuf>,
    upper_out: Option<PathBuf>,
    from: Option<Input>,
    simplest: Option<String>,
    effort: String,
}

#[pyfunction]
pub(crate) fn search(request: Search, policy: PolicyChoice, resources: Resources) -> PyResult<Job> {
    Job::start(resources, move |watch| {
        let mut options = SearchOptions::default();
        options.effort = keyword("effort", &request.effort, binding::effort)?;
        options.simplest = optional("simplest", &request.simplest, number)?;
        if let Some(from) = &request.from {
            options.from = Some(binding::counterexample(&from.source()?)?);
        }
        let start = options.from.as_ref();
        let sizes = keyword("sizes", &request.sizes, str::parse)?;
        let curve = policy.curve(start.map(|start| &start.policy), sizes)?;
        let speed = speed_or(&request.speed, start.map(|start| &start.speed))?;
        let inputs = [policy.file(), request.from.as_ref().and_then(Input::file)];
        let inputs: Vec<&Path> = inputs.into_iter().flatten().collect();
        let files = [("--out", &request.out), ("--upper-out", &request.upper_out)];
        let (found, report) = binding::find_and_save(&curve, &speed, &inputs, files, || {
            jamsearch::search(&curve, &speed, &options, watch)
        })?;
        Ok(Answer::of_search(&found, report))
    })
}

/// The keyword `speed`, or else a counterexample's.
fn speed_or(speed: &Option<String>, default: Option<&Rational>) -> Fallible<Rational> {
    Ok(optional("speed", speed, number)?.or(default.cloned()).ok_or("give a speed")?)
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Prove {
    speed: String,
    sizes: String,
    out: Option<PathBuf>,
    lower_out: Option<PathBuf>,
}

#[pyfunction]
pub(crate) fn prove(request: Prove, policy: PolicyChoice, resources: Resources) -> PyResult<Job> {
    Job::start(resources, move |watch| {
        let curve = policy.curve(None, keyword("sizes", &request.sizes, str::parse)?)?;
        let speed = keyword("speed", &request.speed, number)?;
        let files = [("--lower-out", &request.lower_out), ("--out", &request.out)];
        let (found, report) =
            binding::find_and_save(&curve, &speed, policy.file().as_slice(), files, || {
                jamsearch::prove(&curve, &speed, watch)
            })?;
        Ok(Answer::of_search(&found, report))
    })
}

/// What is `None` is left as the config has it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Sweep {
    config: Option<PathBuf>,
    policy: Option<Vec<Input>>,
    sizes: Option<Vec<String>>,
    speeds: Option<Vec<String>>,
    parameter: Option<Vec<String>>,
    effort: Option<String>,
    no_formulas: bool,
    out: Option<PathBuf>,
    shard: Option<String>,
}

impl Sweep {
    fn config(&self) -> Fallible<Config> {
        let mut config = match &self.config {
            Some(path) => {
                let folder = path.parent().unwrap_or(Path::new(""));
                Config::read(&jamsearch::Source::open(path)?, folder)?
            }
            None => Config::default(),
        };
        if let Some(policies) = &self.policy {
            let curves = policies.iter().map(|policy| policy.curve(SizeClass::Any));
            config.set_subjects(curves.collect::<Fallible<_>>()?);
        }
        if let Some(sizes) = &self.sizes {
            config.classes = each("sizes", sizes, str::parse)?;
        }
        if let Some(speeds) = &self.speeds {
            config.speeds = each("speeds", speeds, values::speeds)?.concat();
        }
        if let Some(parameters) = &self.parameter {
            config.parameters = each("parameter", parameters, values::parameter)?;
        }
        config.effort = optional("effort", &self.effort, binding::effort)?.unwrap_or(config.effort);
        config.formulas &= !self.no_formulas;
        Ok(config)
    }
}

#[pyfunction]
pub(crate) fn sweep(request: Sweep, resources: Resources) -> PyResult<Job> {
    Job::start(resources, move |watch| {
        let mut options = SweepOptions::default();
        options.out = request.out.clone();
        options.shard = optional("shard", &request.shard, str::parse)?;
        Ok(Answer::of_sweep(&jamsearch::sweep(request.config()?, &options, watch)?))
    })
}

#[pyfunction]
pub(crate) fn check(input: Input) -> PyResult<Job> {
    Job::start(Resources::default(), move |_| {
        let source = input.source()?;
        let certificate = Certificate::read(&source)?;
        let mut report = jamsearch::check(&certificate)
            .map_err(|limit| InputError::new(source.name(), limit))?;
        report.text.insert_str(0, &format!("{}: ", source.name()));
        report.json["file"] = json!(input.file().map(|_| source.name()));
        let mut answer = Answer::new(report);
        if let Certificate::Counterexample(counterexample) = &certificate {
            answer.explain(counterexample);
        }
        Ok(answer)
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Simulate {
    instance: Input,
    speed: Option<String>,
    n: Option<String>,
    epsilon: Option<String>,
    schedule: bool,
    opt: bool,
}

#[pyfunction]
pub(crate) fn simulate(
    request: Simulate,
    policy: PolicyChoice,
    resources: Resources,
) -> PyResult<Job> {
    Job::start(resources, move |watch| {
        let source = request.instance.source()?;
        let (instance, origin) = match optional("n", &request.n, binding::n)? {
            Some(n) => {
                let origin = binding::counterexample(&source)?;
                let instance = origin.instance(&n);
                (instance.map_err(|cause| InputError::new(source.name(), cause))?, Some(origin))
            }
            None => (Instance::read(&source)?, None),
        };
        let epsilon = optional("epsilon", &request.epsilon, number)?;
        let algorithm = policy.algorithm(origin.as_ref().map(|origin| &origin.policy), epsilon)?;
        let default_speed = algorithm.speed().or(origin.as_ref().map(|origin| &origin.speed));
        let speed = speed_or(&request.speed, default_speed)?;

        let mut options = SimulateOptions::default();
        options.schedule = request.schedule;
        options.opt = request.opt;
        options.draw = instance.releases.len() + instance.faults.len() <= MAX_DRAWN_EVENTS;
        let simulated = jamsearch::simulate(&instance, &algorithm, &speed, options, watch)
            .map_err(|cause| InputError::new(source.name(), cause))?;
        let mut answer = Answer::new(simulated.report());
        if let Ok(timeline) = simulated.timeline(&instance) {
            answer.draw(&timeline);
        }
        Ok(answer)
    })
}

#[pyfunction]
pub(crate) fn optimum(instance: Input, resources: Resources) -> PyResult<Job> {
    Job::start(resources, move |watch| {
        let source = instance.source()?;
        let solved = jamsearch::optimum(&Instance::read(&source)?, watch);
        Ok(Answer::new(solved.map_err(|cause| InputError::new(source.name(), cause))?.report()))
    })
}
