//! Writes how tokens go on past their match, as the runtime's `Extension`.

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use super::actions::local;
use super::groups;
use super::literals::{number, optional};
use crate::Built;
use crate::grammar::until::{Part, Until};
use crate::grammar::{Extension, Rule};

/// The extensions, in the order of their actions.
pub(super) fn all(built: &Built) -> TokenStream {
    let actions = &built.plan.actions;
    let mut extensions = Vec::new();
    for &origin in &actions.with_code[actions.text_count.into()..] {
        // A grammar with no errors has every rule, each at its origin.
        let rule = &built.grammar.rules[origin];
        extensions.push(match &rule.extension {
            None => break,
            Some(Extension::Nested { open, close }) => {
                let [open, close] = [open, close].map(|text| Literal::byte_string(text));
                quote!(Nested(__lexgen::Nested { open: #open, close: #close }))
            }
            Some(Extension::Until(closer)) => until(built, rule, closer),
            Some(Extension::Stray) => stray(built, rule),
        });
    }
    quote!(&[#(__lexgen::Extension::#extensions),*])
}

fn until(built: &Built, rule: &Rule, until: &Until) -> TokenStream {
    let parts = until.parts.iter().map(|part| match part {
        Part::Text(text) => {
            let text = Literal::byte_string(text);
            quote!(Text(#text))
        }
        Part::Group(index) => {
            let index = number(*index);
            quote!(Group(#index))
        }
    });
    let plan = built
        .plan
        .openers
        .iter()
        .find(|(origin, _)| *origin == rule.origin);
    let find_groups = optional(plan.map(|(_, plan)| {
        let machine = local("machine", Span::call_site());
        let opener = local("opener", Span::call_site());
        let spans = groups::spans(plan, &quote!(#machine), &quote!(#opener));
        quote!(|#machine, #opener| #spans)
    }));
    quote!(Until(__lexgen::Until { parts: &[#(__lexgen::Part::#parts),*], find_groups: #find_groups }))
}

fn stray(built: &Built, rule: &Rule) -> TokenStream {
    let modes = &built.machine.modes;
    let mut next_modes = Vec::new();
    for origin in &modes.origins {
        let context = rule.next_context.unwrap_or(origin.context as u16);
        next_modes.push(modes.get(origin.mode as u8, context) as u16);
    }
    let next_modes = super::literals::numbers(&next_modes);
    quote!(Stray { next_modes: #next_modes })
}
