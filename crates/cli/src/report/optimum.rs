//! The optimum as `opt` and `simulate` report it. An interval is never shown as one number.

use jamsearch_opt::{Optimum, Run, Step};
use jamsearch_sim::number::{self, both, plain};
use jamsearch_sim::{Integer, Rational};
use serde_json::{Value, json};

use super::table;
use crate::{Report, Solved, Stop};

/// The most runs that a report lists.
pub(crate) const MAX_LISTED: usize = 200_000;
/// The lines of a schedule that are shown unless all are asked for.
const SHORT_LISTING: usize = 30;

/// The repeats around a run, outermost first: how many rounds, and how far apart.
type Repeats<'a> = Vec<(&'a Integer, &'a Rational)>;

/// Up to `limit` runs as they are folded, and whether that is all of them.
fn folded(steps: &[Step], limit: usize) -> (Vec<(&Run, Repeats<'_>)>, bool) {
    let mut runs = Vec::new();
    let mut open = vec![(steps.iter(), Repeats::new())];
    while let Some((steps, repeats)) = open.last_mut() {
        match steps.next() {
            Some(Step::Run(_)) if runs.len() == limit => return (runs, false),
            Some(Step::Run(run)) => runs.push((run, repeats.clone())),
            Some(Step::Repeat { times, every, steps }) => {
                let repeats = repeats.iter().copied().chain([(times, every)]).collect();
                open.push((steps.iter(), repeats));
            }
            None => drop(open.pop()),
        }
    }
    (runs, true)
}

fn run_json(run: &Run) -> Value {
    json!({"start": run.start.to_string(), "size": run.size.to_string(), "count": run.count.to_string()})
}

fn repeated_run_json((run, repeats): (&Run, Repeats<'_>)) -> Value {
    let mut json = run_json(run);
    if !repeats.is_empty() {
        json["repeats"] = (repeats.iter())
            .map(|(times, every)| json!({"times": times.to_string(), "every": every.to_string()}))
            .collect();
    }
    json
}

impl Solved {
    /// The report of `opt`, with `lines` before the schedule.
    pub(crate) fn report_with(&self, lines: &str, whole_schedule: bool) -> Report {
        let mut json = self.json();
        self.add_schedule(&mut json);
        Report { text: self.summary() + lines + &self.listing(whole_schedule), json, holds: true }
    }

    pub(crate) fn summary(&self) -> String {
        let Optimum { lower, upper, .. } = &self.optimum;
        if self.optimum.is_optimal() {
            return format!("the optimum at speed 1 is {} (proved)\n", both(lower));
        }
        let percent = (upper - lower) / upper * Integer::from(100);
        let thousandths = (percent * Integer::from(1000)).ceil();
        let why = match self.stop {
            Stop::TimeLimit => "the time ran out; a larger --time-limit may narrow it",
            Stop::Interrupted => "interrupted",
            _ => "the instance is too large for the exact search",
        };
        format!(
            "the optimum at speed 1 is between {} and {}\nthe gap is at most {}%: {why}\n",
            both(lower),
            both(upper),
            plain(&number::ratio(thousandths, 1000))
        )
    }

    pub(crate) fn json(&self) -> Value {
        json!({
            "lower": self.optimum.lower.to_string(),
            "upper": self.optimum.upper.to_string(),
            "optimal": self.optimum.is_optimal(),
            "stop": self.stop.as_str(),
        })
    }

    /// Adds `schedule`: every run if they are few enough, and otherwise runs with their repeats.
    pub(crate) fn add_schedule(&self, json: &mut Value) {
        let schedule = &self.optimum.schedule;
        let (form, list) = match (schedule.runs(MAX_LISTED), folded(&schedule.steps, MAX_LISTED)) {
            (Some(runs), _) => ("full", runs.iter().map(run_json).collect()),
            (None, (runs, true)) => ("folded", runs.into_iter().map(repeated_run_json).collect()),
            (None, (_, false)) => ("omitted", Value::Null),
        };
        json["schedule_form"] = json!(form);
        json["schedule"] = list;
    }

    pub(crate) fn listing(&self, in_full: bool) -> String {
        let limit = if in_full { MAX_LISTED } else { SHORT_LISTING };
        let schedule = &self.optimum.schedule;
        let few = schedule.runs(SHORT_LISTING);
        let (runs, complete) = match &few {
            Some(runs) => (runs.iter().map(|run| (run, Repeats::new())).collect(), true),
            None => folded(&schedule.steps, limit),
        };
        if runs.is_empty() {
            return String::new();
        }
        let mut rows = vec![["start", "end", "packets"].map(String::from).to_vec()];
        for (run, repeats) in runs {
            let repeat = |(times, every): &(&Integer, &Rational)| {
                format!("{times} times, every {}", plain(every))
            };
            let repeats: Vec<String> = repeats.iter().rev().map(repeat).collect();
            let packets = format!("{} × {}", run.count, plain(&run.size));
            rows.push(vec![
                plain(&run.start),
                plain(&run.end()),
                packets,
                repeats.join("; all that "),
            ]);
        }
        table(&rows)
            + &match (complete, in_full) {
                (true, _) => String::new(),
                (false, true) => format!("… a report lists at most {MAX_LISTED} runs\n"),
                (false, false) => "… --schedule lists the rest\n".into(),
            }
    }

    /// The optimum over what a policy completes: a line for people, and the interval's two ends.
    pub(crate) fn ratio(&self, completed: &Rational) -> (String, Value) {
        let ends = [&self.optimum.lower, &self.optimum.upper];
        let show = |write: fn(&Rational) -> String| {
            ends.map(|total| match (completed.is_zero(), total.is_zero()) {
                (true, true) => "1".to_owned(),
                (true, false) => "inf".to_owned(),
                (false, _) => write(&(total / completed)),
            })
        };
        let value = match show(both) {
            [lower, upper] if lower == upper => lower,
            [lower, upper] => format!("between {lower} and {upper}"),
        };
        let note = "this is the ratio on one instance, not a competitive ratio, which allows an \
                    additive constant";
        let [lower, upper] = show(Rational::to_string);
        let json = json!({"lower": lower, "upper": upper, "note": note});
        (format!("optimum / policy: {value}\n{note}\n"), json)
    }
}
