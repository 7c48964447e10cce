//! Runs a sweep: every point that no earlier run has finished, on all threads.
//!
//! A point is finished once its record is written. The summary is written only when all are, so it
//! depends neither on the threads, nor on shards, nor on interruptions.

pub(crate) mod config;
pub mod values;
mod workers;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use jamsearch_check::Ratio;
use jamsearch_search::Observer;
use jamsearch_sim::{Rational, number};

use crate::error::Error;
use crate::pieces::{self, Piece};
use crate::point::curve::Curve;
use crate::point::finder::Finder;
use crate::point::finding::Finding;
use crate::point::{self, Point, by_curve};
use crate::report::{self, summary};
use crate::run::config::Config;
use crate::store::folder::{self, Folder, Turn};
use crate::store::{files, publish, records};
use crate::tuning::{MAX_SPEED, THRESHOLD_STEP};

/// Every `count`-th point, from the `index`-th on. It is read and written as `index/count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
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

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// A config that has been found fit to run.
#[derive(Debug)]
pub struct Sweep {
    config: Config,
    curves: Vec<Arc<Curve>>,
}

/// How a run ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The points that it reached, by curve and then by speed.
    pub points: Vec<Point>,
    /// The formulas fitted to them, if it wrote the summary.
    pub pieces: Vec<Piece>,
    /// How many points it was to finish.
    pub total: usize,
    /// Whether it ran to its end, rather than being stopped.
    pub converged: bool,
    /// The summary's files, if it wrote them.
    pub written: Vec<&'static str>,
    /// The folders, within the sweep's, that keep what it replaced.
    pub set_aside: Vec<PathBuf>,
    /// Whether each point is a curve's threshold.
    pub threshold: bool,
}

impl Outcome {
    /// The name and the contents of each file that is made to be looked at: the charts and the page.
    pub fn pictures(&self) -> Vec<(&'static str, String)> {
        report::draw(&self.points, &self.pieces, self.threshold)
    }
}

/// A curve, and a speed unless the threshold is sought.
type Task<'a> = (&'a Arc<Curve>, Option<&'a Rational>);

impl Sweep {
    /// The sweep of a config.
    ///
    /// # Errors
    ///
    /// If the config is past a limit, or names a parameter that no policy has.
    pub fn new(mut config: Config) -> Result<Self, Error> {
        config.speeds.sort();
        config.speeds.dedup();
        config.speeds = crate::run::values::as_speeds(config.speeds).map_err(Error::Config)?;
        let curves = config.curves().map_err(Error::Config)?;
        Ok(Self { config, curves: curves.into_iter().map(Arc::new).collect() })
    }

    /// Searches the points of one shard, or all of them and then writes the summary. It uses as
    /// many threads as rayon's global pool has. The observer hears of each point that is done.
    ///
    /// # Errors
    ///
    /// If a file that no sweep wrote is in the way, or the system refuses a file or a thread.
    pub fn run(
        &self,
        folder: &Path,
        shard: Option<Shard>,
        observer: &dyn Observer,
    ) -> Result<Outcome, Error> {
        let stems = self.tasks().flat_map(|(curve, speed)| publish::stems(curve, speed));
        let certificates = stems.map(|stem| folder::certificate(&stem));
        self.run_into(Some(Folder::open(folder, certificates)?), shard, observer)
    }

    /// As [`Sweep::run`], but it reads and writes no file, and so cannot resume.
    ///
    /// # Errors
    ///
    /// If the system refuses a thread.
    pub fn run_in_memory(&self, observer: &dyn Observer) -> Result<Outcome, Error> {
        self.run_into(None, None, observer)
    }

    fn run_into(
        &self,
        folder: Option<Folder<'_>>,
        shard: Option<Shard>,
        observer: &dyn Observer,
    ) -> Result<Outcome, Error> {
        let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
        let tasks: Vec<Task<'_>> = self.tasks().skip(index - 1).step_by(count).collect();
        let runner = Runner {
            config: &self.config,
            folder: folder.as_ref(),
            observer,
            last_finder: Mutex::default(),
            done: AtomicUsize::new(0),
            total: AtomicUsize::new(0),
        };
        let mut points = runner.points(&tasks, publish::point)?;
        let mut converged = all_finished(&points, &tasks);
        let mut pieces = Vec::new();
        let mut written = Vec::new();
        if converged && shard.is_none() {
            point::keep_from_rising(&mut points);
            match runner.pieces(&points) {
                Ok(fitted) => {
                    written = runner.conclude(&mut points, &fitted)?;
                    pieces = fitted;
                }
                Err(Halt::Stopped) => converged = false,
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
        let set_aside = folder.map(Folder::into_set_aside).unwrap_or_default();
        let threshold = self.config.threshold;
        Ok(Outcome { points, pieces, total: tasks.len(), converged, written, set_aside, threshold })
    }

    fn tasks(&self) -> impl Iterator<Item = Task<'_>> {
        let Config { speeds, threshold, .. } = &self.config;
        let speeds: Vec<_> =
            if *threshold { vec![None] } else { speeds.iter().map(Some).collect() };
        self.curves
            .iter()
            .flat_map(move |curve| speeds.clone().into_iter().map(move |s| (curve, s)))
    }
}

fn all_finished(points: &[Point], tasks: &[Task<'_>]) -> bool {
    points.len() == tasks.len() && points.iter().all(|point| point.finding.converged)
}

/// Why the formulas were not finished.
enum Halt {
    Stopped,
    Failed(Error),
}

struct Runner<'a> {
    config: &'a Config,
    folder: Option<&'a Folder<'a>>,
    observer: &'a dyn Observer,
    /// A curve's points share a finder, whose trees are freed when the next curve is under way.
    last_finder: Mutex<Option<(Arc<Curve>, Arc<Finder>)>>,
    done: AtomicUsize,
    total: AtomicUsize,
}

/// A search hears when to stop, but its progress is not the sweep's.
impl Observer for Runner<'_> {
    fn should_stop(&self) -> bool {
        self.observer.should_stop()
    }
}

