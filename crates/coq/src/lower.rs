//! The files of lower bounds, which hold for every algorithm.

use jamsearch_check::random::{Block, Random};
use jamsearch_check::restock::Priced;
use jamsearch_check::{Bids, Ladder, Restock};

use crate::syntax::{define_list, fraction, fractions, header, list, proof};
use crate::tuning::WALK_DEPTH;

pub(crate) fn restock(claim: &Restock) -> String {
    let [speed, ratio, longest] = [&claim.speed, &claim.ratio, &claim.longest].map(fraction);
    let entries = define_list("entries", "(Q * Q)", claim.sizes.iter().map(entry));
    let header = header(
        "No deterministic algorithm at this speed has a ratio below [ratio] on these sizes",
        "RestockCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
Definition ratio : Q := {ratio}.
Definition longest : Q := {longest}.

(** Each size with its price. *)
{entries}

Definition sizes : list R := map Q2R (map fst entries).

Theorem claim : forall alg r,
  online sizes (Q2R speed) alg -> 0 <= r < Q2R ratio -> beaten sizes r alg.
{}",
        proof(&format!("check_restock_sound {WALK_DEPTH} speed ratio longest entries"))
    )
}

pub(crate) fn bids(claim: &Bids) -> String {
    let speed = fraction(&claim.speed);
    let bids = define_list("bids", "Q", claim.sizes.iter().map(fraction));
    let header = header(
        "No deterministic algorithm at this speed has a ratio of 1, or near it, on these sizes",
        "BidsCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
{bids}

Definition sizes : list R := map Q2R bids.

Theorem claim : exists ratio, 1 < ratio /\\ forall alg r,
  online sizes (Q2R speed) alg -> 0 <= r <= ratio -> beaten sizes r alg.
{}",
        proof("check_bids_sound speed bids")
    )
}

pub(crate) fn ladder(claim: &Ladder) -> String {
    let speed = fraction(&claim.speed);
    let rungs = define_list("rungs", "(list Q)", claim.rungs.iter().map(|sizes| fractions(sizes)));
    let header = header(
        "No deterministic algorithm at this speed is 1-competitive on these sizes,\n    even with all packets released at time 0",
        "LadderCheck",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
{rungs}

Definition sizes : list R := map Q2R (concat rungs).

Theorem claim : forall alg, online sizes (Q2R speed) alg -> beaten_from_the_start sizes alg.
{}",
        proof("check_ladder_sound speed rungs")
    )
}

pub(crate) fn random(claim: &Random) -> String {
    let [speed, ratio] = [&claim.speed, &claim.ratio].map(fraction);
    // The format allows any order, and Coq's check needs the sizes to increase.
    let mut sizes: Vec<&Priced> = claim.sizes.iter().collect();
    sizes.sort_by_key(|one| &one.size);
    let entries = define_list("entries", "(Q * Q)", sizes.into_iter().map(entry));
    let blocks = define_list("blocks", "(Q * list (Q * Z))", claim.blocks.iter().map(block));
    let header = header(
        "No randomised algorithm at this speed has a ratio below [ratio] on these sizes,\n    \
         against an oblivious adversary",
        "RandomCheck RandomLoad",
    );
    format!(
        "{header}
Definition speed : Q := {speed}.
Definition ratio : Q := {ratio}.

(** Each size with its price. *)
{entries}

(** Each block's weight, and its load as sizes with their counts. *)
{blocks}

Definition sizes : list R := map Q2R (map fst entries).

Theorem claim : forall r, 0 <= r < Q2R ratio -> beaten_at_random sizes (Q2R speed) r.
{}",
        proof(&format!("check_random_sound {WALK_DEPTH} speed ratio entries blocks"))
    )
}

fn entry(one: &Priced) -> String {
    format!("({}, {})", fraction(&one.size), fraction(&one.price))
}

fn block(block: &Block) -> String {
    let load = block.load.iter().map(|(size, count)| format!("({}, ({count})%Z)", fraction(size)));
    format!("({}, {})", fraction(&block.weight), list(load))
}
