//! Reads the enum's own attribute, `#[lexer(…)]` or `#[logos(…)]`.

use proc_macro2::{Span, TokenStream};
use syn::{Attribute, Ident, Lifetime, LitBool, LitStr, Path, Type};

use super::arguments::{self, Argument, Text, Value, misused, set_once};
use super::{
    Callback, Case, Condition, Declaration, Limits, WrittenLayout, WrittenRule, condition, layout,
    limits, reject, rule,
};
use crate::diagnostic::{Diagnostics, suggest};

#[derive(Default)]
pub struct Options {
    pub crate_path: Option<Path>,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    pub error_callback: Option<Callback>,
    pub utf8: Option<bool>,
    pub optimize: Option<bool>,
    pub lifetime: Option<SourceLifetime>,
    /// The types that stand for type parameters.
    pub types: Vec<(Ident, Type)>,
    pub definitions: Vec<Definition>,
    pub modes: Option<Vec<Ident>>,
    pub mode_groups: Vec<ModeGroup>,
    pub flags: Option<Vec<Ident>>,
    /// The name for the enum of kinds.
    pub kinds: Option<Ident>,
    /// The variants that never count as the previous token, and that a parse cursor hides.
    pub trivia: Vec<Ident>,
    pub layout: Option<WrittenLayout>,
    pub ties: Option<Ties>,
    /// The defaults for rules. Of the condition, only the modes can be set.
    pub case: Option<Case>,
    pub condition: Condition,
    pub limits: Limits,
    pub export_dir: Option<LitStr>,
}

/// What the option `lifetime` says.
pub enum SourceLifetime {
    Named(Lifetime),
    /// It is none of the enum's.
    Apart,
}

/// What decides between rules of one priority. By default nothing does, and a tie is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    First,
}

pub struct ModeGroup {
    pub name: Ident,
    /// Modes, or earlier groups.
    pub members: Vec<Ident>,
}

pub struct Definition {
    pub name: Ident,
    pub text: Text,
    /// Whether the bare name refers to it (`define`), and not only `(?&name)` (`subpattern`).
    pub bare: bool,
}

const FORMS: &[&str] = &[
    "skip \" +\"",
    "skip_nested(\"/*\", \"*/\")",
    "more(\"'\", push = Text)",
    "reject(\"0x\", \"no digits\")",
    "define(digit = \"[0-9]\")",
    "subpattern digit = \"[0-9]\"",
    "modes(Code, Text)",
    "mode_group(Code = Stmt | Expr)",
    "flags(Modern, Macros)",
    "trivia(Comment, Space)",
    layout::FORM,
    "kinds = Kind",
    "ties = first",
    "ignore(case)",
    "mode = Code | Text",
    "extras = MyExtras",
    "error = MyError",
    "utf8 = false",
    "optimize = false",
    "limits(dfa_states = 50000)",
    "lifetime = 's",
    "type T = &str",
    "crate = path::to::lexgen",
    "export_dir = \"graphs\"",
    "source = [u8]",
];

pub(super) fn read(
    attribute: &Attribute,
    callback_words: &[&str],
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    for argument in arguments::of(attribute, diagnostics).unwrap_or_default() {
        match argument.named() {
            Some((name, value)) => {
                read_option(&name, value, callback_words, declaration, diagnostics)
            }
            None => diagnostics.error(
                argument.span(),
                "expected an option",
                "to drop some text, write `skip \"…\"`",
            ),
        }
    }
}

