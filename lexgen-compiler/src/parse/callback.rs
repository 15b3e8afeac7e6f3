//! A callback, and what its tokens show without parsing them as Rust.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;

use super::arguments::{self, is_punct};
use crate::diagnostic::Diagnostics;

/// The members of a lexer through which a callback can neither see past its match nor lengthen it.
const LOCAL_MEMBERS: &[&str] = &[
    "slice",
    "span",
    "extras",
    "give_back",
    "mode",
    "mode_depth",
    "open_mode",
    "set_mode",
    "push_mode",
    "pop_mode",
    "flag",
    "set_flag",
    "close_brackets",
];

/// A closure or a path.
#[derive(Clone)]
pub struct Callback {
    pub tokens: TokenStream,
    /// The span of its first token.
    pub span: Span,
}

/// The tokens between a closure's bars, and those after them.
struct Closure {
    parameter: Vec<TokenTree>,
    body: Vec<TokenTree>,
}

impl Callback {
    pub(super) fn new(
        tokens: TokenStream,
        near: Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let trees = Vec::from_iter(tokens.clone());
        let bars = trees.iter().filter(|token| is_punct(token, '|')).count();
        let malformed = match &trees[..] {
            [] | [TokenTree::Literal(_), ..] => true,
            [first, .., last] if is_punct(first, '|') => bars < 2 || is_punct(last, '|'),
            [.., last] => matches!(last, TokenTree::Punct(punct) if punct.as_char() != '>'),
        };
        let span = trees.first().map_or(near, TokenTree::span);
        if malformed {
            let help = match trees.first() {
                Some(TokenTree::Literal(_)) => {
                    "to match another text, give the variant another attribute"
                }
                _ => "give a function's path, or a closure such as `|lexer| …`",
            };
            diagnostics.error(span, "expected a callback", help);
            return None;
        }
        Some(Self { tokens, span })
    }

    /// The function of a `value`.
    pub(super) fn for_value(
        tokens: TokenStream,
        near: Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let span = tokens
            .clone()
            .into_iter()
            .next()
            .map_or(near, |first| first.span());
        let function = Self::new(tokens, near, &mut Diagnostics::default());
        if function.is_none() {
            let help = "give a function's path such as `lexgen::decode::integer`, or a closure such as `|text| …`";
            diagnostics.error(span, "`value` needs a function of the matched text", help);
        }
        function
    }

    /// Its tokens, less any brackets around the whole. `macro_rules` adds invisible ones.
    fn unwrapped(&self) -> Vec<TokenTree> {
        let mut trees = Vec::from_iter(self.tokens.clone());
        while let [TokenTree::Group(group)] = &trees[..] {
            trees = Vec::from_iter(group.stream());
        }
        trees
    }

    fn closure(&self) -> Option<Closure> {
        let trees = self.unwrapped();
        let mut parts = trees.splitn(3, |token| is_punct(token, '|'));
        let before = parts.next()?;
        if !before.iter().all(|token| is_word(token, "move")) {
            return None;
        }
        Some(Closure {
            parameter: parts.next()?.to_vec(),
            body: parts.next()?.to_vec(),
        })
    }

    pub fn is_closure(&self) -> bool {
        self.closure().is_some()
    }

    pub fn has_two_parameters(&self) -> bool {
        let parameters = self.closure().map(|closure| closure.parameter);
        arguments::split(parameters.into_iter().flatten().collect()).len() == 2
    }

    /// Whether it is the one word `word`.
    pub fn is_just(&self, word: &str) -> bool {
        matches!(&self.unwrapped()[..], [only] if is_word(only, word))
    }

    /// Whether the compiler must be told that it takes `&mut Lexer`. Any other callback is called as it
    /// stands, which lets it take `&Lexer` too.
    pub fn needs_parameter_type(&self) -> bool {
        let Some(Closure { parameter, .. }) = self.closure() else {
            // A block may end in a closure.
            return self.unwrapped().iter().any(|token| is_punct(token, '|'));
        };
        match &parameter[..] {
            [_, colon, reference, next, ..] if is_punct(colon, ':') && is_punct(reference, '&') => {
                is_word(next, "mut") || is_punct(next, '\'')
            }
            _ => true,
        }
    }

    /// Whether it could read the text after its match. Only a closure can be seen not to: each use of its
    /// parameter must be for one of [`LOCAL_MEMBERS`].
    pub fn may_read_ahead(&self) -> bool {
        let Some(Closure { parameter, body }) = self.closure() else {
            return true;
        };
        match parameter.iter().find(|token| !is_word(token, "mut")) {
            Some(TokenTree::Ident(name)) if name == "_" => false,
            Some(TokenTree::Ident(name)) if name != "ref" => {
                !uses_only_local_members(&body, &name.unraw())
            }
            _ => true,
        }
    }

    /// Whether it is `|lexer| lexer.slice()`, which fills a field as no callback would.
    pub fn only_slices(&self) -> bool {
        let Some(Closure { parameter, body }) = self.closure() else {
            return false;
        };
        match (&parameter[..], &body[..]) {
            ([TokenTree::Ident(name)], [lexer, dot, method, TokenTree::Group(arguments)]) => {
                is_word(lexer, &name.to_string())
                    && is_punct(dot, '.')
                    && is_word(method, "slice")
                    && arguments.stream().is_empty()
            }
            _ => false,
        }
    }

    /// Its path, if it is only that. Any other callback is like no other: two closures that are spelled alike are
    /// still two, and `$crate` differs from macro to macro.
    pub fn path(&self) -> Option<String> {
        let is_in_path = |token: &TokenTree| match token {
            TokenTree::Ident(name) => name != "$crate",
            _ => is_punct(token, ':'),
        };
        self.unwrapped()
            .iter()
            .all(is_in_path)
            .then(|| self.tokens.to_string())
    }
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn uses_only_local_members(tokens: &[TokenTree], lexer: &Ident) -> bool {
    for (index, token) in tokens.iter().enumerate() {
        let is_local = match token {
            TokenTree::Group(group) => {
                uses_only_local_members(&Vec::from_iter(group.stream()), lexer)
            }
            TokenTree::Ident(name) if name.unraw() == *lexer => match &tokens[index + 1..] {
                [dot, member, rest @ ..] => is_punct(dot, '.') && is_local_member(member, rest),
                _ => false,
            },
            _ => true,
        };
        if !is_local {
            return false;
        }
    }
    true
}

/// Whether `member`, which `rest` follows, is one of [`LOCAL_MEMBERS`]. A call of `extras` is some trait's method.
fn is_local_member(member: &TokenTree, rest: &[TokenTree]) -> bool {
    let is_call = match rest {
        [TokenTree::Group(group), ..] => group.delimiter() == Delimiter::Parenthesis,
        [first, second, ..] => is_punct(first, ':') && is_punct(second, ':'),
        _ => false,
    };
    if is_word(member, "extras") {
        return !is_call;
    }
    LOCAL_MEMBERS.iter().any(|local| is_word(member, local))
}
