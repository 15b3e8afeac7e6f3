//! The first pass: reads an enum's attributes into a [`Declaration`]. Patterns are still text.

mod arguments;
mod callback;
mod condition;
mod layout;
mod limits;
mod options;
mod reject;
mod rule;
mod variant;

pub use arguments::Text;
pub use callback::Callback;
pub use condition::{Condition, Modes, Previous};
pub use layout::WrittenLayout;
pub use limits::Limits;
pub use options::{Definition, ModeGroup, Options, SourceLifetime, Ties};
use proc_macro2::Span;
use quote::format_ident;
pub use reject::EndRejection;
pub use rule::{Allowed, Case, CloserKind, Matcher, Move, WrittenCloser, WrittenRule};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Generics, Ident, Visibility};
pub use variant::{Variant, WrittenEnd};

use crate::Flavor;
use crate::diagnostic::Diagnostics;

/// An enum as its author wrote it.
pub struct Declaration {
    pub flavor: Flavor,
    pub name: Ident,
    pub visibility: Visibility,
    pub generics: Generics,
    /// The integer type in its `repr`.
    pub repr: Option<Ident>,
    /// The braces around its variants.
    body: Span,
    pub options: Options,
    pub variants: Vec<Variant>,
    /// The enum's own rules, then those of the variants, and then those that options imply.
    pub rules: Vec<WrittenRule>,
    pub catch_all: Option<usize>,
    pub ends: Vec<WrittenEnd>,
    pub end_rejections: Vec<EndRejection>,
}

impl Declaration {
    /// Whether the user's code is ever given the lexer.
    pub fn has_callbacks(&self) -> bool {
        self.options.error_callback.is_some()
            || self.rules.iter().any(|rule| rule.callback.is_some())
    }

    /// The variant of the rule with this index.
    pub fn variant_of(&self, origin: usize) -> Option<&Variant> {
        Some(&self.variants[self.rules[origin].variant?])
    }

    /// Whether a `cfg` has taken a variant of this name out of the enum. A derive is not given such variants, so only
    /// the source text can tell.
    pub fn has_removed_variant(&self, name: &Ident) -> bool {
        let item = self
            .body
            .source_text()
            .map(|body| format!("enum Written {body}"));
        let Some(Ok(item)) = item.map(|item| syn::parse_str::<syn::ItemEnum>(&item)) else {
            return false;
        };
        item.variants
            .iter()
            .any(|variant| variant.ident.unraw() == name.unraw())
    }

    /// Whether a rule or the end of the input gives an error with a message of the grammar's own.
    pub fn has_messages(&self) -> bool {
        let has_message =
            |rule: &WrittenRule| rule.rejection.is_some() || rule.unterminated.is_some();
        !self.end_rejections.is_empty() || self.rules.iter().any(has_message)
    }

    /// The name for the enum of its modes.
    pub fn mode_enum(&self) -> Ident {
        format_ident!("{}Mode", self.name.unraw())
    }

    /// The name for the enum of its flags.
    pub fn flag_enum(&self) -> Ident {
        format_ident!("{}Flag", self.name.unraw())
    }

    /// The name for the enum of its kinds, unless there is none, or another of its enums has that name.
    pub fn declared_kinds(&self) -> Option<&Ident> {
        let kinds = self.options.kinds.as_ref()?;
        let is_taken = *kinds == self.name
            || self.options.modes.is_some() && *kinds == self.mode_enum()
            || self.options.flags.is_some() && *kinds == self.flag_enum();
        (!is_taken).then_some(kinds)
    }

    /// Whether anything can see a `lexgen::Error`. In a grammar that was written for logos, nothing does.
    pub fn shows_errors(&self) -> bool {
        let callback = self.options.error_callback.as_ref();
        self.flavor == Flavor::Lexer
            || self.has_messages()
            || self.options.layout.is_some()
            || self.rules.iter().any(|rule| rule.value.is_some())
            || callback.is_some_and(Callback::has_two_parameters)
    }
}

