//! Holds every plan of many small random grammars to its machine. `PLAN_GRAMMARS` says how many.

use std::ops::Range;
use std::{env, thread};

use lexgen_compiler::machine::keywords::IdentifierRule;
use lexgen_oracle::random;
use lexgen_oracle::spec::{CHARACTERS, Spec};

use crate::first_bytes::check_first_bytes;
use crate::keywords::check_keywords;
use crate::lanes::{check_lanes, check_packed, tour};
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
    check_packed(&built.plan.lanes);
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

/// Words that begin with a letter or a sign, and that are more than lanes have room for.
fn many_words(rng: &mut fastrand::Rng) -> Vec<String> {
    let mut words = Vec::new();
    while words.len() < 70 {
        let mut word = String::from(rng.choice(['a', 'b', '-', ' ']).unwrap());
        word.extend((0..rng.usize(1..9)).filter_map(|_| rng.choice(['a', 'b', 's', '0'])));
        if !words.contains(&word) {
            words.push(word);
        }
    }
    words
}

#[test]
fn lanes_stay_right_beside_more_keywords_than_they_have_room_for() {
    let count = env::var("PLAN_GRAMMARS").map_or(400, |count| count.parse().unwrap()) / 10;
    let mut with_stand_ins = 0;
    for seed in 0..count {
        let mut rng = fastrand::Rng::with_seed(seed);
        let words = many_words(&mut rng);
        let mut variants = String::new();
        for (index, word) in words.iter().enumerate() {
            let priority = if index % 8 == 0 { 1 } else { 90 };
            variants +=
                &format!("#[token({word:?}, priority = {priority}, allow_shadowed)] Word{index},");
        }
        let spec = Spec::random_with_actions(seed, false);
        let mut source = spec.to_enum("lexer", "limits(dfa_states = 900), ");
        source.insert_str(source.rfind('}').unwrap(), &variants);
        let _on_failure = OnFailure {
            seed,
            source: &source,
        };
        let Some(built) = try_build(&source) else {
            continue;
        };
        let own_machine = built.plan.lanes.own_machine.as_ref();
        let is_stand_in = |rule: &IdentifierRule| rule.rule >= built.grammar.rules.len();
        with_stand_ins += u64::from(
            own_machine.is_some_and(|own| own.lifted.identifier_rules.iter().any(is_stand_in)),
        );
        let mut input = Vec::new();
        for word in &words {
            input.extend(word.bytes());
            input.extend(random::input(&mut rng, &spec, 2));
        }
        check_packed(&built.plan.lanes);
        check_lanes(&built, &input);
        check_lanes(&built, &tour(&built, &mut rng, 400));
    }
    assert!(with_stand_ins > count / 8, "{with_stand_ins}");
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
        by_lanes >= 14_760 && lane_states <= 3129 && lane_rows <= 563,
        "{by_lanes} answers, {lane_states} states, {lane_rows} rows"
    );
}

/// The fuzzer cuts a grammar's rules, sometimes to none.
#[test]
fn a_grammar_with_defaults_and_no_rules_is_written_as_an_enum() {
    let spec = Spec {
        has_defaults: true,
        ..Spec::default()
    };
    let source = spec.to_enum("lexer", "");
    assert!(source.contains("ties = first"), "{source}");
    assert!(
        syn::parse_str::<syn::DeriveInput>(&source).is_ok(),
        "{source}"
    );
}
