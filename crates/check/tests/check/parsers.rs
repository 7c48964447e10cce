//! No text makes a reader panic: instances, policies, certificates and numbers.

use jamsearch_check::Certificate;
use jamsearch_sim::input::Source;
use jamsearch_sim::{Instance, Policy, number};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const SAMPLES: [&str; 7] = [
    include_str!("../../../../configs/instances/small.json"),
    include_str!("../../../../configs/instances/small.csv"),
    "Title\nevent;time;size;count;every\nrelease;1.000,5;\"2 1/2\";1 000;\nfault;1,250;;3;='5/2'\n",
    include_str!("../../../sim/policies/pg-div.toml"),
    "[parameters]\nc = 1.5\n[first]\npick = 'largest'\n[next]\npick = 'smallest'\nwhere = '-(c * size) / 2 ≤ 1e1 · phase_work'",
    include_str!("../../../../tests/cases/certificates/valid-pg-above-four-over-s.json"),
    include_str!("../../../../tests/cases/certificates/valid-ladder-wide-rung.json"),
];

/// Pieces of every syntax, and characters of every width.
const PIECES: &str = "{ } [ ] ( ) \" ' , ; : . / \\ \\u \\ud800 # = < - − + * · e E n 0 1 000 1e400 \
    1e-400 99999999999999999999 1/0 NaN null true May 月 İ ß 😀 \n \r \t \0 \u{a0} \u{feff} \u{1a} \
    event time size count every release fault end divides format";

/// Reads the bytes in every way, and returns whether some reader took them.
fn read_all(bytes: &[u8]) -> bool {
    let Ok(source) = Source::read("file", bytes) else {
        return false;
    };
    if let Ok(instance) = Instance::read(&source) {
        assert!(instance.is_in_range());
    }
    let results = [
        Instance::read(&source).map(drop),
        Policy::read(&source).map(drop),
        Certificate::read(&source).map(drop),
    ];
    for error in results.iter().filter_map(|result| result.as_ref().err()) {
        assert!(error.to_string().starts_with("file:"));
    }
    results.iter().any(Result::is_ok)
}

fn piece() -> impl Strategy<Value = &'static str> {
    select(PIECES.split(' ').chain([" ", ""]).collect::<Vec<_>>())
}

#[test]
fn the_samples_are_sound_before_they_are_damaged() {
    assert!(SAMPLES.iter().all(|sample| read_all(sample.as_bytes())));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 10_000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_file_is_read_or_refused(
        sample in select(&SAMPLES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, piece()), 1..4),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        read_all(&bytes);
    }

    #[test]
    fn any_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        read_all(&bytes);
    }

    #[test]
    fn any_number_cell_or_condition_is_read_or_refused(pieces in prop::collection::vec(piece(), 0..7)) {
        let text = pieces.concat();
        if let Ok(value) = number::parse(&text) {
            prop_assert_eq!(number::parse(&value.to_string()), Ok(value));
        }
        read_all(format!("event;time\nend;{text}").as_bytes());
        read_all(SAMPLES[4].replace("1e1", &text).as_bytes());
    }
}
