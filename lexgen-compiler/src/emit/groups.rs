//! Writes the code that finds a rule's named groups in its match.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use super::classes::{assertion, classes};
use super::literals::{number, numbers};
use super::names::local;
use crate::plan::byte_set::ByteSet;
use crate::plan::groups::GroupsPlan;
use crate::plan::groups::cuts::{Cut, CutIndex, CutPlace, Cuts, Group, Segment};
use crate::plan::groups::nfa::{GroupsNfa, Node};

/// An array with the span of each field's group, if that takes part in the match. `whole` gives the
/// source's bytes, and where the match starts and ends.
pub(super) fn spans(plan: &GroupsPlan, machine: &TokenStream, whole: &TokenStream) -> TokenStream {
    match plan {
        GroupsPlan::Cuts(cuts) => by_cuts(cuts, whole),
        GroupsPlan::Nfa(nfa) => {
            let groups = nfa_table(nfa);
            quote!(__lexgen::Groups::find(const { &#groups }, #machine, #whole))
        }
    }
}

fn by_cuts(plan: &Cuts, whole: &TokenStream) -> TokenStream {
    let bytes = local("bytes", Span::call_site());
    let start = position(0);
    let end = position(1);
    let cuts = plan.cuts.iter().enumerate().map(|(index, cut)| {
        let name = position(index + 2);
        let value = self::cut(cut, &bytes);
        quote!(let #name = __lexgen::cut::#value;)
    });
    let groups = plan.groups.iter().copied().map(group);
    quote!({
        let (#bytes, #start, #end) = #whole;
        #(#cuts)*
        [#(#groups),*]
    })
}

fn cut(cut: &Cut, bytes: &Ident) -> TokenStream {
    let piece = range(cut.piece);
    let by_width = |function: TokenStream, width: usize| {
        let width = number(width);
        quote!(#function(#piece, #width))
    };
    let by_set = |function: TokenStream, set: ByteSet| {
        let table = Literal::byte_string(&Vec::from_iter(
            (0..=u8::MAX).map(|byte| u8::from(set.contains(byte))),
        ));
        quote!(#function(#bytes, #piece, #table))
    };
    match cut.place {
        CutPlace::FromStart(width) => by_width(quote!(from_start), width),
        CutPlace::FromEnd(width) => by_width(quote!(from_end), width),
        CutPlace::AfterRun(set) => by_set(quote!(after_run), set),
        CutPlace::BeforeRun(set) => by_set(quote!(before_run), set),
        CutPlace::EndIfFirstIn(set) => by_set(quote!(end_if_first_in), set),
    }
}

fn group(group: Option<Group>) -> TokenStream {
    let Some(Group { piece, condition }) = group else {
        return quote!(::core::option::Option::None);
    };
    let piece = range(piece);
    match condition.map(range) {
        Some(condition) => quote!(__lexgen::cut::unless_empty(#condition, #piece)),
        None => quote!(::core::option::Option::Some(#piece)),
    }
}

fn range(piece: Segment) -> TokenStream {
    let start = position(piece.start);
    let end = position(piece.end);
    quote!(#start..#end)
}

fn position(index: CutIndex) -> Ident {
    local(&format!("cut_{index}"), Span::call_site())
}

fn nfa_table(plan: &GroupsNfa) -> TokenStream {
    let nodes = plan.nodes.iter().map(|node| match node {
        Node::Take(row) => quote!(Take(#row)),
        Node::Fork(targets) => quote!(Fork(&[#(#targets),*])),
        Node::Mark(slot, to) => quote!(Mark(#slot, #to)),
        Node::Check(test, to) => {
            let assertion = assertion(test);
            quote!(Check(#assertion, #to))
        }
        Node::LookAhead(test, to) => quote!(LookAhead(#test, #to)),
        Node::Match => quote!(Match),
    });
    let classes = classes(&plan.classes);
    let class_count = number(plan.alphabet.class_count());
    let targets = numbers(&plan.targets);
    quote! {
        __lexgen::Groups {
            nodes: &[#(__lexgen::Node::#nodes),*],
            classes: #classes,
            class_count: #class_count,
            targets: #targets
        }
    }
}
