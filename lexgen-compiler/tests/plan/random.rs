//! Holds every plan of many small random grammars to its machine. `PLAN_GRAMMARS` says how many.

use std::ops::Range;
use std::{env, thread};

use lexgen_oracle::random;
use lexgen_oracle::spec::{CHARACTERS, Spec};

use crate::first_bytes::check_first_bytes;
use crate::keywords::check_keywords;
use crate::lanes::{check_lanes, tour};
use crate::scanner::check_scanner;
use crate::tables::class_in;
use crate::try_build;

/// Names the grammar if a check of it fails.
struct OnFailure<'a> {
    seed: u64,
    source: &'a str,
}

impl Drop for OnFailure<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("seed {}: {}", self.seed, self.source);
        }
    }
}

/// How much was checked, so that a plan that answers nothing cannot pass.
#[derive(Default)]
struct Counts {
    grammars: usize,
    by_lanes: usize,
    by_first_bytes: usize,
    lane_states: usize,
    lane_rows: usize,
}

fn check_grammar(seed: u64, counts: &mut Counts) {
    let spec = Spec::random_with_actions(seed, false);
    let source = &spec.to_enum("lexer", "limits(dfa_states = 60), ");
    let _on_failure = OnFailure { seed, source };
    let Some(built) = try_build(source) else {
        return;
    };
    counts.grammars += 1;
    counts.lane_states += built.plan.lanes.state_codes.len();
    let codes = &built.plan.lanes.codes;
    counts.lane_rows += codes.choices.len() + codes.by_next.len() + codes.by_keyword.len();
    check_scanner(&built);
    check_keywords(&built);
    for value in CHARACTERS.map(u32::from) {
        if value <= built.grammar.unit.max() {
            let class = built.machine.alphabet.class_of(value);
            assert_eq!(class_in(&built.plan.classes, value as usize), class);
        }
    }
    let mut rng = fastrand::Rng::with_seed(seed);
    let input = random::input(&mut rng, &spec, 30);
    counts.by_first_bytes += check_first_bytes(&built, &input);
    counts.by_lanes += check_lanes(&built, &input);
    counts.by_lanes += check_lanes(&built, &tour(&built, &mut rng, 400));
}

/// Checks `wanted` grammars that compile, drawn from `seeds`.
fn check_grammars(seeds: Range<u64>, wanted: usize) {
    let mut counts = Counts::default();
    for seed in seeds {
        if counts.grammars == wanted {
            break;
        }
        check_grammar(seed, &mut counts);
    }
    assert!(counts.by_lanes > 50 * wanted, "{}", counts.by_lanes);
    assert!(
        counts.by_first_bytes > 10 * wanted,
        "{}",
        counts.by_first_bytes
    );
}

#[test]
fn plans_of_random_grammars_mean_what_their_machines_do() {
    const THREADS: usize = 4;
    let count = env::var("PLAN_GRAMMARS").map_or(400, |count| count.parse().unwrap());
    thread::scope(|scope| {
        for thread in 0..THREADS as u64 {
            let seeds = thread << 32..(thread + 1) << 32;
            scope.spawn(move || check_grammars(seeds, usize::div_ceil(count, THREADS)));
        }
    });
}

/// A plan that gives up more often, or is larger, is still right. Only these totals show it.
#[test]
fn lanes_answer_no_less_and_take_no_more_room_than_they_did() {
    let mut counts = Counts::default();
    for seed in 0..400 {
        check_grammar(seed, &mut counts);
    }
    let Counts {
        by_lanes,
        lane_states,
        lane_rows,
        ..
    } = counts;
    assert!(
        by_lanes >= 14_809 && lane_states <= 2698 && lane_rows <= 562,
        "{by_lanes} answers, {lane_states} states, {lane_rows} rows"
    );
}
