mod every_algorithm;
mod replay;

use jamsearch_sim::Rational;
use jamsearch_sim::number::parse;

use super::Construction;

fn exact(text: &str) -> Rational {
    parse(text).unwrap()
}

fn two_sizes(speed: &str, size: &str, additive: &str, epsilon: &str) -> Construction {
    Construction::two_sizes(
        &exact(speed),
        &exact(additive),
        Some(exact(size)),
        Some(exact(epsilon)),
    )
    .unwrap()
}

fn golden(speed: &str, k: usize, additive: &str, epsilon: &str) -> Construction {
    Construction::golden(&exact(speed), &exact(additive), Some(k), Some(exact(epsilon))).unwrap()
}
