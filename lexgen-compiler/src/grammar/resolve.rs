//! Makes a [`Grammar`] of the rules that are sound, and reports the others.

use automata_core::regex::Unit;
use regex_syntax::hir::{Dot, Hir, HirKind};
use syn::ext::IdentExt;

use super::folding::Folding;
use super::layout::Layout;
use super::literal::literal;
use super::modes::ModeNames;
use super::until::Until;
use super::{
    ByteOrderMark, Contexts, Extension, FlagTest, Grammar, Patterns, Rule, effects, empty_moves,
    ends, fields, flags, pattern, shape, syntax, values, warnings,
};
use crate::bit_set::BitSet;
use crate::diagnostic::{Diagnostics, Reported, quoted};
use crate::parse::{self, Case, CloserKind, Declaration, Matcher, Ties};
use crate::{Flavor, sort};

/// The grammar of the rules that are sound.
pub fn resolve(declaration: &Declaration, diagnostics: &mut Diagnostics) -> Grammar {
    let options = &declaration.options;
    let names = ModeNames::new(options, diagnostics);
    let contexts = Contexts::new(declaration, diagnostics);
    let patterns = Patterns::new(
        &options.definitions,
        options.limits,
        declaration.flavor,
        diagnostics,
    );
    let resolver = RuleResolver {
        declaration,
        patterns,
        names: &names,
        contexts: &contexts,
    };
    let mut rules = Vec::new();
    for (origin, rule) in declaration.rules.iter().enumerate() {
        let resolved = match rule.matcher {
            Matcher::Unfinished(of) => resolver.unfinished(origin, of, &rules),
            Matcher::Empty(of) => resolver.empty_match(origin, of, &rules),
            _ => resolver.rule(origin, rule, diagnostics),
        };
        rules.extend(resolved);
    }

    // Before 0.16, logos chose a byte source by itself when a pattern needed one.
    let needs_bytes = declaration.flavor == Flavor::Logos && !rules.iter().all(is_text);
    let unit = if options.utf8.unwrap_or(!needs_bytes) {
        Unit::Char
    } else {
        Unit::Byte
    };
    rules.retain(|rule| fits(rule, unit, diagnostics));
    if unit == Unit::Byte {
        rules.iter_mut().for_each(adapt_to_bytes);
    }
    empty_moves::check(&rules, diagnostics);
    check_nested_openers(declaration, &rules, diagnostics);
    // A rule with an error is missing here, and so are its uses of names and its modes.
    if !diagnostics.has_errors() {
        warnings::unused_definitions(
            &options.definitions,
            |index| resolver.patterns.is_used(index),
            diagnostics,
        );
        warnings::moves_to_empty_modes(declaration, &rules, diagnostics);
    }
    if options.ties == Some(Ties::First) {
        rank_in_order(&mut rules);
    }
    effects::assign(declaration, &mut rules);
    let catch_all = declaration
        .catch_all
        .map(|index| &declaration.variants[index]);
    let is_lossless = catch_all.is_some() && !rules.iter().any(|rule| rule.skips);
    let layout = options.layout.as_ref();
    Grammar {
        unit,
        layout: layout
            .and_then(|written| Layout::new(declaration, written, &contexts, diagnostics)),
        ends: ends::resolve(declaration, &names, &contexts, diagnostics),
        modes: if names.modes.is_empty() {
            vec![String::new()]
        } else {
            names.modes
        },
        contexts,
        flags: flags::names(options),
        rules,
        catch_all: catch_all.map(|variant| variant.name.unraw().to_string()),
        ties: options.ties,
        limits: options.limits,
        optimize: options.optimize.unwrap_or(true),
        byte_order_mark: match declaration.flavor {
            Flavor::Logos => ByteOrderMark::Ordinary,
            Flavor::Lexer if is_lossless => ByteOrderMark::Kept,
            Flavor::Lexer => ByteOrderMark::Skipped,
        },
        span: declaration.name.span(),
    }
}

fn adapt_to_bytes(rule: &mut Rule) {
    match &mut rule.extension {
        Some(Extension::Stray) => rule.pattern = Hir::dot(Dot::AnyByte),
        Some(Extension::Empty) => {
            let parts = match rule.pattern.kind() {
                HirKind::Concat(parts) => &parts[..parts.len() - 1],
                _ => &[],
            };
            rule.pattern = Hir::concat([parts, &[Hir::dot(Dot::AnyByte)]].concat());
        }
        // A group may hold part of a character, which has no case.
        Some(Extension::Until(until)) if until.folding != Folding::None => {
            until.folding = Folding::Ascii
        }
        _ => {}
    }
}

