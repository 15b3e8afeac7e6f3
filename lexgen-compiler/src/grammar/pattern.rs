//! From the text of a pattern or literal to regex-syntax's high-level tree.

use std::cell::Cell;

use regex_syntax::ast::Ast;
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Capture, ErrorKind, Hir};
use syn::ext::IdentExt;

use super::references::{Defined, NameResolver, Resolved};
use super::syntax::{self, Fault};
use super::until::Until;
use super::{ascii_case, mistakes, shape, until_match, warnings, wide_choices};
use crate::Flavor;
use crate::diagnostic::{Diagnostics, mark};
use crate::parse::{Allowed, Case, Definition, Limits, Text};

/// Parses patterns, given the definitions that they may refer to.
pub struct Patterns {
    definitions: Vec<Defined>,
    limits: Limits,
    /// Whether to warn of likely mistakes. What logos compiles quietly must stay quiet.
    warns: bool,
}

impl Patterns {
    pub fn new(
        definitions: &[Definition],
        limits: Limits,
        flavor: Flavor,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut patterns = Self {
            definitions: Vec::new(),
            limits,
            warns: flavor == Flavor::Lexer,
        };
        for (index, Definition { name, text, bare }) in definitions.iter().enumerate() {
            refuse_later_names(text, &definitions[index + 1..], limits, diagnostics);
            // Translating it alone puts any error at the definition, and not at each use.
            let pattern = report(text, diagnostics, |source| {
                let resolved = patterns.resolve(source, usize::MAX, false)?;
                translate(source, &resolved.ast, text, None)?;
                Ok(resolved)
            });
            if let Some(pattern) = &pattern {
                warnings::near_names(text, &pattern.words, &patterns.definitions, diagnostics);
                if patterns.warns {
                    mistakes::in_syntax(text, &pattern.ast, diagnostics);
                }
            }
            // logos pastes a subpattern in as text, so the `x` flag reaches into it.
            let mut verbose_pattern = None;
            if flavor == Flavor::Logos && !bare {
                verbose_pattern = patterns
                    .resolve(&syntax::pattern_text(text), usize::MAX, true)
                    .ok();
            }
            patterns.definitions.push(Defined {
                name: name.unraw().to_string(),
                bare: *bare,
                is_byte_string: text.is_byte_string,
                pattern,
                verbose_pattern,
                is_used: Cell::new(false),
            });
        }
        patterns
    }

    /// Whether a pattern has referred to the definition with this index.
    pub(super) fn is_used(&self, definition: usize) -> bool {
        self.definitions[definition].is_used.get()
    }

    /// The pattern of a rule. Bare names refer to the first `earlier` definitions.
    pub fn parse(
        &self,
        text: &Text,
        case: Option<Case>,
        earlier: usize,
        allowed: Allowed,
        diagnostics: &mut Diagnostics,
    ) -> Option<Hir> {
        let (ast, pattern) = self.parse_any(text, case, earlier, diagnostics)?;
        if until_match::has_backreference(&pattern) {
            let help = "to run a token to a repeat of its group, use the option `until_match`";
            diagnostics.error(text.span, "only a closer can have `\\k<…>`", help);
            return None;
        }
        if self.warns {
            let translate = |ast: &Ast| translate("", ast, text, case).ok();
            mistakes::in_rule(text, &ast, &pattern, allowed, &translate, diagnostics);
        }
        Some(pattern)
    }

    /// The `until_match` of a rule whose pattern is `opener`.
    pub(super) fn parse_closer(
        &self,
        text: &Text,
        case: Option<Case>,
        earlier: usize,
        opener: &Hir,
        diagnostics: &mut Diagnostics,
    ) -> Option<Until> {
        if text.bytes.is_empty() {
            diagnostics.error(
                text.span,
                "the closer is empty",
                "give it at least one character",
            );
            return None;
        }
        let (_, closer) = self.parse_any(text, case, earlier, diagnostics)?;
        report(text, diagnostics, |_| {
            Ok(until_match::read(&closer, opener)?)
        })
    }

    fn parse_any(
        &self,
        text: &Text,
        case: Option<Case>,
        earlier: usize,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Ast, Hir)> {
        let Resolved { mut ast, words, .. } = report(text, diagnostics, |source| {
            self.resolve(source, earlier, false)
        })?;
        let visible = self.definitions.get(..earlier).unwrap_or(&self.definitions);
        warnings::near_names(text, &words, visible, diagnostics);
        if self.warns {
            mistakes::in_syntax(text, &ast, diagnostics);
        }
        report(text, diagnostics, |source| {
            if case == Some(Case::Ascii) {
                ascii_case::fold(&mut ast);
            }
            let pattern = translate(source, &ast, text, case)?;
            if let Some(fault) = misused_look_around(&pattern, source) {
                return Err(Some(fault));
            }
            Ok((ast, wide_choices::merge(pattern)))
        })
    }

