//! Random grammars go through the real derive, and every engine must equal the oracle on random inputs.

use conformance::oracle::Oracle;
use conformance::spec::Spec;
use conformance::{FromBytes, Lexed, drain, random};
use fastrand::Rng;
use lexgen::{Lexer, Stream, Tokens};
use lexgen_compiler::machine::run::{Piece, Run};
use lexgen_compiler::{Flavor, compile};

type Engine = fn(&[u8]) -> Vec<Lexed>;

struct Case {
    seed: u64,
    tuned: Engine,
    plain: Engine,
    partial: Engine,
    bulk: fn(&[u8], lexgen::Engine) -> Vec<Lexed>,
    stream: fn(&mut dyn Iterator<Item = &[u8]>) -> Vec<Lexed>,
}

macro_rules! case {
    ($seed:literal, $module:ident) => {
        Case {
            seed: $seed,
            tuned: |input| drain!($module::tuned::Token::lexer(FromBytes::from_bytes(input)).spanned()),
            plain: |input| drain!($module::plain::Token::lexer(FromBytes::from_bytes(input)).spanned()),
            partial: |input| {
                drain!(Lexer::<$module::tuned::Token>::new_partial(FromBytes::from_bytes(input)).spanned())
            },
            bulk: |input, engine| {
                let mut tokens = Tokens::new();
                tokens.__fill_forcing(&mut $module::tuned::Token::lexer(FromBytes::from_bytes(input)), engine);
                drain!(&tokens)
            },
            stream: |chunks| {
                let (mut stream, mut tokens) = (Stream::<$module::tuned::Token>::new().callback_window(2), Vec::new());
                for chunk in chunks.map(Some).chain([None]) {
                    match chunk {
                        Some(chunk) => stream.push(chunk),
                        None => stream.finish(),
                    }
                    tokens.extend(drain!(stream.tokens().map(Result::unwrap)));
                }
                tokens
            },
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// Calls `check` with each grammar, `count` inputs for it, and their right tokens.
fn for_each_input(count: usize, check: impl Fn(&Case, &Spec, &[u8], &[Lexed], &mut Rng) -> Vec<Lexed>) {
    for case in CASES {
        let (spec, mut rng) = (Spec::random(case.seed, false), Rng::with_seed(case.seed));
        let oracle = Oracle::new(&spec);
        for round in 0..count {
            let input = random::input(&mut rng, &spec, round % 16);
            let expected = oracle.lex(&input);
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
fn a_stream_equals_the_oracle_however_it_is_cut() {
    for_each_input(48, |case, _, mut input, _, rng| {
        let longest = [1, 3, 40][rng.usize(..3)];
        let mut chunks = std::iter::from_fn(|| {
            let length = rng.usize(..=longest).min(input.len());
            input.split_off(..length).filter(|chunk| !(chunk.is_empty() && input.is_empty()))
        });
        (case.stream)(&mut chunks)
    });
}

/// The last input is long enough for several blocks, and for other threads.
#[test]
fn lanes_equal_the_iterator_with_every_instruction_set() {
    for case in CASES {
        let (spec, mut rng) = (Spec::random(case.seed, false), Rng::with_seed(case.seed));
        for pieces in [200, 700, 4500, 20_000] {
            let input = random::input(&mut rng, &spec, pieces);
            let expected = (case.tuned)(&input);
            for engine in [lexgen::Engine::Portable, lexgen::Engine::Avx2, lexgen::Engine::Avx512] {
                assert!(
                    (case.bulk)(&input, engine) == expected,
                    "{engine:?} on {pieces} pieces with\n{}",
                    spec.to_enum("lexer", "")
                );
            }
        }
    }
}

#[test]
fn a_partial_lexer_yields_only_tokens_that_stand() {
    for_each_input(16, |case, spec, input, expected, rng| {
        let mut cut = rng.usize(..=input.len());
        while !spec.bytes && std::str::from_utf8(&input[..cut]).is_err() {
            cut -= 1;
        }
        // A callback sees only the prefix.
        let found =
            if spec.rules.iter().any(|rule| rule.callback) { Vec::new() } else { (case.partial)(&input[..cut]) };
        [&found[..], expected.get(found.len()..).unwrap_or_default()].concat()
    });
}

#[test]
fn the_direct_run_equals_the_oracle_and_tiles_the_input() {
    for case in CASES {
        let (mut spec, mut rng) = (Spec::random(case.seed, false), Rng::with_seed(case.seed));
        spec.rules.iter_mut().for_each(|rule| rule.callback = false);
        let (source, oracle) = (spec.to_enum("lexer", ""), Oracle::new(&spec));
        let built = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer).built.unwrap();
        for round in 0..32 {
            let input = random::input(&mut rng, &spec, round % 16);
            let (mut found, mut end) = (Vec::new(), 0);
            for (piece, span) in Run::new(&built.grammar, &built.machine, &input) {
                assert!(span.start == std::mem::replace(&mut end, span.end) && !span.is_empty());
                match piece {
                    Piece::Match(rule) => {
                        let name = built.grammar.rules[rule].name.as_ref();
                        found.extend(name.map(|name| (name[1..].parse().ok(), span)));
                    }
                    Piece::ByteOrderMark => {}
                    _ => found.push((None, span)),
                }
            }
            assert_eq!(
                (found, end),
                (oracle.lex(&input), input.len()),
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
        let item = syn::parse_str(&Spec::random(seed, false).to_enum("lexer", "limits(dfa_states = 60), ")).unwrap();
        let code = || compile(&item, Flavor::Lexer).to_rust().to_string();
        assert_eq!(code(), code(), "seed {seed}");
    }
}
