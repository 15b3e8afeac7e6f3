//! Works out the header of the impls: which lifetime is the source's, and what stands for each parameter.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime, Type};

use crate::Flavor;
use crate::parse::{Declaration, SourceLifetime};

pub(super) struct Signature<'d> {
    declaration: &'d Declaration,
    /// The source's lifetime. If it is none of the enum's, it is the first of `parameters`.
    pub(super) lifetime: Lifetime,
    pub(super) parameters: Vec<TokenStream>,
    pub(super) ty: TokenStream,
    pub(super) bounds: TokenStream,
}

impl<'d> Signature<'d> {
    pub(super) fn new(declaration: &'d Declaration) -> Self {
        let generics = &declaration.generics;
        let declared = || generics.lifetimes().map(|parameter| &parameter.lifetime);
        let own = match &declaration.options.lifetime {
            Some(SourceLifetime::Named(chosen)) => declared().find(|&lifetime| lifetime == chosen),
            Some(SourceLifetime::Apart) => None,
            None => declared().next(),
        };
        let fresh = if declared().any(|lifetime| lifetime.ident == "s") {
            "'__source"
        } else {
            "'s"
        };
        let lifetime = own
            .cloned()
            .unwrap_or_else(|| Lifetime::new(fresh, Span::call_site()));
        let parameters = Vec::from_iter(own.is_none().then(|| quote!(#lifetime)));
        let mut signature = Self {
            declaration,
            lifetime,
            parameters,
            ty: quote!(),
            bounds: quote!(),
        };

        let mut arguments = Vec::new();
        for parameter in &generics.params {
            let (name, declared) = match parameter {
                GenericParam::Lifetime(parameter) => (
                    parameter.lifetime.to_token_stream(),
                    Some(parameter.to_token_stream()),
                ),
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => (
                    quote!(#ident),
                    signature
                        .concrete(ident)
                        .is_none()
                        .then(|| quote!(#ident: #bounds)),
                ),
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (quote!(#ident), Some(quote!(const #ident: #ty)))
                }
            };
            arguments.push(signature.substitute(name));
            let declared = declared.map(|declared| signature.substitute(declared));
            signature.parameters.extend(declared);
        }
        let name = &declaration.name;
        signature.ty = if arguments.is_empty() {
            quote!(#name)
        } else {
            quote!(#name<#(#arguments),*>)
        };
        signature.bounds = signature.substitute(generics.where_clause.to_token_stream());
        signature
    }

    /// Whether the enum's type, with its parameters filled in, has the source's lifetime.
    pub(super) fn borrows(&self) -> bool {
        self.has_source_lifetime(self.ty.clone())
    }

    /// The parameters of an impl that does not name the source's lifetime, unless the enum's type does.
    pub(super) fn own_parameters(&self) -> &[TokenStream] {
        &self.parameters[usize::from(!self.borrows())..]
    }

    /// Whether neither the enum, nor its extras, nor its error has the source's lifetime.
    pub(super) fn borrows_nothing(&self) -> bool {
        let options = &self.declaration.options;
        let mut types = options.extras.iter().chain(&options.error);
        !self.borrows() && !types.any(|ty| self.has_source_lifetime(self.resolve_type(ty)))
    }

    /// The enum as it borrows for `'__stream`, if a stream can give its tokens.
    pub(super) fn in_stream(&self) -> Option<TokenStream> {
        // The extras outlive each chunk.
        let extras = self
            .declaration
            .options
            .extras
            .as_ref()
            .map(|extras| self.resolve_type(extras))
            .unwrap_or_default();
        let names_self = replace_tokens(extras.clone(), &|token, _, _| {
            is_word(token, "Self").then(|| self.ty.clone())
        });
        if self.has_source_lifetime(names_self) {
            return None;
        }
        if !self.borrows() {
            return Some(quote!(Self));
        }
        // Another lifetime or an open type may have to outlive the source's lifetime, or be outlived by it.
        let generics = &self.declaration.generics;
        let has_other_lifetime = generics
            .lifetimes()
            .any(|parameter| parameter.lifetime != self.lifetime);
        let has_open_type = generics
            .type_params()
            .any(|parameter| self.concrete(&parameter.ident).is_none());
        if has_other_lifetime || has_open_type {
            return None;
        }
        Some(self.rename_source_lifetime(self.ty.clone(), "__stream"))
    }

    fn has_source_lifetime(&self, tokens: TokenStream) -> bool {
        self.rename_source_lifetime(tokens.clone(), "__other")
            .to_string()
            != tokens.to_string()
    }

    fn rename_source_lifetime(&self, tokens: TokenStream, name: &str) -> TokenStream {
        replace_tokens(tokens, &|token, before, _| {
            let is_source =
                is_punct(before, '\'') && is_word(token, &self.lifetime.ident.to_string());
            is_source.then(|| Ident::new(name, token.span()).into_token_stream())
        })
    }

    fn concrete(&self, parameter: &Ident) -> Option<&'d Type> {
        self.declaration
            .options
            .types
            .iter()
            .find(|(name, _)| name == parameter)
            .map(|(_, ty)| ty)
    }

    /// Puts the types of the `type` options in place of their parameters.
    fn substitute(&self, tokens: TokenStream) -> TokenStream {
        replace_tokens(tokens, &|token, _, _| match token {
            TokenTree::Ident(name) => self
                .concrete(name)
                .map(|ty| self.resolve_lifetimes(ty.to_token_stream(), true)),
            _ => None,
        })
    }

    /// A type from an option, as the impl must spell it.
    pub(super) fn resolve_type(&self, ty: &Type) -> TokenStream {
        self.substitute(self.resolve_lifetimes(ty.to_token_stream(), false))
    }

    /// As in logos, `'s` is the source's lifetime whatever the enum calls that.
    pub(super) fn resolve_callback(&self, callback: &TokenStream) -> TokenStream {
        if self.lifetime.ident == "s" {
            callback.clone()
        } else {
            self.resolve_lifetimes(callback.clone(), false)
        }
    }

    /// With `elided`, references with no lifetime and all undeclared lifetimes get the source's too. In
    /// logos even `'static` does, unless the enum has the `lifetime` option.
    fn resolve_lifetimes(&self, tokens: TokenStream, elided: bool) -> TokenStream {
        let source = &self.lifetime;
        let keeps_static =
            self.declaration.flavor == Flavor::Lexer || self.declaration.options.lifetime.is_some();
        let means_source = |name: &Ident| {
            if self
                .declaration
                .generics
                .lifetimes()
                .any(|parameter| parameter.lifetime.ident == *name)
            {
                return false;
            }
            name == "s" || elided && !(name == "static" && keeps_static)
        };
        replace_tokens(tokens, &|token, before, after| match token {
            TokenTree::Ident(name) if is_punct(before, '\'') && means_source(name) => {
                Some(source.ident.to_token_stream())
            }
            _ if elided && is_punct(Some(token), '&') && !is_lifetime(after) => {
                Some(quote!(&#source))
            }
            _ => None,
        })
    }
}

/// An expression of the user's enum, for use outside it.
pub(super) fn with_self_as(expression: &syn::Expr, name: &Ident) -> TokenStream {
    replace_tokens(expression.to_token_stream(), &|token, _, _| {
        is_word(token, "Self").then(|| name.to_token_stream())
    })
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

/// Whether a lifetime starts here. `macro_rules` may have wrapped it in an invisible group.
fn is_lifetime(token: Option<&TokenTree>) -> bool {
    match token {
        Some(TokenTree::Group(group)) => is_lifetime(group.stream().into_iter().next().as_ref()),
        _ => is_punct(token, '\''),
    }
}

/// Sees a token with those before and after it, and may give others for it.
type Replace<'a> =
    dyn Fn(&TokenTree, Option<&TokenTree>, Option<&TokenTree>) -> Option<TokenStream> + 'a;

fn replace_tokens(tokens: TokenStream, replace: &Replace<'_>) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let map = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut mapped = Group::new(group.delimiter(), replace_tokens(group.stream(), replace));
            mapped.set_span(group.span());
            mapped.into_token_stream()
        }
        _ => replace(token, tokens[..index].last(), tokens.get(index + 1))
            .unwrap_or_else(|| token.to_token_stream()),
    };
    tokens.iter().enumerate().map(map).collect()
}
