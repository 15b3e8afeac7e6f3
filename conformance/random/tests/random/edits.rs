//! On random grammars, through long runs of random edits, an `Incremental` must equal a fresh lexing.

use conformance::edits::{Chunks, Document, EitherText, Open, open};
use fastrand::Rng;
use lexgen::Span;
use lexgen_oracle::random;
use lexgen_oracle::spec::{Callback, Spec};
use ropey::Rope;

struct Case {
    seed: u64,
    /// The module of its enum, which says how it was derived.
    flavor: &'static str,
    open: Open,
}

macro_rules! case {
    ($seed:literal, $module:ident, $flavor:ident $(; $_with_kinds:ident)?) => {
        Case {
            seed: $seed,
            flavor: stringify!($flavor),
            open: open::<$module::$flavor::Token>,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/edited.rs"));

/// Text that the tests can edit.
trait Buffer: EitherText {
    fn replace(&mut self, range: Span, inserted: &[u8]);
}

impl Buffer for Chunks {
    fn replace(&mut self, range: Span, inserted: &[u8]) {
        self.bytes.splice(range, inserted.iter().copied());
    }
}

impl Buffer for Rope {
    fn replace(&mut self, range: Span, inserted: &[u8]) {
        let start = self.byte_to_char(range.start);
        self.remove(start..self.byte_to_char(range.end));
        self.insert(start, str::from_utf8(inserted).unwrap());
    }
}

/// Most edits are of a few bytes, and half of them are next to the one before.
fn random_range(rng: &mut Rng, spec: &Spec, document: &Document, previous: usize) -> Span {
    let len = document.bytes.len();
    let start = match rng.u8(..20) {
        0 => 0,
        1 => len,
        2..10 => rng.usize(..=len),
        _ => (previous + rng.usize(..6)).saturating_sub(3).min(len),
    };
    let removed = match rng.u8(..60) {
        0 => len,
        1..4 => rng.usize(..100),
        4..30 => rng.usize(..4),
        _ => 0,
    };
    let end = len.min(start + removed);
    if spec.bytes {
        return start..end;
    }
    document.boundary_from(start)..document.boundary_from(end)
}

/// Edits a text for each grammar, in the buffer that `make` gives, if it gives one.
fn edit_at_random(salt: u64, make: impl Fn(&Spec, Vec<u8>, &mut Rng) -> Option<Box<dyn Buffer>>) {
    for case in CASES {
        let spec = Spec::random_for_edits(case.seed);
        let mut rng = Rng::with_seed(case.seed ^ salt << 32);
        // The harness shows this only on a failure.
        println!("grammar {}:\n{}", case.seed, spec.to_enum("lexer", ""));
        for pieces in [2, 25, 150] {
            let bytes = random::input(&mut rng, &spec, pieces);
            let Some(mut buffer) = make(&spec, bytes.clone(), &mut rng) else {
                continue;
            };
            // A search has no bound to promise.
            let promises = rng.bool() && !spec.has(Callback::Search);
            let tokens = (case.open)(&*buffer, promises.then_some(2));
            let mut document = Document::new(bytes, tokens);
            let mut range = 0..0;
            for _ in 0..60 {
                range = random_range(&mut rng, &spec, &document, range.start);
                let pieces = [0, 1, 1, 1, 2, pieces / 4][rng.usize(..6)];
                let inserted = random::input(&mut rng, &spec, pieces);
                buffer.replace(range.clone(), &inserted);
                document.edit(range.clone(), &inserted, &*buffer);

                let offset = rng.usize(..=document.bytes.len());
                document.check_tokens_in(offset..offset + rng.usize(..12));
                if !spec.bytes {
                    document.check_position(offset);
                }
            }
        }
    }
}

#[test]
fn edits_to_a_string_equal_a_fresh_lexing() {
    edit_at_random(1, |_, bytes, _| {
        Some(Box::new(Chunks {
            bytes,
            size: usize::MAX,
        }))
    });
}

#[test]
fn edits_to_tiny_chunks_equal_a_fresh_lexing() {
    edit_at_random(2, |_, bytes, rng| {
        let size = [1, 2, 5, 40][rng.usize(..4)];
        Some(Box::new(Chunks { bytes, size }))
    });
}

/// The tests build ropey with its `small_chunks` feature.
#[test]
fn edits_to_a_rope_equal_a_fresh_lexing() {
    assert!(Rope::from_str(&"a".repeat(100)).chunks().count() > 4);
    edit_at_random(3, |spec, bytes, _| {
        if spec.bytes {
            return None;
        }
        Some(Box::new(Rope::from_str(str::from_utf8(&bytes).unwrap())))
    });
}

#[test]
fn the_grammars_have_every_feature() {
    for flavor in ["tuned", "plain", "as_logos"] {
        let count = CASES.iter().filter(|case| case.flavor == flavor).count();
        assert!(count > 5, "{flavor}");
    }
    let specs = Vec::from_iter(CASES.iter().map(|case| Spec::random_for_edits(case.seed)));
    assert_eq!(lexgen_oracle::missing_features(&specs), ["Replace"]);
}
