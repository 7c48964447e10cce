//! In a build with debug assertions, each round also asserts that its plan covers its weights.

use jamsearch_check::Certificate;
use jamsearch_debt::{Algorithm, Error};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{plain, ratio};
use jamsearch_sim::{Faults, Instance, Integer, Rational, Release, Schedule};

use crate::{case, lower, number, numbers, random_list, upper};

fn instance(text: &str) -> Instance {
    Instance::read(&Source::new("test", text)).unwrap()
}

fn listing(schedule: &Schedule) -> String {
    let sent = schedule.transmissions(100).unwrap();
    let each = sent.iter().map(|run| {
        let mark = if run.jammed { "!" } else { "" };
        format!("{}×{}{mark}", run.count, plain(&run.size))
    });
    each.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_example_changes_its_plan_with_its_debts() {
    let certificate = case("valid-list-example");
    let debt = Algorithm::new(&certificate, &ratio(1, 12)).unwrap();
    let text = r#"{"releases": [{"time": 0, "size": 2, "count": 99}, {"time": 0, "size": 5, "count": 99}],
                   "faults": [5], "horizon": 13}"#;
    let (schedule, summary) = debt.simulate(&instance(text), true, &()).unwrap();
    assert_eq!(listing(&schedule), "3×2 1×2! 1×2 2×5");
    assert_eq!(schedule.outcome.completed, number("18"));
    assert_eq!([summary.highest_debt, summary.round_work, summary.full_at], numbers("2 60 65")[..]);
}

#[test]
fn debt_waits_for_a_full_size_and_skips_idle_blocks() {
    let certificate = case("valid-list-example");
    let debt = Algorithm::new(&certificate, &Rational::ONE).unwrap();
    // The sizes are a tenth of the certificate's. Size 0.5 is full from two packets on.
    let text = r#"{"releases": [{"time": 0, "size": 0.2}, {"time": 1, "size": 0.5},
                                {"time": "1e20", "size": 0.5, "count": 3}],
                   "faults": [{"from": 0, "every": 2, "count": "1e30"},
                              {"from": 0, "every": 3, "count": "1e30"}]}"#;
    let (schedule, _) = debt.simulate(&instance(text), true, &()).unwrap();
    assert_eq!(schedule.outcome.packets, [Integer::ZERO, 3.into()]);
    let (empty, _) = debt.simulate(&Instance::default(), true, &()).unwrap();
    assert!(empty.outcome.completed.is_zero());
}

#[test]
fn what_cannot_run_gets_a_reason() {
    let certificate = case("valid-list-example");
    assert!(matches!(Algorithm::new(&certificate, &Rational::ZERO), Err(Error::Unsuited(_))));
    let invalid = case("invalid-list-ratio-understated");
    assert!(matches!(Algorithm::new(&invalid, &Rational::ONE), Err(Error::Invalid(_))));
    let debt = Algorithm::new(&certificate, &Rational::ONE).unwrap();
    let text = r#"{"releases": [{"time": 0, "size": 2}, {"time": 0, "size": 3}], "faults": [9]}"#;
    let error = debt.simulate(&instance(text), false, &()).unwrap_err();
    assert!(error.to_string().contains("3 is not among"));

    let text = r#"{"releases": [{"time": 0, "size": 2, "count": "1e30"}], "faults": ["1e30"]}"#;
    assert!(matches!(debt.simulate(&instance(text), true, &()), Err(Error::TooLarge(_))));
    let restock = lower(&numbers("2 5"), &number("1.4")).1.unwrap();
    assert!(matches!(Algorithm::new(&restock, &Rational::ONE), Err(Error::WrongKind)));
    assert!(
        debt.play(&restock, &Rational::ONE, &()).unwrap_err().to_string().contains("speed 1.4")
    );
}

/// Blocks that the adversary fills, each with a load that is released at its start or with the
/// others at time 0. Returns the adversary's total too.
fn random_instance(random: &mut fastrand::Rng, sizes: &[Rational]) -> (Instance, Rational) {
    let mut instance = Instance::default();
    let are_early: Vec<bool> = sizes.iter().map(|_| random.bool()).collect();
    for _ in 0..150 {
        let start = instance.horizon.clone();
        let size = random.usize(..sizes.len());
        let most = if random.u8(..10) == 0 { 40 } else { 2 };
        let count = Integer::from(random.u32(1..=most));
        instance.horizon += &sizes[size] * &count;
        let time = if are_early[size] { Rational::ZERO } else { start };
        instance.releases.push(Release { time, size: sizes[size].clone(), count });
        if random.u8(..5) > 0 {
            instance.faults.push(Faults::at(instance.horizon.clone()));
        }
    }
    let total = instance.horizon.clone();
    (instance, total)
}

