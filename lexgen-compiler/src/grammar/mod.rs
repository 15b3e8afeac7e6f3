//! The second pass: turns a [`Declaration`] into a [`Grammar`], with patterns parsed, names resolved,
//! and each rule checked by itself.

mod ascii_case;
mod effects;
mod fields;
mod pattern;
mod references;
pub mod shape;
mod syntax;
mod warnings;

use automata_core::Interner;
use automata_core::regex::Unit;
pub use fields::{is_option, nfa_for};
pub use pattern::Patterns;
use proc_macro2::Span;
use regex_syntax::hir::Hir;
use syn::Ident;

use crate::Flavor;
use crate::diagnostic::{Diagnostics, clip, printable, suggest};
use crate::parse::{self, Case, Declaration, Limits, Matcher, Move};

/// What a lexer matches, with no Rust syntax left in it.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: Unit,
    /// The names of the modes. A grammar that declares none has one with an empty name.
    pub modes: Vec<String>,
    pub rules: Vec<Rule>,
    pub limits: Limits,
    pub optimize: bool,
    pub skips_byte_order_mark: bool,
    /// Where to report what is no single rule's fault.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The index of the rule in the declaration. Rules with errors are missing here.
    pub origin: usize,
    /// The origin of the first rule whose matches do the same as this one's.
    pub effect: usize,
    /// The name of the variant. A skip has none.
    pub name: Option<String>,
    /// The literal or pattern as written.
    pub source: String,
    pub span: Span,
    /// For a nested rule, this matches the opener.
    pub pattern: Hir,
    pub priority: usize,
    /// A bit for each mode that it belongs to.
    pub modes: u64,
    pub step: Option<Move<u8>>,
    /// The opener and closer of a nested rule.
    pub nested: Option<(Vec<u8>, Vec<u8>)>,
    /// Whether its matches are dropped whatever they are.
    pub skips: bool,
    pub has_callback: bool,
    pub allow_shadowed: bool,
    /// The fields that named groups fill. The group for field `n` has the index `n`.
    pub groups: Vec<String>,
}

impl Grammar {
    /// For each rule, the first rule with the same [effect](Rule::effect).
    pub fn representatives(&self) -> Vec<usize> {
        let mut effects = Interner::new();
        let mut firsts = Vec::new();
        let mut representatives = Vec::new();
        for (number, rule) in self.rules.iter().enumerate() {
            let (effect, is_new) = effects.intern(&[rule.effect as u32]);
            if is_new {
                firsts.push(number);
            }
            representatives.push(firsts[effect as usize]);
        }
        representatives
    }
}

impl Rule {
    /// A rule in the first mode that only matches, for a grammar that comes from no enum.
    pub fn plain(name: &str, source: &str, pattern: Hir) -> Self {
        Self {
            origin: 0,
            effect: 0,
            name: Some(name.to_owned()),
            source: source.to_owned(),
            span: Span::call_site(),
            pattern,
            priority: 0,
            modes: 1,
            step: None,
            nested: None,
            skips: false,
            has_callback: false,
            allow_shadowed: false,
            groups: Vec::new(),
        }
    }

    /// How a message refers to it.
    pub fn describe(&self) -> String {
        let source = printable(&clip(&self.source, 60));
        match &self.name {
            Some(name) => format!("`{name}` (`{source}`)"),
            None => format!("the skip `{source}`"),
        }
    }

    pub fn is_in(&self, mode: usize) -> bool {
        self.modes >> mode & 1 == 1
    }
}

/// The grammar of the rules that are sound.
pub fn resolve(declaration: &Declaration, diagnostics: &mut Diagnostics) -> Grammar {
    let options = &declaration.options;
    let modes = options
        .modes
        .iter()
        .flatten()
        .map(Ident::to_string)
        .collect::<Vec<_>>();
    let patterns = Patterns::new(
        &options.definitions,
        options.limits,
        declaration.flavor,
        diagnostics,
    );
    let resolver = Resolver {
        declaration,
        patterns,
        modes: &modes,
    };
    let rules = declaration
        .rules
        .iter()
        .enumerate()
        .filter_map(|(origin, rule)| resolver.rule(origin, rule, diagnostics));
    let mut rules: Vec<Rule> = rules.collect();

    // Before 0.16, logos chose a byte source by itself when a pattern needed one.
    let needs_bytes = declaration.flavor == Flavor::Logos && !rules.iter().all(is_text);
    let unit = if options.utf8.unwrap_or(!needs_bytes) {
        Unit::Char
    } else {
        Unit::Byte
    };
    for rule in rules.extract_if(.., |rule| unit == Unit::Char && !is_text(rule)) {
        let help = "to lex bytes, give the enum the option `utf8 = false`";
        diagnostics.error(
            rule.span,
            "this can match bytes that are not UTF-8, but the source is `str`",
            help,
        );
    }
    for rule in rules.extract_if(.., |rule| {
        !rule.groups.is_empty() && fields::nfa_for(rule, unit).is_none()
    }) {
        let help = "use smaller repeat counts, or fill the fields in a callback";
        diagnostics.error(
            rule.span,
            "this pattern is too large to fill fields from its groups",
            help,
        );
    }
    // A rule with an error is missing here, and so are its uses of names and its modes.
    if !diagnostics.has_errors() {
        warnings::unused_definitions(&options.definitions, &resolver.patterns, diagnostics);
        warnings::moves_to_empty_modes(declaration, &rules, diagnostics);
    }
    effects::assign(declaration, &mut rules);
    let is_lossless = declaration.catch_all.is_some() && !rules.iter().any(|rule| rule.skips);
    Grammar {
        unit,
        modes: if modes.is_empty() {
            vec![String::new()]
        } else {
            modes
        },
        rules,
        limits: options.limits,
        optimize: options.optimize.unwrap_or(true),
        skips_byte_order_mark: declaration.flavor == Flavor::Lexer && !is_lossless,
        span: declaration.name.span(),
    }
}

