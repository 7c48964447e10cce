//! The audit against the definitions, applied a packet at a time.

use std::collections::BTreeSet;

use jamsearch_audit::{Audit, Sent};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational, schedule};

use crate::generator::{Case, Random};
use crate::{failing, policy};

struct Packet {
    start: Rational,
    end: Rational,
    size: Rational,
    opens_phase: bool,
    jammed: bool,
}

fn upto(count: &Integer) -> impl Iterator<Item = Integer> + use<> {
    (0..usize::try_from(count).unwrap()).map(Integer::from)
}

fn policy_packets(case: &Case, name: &str, speed: &Rational) -> Vec<Packet> {
    let runs =
        schedule(&case.instance, &policy(name), speed).unwrap().transmissions(usize::MAX).unwrap();
    let mut packets = Vec::new();
    for run in runs {
        let each = (&run.end - &run.start) / &run.count;
        packets.extend(upto(&run.count).map(|i| Packet {
            start: &run.start + &each * &i,
            end: &run.start + &each * &i + &each,
            size: run.size.clone(),
            opens_phase: run.opens_phase && i.is_zero(),
            jammed: run.jammed,
        }));
    }
    packets
}

/// The generator's series as single packets, in order.
fn unfolded(case: &Case) -> Vec<Sent> {
    let mut all = Vec::new();
    for sent in &case.adversary {
        all.extend(upto(&sent.times).map(|i| Sent { times: Integer::ONE, ..sent.after(&i) }));
    }
    all.sort_by(|a, b| a.start.cmp(&b.start));
    all
}

/// The supremum of the i-good times up to `limit`, from each event and a time between each two.
fn last_good(case: &Case, packets: &[Packet], size: &Rational, limit: &Rational) -> Rational {
    let own: Vec<_> = packets.iter().filter(|p| p.size == *size).collect();
    let releases: Vec<_> = case.instance.releases.iter().filter(|r| r.size == *size).collect();
    let openers: BTreeSet<_> =
        packets.iter().filter(|p| p.opens_phase && p.size > *size).map(|p| &p.start).collect();
    let is_good = |time: &Rational| {
        let released: Integer = releases.iter().filter(|r| r.time <= *time).map(|r| &r.count).sum();
        let gone = own.iter().filter(|p| p.start < *time && (!p.jammed || *time < p.end)).count();
        released == gone.into() || openers.contains(time)
    };
    let ends = own.iter().flat_map(|p| [&p.start, &p.end]).chain(releases.iter().map(|r| &r.time));
    let zero = Rational::ZERO;
    let events: BTreeSet<_> = ends.chain(openers.iter().copied()).chain([&zero, limit]).collect();
    let events: Vec<_> = events.into_iter().filter(|time| *time <= limit).collect();
    let good = events
        .windows(2)
        .rfind(|pair| is_good(pair[1]) || is_good(&((pair[0] + pair[1]) / ratio(2, 1))));
    good.map_or(Rational::ZERO, |pair| pair[1].clone())
}

fn draw(random: &mut Random) -> (Case, &'static str, Rational) {
    let name = ["pg", "pg", "pg", "laf", "spt", "lpt", "pg-div"][random.below(7)];
    (random.any_case(), name, ratio(2 + random.below(7), 2))
}

#[test]
fn critical_times_and_charges_follow_the_definitions() {
    let mut random = Random::new();
    for _ in 0..60 {
        let (case, name, speed) = draw(&mut random);
        let audit = case.audit(name, &speed);
        let packets = policy_packets(&case, name, &speed);
        let faults = case
            .instance
            .faults
            .iter()
            .flat_map(|f| upto(&f.count).map(|i| &f.from + &f.every * i));
        let faults: Vec<Rational> = faults.collect();
        let block = |start: &Rational| faults.partition_point(|fault| fault <= start);
        let horizon = &case.instance.horizon;
        let adversary = unfolded(&case);
        let mut limit = horizon.clone();
        for (i, size) in audit.sizes.iter().enumerate() {
            limit = last_good(&case, &packets, size, &limit);
            assert_eq!(audit.local.critical_times[i], limit);
            let critical = last_good(&case, &packets, size, horizon);
            let found = &audit.charging.charges[i];
            assert_eq!(found.critical_time, critical);

            let few =
                usize::try_from((ratio(4, 1) * audit.sizes.last().unwrap() / size).ceil()).unwrap();
            let mut targets = packets.iter().filter(|p| p.size == *size && !p.jammed);
            let mut counts = [0; 5];
            let mut after = 0;
            for (earlier, sent) in adversary.iter().filter(|sent| sent.size == *size).enumerate() {
                after += usize::from(&sent.start + size > critical);
                let kind = if earlier < few || (1..=few).contains(&after) {
                    3
                } else if sent.start < critical {
                    let target = targets.next().map_or(usize::MAX, |p| block(&p.start));
                    (target.cmp(&block(&sent.start)) as isize + 1) as usize
                } else {
                    4
                };
                counts[kind] += 1;
            }
            let found = [&found.back, &found.up, &found.forward, &found.in_a, &found.uncharged];
            assert_eq!(found.map(Integer::clone), counts.map(Integer::from));
        }
    }
}

/// Everything that must not depend on the folding.
fn summary(audit: &Audit) -> impl PartialEq + std::fmt::Debug + use<> {
    let cases: Vec<_> = audit.steps.iter().map(|step| step.cases.clone()).collect();
    let forced = audit.local.forced_by.map(|i| audit.local.segments[i].clone());
    let mut blocks = Vec::new();
    for block in &audit.charging.blocks {
        let start = |i| &block.from + (&block.to - &block.from) * i;
        blocks.extend(
            upto(&block.times).map(|i| (start(i), block.removed(), block.assigned.clone())),
        );
    }
    let charging = (audit.charging.charges.clone(), audit.charging.failure.clone(), blocks);
    (
        failing(audit),
        cases,
        audit.local.critical_times.clone(),
        forced.map(|s| (s.ratio(), s.from)),
        charging,
    )
}

#[test]
fn folding_equal_blocks_changes_nothing() {
    let mut random = Random::new();
    let mut folded = 0;
    for _ in 0..300 {
        let (mut case, name, speed) = draw(&mut random);
        let audit = case.audit(name, &speed);
        folded += usize::from(audit.charging.blocks.iter().any(|block| !block.times.is_one()));
        case.adversary = unfolded(&case);
        assert_eq!(summary(&audit), summary(&case.audit(name, &speed)), "{name} at {speed}");
    }
    assert!(folded >= 100, "{folded}");
}