fn read_option(
    name: &Ident,
    value: Value,
    callback_words: &[&str],
    declaration: &mut Declaration,
    diagnostics: &mut Diagnostics,
) {
    let options = &mut declaration.options;
    let span = name.span();
    let key = name.to_string();
    let form = FORMS
        .iter()
        .find(|form| form.split([' ', '(']).next() == Some(&key))
        .unwrap_or(&"");
    let help = &format!("write it like `{form}`");
    let mut skip = |kind, arguments, diagnostics: &mut Diagnostics| {
        let rule = rule::read(kind, span, arguments, None, callback_words, diagnostics);
        declaration.rules.extend(rule.map(|rule| WrittenRule {
            definitions: options.definitions.len(),
            gathers: key == "more",
            ..rule
        }));
    };
    macro_rules! assign {
        ($slot:ident, $tokens:expr, $convert:expr) => {
            set_once(
                &mut options.$slot,
                arguments::parse($tokens, span, help, diagnostics).map($convert),
                name,
                diagnostics,
            )
        };
    }
    match (key.as_str(), value) {
        ("skip" | "more", Value::Other(pattern)) => skip("regex", vec![pattern], diagnostics),
        ("skip" | "more", Value::List(tokens)) => {
            skip("regex", arguments::split(tokens), diagnostics)
        }
        ("skip_nested", Value::List(tokens)) => {
            skip("nested", arguments::split(tokens), diagnostics)
        }
        ("reject", Value::List(tokens)) => reject::read(span, tokens, declaration, diagnostics),
        ("define", Value::List(tokens)) => {
            for argument in &arguments::split(tokens) {
                define(argument, true, help, options, diagnostics);
            }
        }
        ("subpattern", Value::Other(argument)) => {
            define(&argument, false, help, options, diagnostics)
        }
        ("modes", Value::List(tokens)) if !tokens.is_empty() => {
            let mut modes = read_names("mode", tokens, help, diagnostics);
            let advice = "split the grammar, and `morph` between its parts";
            keep_at_most(Limits::MODES, "modes", advice, &mut modes, diagnostics);
            set_once(&mut options.modes, Some(modes), name, diagnostics);
        }
        ("flags", Value::List(tokens)) if !tokens.is_empty() => {
            let mut flags = read_names("flag", tokens, help, diagnostics);
            let advice = "give one flag to the features that always come together";
            keep_at_most(Limits::FLAGS, "flags", advice, &mut flags, diagnostics);
            set_once(&mut options.flags, Some(flags), name, diagnostics);
        }
        ("mode_group", Value::List(tokens)) if !tokens.is_empty() => {
            for argument in arguments::split(tokens) {
                options
                    .mode_groups
                    .extend(read_mode_group(&argument, help, diagnostics));
            }
        }
        ("trivia", Value::List(tokens)) => {
            for argument in arguments::split(tokens) {
                let variant = arguments::parse::<Ident>(
                    argument.tokens(),
                    argument.span(),
                    help,
                    diagnostics,
                );
                options.trivia.extend(variant);
            }
        }
        ("layout", Value::List(tokens)) => {
            set_once(
                &mut options.layout,
                layout::read(span, tokens, diagnostics),
                name,
                diagnostics,
            );
        }
        ("ties", Value::Assigned(tokens)) if tokens.to_string() == "first" => {
            set_once(&mut options.ties, Some(Ties::First), name, diagnostics);
        }
        ("ignore", Value::List(tokens)) => {
            rule::read_case(name, tokens, &mut options.case, diagnostics)
        }
        ("mode", Value::Assigned(tokens)) if !tokens.is_empty() => {
            options.condition.read(name, tokens, diagnostics);
        }
        ("kinds", Value::Assigned(tokens)) => assign!(kinds, tokens, |name| name),
        ("describe", _) => diagnostics.error(
            span,
            "`describe` belongs on a variant",
            "move it to the one that it describes",
        ),
        ("end", _) => diagnostics.error(
            span,
            "`end` belongs on a variant",
            "move it to the one to yield when the input ends",
        ),
        ("extras", Value::Assigned(tokens)) => assign!(extras, tokens, |extras| extras),
        ("error", Value::Assigned(tokens)) => assign!(error, tokens, |error| error),
        ("error", Value::List(tokens)) if !tokens.is_empty() => {
            let mut arguments = arguments::split(tokens).into_iter();
            assign!(
                error,
                arguments
                    .next()
                    .map(|first| first.tokens())
                    .unwrap_or_default(),
                |error| error
            );
            while let Some(mut argument) = arguments.next() {
                if argument.has_open_parameters() {
                    argument.join(arguments.by_ref());
                }
                read_error_callback(&argument, options, diagnostics);
            }
        }
        ("utf8", Value::Assigned(tokens)) => assign!(utf8, tokens, |flag: LitBool| flag.value),
        ("optimize", Value::Assigned(tokens)) => {
            assign!(optimize, tokens, |flag: LitBool| flag.value)
        }
        ("source", Value::Assigned(tokens)) => match tokens.to_string().replace(' ', "").as_str() {
            source @ ("str" | "[u8]") => {
                set_once(&mut options.utf8, Some(source == "str"), name, diagnostics)
            }
            _ => diagnostics.error(
                span,
                "the source can only be `str` or `[u8]`",
                "lex the text that your type holds",
            ),
        },
        ("limits", Value::List(tokens)) => {
            for argument in &arguments::split(tokens) {
                limits::read(argument, &mut options.limits, diagnostics);
            }
        }
        ("lifetime", Value::Assigned(tokens)) if tokens.to_string() == "none" => {
            set_once(
                &mut options.lifetime,
                Some(SourceLifetime::Apart),
                name,
                diagnostics,
            );
        }
        ("lifetime", Value::Assigned(tokens)) => assign!(lifetime, tokens, SourceLifetime::Named),
        ("type", Value::Other(argument)) => match argument.named() {
            Some((parameter, Value::Assigned(tokens))) => {
                options.types.extend(
                    arguments::parse(tokens, span, help, diagnostics).map(|ty| (parameter, ty)),
                );
            }
            _ => misused(name, FORMS, diagnostics),
        },
        ("crate", Value::Assigned(tokens)) => assign!(crate_path, tokens, |path| path),
        ("export_dir", Value::Assigned(tokens)) => assign!(export_dir, tokens, |path| path),
        _ => misused(name, FORMS, diagnostics),
    }
}