fn is_text(rule: &Rule) -> bool {
    rule.pattern.properties().is_utf8()
        && rule
            .nested
            .as_ref()
            .is_none_or(|(_, close)| std::str::from_utf8(close).is_ok())
}

struct Resolver<'a> {
    declaration: &'a Declaration,
    patterns: Patterns,
    modes: &'a [String],
}

impl Resolver<'_> {
    fn rule(
        &self,
        origin: usize,
        rule: &parse::Rule,
        diagnostics: &mut Diagnostics,
    ) -> Option<Rule> {
        let mut mode = |name: &Ident| self.mode(name, diagnostics);
        let modes: Vec<Option<u8>> = rule
            .modes
            .as_ref()
            .map_or(vec![Some(0)], |names| names.iter().map(&mut mode).collect());
        let step = match &rule.step {
            None => Some(None),
            Some(Move::Push(name)) => mode(name).map(|mode| Some(Move::Push(mode))),
            Some(Move::Switch(name)) => mode(name).map(|mode| Some(Move::Switch(mode))),
            Some(Move::Pop) if self.modes.is_empty() => {
                mode(&Ident::new("pop", rule.text.span)).map(|_| None)
            }
            Some(Move::Pop) => Some(Some(Move::Pop)),
        };
        let (pattern, priority) = self.pattern(rule, diagnostics)?;
        let variant = rule
            .variant
            .map(|variant| &self.declaration.variants[variant]);
        let (pattern, groups) =
            fields::bind(pattern, rule, variant, self.declaration.flavor, diagnostics)?;
        // A rule for the empty string alone is one that older logos took, so it must not even warn.
        let is_void =
            self.declaration.flavor == Flavor::Logos && priority == 0 && pattern == Hir::fail();
        Some(Rule {
            origin,
            effect: origin,
            name: variant.map(|variant| syn::ext::IdentExt::unraw(&variant.name).to_string()),
            source: syntax::pattern_text(&rule.text),
            span: rule.text.span,
            pattern,
            priority: rule.priority.unwrap_or(priority),
            modes: modes
                .into_iter()
                .try_fold(0, |bits, mode| Some(bits | 1 << mode?))?,
            step: step?,
            nested: match &rule.matcher {
                Matcher::Nested { close } => Some((rule.text.bytes.clone(), close.bytes.clone())),
                _ => None,
            },
            skips: variant.is_none() || rule.is_plain_skip(),
            has_callback: rule.callback.is_some() && !rule.is_plain_skip(),
            allow_shadowed: rule.allow_shadowed || is_void,
            groups,
        })
    }

    /// The rule's pattern and its default priority, which is logos's.
    fn pattern(&self, rule: &parse::Rule, diagnostics: &mut Diagnostics) -> Option<(Hir, usize)> {
        let span = rule.text.span;
        let (pattern, priority) = match &rule.matcher {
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
                    "remove `ignore`, or use modes",
                );
                return None;
            }
            Matcher::Literal | Matcher::Nested { .. } => {
                if self.declaration.flavor == Flavor::Lexer {
                    warnings::pattern_as_literal(&rule.text, diagnostics);
                }
                (
                    pattern::literal(&rule.text, rule.case),
                    2 * rule.text.bytes.len(),
                )
            }
            Matcher::Regex => {
                let options = &self.declaration.options;
                let later = options
                    .definitions
                    .get(rule.definitions..)
                    .unwrap_or_default();
                warnings::later_names(&rule.text, later, options.limits, diagnostics);
                let pattern =
                    self.patterns
                        .parse(&rule.text, rule.case, rule.definitions, diagnostics)?;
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
        // Before 0.16, logos took such a pattern and never yielded its empty match.
        let lenient = self.declaration.flavor == Flavor::Logos;
        let only_empty = (pattern.properties().maximum_len() == Some(0)).then(Hir::fail);
        let pattern = only_empty
            .or_else(|| shape::without_empty(&pattern))
            .filter(|_| lenient);
        if pattern.is_none() {
            let is_operator = !rule.text.bytes.is_empty()
                && rule.text.bytes.iter().all(|byte| b"|^$()".contains(byte));
            let help = if is_operator {
                "escape it with backslashes, or use `#[token]` for literal text"
            } else {
                "every token needs at least one character: try `+` for `*`, or drop a `?`"
            };
            diagnostics.error(span, "this rule can match the empty string", help);
        }
        Some((pattern?, priority))
    }

    fn mode(&self, name: &Ident, diagnostics: &mut Diagnostics) -> Option<u8> {
        let mode = self.modes.iter().position(|mode| name == mode);
        if self.modes.is_empty() {
            let help = "declare them on the enum with the option `modes(First, Second)`";
            diagnostics.error(
                name.span(),
                "this rule uses modes, but the enum has none",
                help,
            );
        } else if mode.is_none() {
            diagnostics.error(
                name.span(),
                format!("unknown mode `{name}`"),
                suggest(&name.to_string(), self.modes),
            );
        }
        mode.map(|mode| mode as u8)
    }
}
