//! Verifies the two lower bounds of Böhm, Jeż, Sgall and Veselý, just below the speeds at which they end.
//!
//! Run it with `cargo run --release --example verify_the_paper`.

use jamsearch::paper::Construction;
use jamsearch::{Policy, number};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pg = Policy::built_in("pg").ok_or("PG is built in")?;
    // The adversary must end this far ahead, whatever the algorithm does.
    let additive = number("100")?;
    let constructions = [
        (
            "two sizes, at speed 1.9",
            Construction::two_sizes(&number("1.9")?, &additive, None, None)?,
        ),
        (
            "powers of φ, at speed 2.6",
            Construction::golden(&number("2.6")?, &additive, None, None)?,
        ),
    ];
    for (name, construction) in constructions {
        println!("{name}, with {} sizes:", construction.sizes().len());

        // Each step of the paper's proof, for every deterministic algorithm at once.
        for step in construction.check_every_algorithm() {
            if let Some(failure) = step.failure {
                return Err(format!("{}: {}", step.claim, failure.reason).into());
            }
            println!("  holds: {}", step.claim);
        }

        // The whole game, against one of them.
        let game = construction.play(&pg)?;
        if !game.holds() {
            return Err("the game against PG contradicts the proof".into());
        }
        println!("  against PG, the adversary ends more than {additive} ahead");
    }
    Ok(())
}
