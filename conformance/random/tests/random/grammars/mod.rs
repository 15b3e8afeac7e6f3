//! Random grammars go through the real derive, and every engine must equal the oracle on random inputs.

mod run;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use conformance::direct;
use fastrand::Rng;
use lexgen::StreamError;
use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::spec::{Callback, Fields, Spec};
use lexgen_oracle::{Described, Oracle, random};

use self::run::{Chunks, Streamed, fill, follow_model, iterate, iterate_partial, stream, wander};

type Engine = fn(&[u8]) -> Vec<Described>;
type CursorEngine = fn(&[u8], lexgen::Engine, &mut Rng) -> Vec<Described>;

struct Case {
    seed: u64,
    tuned: Engine,
    plain: Engine,
    partial: Engine,
    /// Only some grammars have one.
    as_logos: &'static [AsLogos],
    /// By these lanes, and with threads or without.
    bulk: fn(&[u8], lexgen::Engine, bool) -> Vec<Described>,
    /// By these lanes, with peeks and rewinds that this draws.
    cursor: CursorEngine,
    /// With this limit, and this window or the default.
    stream: fn(Chunks<'_>, usize, Option<usize>) -> Streamed,
    /// Only the grammars with kinds have one.
    model: &'static [fn(&[u8], lexgen::Engine, &mut Rng)],
}

/// The same grammar under `derive(Logos)`.
struct AsLogos {
    iterator: Engine,
    cursor: CursorEngine,
}

/// All but the choice of the enum is left to generic functions, which rustc checks once and not for each grammar.
macro_rules! case {
    ($seed:literal, $module:ident, tuned, plain $(, $logos:ident)? $(; $with_kinds:ident)?) => {
        Case {
            seed: $seed,
            as_logos: &[$(AsLogos {
                iterator: |input| iterate::<$module::$logos::Token>(input),
                cursor: |input, engine, rng| wander::<$module::$logos::Token>(input, engine, rng),
            })?],
            tuned: |input| iterate::<$module::tuned::Token>(input),
            plain: |input| iterate::<$module::plain::Token>(input),
            partial: |input| iterate_partial::<$module::tuned::Token>(input),
            bulk: |input, engine, with_threads| fill::<$module::tuned::Token>(input, engine, with_threads),
            cursor: |input, engine, rng| wander::<$module::tuned::Token>(input, engine, rng),
            model: &[$(|input, engine, rng| follow_model::<$module::$with_kinds::Token>(input, engine, rng))?],
            stream: stream::<$module::tuned::Token>,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// Calls `check` with each grammar, `count` inputs for it, and their right tokens. It must give those tokens.
fn for_each_input(
    count: usize,
    check: impl Fn(&Case, &Spec, &[u8], &[Described], &mut Rng) -> Vec<Described>,
) {
    for case in CASES {
        let spec = Spec::random_with_actions(case.seed, false);
        let mut rng = Rng::with_seed(case.seed);
        let oracle = Oracle::new(&spec);
        for round in 0..count {
            let input = random::input(&mut rng, &spec, round % 16);
            let expected = oracle.describe(&input);
            let found = check(case, &spec, &input, &expected, &mut rng);
            assert_eq!(
                found,
                expected,
                "on \"{}\" with grammar {}:\n{}",
                input.escape_ascii(),
                case.seed,
                spec.to_enum("lexer", "")
            );
        }
    }
}

#[test]
fn the_tuned_scanner_equals_the_oracle() {
    for_each_input(64, |case, _, input, _, _| (case.tuned)(input));
}

#[test]
fn the_plain_scanner_equals_the_oracle() {
    for_each_input(32, |case, _, input, _, _| (case.plain)(input));
}

#[test]
fn the_logos_derive_equals_the_oracle() {
    let under_both = CASES.iter().filter(|case| !case.as_logos.is_empty());
    assert!(under_both.count() > 30);
    for_each_input(32, |case, _, input, expected, _| match case.as_logos {
        // It does not skip a byte-order mark.
        [derived] if !input.starts_with(b"\xEF") => {
            let mut tokens = (derived.iterator)(input);
            // Its errors say nothing.
            for (token, right) in tokens.iter_mut().zip(expected) {
                if token.0.0.is_none() {
                    token.1 = right.1;
                }
            }
            tokens
        }
        _ => expected.to_vec(),
    });
}

/// The tokens of a stream, and those of `expected` after a callback that replaces the source.
fn completed(streamed: Streamed, expected: &[Described]) -> Vec<Described> {
    let mut tokens = streamed.tokens;
    if let Some(error) = streamed.failure {
        assert!(matches!(error, StreamError::SourceReplaced { .. }));
        // Only the token of a lexer that was replaced is empty.
        let ((_, span), _) = &expected[tokens.len()];
        assert!(span.is_empty());
        tokens.extend_from_slice(&expected[tokens.len()..]);
    }
    tokens
}

#[test]
fn a_stream_equals_the_oracle_however_it_is_cut() {
    let [whole, cut_short] = [0, 0].map(AtomicUsize::new);
    for_each_input(48, |case, spec, mut input, expected, rng| {
        let longest = [1, 3, 40][rng.usize(..3)];
        let mut chunks = std::iter::from_fn(|| {
            let length = rng.usize(..=longest).min(input.len());
            input
                .split_off(..length)
                .filter(|chunk| !(chunk.is_empty() && input.is_empty()))
        });
        // A promised window lets tokens come between the chunks, but a search has no bound to promise.
        let window = (!spec.has(Callback::Search) && longest != 40).then_some(2);
        let streamed = (case.stream)(&mut chunks, usize::MAX, window);
        let count = if streamed.failure.is_none() {
            &whole
        } else {
            &cut_short
        };
        count.fetch_add(1, Relaxed);
        completed(streamed, expected)
    });
    let [whole, cut_short] = [whole, cut_short].map(AtomicUsize::into_inner);
    assert!(
        whole > 3 * cut_short,
        "only {whole} streams were compared to their end, and {cut_short} were not"
    );
}

#[test]
fn a_streams_messages_and_its_limit_do_not_depend_on_the_cuts() {
    let too_long = AtomicUsize::new(0);
    for_each_input(48, |case, spec, input, expected, rng| {
        let limit = [rng.usize(1..6), rng.usize(6..20), usize::MAX][rng.usize(..3)];
        let window = (!spec.has(Callback::Search) && rng.bool()).then_some(2);
        let [bytewise, in_pieces, whole] = [1, rng.usize(2..9), usize::MAX].map(|size| {
            let streamed = (case.stream)(&mut input.chunks(size), limit, window);
            let failure = streamed.failure.map(|error| error.to_string());
            (streamed.tokens, streamed.messages, failure)
        });
        let context = || {
            format!(
                "limit {limit} on \"{}\" with\n{}",
                input.escape_ascii(),
                spec.to_enum("lexer", "")
            )
        };
        assert_eq!(bytewise, whole, "{}", context());
        assert_eq!(in_pieces, whole, "{}", context());
        too_long.fetch_add(
            usize::from(whole.2.is_some_and(|error| error.contains("longer"))),
            Relaxed,
        );
        [&whole.0[..], &expected[whole.0.len()..]].concat()
    });
    assert!(too_long.into_inner() > CASES.len());
}

#[test]
fn the_grammars_have_every_feature() {
    let specs = Vec::from_iter(
        CASES
            .iter()
            .map(|case| Spec::random_with_actions(case.seed, false)),
    );
    assert_eq!(lexgen_oracle::missing_features(&specs), [""; 0]);
}

/// The last input is long enough for several blocks, and for other threads.
#[test]
fn lanes_equal_the_iterator_with_every_instruction_set() {
    let mut engines = conformance::engines();
    engines.retain(|&engine| engine != lexgen::Engine::Scalar);
    conformance::in_parallel(CASES, |case| {
        let spec = Spec::random_with_actions(case.seed, false);
        let mut rng = Rng::with_seed(case.seed);
        for pieces in [200, 700, 4500, 20_000] {
            let input = random::input(&mut rng, &spec, pieces);
            let expected = (case.tuned)(&input);
            if pieces == 4500 {
                let window = (!spec.has(Callback::Search)).then_some(2);
                let streamed = (case.stream)(&mut input.chunks(3000), usize::MAX, window);
                let is_same = completed(streamed, &expected) == expected;
                assert!(is_same, "a stream with\n{}", spec.to_enum("lexer", ""));
            }
            for &engine in &engines {
                assert!(
                    (case.bulk)(&input, engine, rng.bool()) == expected,
                    "{engine:?} on {pieces} pieces with\n{}",
                    spec.to_enum("lexer", "")
                );
            }
        }
    });
}

#[test]
fn a_cursor_equals_the_iterator_however_it_peeks_and_rewinds() {
    for case in CASES {
        let spec = Spec::random_with_actions(case.seed, false);
        let mut rng = Rng::with_seed(case.seed);
        for (pieces, engine) in [
            (30, lexgen::Engine::Scalar),
            (700, lexgen::Engine::Portable),
            (6000, lexgen::Engine::Avx512),
        ] {
            let input = random::input(&mut rng, &spec, pieces);
            let grammar = spec.to_enum("lexer", "");
            assert!(
                (case.cursor)(&input, engine, &mut rng) == (case.tuned)(&input),
                "{engine:?} on {pieces} pieces with\n{grammar}"
            );
            for AsLogos { iterator, cursor } in case.as_logos {
                let mut rng = Rng::with_seed(case.seed);
                let found = cursor(&input, lexgen::Engine::Avx512, &mut rng);
                assert!(found == iterator(&input), "{grammar}");
            }
        }
    }
}

#[test]
fn random_calls_on_both_cursors_follow_a_plain_lexer() {
    for case in CASES {
        let spec = Spec::random_with_actions(case.seed, false);
        assert_eq!(case.model.len(), usize::from(spec.has_kinds));
        let mut rng = Rng::with_seed(case.seed);
        for check in case.model {
            // The harness shows this only on a failure.
            println!("grammar {}:\n{}", case.seed, spec.to_enum("lexer", ""));
            for (pieces, engine) in [
                (5, lexgen::Engine::Scalar),
                (60, lexgen::Engine::Scalar),
                (900, lexgen::Engine::Avx512),
            ] {
                check(&random::input(&mut rng, &spec, pieces), engine, &mut rng);
            }
        }
    }
}

#[test]
fn a_partial_lexer_yields_only_tokens_that_stand() {
    let [yielded, in_prefixes] = [0, 0].map(AtomicUsize::new);
    for_each_input(16, |case, spec, input, expected, rng| {
        let mut cut = rng.usize(..=input.len());
        while !spec.bytes && std::str::from_utf8(&input[..cut]).is_err() {
            cut -= 1;
        }
        // A callback sees only the prefix.
        if spec.rules.iter().any(|rule| rule.callback.is_some()) {
            return expected.to_vec();
        }
        let mut tokens = (case.partial)(&input[..cut]);
        let undecided = expected.get(tokens.len()..).unwrap_or_default();
        yielded.fetch_add(tokens.len(), Relaxed);
        in_prefixes.fetch_add(
            expected.partition_point(|((_, span), _)| span.end < cut),
            Relaxed,
        );
        tokens.extend_from_slice(undecided);
        tokens
    });
    // Only an attempt that reaches the cut holds tokens back, and few do from far away.
    let [yielded, in_prefixes] = [yielded, in_prefixes].map(AtomicUsize::into_inner);
    assert!(10 * yielded > 8 * in_prefixes, "{yielded} of {in_prefixes}");
}

#[test]
fn the_direct_run_equals_the_oracle_and_tiles_the_input() {
    for case in CASES {
        let mut spec = Spec::random_with_actions(case.seed, false);
        let mut rng = Rng::with_seed(case.seed);
        for rule in &mut spec.rules {
            rule.callback = None;
            if matches!(
                rule.fields,
                Fields::Parsed | Fields::Length | Fields::Decoded
            ) {
                rule.fields = Fields::Slice;
            }
        }
        let source = spec.to_enum("lexer", "");
        let flags = rng.u8(..1 << spec.flags);
        let oracle = Oracle::new(&spec).with_flags(flags);
        let built = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer)
            .built
            .unwrap();
        for round in 0..32 {
            let input = random::input(&mut rng, &spec, round % 16);
            assert_eq!(
                direct::lex(&spec, &built, flags, &input),
                oracle.lex_with_errors(&input),
                "on \"{}\" with\n{source}",
                input.escape_ascii()
            );
        }
    }
}

/// Each hash table has its own random seed, so two runs in one process would show an order that leaked.
#[test]
fn generated_code_is_the_same_from_build_to_build() {
    for seed in 0..60 {
        let item = syn::parse_str(
            &Spec::random_with_actions(seed, false).to_enum("lexer", "limits(dfa_states = 60), "),
        )
        .unwrap();
        let code = || compile(&item, Flavor::Lexer).to_rust().to_string();
        assert_eq!(code(), code(), "seed {seed}");
    }
}