/// Each packet is released before it starts, takes its time, and meets no other and no fault.
fn assert_feasible(instance: &Instance, schedule: &Schedule) {
    let mut free_from = Rational::ZERO;
    let mut total = Rational::ZERO;
    let mut done = vec![Integer::ZERO; schedule.outcome.sizes.len()];
    for run in schedule.transmissions(1_000_000).unwrap() {
        assert!(free_from <= run.start && run.start < run.end && run.end <= instance.horizon);
        assert!(
            instance.faults.iter().all(|fault| fault.from <= run.start || fault.from >= run.end)
        );
        let released =
            instance.releases.iter().filter(|one| one.size == run.size && one.time <= run.start);
        let done = &mut done[schedule.outcome.sizes.binary_search(&run.size).unwrap()];
        assert!(&*done + &run.count <= released.map(|one| &one.count).sum());
        let work = (&run.end - &run.start) * &schedule.speed;
        if run.jammed {
            assert!(work < run.size);
        } else {
            assert_eq!(work, &run.size * &run.count);
            *done += run.count;
            total += work;
        }
        free_from = run.end;
    }
    assert_eq!((&total, &done), (&schedule.outcome.completed, &schedule.outcome.packets));
}

fn assert_within_the_proof(
    certificate: &Certificate,
    sizes: &[Rational],
    random: &mut fastrand::Rng,
) {
    let epsilon = ratio(1, random.u32(1..=4));
    let debt = Algorithm::new(certificate, &epsilon).unwrap();
    let (instance, adversary) = random_instance(random, sizes);
    let (schedule, summary) = debt.simulate(&instance, true, &()).unwrap();
    assert_feasible(&instance, &schedule);
    assert!(summary.highest_debt <= summary.debt_bound);
    // The proof's constant is far above these totals. It holds with the highest debt for G too.
    let rows = match certificate {
        Certificate::Debt(claim) => claim.prices.len(),
        _ => sizes.len(),
    };
    let additive =
        summary.additive - Rational::from(rows + 1) * (summary.debt_bound - summary.highest_debt);
    assert!(
        adversary <= (debt.ratio() + &epsilon + &epsilon) * &schedule.outcome.completed + additive
    );
    assert_eq!(debt.simulate(&instance, false, &()).unwrap().0.outcome, schedule.outcome);
}

#[test]
fn on_random_instances_debt_stays_within_its_proof() {
    let mut random = fastrand::Rng::with_seed(3);
    let table = case("valid-all-small");
    for _ in 0..15 {
        let (sizes, speed) = random_list(&mut random);
        assert_within_the_proof(&upper(&sizes, &speed, &Rational::ONE).into(), &sizes, &mut random);
        let mut sizes: Vec<Rational> =
            (0..6).map(|_| ratio(random.u32(1..200), random.u32(1..9))).collect();
        sizes.sort();
        sizes.dedup();
        assert_within_the_proof(&table, &sizes, &mut random);
    }
    assert_within_the_proof(&case("valid-list-lazy"), &numbers("16 18 23"), &mut random);
}

/// Ends a game after some calls, of which there is one in some thousand steps.
struct Brief(std::sync::atomic::AtomicU32);

impl jamsearch_debt::Observer for Brief {
    fn should_stop(&self) -> bool {
        self.0.fetch_add(1, std::sync::atomic::Ordering::Relaxed) >= 150
    }
}

/// The ratio of a game lies between the two bounds, up to ε and what Debt leaves pending.
fn assert_squeezed(certificate: &Certificate, sizes: &[Rational]) {
    let epsilon = ratio(1, 20);
    let debt = Algorithm::new(certificate, &epsilon).unwrap();
    let restock = lower(sizes, debt.speed()).1.unwrap();
    let (score, summary) = debt.play(&restock, &Rational::ONE, &Brief(0.into())).unwrap();
    assert!(score.holds() && score.allowed.is_some());
    assert!(summary.highest_debt <= summary.debt_bound);
    let backlog = summary.full_at * Rational::from(sizes.len());
    assert!(
        score.algorithm > &backlog * Rational::from(5),
        "the game is too short to show a ratio"
    );
    assert!(score.adversary <= (debt.ratio() + &epsilon + &epsilon) * (score.algorithm + backlog));
}

#[test]
fn against_the_restocking_adversary_debt_stays_between_the_bounds() {
    assert_squeezed(&case("valid-list-example"), &numbers("2 5"));
    assert_squeezed(&case("valid-list-lazy"), &numbers("16 18 23"));
    let table = jamsearch_debt::on_all_sizes(&number("1.8"), jamsearch_debt::Effort::Normal, &());
    assert_squeezed(&table.certificate.unwrap().into(), &numbers("9 17 23"));
    let mut random = fastrand::Rng::with_seed(7);
    let mut games = 0;
    while games < 4 {
        let (sizes, speed) = random_list(&mut random);
        let (lower, _) = lower(&sizes, &speed);
        if lower > Rational::ONE {
            assert_squeezed(&upper(&sizes, &speed, &lower).into(), &sizes);
            games += 1;
        }
    }
}
