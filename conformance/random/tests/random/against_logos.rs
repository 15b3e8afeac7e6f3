//! Random grammars go through both derives, which must give the same tokens and spans.

use fastrand::Rng;
use lexgen_oracle::spec::Spec;
use lexgen_oracle::{Described, random};

type Engine = fn(&[u8]) -> Vec<Described>;

struct Case {
    seed: u64,
    ours: Engine,
    theirs: Engine,
}

macro_rules! engine {
    ($library:ident, $token:ty) => {
        |input| {
            let lexer = $library::Lexer::<$token>::new(conformance::FromBytes::from_bytes(input));
            conformance::describe_all(lexer.spanned())
        }
    };
}

macro_rules! case {
    ($seed:literal, $module:ident, ours, theirs) => {
        Case {
            seed: $seed,
            ours: engine!(lexgen_logos, $module::ours::Token),
            theirs: engine!(logos, $module::theirs::Token),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/classic.rs"));

/// The documented difference: logos reads bytes, so if the first byte of the character that stops it could have
/// continued the token, its error takes that character too.
fn takes_one_more(input: &[u8], ours: &Described, theirs: &Described) -> bool {
    let (((None, our_span), _), ((None, their_span), _)) = (ours, theirs) else {
        return false;
    };
    let extra = input.get(our_span.end..their_span.end).unwrap_or_default();
    let is_one_wide_character =
        extra.len() > 1 && str::from_utf8(extra).is_ok_and(|text| text.chars().count() == 1);
    our_span.start == their_span.start && is_one_wide_character
}

#[test]
fn tokens_and_spans_equal_those_of_logos() {
    let mut compared = 0;
    let mut set_aside = 0;
    for case in CASES {
        let spec = Spec::random_with_actions(case.seed, true);
        let mut rng = Rng::with_seed(case.seed);
        for round in 0..200 {
            let input = random::input(&mut rng, &spec, round % 16);
            let mut ours = (case.ours)(&input);
            let mut theirs = (case.theirs)(&input);
            let mut pairs = ours.iter().zip(&theirs);
            if !spec.bytes
                && let Some(index) = pairs.position(|(a, b)| takes_one_more(&input, a, b))
            {
                set_aside += ours.len() - index;
                ours.truncate(index);
                theirs.truncate(index);
            }
            compared += ours.len();
            assert_eq!(
                ours,
                theirs,
                "on \"{}\" with\n{}",
                input.escape_ascii(),
                spec.to_enum("logos", "")
            );
        }
    }
    assert!(
        compared > 100_000 && set_aside < compared / 20,
        "{compared} compared, {set_aside} set aside"
    );
}
