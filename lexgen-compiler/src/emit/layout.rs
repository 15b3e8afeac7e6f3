//! Writes the runtime's `LayoutTables`.

use lexgen_tables::action::SKIP;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::literals::{number, optional};
use crate::Built;
use crate::grammar::layout::Added;
use crate::parse::Declaration;
use crate::plan::actions::Actions;

pub(super) fn tables(declaration: &Declaration, built: &Built) -> TokenStream {
    let (Some(layout), Some(roles)) = (&built.grammar.layout, &built.plan.roles) else {
        return quote!(__lexgen::LayoutTables::NONE);
    };
    let [by_action, by_variant] =
        [&roles.by_action, &roles.by_variant].map(|roles| Literal::byte_string(roles));
    let catch_all = optional(declaration.catch_all.map(number));
    let action = |added: &Added| Actions::yielding(declaration, added.variant).number();
    let [newline, indent, dedent] = [&layout.newline, &layout.indent, &layout.dedent]
        .map(action)
        .map(number);
    let blank = number(layout.blank.as_ref().map_or(SKIP, action));
    let first_fault = number(built.plan.actions.first_layout_fault(declaration));
    quote! {
        __lexgen::LayoutTables {
            by_action: #by_action,
            by_variant: #by_variant,
            catch_all: #catch_all,
            newline: __lexgen::Action(#newline),
            indent: __lexgen::Action(#indent),
            dedent: __lexgen::Action(#dedent),
            blank: __lexgen::Action(#blank),
            first_fault: #first_fault,
        }
    }
}
