//! `jamsearch export`, for a bound against every randomised algorithm.

use jamsearch_check::random::Random;
use jamsearch_every::{Error, randomised};
use jamsearch_sim::Integer;
use jamsearch_sim::number::plain;
use serde_json::json;

use super::{Export, Format};
use crate::reply::{Failure, Report};
use crate::report::refusal::refusal;

/// Writes the proof as a paragraph, or an instance of `n` blocks that is drawn from the certificate's
/// distribution. A certificate that does not hold has neither.
pub(super) fn run(
    claim: &Random,
    n: Option<&Integer>,
    seed: Option<u64>,
    export: Export<'_>,
) -> Result<Report, Failure> {
    let name = export.source.name();
    let failed = |error| match error {
        Error::Invalid(reason) => Ok(refusal(&reason)),
        error => Err(format!("{name}: {error}").into()),
    };
    match (export.format, n) {
        (Format::Latex, None) if seed.is_none() => match randomised::latex(claim) {
            Ok(contents) => export.deliver(contents),
            Err(error) => failed(error),
        },
        (Format::Latex, _) => {
            Err("--n and --seed draw an instance, and have no meaning in the paragraph".into())
        }
        (Format::Instance | Format::Csv, None) => Err(format!(
            "{name}: this certificate is a distribution over blocks; say with --n how many to draw"
        )
        .into()),
        (Format::Instance | Format::Csv, Some(n)) => {
            let seed = seed.unwrap_or(0);
            let instance = match randomised::draw(claim, n.try_into().unwrap_or(usize::MAX), seed) {
                Ok(instance) => instance,
                Err(error) => return failed(error),
            };
            let json = json!({
                "speed": claim.speed.to_string(),
                "n": n.to_string(),
                "seed": seed.to_string(),
                "adversary": instance.horizon.to_string(),
            });
            let summary = format!(
                "in these {n} blocks, drawn with seed {seed}, the adversary sends {}\n\
                 the bound is on the mean over all draws, against an oblivious adversary; \
                 one draw proves nothing\n",
                plain(&instance.horizon)
            );
            let contents = export.format.instance_text(&instance);
            export.deliver_with(contents, json, &summary)
        }
        _ => Err(format!(
            "{name}: a bound for randomised algorithms can be exported as latex, instance or csv"
        )
        .into()),
    }
}
