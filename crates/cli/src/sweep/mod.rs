//! Runs a sweep: every point that no earlier run has finished, on all threads.

mod charts;
mod config;
mod store;
mod summary;
pub(crate) mod values;

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use jamsearch_check::Ratio;
use jamsearch_search::{Found, Observer, Searcher};
use jamsearch_sim::{Rational, number};
use serde_json::json;

pub(crate) use config::{Config, Curve};

use self::store::{Finding, Store};
use crate::output::{Failure, Report};
use crate::searching::{MAX_SPEED, THRESHOLD_STEP, Watch, stem};

/// Every `count`-th point, from the `index`-th on.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(index, count)| {
            Some((index.trim().parse().ok()?, count.trim().parse().ok()?))
        });
        match numbers {
            Some((index @ 1.., count)) if index <= count => Ok(Self { index, count }),
            _ => Err("a shard is I/N, with I from 1 to N"),
        }
    }
}

/// One search of a sweep, and how it ended.
struct Point<'a> {
    curve: &'a Curve,
    /// For a threshold, the speed of its counterexample if it has one.
    speed: Option<Rational>,
    stem: String,
    finding: Finding,
    progress: Progress,
}

#[derive(PartialEq)]
enum Progress {
    Searched,
    Reused,
    /// The search was stopped. This is where its best counterexample so far went.
    Stopped(Option<PathBuf>),
}

struct Runner<'a> {
    config: &'a Config,
    store: Store<'a>,
    watch: &'a Watch,
    failed: AtomicBool,
}

impl Observer for Runner<'_> {
    fn should_stop(&self) -> bool {
        self.watch.should_stop()
    }
}

pub(crate) fn run(
    config: &Config,
    curves: &[Curve],
    folder: &Path,
    shard: Option<Shard>,
    watch: &Watch,
) -> Result<Report, Failure> {
    let runner =
        Runner { config, store: Store::open(folder)?, watch, failed: AtomicBool::new(false) };
    let speeds: Vec<Option<&Rational>> =
        if config.threshold { vec![None] } else { config.speeds.iter().map(Some).collect() };
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    let total = (index - 1..curves.len() * speeds.len()).step_by(count).len();
    watch.bar.set_length(total as u64);

    // A curve's points share a searcher, whose trees are freed with the last of them. High speeds
    // take longest, so they go first and leave no thread working alone at the end.
    let tasks = curves.iter().enumerate().flat_map(|(row, curve)| {
        let searcher =
            Arc::new(Searcher::new(curve.policy.clone(), curve.sizes.clone(), config.effort));
        let numbered = (row * speeds.len()..(row + 1) * speeds.len()).zip(&speeds);
        numbered.rev().map(move |(i, speed)| (i, curve, *speed, searcher.clone()))
    });
    let tasks = Mutex::new(tasks.filter(|(i, ..)| i % count == index - 1));
    let work = || {
        let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
        let wanted = std::iter::from_fn(next)
            .take_while(|_| !runner.should_stop() && !runner.failed.load(Relaxed));
        wanted
            .map(|(i, curve, speed, searcher)| (i, runner.point(curve, speed, &searcher)))
            .collect::<Vec<_>>()
    };
    // These threads wait for one another's trees, which rayon's own must never do.
    let mut points: Vec<_> = std::thread::scope(|scope| {
        let workers: Vec<_> =
            (0..rayon::current_num_threads().min(total)).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    });
    watch.bar.finish_and_clear();
    points.sort_by_key(|(i, _)| *i);
    let points: Vec<Point<'_>> =
        points.into_iter().map(|(_, point)| point).collect::<Result<_, _>>()?;

    let finished =
        points.iter().filter(|point| !matches!(point.progress, Progress::Stopped(_))).count();
    let mut report = summary::report(config, &points, folder);
    let reused = points.iter().filter(|point| point.progress == Progress::Reused).count();
    if reused > 0 {
        report.text += &format!(
            "{reused} of {total} points come from an earlier run, and were checked again.\n"
        );
    }
    let stop = watch.stop(finished == total);
    report.text += &if finished < total {
        format!(
            "The sweep stopped early ({stop}) with {finished} of {total} points finished. Run it again to resume.\n"
        )
    } else if shard.is_some() {
        format!(
            "Shard {index}/{count} is done. When all are, run the sweep without --shard for the summary.\n"
        )
    } else {
        runner.store.tidy(points.iter().map(|point| point.stem.as_str()))?;
        summary::write(config, &points, folder)?
    };
    report.json["stop"] = json!(stop);
    report.json["reused"] = json!(reused);
    Ok(report)
}

impl Runner<'_> {
    fn point<'c>(
        &self,
        curve: &'c Curve,
        speed: Option<&Rational>,
        searcher: &Searcher,
    ) -> Result<Point<'c>, Failure> {
        let point = self.find(curve, speed, searcher);
        self.failed.fetch_or(point.is_err(), Relaxed);
        self.watch.bar.inc(1);
        point
    }

    fn find<'c>(
        &self,
        curve: &'c Curve,
        speed: Option<&Rational>,
        searcher: &Searcher,
    ) -> Result<Point<'c>, Failure> {
        let stem =
            stem(&curve.label, &curve.sizes, &speed.map_or("threshold".into(), number::plain));
        let question = json!({
            "search": jamsearch_search::FINGERPRINT,
            "policy": curve.policy.to_json(),
            "sizes": curve.sizes.to_string(),
            "speed": speed.map_or(format!("threshold by {THRESHOLD_STEP} to {MAX_SPEED}"), Rational::to_string),
            "effort": format!("{:?}", self.config.effort),
        });
        let (finding, progress) = match self.store.recall(&stem, &question) {
            Some(finding) => (finding, Progress::Reused),
            None => match self.search(searcher, speed)? {
                (finding, true) => (finding, Progress::Searched),
                (finding, false) => {
                    let path = finding
                        .claim
                        .as_ref()
                        .map(|claim| self.store.keep_partial(&stem, claim))
                        .transpose()?;
                    (finding, Progress::Stopped(path))
                }
            },
        };
        if !matches!(progress, Progress::Stopped(_)) {
            self.store.keep(&stem, &question, &finding)?;
        }
        let speed = speed.or(finding.claim.as_ref().map(|claim| &claim.speed)).cloned();
        Ok(Point { curve, speed, stem, finding, progress })
    }

    /// The finding, and whether the search ran to its end.
    fn search(
        &self,
        searcher: &Searcher,
        speed: Option<&Rational>,
    ) -> Result<(Finding, bool), Failure> {
        let (found, converged) = match speed {
            Some(speed) => {
                let found = searcher.search(speed, self);
                let converged = found.converged;
                (Some(found), converged)
            }
            None => {
                let threshold = searcher.threshold(
                    &number::parse(THRESHOLD_STEP)?,
                    &number::parse(MAX_SPEED)?,
                    self,
                );
                (threshold.beaten, threshold.converged)
            }
        };
        let finding = match found {
            Some(Found { counterexample, limit, unconfirmed, .. }) => {
                Finding { claim: counterexample, limit, unconfirmed }
            }
            None => Finding { claim: None, limit: Ratio::ONE, unconfirmed: None },
        };
        Ok((finding, converged))
    }
}
