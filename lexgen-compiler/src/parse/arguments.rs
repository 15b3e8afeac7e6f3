//! Cuts the inside of an attribute into arguments, so that one bad argument does not hide the rest.

use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::{Attribute, Lit};

use crate::diagnostic::Diagnostics;

/// A literal: a string or character, or a byte string or byte.
#[derive(Clone, Debug)]
pub struct Text {
    pub bytes: Vec<u8>,
    pub is_byte_string: bool,
    pub span: Span,
}

impl Parse for Text {
    fn parse(input: syn::parse::ParseStream<'_>) -> syn::Result<Self> {
        let why = if input.peek(syn::Ident) {
            ": a derive cannot see the value of a constant or a macro"
        } else {
            ""
        };
        let error = input.error(format!("expected a string or byte-string literal{why}"));
        let literal: Lit = input.parse().map_err(|_| error.clone())?;
        let (bytes, is_byte_string) = match &literal {
            Lit::Str(text) => (text.value().into_bytes(), false),
            Lit::Char(character) => (character.value().to_string().into_bytes(), false),
            Lit::ByteStr(text) => (text.value(), true),
            Lit::Byte(byte) => (vec![byte.value()], true),
            _ => return Err(error),
        };
        if !input.is_empty() {
            return Err(input.error(
                "expected a comma: an attribute has one text, and commas part its options",
            ));
        }
        Ok(Self {
            bytes,
            is_byte_string,
            span: literal.span(),
        })
    }
}

/// The tokens between two commas. There is at least one.
pub(super) struct Argument(pub(super) Vec<TokenTree>);

/// What follows the name in an argument.
pub(super) enum Value {
    /// `name`
    Flag,
    /// `name = …`
    Assigned(TokenStream),
    /// `name(…)`
    List(TokenStream),
    /// `name …`
    Other(Argument),
}

impl Argument {
    pub(super) fn span(&self) -> Span {
        self.0[0].span()
    }

    pub(super) fn tokens(&self) -> TokenStream {
        self.0.iter().cloned().collect()
    }

    /// Whether it is the beginning of a closure that was cut at a comma between its parameters.
    pub(super) fn has_open_parameters(&self) -> bool {
        self.0.iter().filter(|token| is_punct(token, '|')).count() == 1
    }

    /// Takes in the `rest`, with the commas between them.
    pub(super) fn join(&mut self, rest: impl Iterator<Item = Self>) {
        for argument in rest {
            self.0.push(Punct::new(',', Spacing::Alone).into());
            self.0.extend(argument.0);
        }
    }

    /// The name that it starts with, and the rest.
    pub(super) fn named(&self) -> Option<(Ident, Value)> {
        let (first, rest) = self.0.split_first()?;
        let value = match rest {
            [] => Value::Flag,
            [equals, value @ ..] if is_punct(equals, '=') => {
                Value::Assigned(value.iter().cloned().collect())
            }
            [TokenTree::Group(list)] if list.delimiter() == Delimiter::Parenthesis => {
                Value::List(list.stream())
            }
            _ => Value::Other(Argument(rest.to_vec())),
        };
        Some((as_ident(first)?, value))
    }
}

/// An identifier, which `macro_rules` may have wrapped in an invisible group.
fn as_ident(token: &TokenTree) -> Option<Ident> {
    match token {
        TokenTree::Ident(name) => Some(name.clone()),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            match &Vec::from_iter(group.stream())[..] {
                [only] => as_ident(only),
                _ => None,
            }
        }
        _ => None,
    }
}

pub(super) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub(super) fn of(attribute: &Attribute, diagnostics: &mut Diagnostics) -> Option<Vec<Argument>> {
    match attribute.meta.require_list() {
        Ok(list) => Some(split(list.tokens.clone())),
        Err(error) => {
            diagnostics.syntax(error, "put the arguments in parentheses");
            None
        }
    }
}

