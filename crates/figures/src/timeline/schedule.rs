//! A schedule's timeline: blocks that repeat share a row, and others stand side by side.
//! The rows cover the time from 0 without a gap, and the subtitle says if they stop early.

use jamsearch_sim::stretch::{Run, stretches};
use jamsearch_sim::{Instance, Integer, Rational, Schedule, Sent};

use super::rows::{Bar, DrawnBlock, Mark, Row, Timeline, TimelineError};
use crate::label;
use crate::tuning::timeline::{ITEMS_IN_ROW, LENGTH_FACTOR, MAX_ITEMS, MAX_ROWS, SIDE_BY_SIDE};

/// A block, and how many equal ones come in a row.
type RepeatedBlock = (DrawnBlock, Integer);

/// How a row is cut from the start of a list of blocks.
struct Cut {
    /// The blocks that stand side by side.
    width: usize,
    /// How often they come, and how many entries of the list that uses up.
    rounds: Integer,
    taken: usize,
}

impl Timeline {
    /// The policy's schedule, above the adversary's if there is one. A schedule that needs too many
    /// rows is cut short, and the picture says so.
    pub fn of_schedule(
        instance: &Instance,
        policy_name: &str,
        schedule: &Schedule,
        adversary: Option<&[Sent]>,
        marks: &[Mark],
    ) -> Result<Self, TimelineError> {
        let blocks = equal_blocks(instance, schedule, adversary.unwrap_or_default(), marks)?;
        let mut rows = Vec::new();
        let mut origin = Rational::ZERO;
        let mut rest = &blocks[..];
        let mut items = 0;
        while !rest.is_empty() && rows.len() < MAX_ROWS {
            let Cut { width, rounds, taken } = next_row(rest);
            let blocks: Vec<DrawnBlock> =
                rest[..width].iter().map(|(block, _)| block.clone()).collect();
            items += blocks.iter().map(DrawnBlock::items).sum::<usize>();
            if items > MAX_ITEMS && !rows.is_empty() {
                break;
            }
            let end =
                blocks.iter().fold(origin.clone(), |end, block| end + &block.length * &rounds);
            rows.push(row(blocks, rounds, origin, &end));
            (origin, rest) = (end, &rest[taken..]);
        }
        let mut subtitle =
            format!("The policy completes {}.", label::number(&schedule.outcome.completed));
        if !rest.is_empty() {
            let end = label::number(&origin);
            let horizon = label::number(&instance.horizon);
            subtitle += &format!(" The picture stops at time {end} of {horizon}.");
        }
        let title = label::policy(policy_name, &schedule.speed);
        let with_adversary = adversary.is_some();
        Self { title, subtitle, units: String::new(), rows, with_adversary }.within_limits()
    }
}

/// The row of some blocks that come `rounds` times between `now` and `end`.
fn row(blocks: Vec<DrawnBlock>, rounds: Integer, mut now: Rational, end: &Rational) -> Row {
    let mut heading = format!("Time {} to {}", label::number(&now), label::number(end));
    if !rounds.is_one() {
        heading += &format!(": {} times", label::number(&rounds.into()));
    }
    let mut times = vec![label::number(&now)];
    for block in &blocks {
        now += &block.length;
        times.push(label::number(&now));
    }
    Row { heading, note: String::new(), times, blocks }
}

fn equal_blocks(
    instance: &Instance,
    schedule: &Schedule,
    adversary: &[Sent],
    marks: &[Mark],
) -> Result<Vec<RepeatedBlock>, TimelineError> {
    let mut releases: Vec<_> = instance.releases.iter().filter(|r| !r.count.is_zero()).collect();
    releases.sort_by_key(|release| (&release.time, &release.size));
    let mut marks: Vec<&Mark> = marks.iter().collect();
    marks.sort_by_key(|mark| &mark.time);
    let mut releases = releases.into_iter().peekable();
    let mut marks = marks.into_iter().peekable();
    let mut blocks: Vec<RepeatedBlock> = Vec::new();
    for stretch in stretches(instance, schedule, adversary)? {
        let (start, end) = (&stretch.start, &stretch.end);
        let bar = |run: &Run| Bar {
            start: &run.start - start,
            end: &run.end - start,
            count: run.count.clone(),
            label: label::packets(&run.count, &schedule.outcome.sizes[run.size]),
            jammed: run.jammed,
        };
        let mut block = DrawnBlock {
            length: end - start,
            releases: std::iter::from_fn(|| releases.next_if(|release| release.time < *end))
                .map(|r| (&r.time - start, label::packets(&r.count, &r.size)))
                .collect(),
            policy: stretch.policy.iter().map(bar).collect(),
            adversary: stretch.adversary.iter().map(bar).collect(),
            marks: Vec::new(),
        };
        let mut done = Integer::ZERO;
        while done < stretch.times {
            // A marked block stands alone. A mark at a fault belongs to the block that ends there.
            let from = start + &block.length * &done;
            let to = &from + &block.length;
            block.marks = std::iter::from_fn(|| marks.next_if(|mark| mark.time <= to))
                .map(|mark| Mark { time: &mark.time - &from, name: mark.name.clone() })
                .collect();
            let mut times =
                if block.marks.is_empty() { &stretch.times - &done } else { Integer::ONE };
            if let Some(mark) = marks.peek() {
                times = times.min(((&mark.time - &from) / &block.length).ceil() - Integer::ONE);
            }
            done += &times;
            match blocks.last_mut() {
                Some((last, total)) if *last == block => *total += times,
                _ => blocks.push((block.clone(), times)),
            }
        }
    }
    Ok(blocks)
}

/// The shortest cycle that the blocks start with.
fn cycle(blocks: &[RepeatedBlock]) -> Option<Cut> {
    let (_, times) = blocks.first()?;
    if !times.is_one() {
        return Some(Cut { width: 1, rounds: times.clone(), taken: 1 });
    }
    let singles = blocks.iter().take(SIDE_BY_SIDE).take_while(|(_, times)| times.is_one()).count();
    (2..=singles).find_map(|width| {
        let rounds = blocks.chunks(width).take_while(|round| **round == blocks[..width]).count();
        (rounds > 1).then(|| Cut { width, rounds: rounds.into(), taken: width * rounds })
    })
}

/// A cycle, or else as many blocks as can share a scale without breaking into the next cycle.
fn next_row(blocks: &[RepeatedBlock]) -> Cut {
    cycle(blocks).unwrap_or_else(|| {
        let fits = |&width: &usize| {
            let row = || blocks[..width].iter().map(|(block, _)| block);
            let in_scale = |a: &DrawnBlock| {
                row().all(|b| a.length <= &b.length * Rational::from(LENGTH_FACTOR))
            };
            cycle(&blocks[width - 1..]).is_none()
                && row().map(DrawnBlock::items).sum::<usize>() <= ITEMS_IN_ROW
                && row().all(in_scale)
        };
        let width = (2..=SIDE_BY_SIDE.min(blocks.len())).take_while(fits).last().unwrap_or(1);
        Cut { width, rounds: Integer::ONE, taken: width }
    })
}
