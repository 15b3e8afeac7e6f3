//! The second pass: turns a [`Declaration`](crate::parse::Declaration) into a [`Grammar`], with patterns parsed, names
//! resolved, and each rule checked by itself.

mod ascii_case;
mod contexts;
mod effects;
mod empty_moves;
mod ends;
mod fields;
mod flags;
pub mod folding;
pub mod layout;
mod mistakes;
mod modes;
mod pattern;
mod references;
mod resolve;
pub mod shape;
mod syntax;
pub mod until;
pub mod until_match;
mod values;
mod warnings;
mod wide_choices;

use automata_core::Interner;
use automata_core::regex::Unit;
pub use contexts::Contexts;
pub use ends::End;
pub use fields::{is_option, nfa_for};
pub use flags::FlagTest;
use layout::Layout;
pub use mistakes::is_doubtful_range;
pub use pattern::Patterns;
use proc_macro2::Span;
use regex_syntax::hir::Hir;
pub use resolve::resolve;
use until::{Closer, Until};
use until_match::CloserPattern;

use crate::bit_set::BitSet;
use crate::diagnostic::{clip, printable};
use crate::parse::{Limits, Move, Ties};

/// What a lexer matches, with no Rust syntax left in it.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: Unit,
    /// The names of the modes. A grammar that declares none has one with an empty name.
    pub modes: Vec<String>,
    pub contexts: Contexts,
    /// The names of the flags.
    pub flags: Vec<String>,
    pub rules: Vec<Rule>,
    pub ends: Vec<End>,
    pub layout: Option<Layout>,
    /// The name of the variant that stands in for every error.
    pub catch_all: Option<String>,
    /// With `Ties::First`, the priorities are ranks and not the numbers that were written.
    pub ties: Option<Ties>,
    pub limits: Limits,
    pub optimize: bool,
    pub byte_order_mark: ByteOrderMark,
    /// Where to report what is no single rule's fault.
    pub span: Span,
}

/// What becomes of a byte-order mark at offset 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrderMark {
    /// It is a character like any other.
    Ordinary,
    /// To assertions, the input begins after it.
    Kept,
    /// Likewise, and it is skipped if no rule matches it.
    Skipped,
}

/// All that decides which rules compete for the next token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Situation {
    pub mode: u8,
    pub context: u16,
    pub flags: u8,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The index of the rule in the declaration. Rules with errors are missing here.
    pub origin: usize,
    /// The origin of the first rule whose matches do the same as this one's.
    pub effect: usize,
    /// The index of the variant. A skip has none, and nor has a `reject`.
    pub variant: Option<usize>,
    /// Its name.
    pub name: Option<String>,
    /// The message, if its match is an error.
    pub rejection: Option<String>,
    /// The message for a token of it that begins and does not end.
    pub unterminated: Option<String>,
    /// The origin of the rule whose unfinished matches it takes. It then has no pattern of its own.
    pub unfinished: Option<usize>,
    /// The literal or pattern as written.
    pub source: String,
    pub span: Span,
    /// For a rule with an extension, this matches the opener.
    pub pattern: Hir,
    pub priority: usize,
    /// The modes that it belongs to.
    pub modes: BitSet,
    pub mode_move: Option<Move<u8>>,
    /// The contexts in which it competes.
    pub contexts: BitSet,
    pub flags: FlagTest,
    /// The context after its token, unless that stays as it was.
    pub next_context: Option<u16>,
    pub extension: Option<Extension>,
    /// Whether its matches are dropped whatever they are.
    pub skips: bool,
    /// Whether they become the start of the next token, error or skip.
    pub gathers: bool,
    pub has_callback: bool,
    pub allow_shadowed: bool,
    /// The fields that named groups fill. The group for field `n` has the index `n`.
    pub groups: Vec<String>,
}