/// Splits at the commas that are not inside the angle brackets of a type. Telling those from
/// comparisons needs no parser of expressions, which spares users' builds syn's `full` feature.
pub(super) fn split(tokens: TokenStream) -> Vec<Argument> {
    let mut arguments = Vec::new();
    let mut current: Vec<TokenTree> = Vec::new();
    let mut angles = 0usize;
    let mut bars = 0;
    let mut in_type = true;
    for token in tokens {
        let after = |wanted| current.last().is_some_and(|last| is_punct(last, wanted));
        let joined = matches!(current.last(), Some(TokenTree::Punct(last)) if last.spacing() == Spacing::Joint);
        match &token {
            TokenTree::Punct(punct) => match punct.as_char() {
                ',' if angles == 0 => {
                    if !current.is_empty() {
                        arguments.push(Argument(std::mem::take(&mut current)));
                    }
                    bars = 0;
                    in_type = true;
                    continue;
                }
                // After a closure's parameters comes an expression, unless an arrow announces a type.
                '|' => (bars, in_type) = (bars + 1, bars == 0),
                '>' if after('-') && joined => in_type = true,
                '<' if in_type || angles > 0 || after(':') => angles += 1,
                '>' => angles = angles.saturating_sub(1),
                _ => {}
            },
            // Read from a `$meta:meta` of `macro_rules`, a whole argument is an invisible group.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::None
                    && current.is_empty()
                    && is_option(group.stream()) =>
            {
                current.extend(group.stream());
                continue;
            }
            _ => {}
        }
        current.push(token);
    }
    if !current.is_empty() {
        arguments.push(Argument(current));
    }
    arguments
}

fn is_option(tokens: TokenStream) -> bool {
    matches!(
        Argument(tokens.into_iter().collect()).named(),
        Some((_, Value::Assigned(_) | Value::List(_)))
    )
}

/// Parses `tokens`, or reports why not. `near` is blamed if there are none.
pub(super) fn parse<T: Parse>(
    tokens: TokenStream,
    near: Span,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Option<T> {
    if tokens.is_empty() {
        diagnostics.error(near, "a value is missing", help);
        return None;
    }
    syn::parse2(tokens)
        .map_err(|error| diagnostics.syntax(error, help))
        .ok()
}

pub(super) fn number(
    tokens: TokenStream,
    near: Span,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Option<usize> {
    let literal: syn::LitInt = parse(tokens, near, help, diagnostics)?;
    literal
        .base10_parse()
        .map_err(|error| diagnostics.syntax(error, help))
        .ok()
}

/// Stores the value of an option that may be given only once.
pub(super) fn set_once<T>(
    slot: &mut Option<T>,
    value: Option<T>,
    name: &Ident,
    diagnostics: &mut Diagnostics,
) {
    if slot.is_some() {
        diagnostics.error(
            name.span(),
            format!("`{name}` repeats or contradicts an earlier option"),
            "keep only one",
        );
    } else {
        *slot = value;
    }
}

/// Reports an option that is unknown or has the wrong form. `forms` has an example of each known one.
pub(super) fn misused(name: &Ident, forms: &[&str], diagnostics: &mut Diagnostics) {
    if let Some(case) = name
        .to_string()
        .strip_prefix("ignore_")
        .filter(|rest| rest.ends_with("case"))
    {
        let help = format!("write `ignore({case})`");
        return diagnostics.error(name.span(), format!("unknown option `{name}`"), help);
    }
    let name_in = |form: &&str| form.split([' ', '(']).next().unwrap_or("").to_owned();
    match forms.iter().find(|form| *name == name_in(form)) {
        Some(form) => diagnostics.error(
            name.span(),
            format!("`{name}` has the wrong form"),
            format!("write it like `{form}`"),
        ),
        None => {
            let help = crate::diagnostic::suggest(
                &name.to_string(),
                &Vec::from_iter(forms.iter().map(name_in)),
            );
            diagnostics.error(name.span(), format!("unknown option `{name}`"), help);
        }
    }
}

/// Reads the value of `highlight`. A blank would begin a second scope, so only words and dots may stand there.
pub(super) fn category(
    name: &Ident,
    value: Value,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    const FORM: &str = "highlight = \"keyword.control\"";
    let Value::Assigned(tokens) = value else {
        misused(name, &[FORM], diagnostics);
        return None;
    };
    let help = format!("write a TextMate category, as in `{FORM}`");
    let text: syn::LitStr = parse(tokens, name.span(), &help, diagnostics)?;
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|one| one.is_ascii_alphanumeric() || "-_".contains(one))
    };
    if !text.value().split('.').all(is_word) {
        let message = "a category is words of letters, digits and hyphens, with a dot between two";
        diagnostics.error(text.span(), message, help);
    }
    Some(text.value())
}
