//! Works out the header of the impls: which lifetime is the source's, and what stands for each parameter.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime, Type};

use crate::parse::Declaration;

pub(super) struct Signature<'d> {
    declaration: &'d Declaration,
    /// The source's lifetime.
    pub(super) lifetime: Lifetime,
    /// Whether that is not one of the enum's. It is then the first of `parameters`.
    pub(super) is_fresh: bool,
    pub(super) parameters: Vec<TokenStream>,
    pub(super) ty: TokenStream,
    pub(super) bounds: TokenStream,
}

impl<'d> Signature<'d> {
    pub(super) fn new(declaration: &'d Declaration) -> Self {
        let generics = &declaration.generics;
        let declared = || generics.lifetimes().map(|parameter| &parameter.lifetime);
        let own = match &declaration.options.lifetime {
            Some(chosen) => declared().find(|&lifetime| Some(lifetime) == chosen.as_ref()),
            None => declared().next(),
        };
        let fresh = if declared().any(|lifetime| lifetime.ident == "s") { "'__source" } else { "'s" };
        let lifetime = own.cloned().unwrap_or_else(|| Lifetime::new(fresh, Span::call_site()));
        let parameters = Vec::from_iter(own.is_none().then(|| quote!(#lifetime)));
        let mut signature =
            Self { declaration, lifetime, is_fresh: own.is_none(), parameters, ty: quote!(), bounds: quote!() };

        let mut arguments = Vec::new();
        for parameter in &generics.params {
            let (name, declared) = match parameter {
                GenericParam::Lifetime(parameter) => {
                    (parameter.lifetime.to_token_stream(), Some(parameter.to_token_stream()))
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    (quote!(#ident), signature.concrete(ident).is_none().then(|| quote!(#ident: #bounds)))
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (quote!(#ident), Some(quote!(const #ident: #ty)))
                }
            };
            arguments.push(signature.substitute(name));
            let declared = declared.map(|declared| signature.substitute(declared));
            signature.parameters.extend(declared);
        }
        let name = &declaration.name;
        signature.ty = if arguments.is_empty() { quote!(#name) } else { quote!(#name<#(#arguments),*>) };
        signature.bounds = signature.substitute(generics.where_clause.to_token_stream());
        signature
    }

    fn concrete(&self, parameter: &Ident) -> Option<&'d Type> {
        self.declaration.options.types.iter().find(|(name, _)| name == parameter).map(|(_, ty)| ty)
    }

    /// Puts the types of the `type` options in place of their parameters.
    fn substitute(&self, tokens: TokenStream) -> TokenStream {
        map_tokens(tokens, &|token, _, _| match token {
            TokenTree::Ident(name) => self.concrete(name).map(|ty| self.resolve_lifetimes(ty.to_token_stream(), true)),
            _ => None,
        })
    }

    /// A type from an option, as the impl must spell it.
    pub(super) fn resolve_type(&self, ty: &Type) -> TokenStream {
        self.substitute(self.resolve_lifetimes(ty.to_token_stream(), false))
    }

    /// As in logos, `'s` is the source's lifetime whatever the enum calls that.
    pub(super) fn resolve_callback(&self, callback: &TokenStream) -> TokenStream {
        if self.lifetime.ident == "s" { callback.clone() } else { self.resolve_lifetimes(callback.clone(), false) }
    }

    /// With `elided`, references with no lifetime and all undeclared lifetimes get the source's too.
    fn resolve_lifetimes(&self, tokens: TokenStream, elided: bool) -> TokenStream {
        let source = &self.lifetime;
        let is = |token: Option<&TokenTree>, wanted| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
        let is_declared =
            |name: &Ident| self.declaration.generics.lifetimes().any(|parameter| parameter.lifetime.ident == *name);
        map_tokens(tokens, &|token, before, after| match token {
            TokenTree::Ident(name)
                if is(before, '\'') && !is_declared(name) && (name == "s" || elided && name != "static") =>
            {
                Some(source.ident.to_token_stream())
            }
            _ if elided && is(Some(token), '&') && !is(after, '\'') => Some(quote!(&#source)),
            _ => None,
        })
    }
}

/// Sees a token with those before and after it, and may give others for it.
type Replace<'a> = dyn Fn(&TokenTree, Option<&TokenTree>, Option<&TokenTree>) -> Option<TokenStream> + 'a;

fn map_tokens(tokens: TokenStream, replace: &Replace<'_>) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let map = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut mapped = Group::new(group.delimiter(), map_tokens(group.stream(), replace));
            mapped.set_span(group.span());
            mapped.into_token_stream()
        }
        _ => replace(token, tokens[..index].last(), tokens.get(index + 1)).unwrap_or_else(|| token.to_token_stream()),
    };
    tokens.iter().enumerate().map(map).collect()
}
