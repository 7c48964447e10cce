//! One run of a policy, and its schedule.

use jamsearch_sim::{Transmission, number};
use serde_json::{Value, json};

use super::table;
use crate::{Report, Simulated};

pub(crate) fn report(simulated: &Simulated) -> Report {
    let Simulated { completed, transmissions, opt, label, speed, .. } = simulated;
    let mut text = format!(
        "{label} at speed {} completes {}\n",
        number::plain(speed),
        number::both(completed)
    );
    let mut json =
        json!({"policy": label, "speed": speed.to_string(), "completed": completed.to_string()});
    if let Some(sent) = transmissions {
        text += &listing(sent);
        json["transmissions"] = sent.iter().map(transmission_json).collect();
    }
    if let Some(solved) = opt {
        text += &solved.summary();
        json["opt"] = solved.json();
        if transmissions.is_some() {
            text += &solved.listing(true);
            solved.add_schedule(&mut json["opt"]);
        }
        let (line, ratio) = solved.ratio(completed);
        text += &line;
        json["instance_ratio"] = ratio;
    }
    let mut report = Report { text, json, holds: true };
    if let Some(debt) = &simulated.debt {
        debt.add_to(&mut report);
    }
    report
}

fn listing(sent: &[Transmission]) -> String {
    let mut rows = vec![["start", "end", "packets"].map(String::from).to_vec()];
    for run in sent {
        let notes = [(run.opens_phase, "opens a phase"), (run.jammed, "jammed")];
        let notes: Vec<&str> =
            notes.iter().filter(|(applies, _)| *applies).map(|(_, note)| *note).collect();
        let packets = format!("{} × {}", run.count, number::plain(&run.size));
        rows.push(vec![
            number::plain(&run.start),
            number::plain(&run.end),
            packets,
            notes.join(", "),
        ]);
    }
    table(&rows)
}

fn transmission_json(run: &Transmission) -> Value {
    json!({
        "start": run.start.to_string(),
        "end": run.end.to_string(),
        "size": run.size.to_string(),
        "count": run.count.to_string(),
        "opens_phase": run.opens_phase,
        "jammed": run.jammed,
    })
}
