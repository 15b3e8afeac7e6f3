//! Writes how tokens go on past their match, as the runtime's `Extension`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use super::groups;
use super::literals::{self, number, optional};
use super::names::local;
use crate::Built;
use crate::grammar::folding::Folding;
use crate::grammar::until::{Closer, Part};
use crate::grammar::{Extension, Rule, Situation};
use crate::plan::openings::Opening;

/// The extensions, in the order of their actions.
pub(super) fn all(built: &Built) -> TokenStream {
    let mut extensions = Vec::new();
    for &origin in built.plan.actions.not_simple() {
        let rule = built.grammar.rule_from(origin);
        extensions.push(match &rule.extension {
            None => break,
            Some(Extension::Nested { open, close }) => {
                let [open, close] = [open, close].map(|text| Literal::byte_string(text));
                quote!(Nested(__lexgen::Nested { open: #open, close: #close }))
            }
            Some(Extension::Until(own)) => match &own.closer {
                Closer::Text(parts) => until(built, rule, parts, &own.folding),
                Closer::Pattern(_) => until_match(built, rule, &own.folding),
            },
            Some(Extension::Empty) => quote!(Empty),
            Some(Extension::Stray) => stray(built, rule),
        });
    }
    quote!(&[#(__lexgen::Extension::#extensions),*])
}

fn until(built: &Built, rule: &Rule, parts: &[Part], folding: &Folding) -> TokenStream {
    let parts = parts.iter().map(|part| match part {
        Part::Text(text) => {
            let text = Literal::byte_string(text);
            quote!(Text(#text))
        }
        Part::Group(index) => {
            let index = number(*index);
            quote!(Group(#index))
        }
    });
    let find_groups = find_groups(built, rule);
    let folding = self::folding(folding);
    quote!(Until(__lexgen::Until { parts: &[#(__lexgen::Part::#parts),*], folding: #folding, find_groups: #find_groups }))
}

fn until_match(built: &Built, rule: &Rule, folding: &Folding) -> TokenStream {
    let plan = built
        .plan
        .closers
        .iter()
        .find(|(origin, _)| *origin == rule.origin);
    let (_, plan) = plan.expect("the plan has each closer that is a pattern");
    let [before, after] = plan.starts.map(literals::state);
    let skip = skip(plan.openings.as_deref());
    let has_trials = plan.has_trials;
    let folding = self::folding(folding);
    let find_groups = find_groups(built, rule);
    quote! {
        UntilMatch(__lexgen::UntilMatch {
            before: #before,
            find_groups: #find_groups,
            folding: #folding,
            after: #after,
            skip: #skip,
            has_trials: #has_trials,
        })
    }
}

fn folding(folding: &Folding) -> TokenStream {
    let folding = match folding {
        Folding::None => quote!(None),
        Folding::Ascii => quote!(Ascii),
        Folding::Unicode(pairs) => {
            let codes = pairs
                .iter()
                .flat_map(|&(from, to)| [from, to])
                .map(u32::from);
            let pairs = Literal::byte_string(&Vec::from_iter(codes.flat_map(u32::to_be_bytes)));
            quote!(Unicode(#pairs))
        }
    };
    quote!(__lexgen::Folding::#folding)
}

fn find_groups(built: &Built, rule: &Rule) -> TokenStream {
    let plan = built
        .plan
        .openers
        .iter()
        .find(|(origin, _)| *origin == rule.origin);
    optional(plan.map(|(_, plan)| {
        let machine = local("machine", Span::call_site());
        let opener = local("opener", Span::call_site());
        let spans = groups::spans(plan, &quote!(#machine), &quote!(#opener));
        quote!(|#machine, #opener| #spans)
    }))
}

fn stray(built: &Built, rule: &Rule) -> TokenStream {
    let modes = &built.machine.modes;
    let mut next_modes = Vec::new();
    for &origin in &modes.origins {
        let context = rule.next_context.unwrap_or(origin.context);
        next_modes.push(modes.get(Situation { context, ..origin }) as u16);
    }
    let next_modes = literals::numbers(&next_modes);

    // Many modes have the same openings, and share their code.
    let mut distinct = Vec::new();
    let mut skip_of_mode = Vec::new();
    for openings in &built.plan.after_strays {
        let known = distinct.iter().position(|&other| other == openings);
        skip_of_mode.push(known.unwrap_or(distinct.len()) as u16);
        if known.is_none() {
            distinct.push(openings);
        }
    }
    let skips = distinct.iter().map(|openings| skip(openings.as_deref()));
    let skip_of_mode = literals::numbers(&skip_of_mode);
    quote!(Stray(__lexgen::Stray { next_modes: #next_modes, skips: &[#(#skips),*], skip_of_mode: #skip_of_mode }))
}

/// The function that goes forward to the next of these openings.
fn skip(openings: Option<&[Opening]>) -> TokenStream {
    optional(openings.map(|openings| {
        let [bytes, pos] = ["bytes", "pos"].map(|name| local(name, Span::call_site()));
        let openings = openings
            .iter()
            .map(|opening| literals::lists_of_probes(opening));
        quote!(|#bytes, #pos| __lexgen::skip_to_opening(#bytes, #pos, &[#(#openings),*]))
    }))
}