/// How a token goes on past the match with which its rule has won.
#[derive(Clone, Debug, PartialEq)]
pub enum Extension {
    /// To the closer that balances its opener.
    Nested { open: Vec<u8>, close: Vec<u8> },
    /// To the first closer.
    Until(Box<Until>),
    /// Over each next character at which no other rule matches.
    Stray,
    /// Nowhere: the token is empty. The machine matches one character, where no other rule does, and gives that back.
    Empty,
}

impl Grammar {
    /// The rule with this origin, which must have had no error.
    pub fn rule_from(&self, origin: usize) -> &Rule {
        &self.rules[self.rules.partition_point(|rule| rule.origin < origin)]
    }

    /// Whether the two differ only in spellings and messages, so that they give the same tokens with no search needed.
    pub fn has_same_rules(&self, other: &Self) -> bool {
        let same_rule = |(a, b): (&Rule, &Rule)| {
            (&a.pattern, &a.extension, a.priority, a.unfinished)
                == (&b.pattern, &b.extension, b.priority, b.unfinished)
                && (&a.name, a.rejection.is_some(), a.skips, a.gathers, a.origin)
                    == (&b.name, b.rejection.is_some(), b.skips, b.gathers, b.origin)
                && (&a.modes, a.mode_move, &a.contexts, a.next_context, a.flags)
                    == (&b.modes, b.mode_move, &b.contexts, b.next_context, b.flags)
                && (a.variant == b.variant || self.layout.is_none())
        };
        let depths = |grammar: &Self| (grammar.limits.mode_depth, grammar.limits.indent_depth);
        (
            self.unit,
            &self.flags,
            &self.ends,
            &self.layout,
            &self.catch_all,
        ) == (
            other.unit,
            &other.flags,
            &other.ends,
            &other.layout,
            &other.catch_all,
        ) && (&self.contexts, depths(self), self.rules.len())
            == (&other.contexts, depths(other), other.rules.len())
            && self.rules.iter().zip(&other.rules).all(same_rule)
    }

    /// Every situation, by mode, then by context, and then by flags.
    pub fn situations(&self) -> Vec<Situation> {
        let mut situations = Vec::new();
        for mode in 0..self.modes.len() {
            for context in 0..self.contexts.count {
                for flags in 0..1usize << self.flags.len() {
                    situations.push(Situation {
                        mode: mode as u8,
                        context: context as u16,
                        flags: flags as u8,
                    });
                }
            }
        }
        situations
    }

    /// The index in `ends` of the token that is yielded if the input ends in this situation.
    pub fn end_token(&self, situation: Situation) -> Option<usize> {
        let mut ends = self.ends.iter();
        ends.position(|end| end.variant.is_some() && end.comes_in(situation))
    }

    /// Likewise for the error, which comes before any token.
    pub fn end_rejection(&self, situation: Situation) -> Option<usize> {
        let mut ends = self.ends.iter();
        ends.position(|end| end.variant.is_none() && end.comes_in(situation))
    }

    /// The grammar with no flags that lexes as this one does under a setting of its own.
    pub fn under_flags(&self, flags: u8) -> Self {
        let mut grammar = self.clone();
        grammar.flags.clear();
        grammar.rules.retain(|rule| rule.flags.holds(flags));
        grammar.ends.retain(|end| end.flags.holds(flags));
        for rule in &mut grammar.rules {
            rule.flags = FlagTest::default();
        }
        for end in &mut grammar.ends {
            end.flags = FlagTest::default();
        }
        grammar
    }

    /// For each rule, how a message refers to a state that accepts it. Such a state stands for all the rules
    /// that do the same, so where there are several no pattern is given.
    pub fn describe_matches(&self) -> Vec<String> {
        let mut descriptions = Vec::from_iter(self.rules.iter().map(Rule::describe));
        for (rule, representative) in self.representatives().into_iter().enumerate() {
            if rule != representative {
                let first = &self.rules[representative];
                descriptions[representative] = match &first.name {
                    _ if first.rejection.is_some() => "an error".to_owned(),
                    Some(name) => format!("`{name}`"),
                    None if first.gathers => "a `more`".to_owned(),
                    None => "a skip".to_owned(),
                };
            }
        }
        descriptions
    }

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
    /// The origin and effect of a rule that only the lanes' machine has.
    pub const STAND_IN: usize = usize::MAX;

