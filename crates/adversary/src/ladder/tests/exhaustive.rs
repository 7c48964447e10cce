//! Solves the game on 1 | 2 | 3 for the algorithm: the best reply over all plans in all blocks.

use std::collections::{BTreeSet, HashMap};

use jamsearch_sim::{Integer, Rational};

use super::ladder;
use crate::game::scripted::{Keep, Knowledge, Scripted, ScriptedRun};
use crate::game::{Opponent, Strategy};
use crate::ladder::counts::LadderInstance;
use crate::ladder::strategy::Player;

type Counts = [i64; 3];

/// What a plan comes to: the size that the adversary answers with, and the packets that the plan
/// starts and completes.
type Outcome = (usize, Counts, Counts);

fn small(value: &Integer) -> i64 {
    value.try_into().unwrap()
}

/// Every plan whose packets start at whole times before `room`.
fn plans(sizes: &[Integer], room: i64) -> Vec<Vec<ScriptedRun<Integer>>> {
    let mut all = vec![Vec::new()];
    for (idle, size) in (0..room).flat_map(|idle| (0..3).map(move |size| (idle, size))) {
        for mut rest in plans(sizes, room - idle - small(&sizes[size])) {
            rest.insert(0, ScriptedRun { idle: idle.into(), size, count: Integer::ONE });
            all.push(rest);
        }
    }
    all
}

fn outcomes(instance: &LadderInstance, top: usize) -> BTreeSet<Outcome> {
    let plenty = vec![Integer::from(99); 3];
    let outcome = |plan: Vec<ScriptedRun<Integer>>| {
        let started =
            [0, 1, 2].map(|size| plan.iter().filter(|step| step.size == size).count() as i64);
        let script = |_: &Knowledge<Integer>| (plan.clone(), Keep::Blocks(1));
        let mut opponent = Scripted::new(&instance.sizes, &plenty, script);
        let mut player = Player::new(instance);
        player.top = Some(top);
        let block = player.next(&plenty, &mut opponent).unwrap().unwrap();
        let (_, completed) = opponent.blocks(&block, &Integer::ONE).unwrap();
        (block.size, started, [0, 1, 2].map(|size| small(&completed[size])))
    };
    plans(&instance.sizes, small(&instance.work[top])).into_iter().map(outcome).collect()
}

struct Solver<'a> {
    instance: &'a LadderInstance,
    outcomes: [BTreeSet<Outcome>; 3],
    solved: HashMap<(usize, Counts, Counts), i64>,
}

impl Solver<'_> {
    /// The least that the adversary gains from here on.
    fn gain(&mut self, top: usize, stock: Counts, pending: Counts) -> i64 {
        if let Some(gain) = self.solved.get(&(top, stock, pending)) {
            return *gain;
        }
        let sizes = [0, 1, 2].map(|size| small(&self.instance.sizes[size]));
        let possible = |(_, started, _): &&Outcome| (0..3).all(|i| started[i] <= pending[i]);
        let replies: BTreeSet<_> =
            self.outcomes[top].iter().filter(possible).map(|&(x, _, done)| (x, done)).collect();
        let gains = replies.into_iter().map(|(x, done)| {
            let mut stock = stock;
            let mut player = Player::new(self.instance);
            stock[x] -= 1;
            player.top = Some(top);
            if stock[x] == 0 {
                player.run_out(x);
            }
            let pending = [0, 1, 2].map(|i| pending[i] - done[i]);
            let later = player.top.map_or(0, |top| self.gain(top, stock, pending));
            sizes[x] - (0..3).map(|i| sizes[i] * done[i]).sum::<i64>() + later
        });
        let least = gains.min().unwrap();
        self.solved.insert((top, stock, pending), least);
        least
    }
}

/// The counts, and the adversary's lead over the best reply in quarters.
fn solve(speed: &str, in_quarters: &str) -> (Counts, i64) {
    let instance = &LadderInstance::new(&ladder(speed, in_quarters), &Rational::ZERO).unwrap();
    assert_eq!(instance.sizes, [4.into(), 8.into(), 12.into()]);
    let outcomes = [0, 1, 2].map(|top| outcomes(instance, top));
    let counts = [0, 1, 2].map(|size| small(&instance.counts[size]));
    (counts, Solver { instance, outcomes, solved: HashMap::new() }.gain(2, counts, counts))
}

#[test]
fn the_best_reply_loses_at_seven_quarters() {
    let (counts, lead) = solve("7/4", "1 | 2 | 3");
    assert_eq!(counts, [22, 3, 1]);
    assert!(lead > 0, "{lead}");
}

#[test]
fn the_best_reply_does_not_lose_at_two() {
    // The same ladder times 4, so that here too a plan may idle for a quarter of the least size.
    let (counts, lead) = solve("2", "4 | 8 | 12");
    assert_eq!(counts, [31, 4, 1]);
    assert!(lead <= 0, "{lead}");
}
