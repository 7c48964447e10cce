//! Describes a flaw for people, in the certificate's own sizes. No verdict depends on it.

use jamsearch_sim::Rational;
use jamsearch_sim::number::plain;

use super::blocks::Path;
use super::flaw::Flaw;
use super::graph::Decision;
use crate::plan::Packets;

impl Flaw {
    /// What happens, as a clause, for these sizes of which those in the mask `full` are full.
    pub fn in_words(&self, sizes: &[Rational], full: u64) -> String {
        let is_full = |size: &usize| full >> size & 1 == 1;
        let full_sizes: Vec<String> =
            (0..sizes.len()).filter(is_full).map(|i| plain(&sizes[i])).collect();
        let started =
            |decisions: &[Decision]| decisions.iter().map(|d| &sizes[d.size]).collect::<Packets>();
        let counted = |counts: &mut dyn Iterator<Item = (usize, u64)>| {
            let packets = counts.flat_map(|(size, count)| (0..count).map(move |_| &sizes[size]));
            packets.collect::<Packets>()
        };
        let block = |Path { completed, jammed, load, .. }: &Path| {
            format!(
                "the policy completes {} and has size {} jammed, while the adversary sends {}",
                started(completed),
                plain(&sizes[jammed.size]),
                counted(&mut load.iter().copied().enumerate()),
            )
        };
        let event = match self {
            Self::Idles(pending) => {
                let others = (0..sizes.len()).filter(|size| !is_full(size));
                let others = counted(&mut others.map(|size| (size, pending[size].into())));
                format!("and {others} pending besides, the policy may idle")
            }
            Self::Loop(decisions) => {
                format!("the policy may repeat {} for as long as a block lasts", started(decisions))
            }
            Self::Unpaid(cycles) => {
                cycles.iter().take(1).flatten().map(block).collect::<Vec<_>>().join("; then ")
            }
        };
        if full_sizes.is_empty() {
            return format!("with no size full, {event}");
        }
        format!("with a backlog of size {}, {event}", full_sizes.join(" and "))
    }
}
