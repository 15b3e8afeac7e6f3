//! Random grammars go through both derives, which must give the same tokens and spans.

use conformance::spec::Spec;
use conformance::{Described, random};
use fastrand::Rng;

type Engine = fn(&[u8]) -> Vec<Described>;

struct Case {
    seed: u64,
    /// Lexes from the start, in lexgen and in logos.
    engines: [Engine; 2],
}

macro_rules! engine {
    ($library:ident, $token:ty) => {
        |input| {
            let lexer = $library::Lexer::<$token>::new(conformance::FromBytes::from_bytes(input));
            conformance::drain!(lexer.spanned())
        }
    };
}

macro_rules! case {
    ($seed:literal, $module:ident, ours, theirs) => {
        Case {
            seed: $seed,
            engines: [
                engine!(lexgen_logos, $module::ours::Token),
                engine!(logos, $module::theirs::Token),
            ],
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/classic.rs"));

#[test]
fn tokens_and_spans_equal_those_of_logos() {
    let mut compared = 0;
    let mut set_aside = 0;
    for case in CASES {
        let spec = Spec::random_with_actions(case.seed, true);
        let mut rng = Rng::with_seed(case.seed);
        for round in 0..200 {
            let input = random::input(&mut rng, &spec, round % 16);
            let [mut ours, mut theirs] = case.engines.map(|engine| engine(&input));
            // The documented difference: logos reads bytes, so if the first byte of the character that
            // stops it could have continued the token, its error takes that character too.
            let takes_one_more = |((a, _), (b, _)): (&Described, &Described)| {
                let extra = input
                    .get(a.1.end..b.1.end)
                    .and_then(|extra| std::str::from_utf8(extra).ok());
                (a.0, b.0, a.1.start) == (None, None, b.1.start)
                    && extra.is_some_and(|e| e.len() > 1 && e.chars().count() == 1)
            };
            if let Some(index) = ours
                .iter()
                .zip(&theirs)
                .position(takes_one_more)
                .filter(|_| !spec.bytes)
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
