//! The last pass: writes the plan as Rust.
//!
//! Everything goes inside one anonymous constant, so that no name leaks into the user's module. The other
//! way round, a constant or an imported variant of the user's would turn a variable of its name into a pattern.
//! So the code with plain names is in a block that imports functions of those names, which a variable may shadow.

mod actions;
mod classes;
mod contexts;
mod cursors;
mod extensions;
mod generics;
mod groups;
mod interface;
mod kinds;
mod lanes;
mod layout;
mod literals;
mod moves;
mod names;
mod scanner;
mod simple;
mod tables;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::diagnostic::{Diagnostic, Level};
use crate::plan::actions::Actions;
use crate::{Compilation, Flavor};
use generics::Signature;

/// With errors, the impls are stubs that lex nothing, so that no errors follow on from missing ones.
pub(crate) fn emit(compilation: &Compilation, state_names: Option<&[String]>) -> TokenStream {
    let Compilation {
        declaration,
        built,
        diagnostics,
    } = compilation;
    let options = &declaration.options;
    let built = built.as_ref();
    let signature = Signature::new(declaration);
    let Signature {
        lifetime,
        parameters,
        ty,
        bounds,
        ..
    } = &signature;

    let crate_path = match (&options.crate_path, declaration.flavor) {
        (Some(path), _) => quote!(#path),
        (None, Flavor::Lexer) => quote!(::lexgen),
        (None, Flavor::Logos) => quote!(::logos),
    };
    let is_text = built.map_or(options.utf8 != Some(false), |built| {
        built.grammar.unit == automata_core::regex::Unit::Char
    });
    let source = if is_text {
        quote!(::core::primitive::str)
    } else {
        quote!([::core::primitive::u8])
    };
    let extras = options
        .extras
        .as_ref()
        .map_or(quote!(()), |extras| signature.resolve_type(extras));
    let error = match (&options.error, declaration.flavor) {
        (Some(error), _) => signature.resolve_type(error),
        (None, Flavor::Lexer) => quote!(__lexgen::Error),
        (None, Flavor::Logos) => quote!(()),
    };
    let depth = literals::number(options.limits.mode_depth);
    let mut modes = if options.modes.is_some() {
        quote!(__lexgen::ModeStack<#depth>)
    } else {
        quote!(())
    };
    let has_layout = built.is_some_and(|built| built.grammar.layout.is_some());
    let has_more = declaration.rules.iter().any(|rule| rule.gathers);
    if has_layout || has_more || built.is_some_and(|built| contexts::needs_history(&built.grammar))
    {
        let depth = literals::number(options.limits.indent_depth);
        let blocks = if has_layout {
            quote!(__lexgen::Blocks<[__lexgen::Level; #depth]>)
        } else {
            quote!(())
        };
        let gathers = literals::number(usize::from(has_more));
        modes = quote!(__lexgen::WithHistory<#modes, #blocks, #gathers>);
    }
    let variant = built.and_then(|built| contexts::variant_method(declaration, &built.grammar));
    let memo_words = literals::number(built.map_or(0, |built| built.plan.memo_words));
    let has_closer_patterns = built.is_some_and(|built| !built.plan.closers.is_empty());

    let machine = built.map_or(quote!(__lexgen::Machine::EMPTY), |built| {
        tables::machine(declaration, built)
    });
    let lanes = built.map_or(quote!(__lexgen::LaneTables::EMPTY), lanes::tables);
    let scanner = built.map(|built| scanner::implementation(built, state_names));
    let stub_actions = Actions::new(declaration, None);
    let numbered = built.map_or(&stub_actions, |built| &built.plan.actions);
    let actions = actions::methods(declaration, &signature, numbered, built);
    let for_cursors = cursors::items(declaration, &extras, &error);
    let enums = interface::enums(declaration);
    let kind_enum = kinds::item(declaration);
    let kind_impls = kinds::impls(declaration, &signature, numbered);
    let flags = interface::flags_impl(declaration, &signature);
    let interface = interface::impls(declaration, &signature, &source, built);
    let borrows_nothing = signature.borrows_nothing().then(|| {
        let own = signature.own_parameters();
        quote!(impl<#(#own),*> __lexgen::BorrowsNothing for #ty #bounds {})
    });
    let diagnostics = diagnostics.0.iter().map(report);
    quote! {
        #(#diagnostics)*
        const _: () = {
            use #crate_path::__private as __lexgen;

            struct __LexgenScanner;

            {
                use __lexgen::locals::*;

                { #scanner }

                #interface
                #kind_impls
            }

            #[automatically_derived]
            impl<#(#parameters),*> __lexgen::Lex<#lifetime> for #ty #bounds {
                type Extras = #extras;
                type Source = #source;
                type Error = #error;
                type __Modes = #modes;
                type __Memo = __lexgen::MemoWords<#memo_words, #has_closer_patterns>;
                const __MACHINE: &'static __lexgen::Machine = __LEXGEN_MACHINE;
                const __LANE_TABLES: &'static __lexgen::LaneTables = &#lanes;

                fn __lanes() -> &'static __lexgen::Lanes {
                    static LANES: __lexgen::Lanes = __lexgen::Lanes::new();
                    &LANES
                }

                #for_cursors
                #variant
                #actions
            }

            #borrows_nothing
            #flags

            const __LEXGEN_MACHINE: &__lexgen::Machine = &#machine;
        };
        #enums
        #kind_enum
    }
}

fn report(
    Diagnostic {
        level,
        span,
        message,
        help,
        ..
    }: &Diagnostic,
) -> TokenStream {
    let text = format!("{message}\nhelp: {help}");
    match level {
        Level::Error => error(*span, &text),
        // A deprecation is the only warning that a macro can give on stable Rust.
        Level::Warning => {
            let mention = quote_spanned!(*span=> GrammarWarning);
            quote! {
                const _: () = {
                    #[deprecated = #text]
                    struct GrammarWarning;
                    let _ = #mention;
                };
            }
        }
    }
}

/// The macro has no path: with the user's span, that would be resolved by the user's edition, and 2015 lacks `::core`.
pub(crate) fn error(span: proc_macro2::Span, text: &str) -> TokenStream {
    quote_spanned!(span=> compile_error! { #text })
}
