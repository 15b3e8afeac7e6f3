//! Writes the methods that turn a match into a token or an error. All of the user's code goes here.

use automata_core::regex::Unit;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Field;
use syn::spanned::Spanned;

use super::generics::Signature;
use super::literals::{label, number};
use super::names::{blame, construct, fieldless, local};
use super::{groups, simple};
use crate::grammar::is_option;
use crate::parse::{Callback, Declaration, Matcher, Move, Variant, WrittenRule};
use crate::plan::actions::{Action, Actions, layout_faults};
use crate::{Built, Flavor};

struct ActionWriter<'a> {
    declaration: &'a Declaration,
    signature: &'a Signature<'a>,
    built: Option<&'a Built>,
}

pub(super) fn methods(
    declaration: &Declaration,
    signature: &Signature<'_>,
    actions: &Actions,
    built: Option<&Built>,
) -> TokenStream {
    let writer = ActionWriter {
        declaration,
        signature,
        built,
    };
    let lifetime = &signature.lifetime;
    let (lexer, action, error) = ["lexer", "action", "error"]
        .map(|name| local(name, Span::call_site()))
        .into();
    let lexer_type = quote!(&mut __lexgen::Lexer<#lifetime, Self>);
    let error_type = quote!(<Self as __lexgen::Lex<#lifetime>>::Error);

    let is_text = built.is_none_or(|built| built.grammar.unit == Unit::Char);
    let simple = simple::method(declaration, signature, actions, is_text);
    let extended = actions.not_simple().iter().copied();
    let left_open = extended
        .filter(|&origin| declaration.rules[origin].is_extended())
        .map(|origin| {
            let label = label(
                declaration.variant_of(origin),
                declaration.rules[origin].unterminated.as_deref(),
            );
            quote!(__lexgen::unterminated(#lexer, &#label))
        });
    let misindented = layout_faults(declaration).iter().map(|fault| {
        let fault = Ident::new(fault, Span::call_site());
        quote!(__lexgen::misindented(__lexgen::LayoutFault::#fault))
    });
    let at_end = declaration.end_rejections.iter().map(|rejection| {
        let label = label(None, Some(&rejection.message));
        quote!(__lexgen::reject(__lexgen::Outcome::Skip, &#label))
    });
    // The scanner drops the matches of `logos::skip` itself. Their arms keep the variant and the path in use.
    let unreached = (0..declaration.rules.len()).filter(|&origin| {
        actions.by_origin[origin] == Action::Skip && declaration.rules[origin].callback.is_some()
    });
    let outcomes = actions
        .not_simple()
        .iter()
        .map(|&origin| writer.outcome(origin));
    let outcomes = outcomes.chain(left_open).chain(misindented).chain(at_end);
    let outcomes = outcomes.chain(unreached.map(|origin| writer.outcome(origin)));
    let numbers = (usize::from(actions.simple_count())..).map(number);
    let with_code = numbers
        .zip(outcomes)
        .map(|(action, outcome)| quote!(#action => #outcome,));

    let converter = quote!((&__lexgen::Converter::<#error_type>::NEW));
    let native = declaration.flavor == Flavor::Lexer;
    let make_error = match &declaration.options.error_callback {
        Some(callback) => {
            let call = writer.call_for_error(callback);
            let span = blame(callback.span);
            // A path with the user's span would be resolved by the user's edition.
            let core = quote!(::core);
            let made = quote_spanned!(span=> #core::convert::Into::<#error_type>::into(#call));
            quote!({ let #error = #made; Self::__locate(#lexer, #error, __lexgen::Action::NO_MATCH) })
        }
        None if native && declaration.options.error.is_none() => quote!(#error),
        // A catch-all token takes the place of the error, and of its message.
        None if declaration.has_messages() && declaration.catch_all.is_none() => {
            let span = blame(
                declaration
                    .options
                    .error
                    .as_ref()
                    .map_or(declaration.name.span(), Spanned::span),
            );
            quote_spanned!(span=> __lexgen::keep_message(#error, #lexer))
        }
        None if declaration.shows_errors() && declaration.options.error.is_some() => {
            let span = blame(declaration.options.error.span());
            let convert = quote_spanned!(span=> #converter.convert(#error, #lexer));
            quote!({ use __lexgen::{FromError as _, FromNothing as _}; #convert })
        }
        None => quote!(::core::default::Default::default()),
    };
    let locate = declaration.shows_errors().then(|| {
        quote! {
            #[inline]
            fn __locate(#lexer: #lexer_type, #error: #error_type, #action: __lexgen::Action) -> #error_type {
                use __lexgen::{IsError as _, IsOther as _};
                #converter.locate(#error, #lexer, #action)
            }
        }
    });
    let fail = match declaration
        .catch_all
        .map(|variant| &declaration.variants[variant])
    {
        Some(variant) => {
            let token = writer.with_whole_match(variant);
            quote!(::core::result::Result::or(#token, ::core::result::Result::Err(#error)))
        }
        None => quote!(::core::result::Result::Err(#error)),
    };
    quote! {
        #simple

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __act(#lexer: #lexer_type, #action: __lexgen::Action) -> __lexgen::Outcome<Self, #error_type> {
            use __lexgen::Inferred as _;
            match #action.0 {
                #(#with_code)*
                _ => __lexgen::Outcome::Skip,
            }
        }

        #[inline]
        fn __error(#lexer: #lexer_type, #error: __lexgen::Error) -> #error_type {
            #make_error
        }

        #locate

        #[inline]
        fn __fail(#lexer: #lexer_type, #error: #error_type) -> ::core::result::Result<Self, #error_type> {
            #fail
        }
    }
}

/// The label for a failed parse, with the field's type as a message should give it.
fn parse_label(variant: &Variant, field: &Field) -> TokenStream {
    let mut text = String::new();
    for word in field.ty.to_token_stream().to_string().split(' ') {
        let is_word = |character: char| character.is_alphanumeric();
        if text.ends_with(is_word) && word.starts_with(is_word) {
            text.push(' ');
        }
        text += word;
    }
    let inner = text
        .split_once("Option<")
        .and_then(|(_, rest)| rest.strip_suffix('>'))
        .filter(|_| is_option(&field.ty));
    let label = label(Some(variant), Some(inner.unwrap_or(&text)));
    quote!(&#label)
}

/// A warning for the callback `skip`, if the user's module has no function of that name. A derive cannot see whether
/// it has, but a glob import of it then hides the one here.
fn skip_hint(callback: &Callback) -> TokenStream {
    let word = &callback.tokens;
    let lexer = local("lexer", callback.span);
    quote! {
        if false {
            #[deprecated = "`skip` here is the name of a callback\nhelp: to drop a pattern's matches, put `#[lexer(skip \"…\")]` on the enum"]
            fn #word<T>(_: T) {}
            {
                use self::*;
                let _ = #word(&mut *#lexer);
            }
        }
    }
}

impl ActionWriter<'_> {
    fn outcome(&self, origin: usize) -> TokenStream {
        let rule = &self.declaration.rules[origin];
        let variant = self.declaration.variant_of(origin);
        let lexer = local("lexer", Span::call_site());
        if let Matcher::Unfinished(_) = rule.matcher {
            let label = label(variant, rule.rejection.as_deref());
            return quote!(__lexgen::unterminated(#lexer, &#label));
        }
        let outcome = match (&rule.callback, variant) {
            (Some(callback), _) => self.callback_outcome(callback, variant),
            (None, None) => quote!(__lexgen::Outcome::Skip),
            (None, Some(variant)) if rule.value.is_some() => self.value_outcome(rule, variant),
            (None, Some(variant)) => {
                let token = self
                    .with_groups(origin, variant)
                    .unwrap_or_else(|| self.with_whole_match(variant));
                quote!(__lexgen::field::outcome(#token))
            }
        };
        let outcome = match self.mode_move(rule) {
            Some(mode_move) if matches!(rule.matcher, Matcher::Empty(_)) => {
                quote!(__lexgen::moving_on_empty(#lexer, __lexgen::Move::#mode_move))
            }
            Some(mode_move) => {
                quote!(__lexgen::moving(#lexer, __lexgen::Move::#mode_move, |#lexer| #outcome))
            }
            None => outcome,
        };
        match &rule.rejection {
            Some(message) => {
                let label = label(None, Some(message));
                quote!(__lexgen::reject(#outcome, &#label))
            }
            None if rule.gathers => quote!(__lexgen::gather(#outcome)),
            None => outcome,
        }
    }

    fn mode_move(&self, rule: &WrittenRule) -> Option<TokenStream> {
        let modes = self.declaration.options.modes.as_ref()?;
        let mode_move = rule
            .mode_move
            .as_ref()?
            .convert(|name| modes.iter().position(|mode| mode == name).map(number))?;
        Some(match mode_move {
            Move::Push(mode) => quote!(Push(#mode)),
            Move::Switch(mode) => quote!(Switch(#mode)),
            Move::SwitchAndPush(switched, pushed) => quote!(SwitchAndPush(#switched, #pushed)),
            Move::Pop => quote!(Pop),
        })
    }

    fn call(&self, callback: &Callback) -> TokenStream {
        let tokens = self.signature.resolve_callback(&callback.tokens);
        let span = blame(callback.span);
        let lexer = local("lexer", callback.span);
        if callback.needs_parameter_type() {
            quote_spanned!(span=> __lexgen::call(#lexer, #tokens))
        } else if callback.is_closure() {
            quote_spanned!(span=> (#tokens)(#lexer))
        } else if callback.is_just("skip") && self.declaration.flavor == Flavor::Lexer {
            let hint = skip_hint(callback);
            quote_spanned!(span=> { #hint #tokens(#lexer) })
        } else if callback.path().is_some() && self.declaration.flavor == Flavor::Lexer {
            let [function, result] = ["function", "result"].map(|name| local(name, callback.span));
            let call = quote_spanned!(span=> #function(#lexer));
            let check = quote_spanned!(callback.span=> #function.__check());
            quote!({
                use __lexgen::{TakesOther as _, TakesText as _};
                let #function = &#tokens;
                let #result = #call;
                #check;
                #result
            })
        } else {
            quote_spanned!(span=> #tokens(#lexer))
        }
    }

    fn call_for_error(&self, callback: &Callback) -> TokenStream {
        if !callback.has_two_parameters() {
            return self.call(callback);
        }
        let tokens = self.signature.resolve_callback(&callback.tokens);
        let [lexer, error] = ["lexer", "error"].map(|name| local(name, callback.span));
        quote_spanned!(blame(callback.span)=> __lexgen::call_with_error(#lexer, #error, #tokens))
    }

    fn callback_outcome(&self, callback: &Callback, variant: Option<&Variant>) -> TokenStream {
        let mut call = self.call(callback);
        let span = blame(callback.span);
        let field = local("field", Span::call_site());
        let make = match variant.map(|variant| (variant, variant.fields.len())) {
            None => return quote_spanned!(span=> __lexgen::SkipReturned::outcome(#call)),
            Some((variant, 0)) => {
                let token = fieldless(variant);
                call = quote_spanned!(span=> __lexgen::ForNoField(#call).__infer());
                quote!(|(): ()| #token)
            }
            Some((variant, 1)) => {
                let token = construct(variant, [quote!(#field)].into_iter());
                quote!(|#field| #token)
            }
            // No one value fills several fields, so the callback gives the whole token.
            Some(_) => return quote_spanned!(span=> __lexgen::TokenReturned::outcome(#call)),
        };
        // Bound first, so that the field's type is known by the time the callback's is checked.
        let variant = local("variant", Span::call_site());
        quote_spanned!(span=> { let #variant = #make; __lexgen::returned(#variant, #call) })
    }

    fn value_outcome(&self, rule: &WrittenRule, variant: &Variant) -> TokenStream {
        // Any other shape has been reported.
        let (Some(function), [field]) = (&rule.value, &Vec::from_iter(&variant.fields)[..]) else {
            return quote!(__lexgen::Outcome::Skip);
        };
        let tokens = self.signature.resolve_callback(&function.tokens);
        let span = blame(function.span);
        let [lexer, value, make, result] =
            ["lexer", "field", "variant", "result"].map(|name| local(name, function.span));
        let call = if function.is_closure() {
            quote_spanned!(span=> __lexgen::value::call(#lexer.slice(), #tokens))
        } else if function.is_capitalized() {
            quote_spanned!(span=> __lexgen::value::Function::call(#tokens, #lexer.slice()))
        } else {
            quote_spanned!(span=> #tokens(#lexer.slice()))
        };
        let token = construct(variant, [quote!(#value)].into_iter());
        let label = parse_label(variant, field);
        let returned = quote_spanned!(span=> __lexgen::value::returned(#make, #call));
        let failed =
            quote_spanned!(span=> __lexgen::value::Failure(#result).__outcome(#lexer, #label));
        let kept = self.keep_cause(&result);
        quote!({
            let #make = |#value| #token;
            match #returned {
                ::core::result::Result::Ok(#result) => __lexgen::Outcome::Emit(#result),
                ::core::result::Result::Err(#result) => match #kept {
                    ::core::result::Result::Ok(#result) => __lexgen::Outcome::Fail(#result),
                    ::core::result::Result::Err(#result) => {
                        use __lexgen::value::OwnError as _;
                        #failed
                    }
                },
            }
        })
    }

    /// A `Result` with the lexer's error for `cause`, if that converts to it, and otherwise with `cause`.
    fn keep_cause(&self, cause: &Ident) -> TokenStream {
        let lifetime = &self.signature.lifetime;
        quote!({
            use __lexgen::cause::{Converts as _, IsOwn as _, IsUnrelated as _};
            (&&__lexgen::cause::Cause::<_, <Self as __lexgen::Lex<#lifetime>>::Error>::of(&#cause)).__keep(#cause)
        })
    }

    /// A `Result` with the value of type `ty` that `text` makes, or else with the outcome of the failure.
    fn fill(
        &self,
        variant: &Variant,
        field: &Field,
        ty: TokenStream,
        text: TokenStream,
    ) -> TokenStream {
        let label = parse_label(variant, field);
        let [value, cause] = ["field", "error"].map(|name| local(name, Span::call_site()));
        let kept = self.keep_cause(&cause);
        let lifetime = &self.signature.lifetime;
        let slice = quote!(&#lifetime <Self as __lexgen::Lex<#lifetime>>::Source);
        let is_infinite = quote!({
            use __lexgen::field::IsNoFloat as _;
            __lexgen::field::Filled(#value).__is_infinite()
        });
        quote_spanned!(blame(field.ty.span())=>
            __lexgen::field::fill::<Self, #ty, #slice, _, _>(#text, #label, |#value| #is_infinite, |#cause| #kept)
        )
    }

    /// A `Result` with the variant, whose field, if it has one, is made from the whole match.
    fn with_whole_match(&self, variant: &Variant) -> TokenStream {
        let lexer = local("lexer", Span::call_site());
        let value = local("field", Span::call_site());
        match Vec::from_iter(&variant.fields)[..] {
            [] => {
                let token = fieldless(variant);
                quote!(__lexgen::field::Filling::<Self, Self>::Ok(#token))
            }
            // Named fields may be meant for groups, so a stub leaves them out.
            [field] if self.built.is_some() || field.ident.is_none() => {
                let token = construct(variant, [quote!(#value)].into_iter());
                let ty = self.signature.resolve_type(&field.ty);
                let field = self.fill(variant, field, ty, quote!(#lexer.slice()));
                quote!(::core::result::Result::map(#field, |#value| #token))
            }
            _ => quote!(__lexgen::field::unfilled::<Self>()),
        }
    }

    /// A `Result` with the variant, if named groups fill its fields.
    fn with_groups(&self, origin: usize, variant: &Variant) -> Option<TokenStream> {
        let (_, plan) = self
            .built?
            .plan
            .groups
            .iter()
            .find(|(rule, _)| *rule == origin)?;
        let lexer = local("lexer", Span::call_site());
        let spans = Vec::from_iter(
            (0..variant.fields.len())
                .map(|group| local(&format!("group_{group}"), Span::call_site())),
        );
        let values = variant.fields.iter().zip(&spans).map(|(field, span)| {
            let ty = self.signature.resolve_type(&field.ty);
            if !is_option(&field.ty) {
                let text = quote!(__lexgen::field::group(#lexer, #span)?);
                let filled = self.fill(variant, field, ty, text);
                return quote!(#filled?);
            }
            let ty = quote!(<#ty as __lexgen::field::Optional>::Inner);
            let filled = self.fill(variant, field, ty, quote!(__lexgen::field::group(#lexer, #span)?));
            quote!(if #span.is_some() { ::core::option::Option::Some(#filled?) } else { ::core::option::Option::None })
        });
        let token = construct(variant, values);
        let whole = match self.declaration.rules[origin].until {
            Some(_) => quote!(__lexgen::cut::opener(#lexer)),
            None => quote!(__lexgen::cut::whole(#lexer)),
        };
        let found = groups::spans(plan, &quote!(__LEXGEN_MACHINE), &whole);
        Some(
            quote!(__lexgen::field::from_groups::<Self, _>(#found, |[#(#spans),*]| ::core::result::Result::Ok(#token))),
        )
    }
}
