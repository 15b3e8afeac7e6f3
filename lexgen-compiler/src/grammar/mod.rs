//! The second pass: turns a [`Declaration`](crate::parse::Declaration) into a [`Grammar`], with patterns parsed, names
//! resolved, and each rule checked by itself.

mod ascii_case;
mod contexts;
mod effects;
mod ends;
mod fields;
mod modes;
mod pattern;
mod references;
mod resolve;
pub mod shape;
mod syntax;
pub mod until;
mod warnings;
mod wide_choices;

use automata_core::Interner;
use automata_core::regex::Unit;
pub use contexts::Contexts;
pub use ends::End;
pub use fields::{is_option, nfa_for};
pub use pattern::Patterns;
use proc_macro2::Span;
use regex_syntax::hir::Hir;
pub use resolve::resolve;
use until::Until;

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
    pub rules: Vec<Rule>,
    pub ends: Vec<End>,
    /// The name of the variant that stands in for every error.
    pub catch_all: Option<String>,
    /// With `Ties::First`, the priorities are ranks and not the numbers that were written.
    pub ties: Option<Ties>,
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
    /// For a rule with an extension, this matches the opener.
    pub pattern: Hir,
    pub priority: usize,
    /// The modes that it belongs to.
    pub modes: BitSet,
    pub mode_move: Option<Move<u8>>,
    /// The contexts in which it competes.
    pub contexts: BitSet,
    /// The context after its token, unless that stays as it was.
    pub next_context: Option<u16>,
    pub extension: Option<Extension>,
    /// Whether its matches are dropped whatever they are.
    pub skips: bool,
    pub has_callback: bool,
    pub allow_shadowed: bool,
    /// The fields that named groups fill. The group for field `n` has the index `n`.
    pub groups: Vec<String>,
}

/// How a token goes on past the match with which its rule has won.
#[derive(Clone, Debug)]
pub enum Extension {
    /// To the closer that balances its opener.
    Nested { open: Vec<u8>, close: Vec<u8> },
    /// To the first closer.
    Until(Box<Until>),
    /// Over each next character at which no other rule matches.
    Stray,
}

impl Grammar {
    /// The index of the token that is yielded if the input ends in this mode and context.
    pub fn end_in(&self, mode: u8, context: u16) -> Option<usize> {
        self.ends.iter().position(|end| {
            end.modes.contains(mode.into()) && end.contexts.contains(context.into())
        })
    }

    /// For each rule, how a message refers to a state that accepts it. Such a state stands for all the rules
    /// that do the same, so where there are several no pattern is given.
    pub fn describe_matches(&self) -> Vec<String> {
        let mut descriptions = Vec::from_iter(self.rules.iter().map(Rule::describe));
        for (rule, representative) in self.representatives().into_iter().enumerate() {
            if rule != representative {
                descriptions[representative] = match &self.rules[representative].name {
                    Some(name) => format!("`{name}`"),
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
            name: Some(name.to_owned()),
            source: source.to_owned(),
            span: Span::call_site(),
            pattern,
            priority: 0,
            modes: BitSet::below(1),
            mode_move: None,
            contexts: BitSet::below(1),
            next_context: None,
            extension: None,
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

    pub fn competes_in(&self, mode: usize, context: usize) -> bool {
        self.modes.contains(mode) && self.contexts.contains(context)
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
        groups.resize(until::MOST_GROUPS, String::new());
        Some(Rule {
            pattern: until.opener.clone(),
            groups,
            extension: None,
            ..self.clone()
        })
    }
}
