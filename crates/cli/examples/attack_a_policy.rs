//! Attacks a variant of PrudentGreedy at speed 3, and bounds it from both sides on one list of sizes.
//!
//! Run it with `cargo run --release --example attack_a_policy`.

use jamsearch::{Curve, Policy, SearchOptions, SizeClass, Source, Subject, Watch};

/// PG, except that it goes on with a packet of up to 3/2 of its work so far.
const RULES: &str = r#"
name = "eager"

[first]
pick = "largest"
where = ["smaller_pending < size"]

[next]
pick = "largest"
where = ["size <= 3/2 * phase_work"]
"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let policy = Subject::Policy(Policy::read(&Source::new("eager.toml", RULES))?);
    let speed = jamsearch::number("3")?;

    // On a class of sizes the search gives a lower bound, and says that the upper one is missing.
    let on_any_sizes = Curve::new(policy.clone(), SizeClass::Any);
    let found =
        jamsearch::search(&on_any_sizes, &speed, &SearchOptions::default(), Watch::default())?;
    println!("{}", found.report().text);

    // On a list, each side has a certificate.
    let on_a_list = Curve::new(policy, "1,5,8,15".parse()?);
    let both = jamsearch::prove(&on_a_list, &speed, Watch::default())?;
    for certificate in [both.lower_certificate(), both.upper_certificate()] {
        let verdict = jamsearch::check(&certificate.ok_or("a side is missing")?)?;
        println!("{}", verdict.text.lines().next().unwrap_or_default());
    }
    Ok(())
}
