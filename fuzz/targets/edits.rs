//! Arbitrary edits under random grammars: an `Incremental` must equal a fresh lexing after each.
//!
//! Two bytes pick the grammar and the size of the text's chunks. Each piece of the rest, up to a 0xFF, is an edit: a
//! byte for its place, one for the bytes that it removes, and one for each character that it inserts.
#![no_main]

use conformance::edits::{Chunks, Document, Open, open};
use lexgen_oracle::spec::{CHARACTERS, Callback, Spec};

struct Case {
    seed: u64,
    open: Open,
}

macro_rules! case {
    ($seed:literal, $module:ident, $flavor:ident $(; $_with_kinds:ident)?) => {
        Case {
            seed: $seed,
            open: open::<$module::$flavor::Token>,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/edited.rs"));

/// Most bytes stand for a character or a literal that the grammar knows.
fn spell(spec: &Spec, codes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for &code in codes {
        let index = usize::from(code);
        match code {
            0..0x80 => text.extend(CHARACTERS[index % CHARACTERS.len()].to_string().bytes()),
            0x80..0xC0 => text.extend(spec.rules[index % spec.rules.len()].text.bytes()),
            0xC0..0xD0 => text = text.repeat(if text.len() < 40 { index % 16 } else { 1 }),
            0xD0 => text.extend("\u{FEFF}".bytes()),
            _ if spec.bytes => text.push([0xFF, 0xC5, 0xE2, 0x84, 0xBF, 0][index % 6]),
            _ => text.push(b' '),
        }
    }
    text
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [grammar, shape, edits @ ..] = data else {
        return;
    };
    let case = &CASES[usize::from(*grammar) % CASES.len()];
    let spec = Spec::random_for_edits(case.seed);
    let mut text = Chunks {
        bytes: Vec::new(),
        size: [1, 3, 20, usize::MAX][usize::from(shape % 4)],
    };
    // A search has no bound to promise.
    let promises = shape & 4 != 0 && !spec.has(Callback::Search);
    let mut document = Document::new(Vec::new(), (case.open)(&text, promises.then_some(2)));
    for edit in edits.split(|&byte| byte == 0xFF) {
        let [place, removed, codes @ ..] = edit else {
            continue;
        };
        let len = text.bytes.len();
        let mut start = usize::from(*place) * len / 0xFE;
        let mut end = len.min(start + usize::from(*removed));
        if !spec.bytes {
            start = document.boundary_from(start);
            end = document.boundary_from(end);
        }
        let inserted = spell(&spec, codes);
        text.bytes.splice(start..end, inserted.iter().copied());
        document.edit(start..end, &inserted, &text);
        document.check_tokens_in(start..end);
        if !spec.bytes {
            document.check_position(start + inserted.len());
        }
    }
});