    /// Whether `source` would refer to `name`, if that were defined.
    fn would_refer(source: &str, name: &str, limits: Limits) -> bool {
        // Resolving stops with no fault of its own just where it meets a definition that has no pattern.
        let probe = Defined {
            name: name.to_owned(),
            bare: true,
            is_byte_string: false,
            pattern: None,
            verbose_pattern: None,
            is_used: Cell::new(false),
        };
        matches!(
            Self {
                definitions: vec![probe],
                limits,
                warns: false,
            }
            .resolve(source, 1, false),
            Err(None)
        )
    }

    /// flex refers to a definition as `{name}`, which here is a malformed repeat.
    fn blame_braces(&self, text: &str, mut fault: Fault) -> Fault {
        let braces = text.match_indices('{').map(|(open, _)| open);
        if let Some(open) = braces.take_while(|&open| open <= fault.place.start).last()
            && let Some((name, rest)) = text[open + 1..].split_once('}')
            && fault.place.start < text.len() - rest.len()
            && self
                .definitions
                .iter()
                .any(|definition| definition.name == name)
        {
            fault.help = format!("refer to the definition as `(?&{name})`, with no braces");
        }
        fault
    }

    fn resolve(
        &self,
        text: &str,
        earlier: usize,
        verbose: bool,
    ) -> Result<Resolved, Option<Fault>> {
        let (ast, specials) = syntax::parse(text, self.limits.nesting, verbose)
            .map_err(|fault| self.blame_braces(text, fault))?;
        let definitions = &self.definitions[..];
        let limits = self.limits;
        NameResolver {
            text,
            specials: &specials,
            definitions,
            earlier,
            limits,
            depth: 0,
            size: 0,
            verbose,
            words: Vec::new(),
        }
        .resolve(ast)
    }
}

/// A name stands for its definition only in later patterns. In an earlier one it would be plain letters.
pub(super) fn refuse_later_names(
    text: &Text,
    later: &[Definition],
    limits: Limits,
    diagnostics: &mut Diagnostics,
) {
    let source = syntax::pattern_text(text);
    for definition in later.iter().filter(|definition| definition.bare) {
        let name = definition.name.unraw().to_string();
        if source.contains(&name) && Patterns::would_refer(&source, &name, limits) {
            let help =
                "move the definition up, or write a letter of it as a class to keep the text";
            diagnostics.error(
                text.span,
                format!("`{name}` is used before its definition"),
                help,
            );
        }
    }
}

fn misused_look_around(pattern: &Hir, source: &str) -> Option<Fault> {
    let is_wide = |group: &&Capture| shape::one_character(&group.sub).is_none();
    let mut openers = ["(?=", "(?!"];
    let mut fault = if shape::look_behinds(pattern).iter().any(is_wide) {
        openers = ["(?<=", "(?<!"];
        Fault::whole(
            "a look-behind must match exactly one character",
            "for more, use `after` or a mode; for the start of the input too, write `(^|(?<=…))`",
        )
    } else if shape::has_look_ahead_in_look_ahead(pattern) {
        Fault::whole(
            "a look-ahead cannot hold another",
            "write the two one after the other",
        )
    } else if !shape::looks_far_only_at_end(pattern) {
        Fault::whole(
            "a look-ahead of unbounded length must come last",
            "give its repeats a bound, such as `{0,20}` for `*`",
        )
    } else {
        return None;
    };
    let starts = Vec::from_iter(
        openers
            .iter()
            .flat_map(|opener| source.match_indices(opener)),
    );
    if let [(start, opener)] = starts[..] {
        fault.place = start..start + opener.len();
    }
    Some(fault)
}

fn report<T>(
    text: &Text,
    diagnostics: &mut Diagnostics,
    work: impl FnOnce(&str) -> Result<T, Option<Fault>>,
) -> Option<T> {
    let source = syntax::pattern_text(text);
    match work(&source) {
        Ok(value) => Some(value),
        // The fault is in a definition, and has been reported there.
        Err(None) => None,
        Err(Some(fault)) => {
            let message = fault.message + &mark(&source, fault.place);
            diagnostics.error(text.span, message, fault.help);
            None
        }
    }
}

fn translate(source: &str, ast: &Ast, text: &Text, case: Option<Case>) -> Result<Hir, Fault> {
    let mut translator = TranslatorBuilder::new();
    translator
        .utf8(false)
        .unicode(!text.is_byte_string)
        .case_insensitive(case == Some(Case::Unicode));
    translator.build().translate(source, ast).map_err(|error| {
        let help = match error.kind() {
            ErrorKind::UnicodeNotAllowed => "in a byte string or after `(?-u)`, wrap it in `(?u:…)`",
            _ => "name a general category, script or property, such as `\\p{L}`, `\\p{Greek}` or `\\p{XID_Start}`",
        };
        Fault::new(error.span(), format!("invalid pattern: {}", error.kind()), help)
    })
}