    pub fn is_stand_in(&self) -> bool {
        self.origin == Self::STAND_IN
    }

    /// A rule in the first mode that only matches, for a grammar that comes from no enum.
    pub fn plain(name: &str, source: &str, pattern: Hir) -> Self {
        Self {
            origin: 0,
            effect: 0,
            variant: None,
            name: Some(name.to_owned()),
            rejection: None,
            unterminated: None,
            unfinished: None,
            source: source.to_owned(),
            span: Span::call_site(),
            pattern,
            priority: 0,
            modes: BitSet::below(1),
            mode_move: None,
            contexts: BitSet::below(1),
            flags: FlagTest::default(),
            next_context: None,
            extension: None,
            skips: false,
            gathers: false,
            has_callback: false,
            allow_shadowed: false,
            groups: Vec::new(),
        }
    }

    /// What a drawing writes on a state that accepts it.
    pub fn label(&self) -> &str {
        match &self.name {
            _ if self.rejection.is_some() => "error",
            Some(name) => name,
            None if self.gathers => "more",
            None => "skip",
        }
    }

    /// How a message refers to it.
    pub fn describe(&self) -> String {
        let source = printable(&clip(&self.source, 60));
        let is_unfinished = self.unfinished.is_some();
        match &self.name {
            Some(name) if is_unfinished => format!("an unterminated `{name}` (`{source}`)"),
            Some(name) => format!("`{name}` (`{source}`)"),
            None if is_unfinished => format!("an unterminated `{source}`"),
            None if self.rejection.is_some() => format!("the `reject` of `{source}`"),
            None if self.gathers => format!("the `more` of `{source}`"),
            None => format!("the skip `{source}`"),
        }
    }

    pub fn competes_in(&self, situation: Situation) -> bool {
        self.modes.contains(situation.mode.into())
            && self.contexts.contains(situation.context.into())
            && self.flags.holds(situation.flags)
    }

    /// The patterns that the machine runs for it.
    pub fn patterns(&self) -> Vec<&Hir> {
        match self.closer_pattern() {
            Some(closer) => vec![&self.pattern, &closer.before, &closer.after],
            None => vec![&self.pattern],
        }
    }

    /// The closer of its `until_match`.
    pub fn closer_pattern(&self) -> Option<&CloserPattern> {
        match &self.until()?.closer {
            Closer::Pattern(pattern) => Some(pattern),
            Closer::Text(_) => None,
        }
    }

    /// Whether a token of it can be left open.
    pub fn has_closer(&self) -> bool {
        matches!(
            self.extension,
            Some(Extension::Nested { .. } | Extension::Until(_))
        )
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.extension, Some(Extension::Empty))
    }

    /// Of two rules with matches of one length, the greater wins.
    pub fn strength(&self) -> (bool, bool, usize) {
        (!self.is_stray(), !self.is_empty(), self.priority)
    }

    pub fn is_stray(&self) -> bool {
        matches!(self.extension, Some(Extension::Stray))
    }

    pub fn until(&self) -> Option<&Until> {
        match &self.extension {
            Some(Extension::Until(until)) => Some(until),
            _ => None,
        }
    }

    /// The opener as a rule whose groups are those that the closer repeats, if it repeats any.
    pub fn opener(&self) -> Option<Rule> {
        let until = self.until().filter(|until| !until.groups.is_empty())?;
        let mut groups = until.groups.clone();
        groups.resize(lexgen_tables::MOST_GROUPS, String::new());
        Some(Rule {
            pattern: until.opener.clone(),
            groups,
            extension: None,
            ..self.clone()
        })
    }
}