/// Reads `item`, leaving out what is malformed.
pub fn declaration(
    item: &DeriveInput,
    flavor: Flavor,
    diagnostics: &mut Diagnostics,
) -> Declaration {
    let mut declaration = Declaration {
        flavor,
        name: item.ident.clone(),
        visibility: item.vis.clone(),
        generics: item.generics.clone(),
        repr: item.attrs.iter().find_map(integer_repr),
        body: item.ident.span(),
        options: Options::default(),
        variants: Vec::new(),
        rules: Vec::new(),
        catch_all: None,
        ends: Vec::new(),
        end_rejections: Vec::new(),
    };
    let own = if flavor == Flavor::Logos {
        "logos"
    } else {
        "lexer"
    };
    let callback_words = callback_words(item, flavor);
    for attribute in &item.attrs {
        match attribute.path().get_ident() {
            Some(name) if name == own => {
                options::read(attribute, callback_words, &mut declaration, diagnostics)
            }
            Some(name) if name == "logos" => diagnostics.error(
                name.span(),
                "`derive(Lexer)` does not read `#[logos]`",
                "write `#[lexer(…)]`, which takes the same options",
            ),
            Some(name) if name == "token" || name == "regex" => diagnostics.error(
                name.span(),
                format!("`#[{name}]` belongs on a variant"),
                format!("move it to one, or drop the text with `#[{own}(skip \"…\")]`"),
            ),
            _ => {}
        }
    }
    options::check_generics(&declaration, diagnostics);

    let keyword = match &item.data {
        Data::Enum(data) if data.variants.len() > Limits::VARIANTS => {
            let message = format!("this enum has more than {} variants", Limits::VARIANTS);
            diagnostics.error(
                item.ident.span(),
                message,
                "split it, and `morph` between its parts",
            );
            declaration.options.kinds = None;
            return declaration;
        }
        Data::Enum(data) => {
            declaration.body = data.brace_token.span.join();
            let mut stray = Vec::new();
            for variant in &data.variants {
                stray.extend(variant::read(
                    variant,
                    own,
                    callback_words,
                    &mut declaration,
                    diagnostics,
                ));
            }
            // It stands for a skip, so it changes nothing for a parser or for `after`.
            let options = &mut declaration.options;
            options.trivia.extend(
                options
                    .layout
                    .as_ref()
                    .and_then(|layout| layout.blank.clone()),
            );
            for rule in &mut declaration.rules {
                rule.take_defaults(&declaration.options);
            }
            let rules = declaration.rules.iter().enumerate();
            let implied = rules
                .flat_map(|(origin, rule)| [rule.unfinished(origin), rule.empty_match(origin)]);
            declaration.rules.extend(Vec::from_iter(implied.flatten()));
            declaration.rules.extend(stray);
            variant::check_kinds(&declaration, diagnostics);
            return declaration;
        }
        Data::Struct(data) => data.struct_token.span,
        Data::Union(data) => data.union_token.span,
    };
    let message = format!("`{flavor:?}` can only be derived for an enum");
    diagnostics.error(
        keyword,
        message,
        "declare an enum with one variant for each kind of token",
    );
    declaration
}

fn integer_repr(attribute: &Attribute) -> Option<Ident> {
    let list = attribute
        .meta
        .require_list()
        .ok()
        .filter(|list| list.path.is_ident("repr"))?;
    let mut words = arguments::split(list.tokens.clone()).into_iter();
    words.find_map(|word| {
        let name: Ident = syn::parse2(word.tokens()).ok()?;
        name.to_string().starts_with(['u', 'i']).then_some(name)
    })
}

/// The options of ours that logos takes for the name of a callback. An enum with modes was not written for
/// logos, so there `pop` is the option.
fn callback_words(item: &DeriveInput, flavor: Flavor) -> &'static [&'static str] {
    if flavor == Flavor::Lexer {
        return &[];
    }
    for attribute in item
        .attrs
        .iter()
        .filter(|attribute| attribute.path().is_ident("logos"))
    {
        for argument in arguments::of(attribute, &mut Diagnostics::default()).unwrap_or_default() {
            if argument.named().is_some_and(|(name, _)| name == "modes") {
                return &[];
            }
        }
    }
    &["pop", "allow_greedy", "ignore_case", "ignore_ascii_case"]
}