fn define(
    argument: &Argument,
    bare: bool,
    help: &str,
    options: &mut Options,
    diagnostics: &mut Diagnostics,
) {
    let Some((name, Value::Assigned(tokens))) = argument.named() else {
        return diagnostics.error(argument.span(), "expected a name and its pattern", help);
    };
    if options
        .definitions
        .iter()
        .any(|definition| definition.name == name)
    {
        return diagnostics.error(
            name.span(),
            format!("`{name}` is defined twice"),
            "rename one of them",
        );
    }
    let text = arguments::parse(tokens, name.span(), help, diagnostics);
    options
        .definitions
        .extend(text.map(|text| Definition { name, text, bare }));
}

/// Reads a list of distinct names, each of which is a `kind`.
fn read_names(
    kind: &str,
    tokens: TokenStream,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Vec<Ident> {
    let mut names: Vec<Ident> = Vec::new();
    for argument in arguments::split(tokens) {
        match arguments::parse::<Ident>(argument.tokens(), argument.span(), help, diagnostics) {
            Some(name) if names.contains(&name) => {
                let message = format!("the {kind} `{name}` is declared twice");
                diagnostics.error(name.span(), message, "keep only one");
            }
            name => names.extend(name),
        }
    }
    names
}

fn keep_at_most(
    most: usize,
    kinds: &str,
    help: &str,
    names: &mut Vec<Ident>,
    diagnostics: &mut Diagnostics,
) {
    if let Some(extra) = names.get(most) {
        diagnostics.error(extra.span(), format!("more than {most} {kinds}"), help);
        names.truncate(most);
    }
}

fn read_mode_group(
    argument: &Argument,
    help: &str,
    diagnostics: &mut Diagnostics,
) -> Option<ModeGroup> {
    match argument.named() {
        Some((name, Value::Assigned(tokens))) if !tokens.is_empty() => {
            let members = condition::alternatives(tokens, help, diagnostics)?;
            Some(ModeGroup { name, members })
        }
        _ => {
            diagnostics.error(argument.span(), "expected a name and its modes", help);
            None
        }
    }
}

fn read_error_callback(argument: &Argument, options: &mut Options, diagnostics: &mut Diagnostics) {
    let tokens = match argument.named() {
        Some((name, Value::Assigned(tokens))) if name == "callback" => tokens,
        Some((name, Value::Assigned(_))) => {
            return misused(&name, &["callback = my_function"], diagnostics);
        }
        _ => argument.tokens(),
    };
    let callback = Callback::new(tokens, argument.span(), diagnostics);
    set_once(
        &mut options.error_callback,
        callback,
        &Ident::new("callback", argument.span()),
        diagnostics,
    );
}

/// Checks `lifetime` and `type` against the enum's parameters.
pub(super) fn check_generics(declaration: &Declaration, diagnostics: &mut Diagnostics) {
    let lifetimes: Vec<&Lifetime> = declaration
        .generics
        .lifetimes()
        .map(|parameter| &parameter.lifetime)
        .collect();
    let mut unknown = |span: Span, name: String, known: Vec<String>| {
        if !known.contains(&name) {
            let help = if known.is_empty() {
                "declare it on the enum, or remove the option".into()
            } else {
                suggest(&name, &known)
            };
            diagnostics.error(span, format!("the enum has no parameter `{name}`"), help);
        }
    };
    for (name, _) in &declaration.options.types {
        unknown(
            name.span(),
            name.to_string(),
            declaration
                .generics
                .type_params()
                .map(|p| p.ident.to_string())
                .collect(),
        );
    }
    match (&declaration.options.lifetime, &lifetimes[..]) {
        (Some(SourceLifetime::Named(name)), _) => unknown(
            name.span(),
            name.to_string(),
            lifetimes.iter().map(ToString::to_string).collect(),
        ),
        (None, [first, second, ..]) => diagnostics.error(
            second.span(),
            "the enum has several lifetimes, so it is unclear which is the source's",
            format!("name it with the option `lifetime = {first}`, or write `lifetime = none`"),
        ),
        _ => {}
    }
}