/// Refuses a nested rule for `/**` beside one for `/*`. The first would not count `/*`, and would leave `/**/` open.
fn check_nested_openers(declaration: &Declaration, rules: &[Rule], diagnostics: &mut Diagnostics) {
    let nested = Vec::from_iter(rules.iter().filter_map(|rule| {
        let written = &declaration.rules[rule.origin];
        let Matcher::Nested { close } = &written.matcher else {
            return None;
        };
        Some((rule, &written.text.bytes, &close.bytes))
    }));
    for &(rule, own_open, own_close) in &nested {
        let is_shorter = |&&(other, open, close): &&(&Rule, &Vec<u8>, &Vec<u8>)| {
            close == own_close
                && open.len() < own_open.len()
                && own_open.starts_with(open)
                && other.modes.intersects(&rule.modes)
        };
        if let Some((_, open, close)) = nested.iter().find(is_shorter) {
            let [own, open, close] = [own_open, open, close].map(|text| quoted(text));
            let message = format!(
                "this rule counts only {own} as an opener, though {open} has the same closer"
            );
            let help = format!(
                "write a rule for {own} with `until_balanced({open}, {close})`, and a look-ahead if a closer can overlap it"
            );
            diagnostics.error(rule.span, message, help);
        }
    }
}

/// Gives each rule a priority of its own. Of two that had the same, the earlier gets the higher.
fn rank_in_order(rules: &mut [Rule]) {
    let mut weakest_first = Vec::from_iter((0..rules.len()).rev());
    sort::by_key(&mut weakest_first, |number| rules[number].priority);
    for (rank, number) in weakest_first.into_iter().enumerate() {
        rules[number].priority = rank;
    }
}

/// Whether the rule can run on this kind of source. If not, that is reported.
fn fits(rule: &Rule, unit: Unit, diagnostics: &mut Diagnostics) -> bool {
    if unit == Unit::Char && !is_text(rule) {
        let message = "this can match bytes that are not UTF-8, but the source is `str`";
        let help = "to lex bytes, give the enum the option `utf8 = false`";
        diagnostics.error(rule.span, message, help);
        return false;
    }
    let is_too_large =
        |rule: &Rule| !rule.groups.is_empty() && fields::nfa_for(rule, unit).is_none();
    if is_too_large(rule) || rule.opener().as_ref().is_some_and(is_too_large) {
        let message = "this pattern is too large to fill fields from its groups";
        let help = "use smaller repeat counts, or fill the fields in a callback";
        diagnostics.error(rule.span, message, help);
        return false;
    }
    true
}

fn is_text(rule: &Rule) -> bool {
    let closer = match &rule.extension {
        Some(Extension::Nested { open, close }) => [&open[..], b"-", close].concat(),
        Some(Extension::Until(until)) => until.spell(|_| b"-").unwrap_or_default(),
        _ => Vec::new(),
    };
    let is_utf8 = |pattern: &&Hir| pattern.properties().is_utf8();
    rule.patterns().iter().all(is_utf8) && std::str::from_utf8(&closer).is_ok()
}

struct RuleResolver<'a> {
    declaration: &'a Declaration,
    patterns: Patterns,
    names: &'a ModeNames,
    contexts: &'a Contexts,
}

