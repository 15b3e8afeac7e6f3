//! Writes tables of classes, and the assertions that ask them.

use automata_core::regex::{Alphabet, Unit};
use lexgen_tables::NONE;
use proc_macro2::TokenStream;
use quote::quote;
use regex_syntax::hir::Look;

use super::literals::{self, numbers};
use crate::machine::Test;
use crate::machine::look::{Behind, word_table};
use crate::plan::trie::Trie;

/// The runtime's `Look`, for a test that is no look-ahead.
pub(super) fn assertion(test: &Test) -> TokenStream {
    match test {
        Test::Look(own) => look(*own),
        Test::Behind(behind) => look_behind(behind),
        Test::Ahead { .. } => unreachable!("a look-ahead is a test of its own"),
    }
}

fn look_behind(
    Behind {
        members,
        unit,
        negated,
    }: &Behind,
) -> TokenStream {
    let alphabet = Alphabet::new(*unit, std::slice::from_ref(members));
    let member = literals::class(
        members
            .first()
            .map_or(NONE.into(), |range| alphabet.class_of(range.0)),
    );
    let classes = classes(&Trie::new(&alphabet));
    let utf8 = *unit == Unit::Char;
    quote! {
        __lexgen::Look::Behind(&__lexgen::Behind { classes: #classes, member: #member, utf8: #utf8, negated: #negated })
    }
}

fn look(look: Look) -> TokenStream {
    let variant = match (look, word_table(look)) {
        (_, Some((unicode, [[a, b], [c, d]]))) => {
            quote!(Word { unicode: #unicode, holds: [[#a, #b], [#c, #d]] })
        }
        (Look::Start, _) => quote!(Start),
        (Look::End, _) => quote!(End),
        (Look::StartLF, _) => quote!(LineStart),
        (Look::EndLF, _) => quote!(LineEnd),
        (Look::StartCRLF, _) => quote!(CrlfLineStart),
        _ => quote!(CrlfLineEnd),
    };
    quote!(__lexgen::Look::#variant)
}

pub(super) fn classes(trie: &Trie) -> TokenStream {
    let direct = numbers(&trie.direct);
    let top = numbers(&trie.top);
    let middle = numbers(&trie.middle);
    let leaves = numbers(&trie.leaves);
    let rest = literals::class(trie.rest.into());
    quote!(__lexgen::CharClasses { direct: #direct, top: #top, middle: #middle, leaves: #leaves, rest: #rest })
}
