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

/// Members that a lexer has and its text lacks.
const ONLY_OF_LEXERS: &[&str] = &["slice", "span", "extras", "remainder", "bump"];
/// Methods that the text has and a lexer lacks.
const ONLY_OF_TEXTS: &[&str] = &[
    "parse",
    "to_string",
    "len",
    "chars",
    "as_bytes",
    "trim",
    "trim_matches",
    "trim_start_matches",
    "trim_end_matches",
    "starts_with",
    "ends_with",
    "strip_prefix",
    "replace",
    "to_lowercase",
    "to_uppercase",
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
        if function
            .as_ref()
            .is_some_and(|function| function.uses_only(ONLY_OF_LEXERS))
        {
            let help = "write `value = |text| …` with `text` in place of `lexer.slice()`, or remove `value =` to make this a callback";
            diagnostics.error(
                span,
                "`value` is given the matched text, and not the lexer",
                help,
            );
            return None;
        }
        function
    }

    /// Warns of a closure that treats its lexer as the text. The compiler's own error would name no fix.
    pub(super) fn check_takes_lexer(&self, diagnostics: &mut Diagnostics) {
        let parameter = self.closure().map(|closure| closure.parameter);
        let is_typed_as_text =
            matches!(parameter.as_deref(), Some([.., last]) if is_word(last, "str"));
        if is_typed_as_text || self.uses_only(ONLY_OF_TEXTS) {
            let help = "write `value = |text| …`, or take the text from `lexer.slice()`";
            diagnostics.warning(
                self.span,
                "a callback is given the lexer, and not the matched text",
                help,
            );
        }
    }

    /// Whether it is a closure that uses its parameter, and only for these members.
    fn uses_only(&self, members: &[&str]) -> bool {
        let Some(Closure { parameter, body }) = self.closure() else {
            return false;
        };
        let [TokenTree::Ident(name)] = &parameter[..] else {
            return false;
        };
        let is_listed = |after: &[TokenTree]| matches!(after, [dot, member, ..] if is_punct(dot, '.') && members.iter().any(|listed| is_word(member, listed)));
        let is_unused = is_each_use(&body, name, &|_| false);
        !is_unused && is_each_use(&body, name, &is_listed)
    }

    /// Whether it is a path that ends in a capital, as a variant or a constant does.
    pub fn is_capitalized(&self) -> bool {
        let last = self.unwrapped().last().map(TokenTree::to_string);
        self.path().is_some() && last.is_some_and(|last| last.starts_with(char::is_uppercase))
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
                !is_each_use(&body, name, &is_local_member)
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

/// Whether `holds` of the tokens after each use of the variable `name`.
fn is_each_use(tokens: &[TokenTree], name: &Ident, holds: &dyn Fn(&[TokenTree]) -> bool) -> bool {
    tokens.iter().enumerate().all(|(index, token)| match token {
        TokenTree::Group(group) => is_each_use(&Vec::from_iter(group.stream()), name, holds),
        TokenTree::Ident(other) if other.unraw() == name.unraw() => holds(&tokens[index + 1..]),
        _ => true,
    })
}

/// Whether `after` begins with a dot and one of [`LOCAL_MEMBERS`]. A call of `extras` is some trait's method.
fn is_local_member(after: &[TokenTree]) -> bool {
    let (member, rest) = match after {
        [dot, member, rest @ ..] if is_punct(dot, '.') => (member, rest),
        _ => return false,
    };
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