impl Runner<'_> {
    /// The points of these tasks, in order, or of as many as were begun before a stop. `then` may
    /// write a point's files, given its task's speed.
    fn points(
        &self,
        tasks: &[Task<'_>],
        then: impl Fn(&mut Turn<'_>, &mut Point, Option<&Rational>) -> Result<(), Error> + Sync,
    ) -> Result<Vec<Point>, Error> {
        self.total.fetch_add(tasks.len(), Relaxed);
        self.count(0, &Finding::NOTHING);
        // High speeds take longest, so they go first and leave no thread working alone at the end.
        let queue = tasks.iter().rev().take_while(|_| !self.should_stop());
        let queue = queue.map(|task| (task, self.finder(task.0)));
        let mut points = workers::map(queue, tasks.len(), |(&(curve, speed), finder)| {
            let mut point = self.recall_or_search(curve, speed, &finder)?;
            self.in_turn(|turn| then(turn, &mut point, speed))?;
            self.count(1, &point.finding);
            Ok(point)
        })?;
        points.reverse();
        Ok(points)
    }

    /// Runs `write` while no other thread or run writes, if there is a folder.
    fn in_turn<T: Default>(
        &self,
        write: impl FnOnce(&mut Turn<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.folder.map_or(Ok(T::default()), |folder| folder.in_turn(write))
    }

    fn count(&self, more: usize, last: &Finding) {
        let done = self.done.fetch_add(more, Relaxed) + more;
        self.observer.progress(done, self.total.load(Relaxed), &last.ratio());
    }

    fn finder(&self, curve: &Arc<Curve>) -> Arc<Finder> {
        let mut last = self.last_finder.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|(known, _)| !Arc::ptr_eq(known, curve));
        let fresh = || (curve.clone(), Arc::new(Finder::new(curve, self.config.effort)));
        last.get_or_insert_with(fresh).1.clone()
    }

    fn recall_or_search(
        &self,
        curve: &Arc<Curve>,
        speed: Option<&Rational>,
        finder: &Finder,
    ) -> Result<Point, Error> {
        let path = folder::record(&curve.stem(speed));
        let question = records::question(curve, speed, self.config.effort);
        let recalled = self
            .folder
            .and_then(|folder| records::read(&folder.read(&path)?, &question, curve, speed));
        if let Some(finding) = recalled {
            let point = Point::new(curve.clone(), speed, finding);
            return Ok(Point { reused: true, ..point });
        }
        let finding = match speed {
            Some(speed) => finder.search(speed, self),
            None => {
                let constant = |text| number::parse(text).map_err(Error::Config);
                finder.threshold(&constant(THRESHOLD_STEP)?, &constant(MAX_SPEED)?, self).beaten
            }
        };
        if finding.converged {
            self.in_turn(|turn| turn.write(&path, &records::write(&question, &finding)))?;
        }
        Ok(Point::new(curve.clone(), speed, finding))
    }

    /// Every curve's formulas.
    fn pieces(&self, points: &[Point]) -> Result<Vec<Piece>, Halt> {
        let mut all = Vec::new();
        if !self.config.formulas {
            return Ok(all);
        }
        for points in by_curve(points) {
            all.extend(pieces::fit(points, |speeds| self.limits(&points[0].curve, speeds))?);
        }
        Ok(all)
    }

    /// A curve's limits at further speeds. These searches leave a record, but no certificate.
    fn limits(&self, curve: &Arc<Curve>, speeds: &[Rational]) -> Result<Vec<Ratio>, Halt> {
        let tasks: Vec<_> = speeds.iter().map(|speed| (curve, Some(speed))).collect();
        let points = self.points(&tasks, |_, _, _| Ok(())).map_err(Halt::Failed)?;
        if !all_finished(&points, &tasks) {
            return Err(Halt::Stopped);
        }
        Ok(points.into_iter().map(|point| point.finding.limit).collect())
    }

    /// Writes the summary of all points, and returns the names of its files.
    fn conclude(&self, points: &mut [Point], pieces: &[Piece]) -> Result<Vec<&'static str>, Error> {
        self.in_turn(|turn| {
            // Another sweep in the same folder may have replaced a certificate in the meantime.
            for point in points.iter_mut() {
                let speed = if self.config.threshold { None } else { point.speed.clone() };
                publish::point(turn, point, speed.as_ref())?;
            }
            let mut contents = vec![
                (summary::JSON, files::json_text(&summary::json(points, pieces))),
                (summary::CSV, summary::csv(points)),
            ];
            contents.extend(report::draw(points, pieces, self.config.threshold));
            turn.replace_summary(&contents)?;
            Ok(contents.into_iter().map(|(name, _)| name).collect())
        })
    }
}