impl RuleResolver<'_> {
    fn rule(
        &self,
        origin: usize,
        rule: &parse::WrittenRule,
        diagnostics: &mut Diagnostics,
    ) -> Option<Rule> {
        let modes = match &rule.condition.modes {
            Some(modes) => self.names.set(modes, diagnostics),
            None => Some(BitSet::below(1)),
        };
        let mode_move = self.names.mode_move(rule, diagnostics);
        let flags = FlagTest::new(&rule.condition, &self.declaration.options, diagnostics);
        let (pattern, priority) = self.pattern(rule, diagnostics)?;
        let variant = rule
            .variant
            .map(|variant| &self.declaration.variants[variant]);
        let extension = self.extension(rule, &pattern, diagnostics).ok()?;
        let repeated = match &extension {
            Some(Extension::Until(until)) => &until.groups[..],
            _ => &[],
        };
        let (pattern, groups) = fields::bind(
            pattern,
            rule,
            variant,
            repeated,
            self.declaration.flavor,
            diagnostics,
        )?;
        values::check(rule, variant, &pattern, diagnostics);
        let contexts = self
            .contexts
            .allowed_by(self.declaration, rule.condition.previous.as_ref());
        // Its `after` names only variants that `cfg` has removed, or that have been reported.
        let never_competes = contexts.is_empty();
        // A rule for the empty string alone is one that older logos took, so it must not even warn.
        let is_void = (self.declaration.flavor == Flavor::Logos || rule.may_be_empty())
            && priority == 0
            && pattern == Hir::fail();
        Some(Rule {
            origin,
            effect: origin,
            variant: rule.variant,
            name: variant.map(|variant| variant.name.unraw().to_string()),
            rejection: rule.rejection.clone(),
            unterminated: rule.unterminated.clone(),
            unfinished: None,
            source: syntax::pattern_text(&rule.text),
            span: rule.text.span,
            pattern,
            priority: rule
                .priority
                .unwrap_or(match self.declaration.options.ties {
                    Some(Ties::First) if !matches!(rule.matcher, Matcher::Stray) => 1,
                    _ => priority,
                }),
            modes: modes?,
            mode_move: mode_move.ok()?,
            contexts,
            flags,
            next_context: match rule.variant {
                _ if rule.rejection.is_some() => self.contexts.after_error,
                Some(variant) if !rule.is_plain_skip() => self.contexts.after(variant),
                _ => None,
            },
            extension,
            gathers: rule.gathers,
            skips: !rule.gathers
                && rule.rejection.is_none()
                && (variant.is_none() || rule.is_plain_skip()),
            has_callback: rule.callback.is_some() && !rule.is_plain_skip(),
            allow_shadowed: rule.allowed.shadowed || is_void || never_competes,
            groups,
        })
    }

    /// The rule for the unfinished matches of the one with the origin `of`, if that is among the `sound` ones.
    fn unfinished(&self, origin: usize, of: usize, sound: &[Rule]) -> Option<Rule> {
        let own = &sound[sound.binary_search_by_key(&of, |rule| rule.origin).ok()?];
        Some(Rule {
            origin,
            effect: origin,
            variant: own.variant,
            name: own.name.clone(),
            rejection: own.unterminated.clone(),
            unfinished: Some(of),
            span: own.span,
            modes: own.modes.clone(),
            contexts: own.contexts.clone(),
            flags: own.flags,
            next_context: self.contexts.after_error,
            allow_shadowed: true,
            ..Rule::plain("", &own.source, Hir::fail())
        })
    }

    /// The rule for the empty match of the one with the origin `of`, if that is among the `sound` ones and has such a match.
    fn empty_match(&self, origin: usize, of: usize, sound: &[Rule]) -> Option<Rule> {
        let own = &sound[sound.binary_search_by_key(&of, |rule| rule.origin).ok()?];
        let written = &self.declaration.rules[of];
        let pattern = self.patterns.parse(
            &written.text,
            written.case,
            written.definitions,
            written.allowed,
            &mut Diagnostics::default(),
        )?;
        let assertions = shape::can_be_empty(&pattern).then(|| shape::only_empty(&pattern))?;
        Some(Rule {
            origin,
            effect: origin,
            pattern: Hir::concat(vec![assertions, Hir::dot(Dot::AnyChar)]),
            extension: Some(Extension::Empty),
            unterminated: None,
            allow_shadowed: written.allowed.shadowed || own.contexts.is_empty(),
            ..own.clone()
        })
    }

    /// The rule's pattern and its default priority, which is logos's.
    fn pattern(
        &self,
        rule: &parse::WrittenRule,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Hir, usize)> {
        let span = rule.text.span;
        let (pattern, priority) = match &rule.matcher {
            Matcher::Stray | Matcher::Unfinished(_) | Matcher::Empty(_) => {
                (Hir::dot(Dot::AnyChar), 0)
            }
            Matcher::Nested { close } if close.bytes.is_empty() => {
                diagnostics.error(
                    close.span,
                    "the closer is empty",
                    "give it at least one character",
                );
                return None;
            }
            Matcher::Nested { .. } if rule.case.is_some() => {
                diagnostics.error(
                    span,
                    "a nested rule cannot ignore case",
                    match self.declaration.options.case {
                        Some(_) => {
                            "give it `ignore()` in place of the enum's default, or use modes"
                        }
                        None => "remove `ignore`, or use modes",
                    },
                );
                return None;
            }
            Matcher::Literal | Matcher::Nested { .. } => {
                if self.declaration.flavor == Flavor::Lexer {
                    warnings::pattern_as_literal(&rule.text, diagnostics);
                }
                (literal(&rule.text, rule.case), 2 * rule.text.bytes.len())
            }
            Matcher::Regex => {
                let options = &self.declaration.options;
                let later = options
                    .definitions
                    .get(rule.definitions..)
                    .unwrap_or_default();
                pattern::refuse_later_names(&rule.text, later, options.limits, diagnostics);
                let pattern = self.patterns.parse(
                    &rule.text,
                    rule.case,
                    rule.definitions,
                    rule.allowed,
                    diagnostics,
                )?;
                // Only logos 0.15 and older have this option, and there it makes each byte count.
                let by_bytes =
                    self.declaration.flavor == Flavor::Logos && rule.case == Some(Case::Ascii);
                let priority = shape::default_priority(
                    &pattern,
                    if by_bytes { Unit::Byte } else { Unit::Char },
                );
                (pattern, priority)
            }
        };
        if !shape::can_be_empty(&pattern) {
            return Some((pattern, priority));
        }
        if rule.may_be_empty() && shape::has_unbounded_look_ahead(&shape::only_empty(&pattern)) {
            let message = "a rule that matches no text can look only a fixed way ahead";
            diagnostics.error(
                span,
                message,
                "bound the look-ahead's repeats, as in `{0,8}`",
            );
            return None;
        }
        // Before 0.16, logos took such a pattern and never yielded its empty match.
        let is_allowed = rule.may_be_empty() || self.declaration.flavor == Flavor::Logos;
        let pattern = is_allowed.then(|| shape::without_empty(&pattern)).flatten();
        if pattern.is_none() {
            let is_operator = !rule.text.bytes.is_empty()
                && rule.text.bytes.iter().all(|byte| b"|^$()".contains(byte));
            let help = if is_operator {
                "escape it with backslashes, or use `#[token]` for literal text"
            } else if rule.mode_move.is_some() && !is_allowed {
                "only a `skip`, `reject` or `more` may, if it pops or switches and has no callback or closer"
            } else {
                "every token needs at least one character: try `+` for `*`, or drop a `?`"
            };
            diagnostics.error(span, "this rule can match the empty string", help);
        }
        Some((pattern?, priority))
    }

    /// The rule's extension, if it has one.
    fn extension(
        &self,
        rule: &parse::WrittenRule,
        pattern: &Hir,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Extension>, Reported> {
        let extension = match (&rule.matcher, &rule.until) {
            (Matcher::Nested { .. }, Some(closer)) => {
                let help = format!("remove `{}`", closer.kind.option());
                diagnostics.error(closer.text.span, "a nested rule already has a closer", help);
                return Err(Reported);
            }
            (Matcher::Nested { close }, None) => Extension::Nested {
                open: rule.text.bytes.clone(),
                close: close.bytes.clone(),
            },
            (Matcher::Stray, _) => Extension::Stray,
            (
                _,
                Some(parse::WrittenCloser {
                    text: close,
                    kind: CloserKind::Balanced { open },
                }),
            ) => {
                let has_letter = [open, close]
                    .iter()
                    .any(|text| String::from_utf8_lossy(&text.bytes).contains(char::is_alphabetic));
                let (message, help) = if open.bytes.is_empty() || close.bytes.is_empty() {
                    (
                        "a delimiter of `until_balanced` is empty",
                        "give it at least one character",
                    )
                } else if has_letter && rule.case.is_some() {
                    (
                        "`until_balanced` cannot ignore case",
                        "give the rule `ignore()`, or use modes",
                    )
                } else {
                    return Ok(Some(Extension::Nested {
                        open: open.bytes.clone(),
                        close: close.bytes.clone(),
                    }));
                };
                diagnostics.error(open.span, message, help);
                return Err(Reported);
            }
            (_, Some(closer)) => Extension::Until(Box::new(
                self.until(rule, closer, pattern, diagnostics)
                    .ok_or(Reported)?,
            )),
            (_, None) => return Ok(None),
        };
        Ok(Some(extension))
    }

    fn until(
        &self,
        rule: &parse::WrittenRule,
        parse::WrittenCloser { text, kind }: &parse::WrittenCloser,
        opener: &Hir,
        diagnostics: &mut Diagnostics,
    ) -> Option<Until> {
        let until = if let CloserKind::Pattern = kind {
            self.patterns
                .parse_closer(text, rule.case, rule.definitions, opener, diagnostics)?
        } else {
            // Plain text has no flags of its own, so it takes one that stands for all of the opener.
            let has_flag =
                matches!(rule.matcher, Matcher::Regex) && rule.text.bytes.starts_with(b"(?i)");
            let case = if has_flag {
                Some(Case::Unicode)
            } else {
                rule.case
            };
            Until::new(text, case, opener, diagnostics)?
        };
        if !until.groups.is_empty() {
            fields::check_look_aheads(opener, rule.text.span, diagnostics);
        }
        Some(until)
    }
}
