//! The result of this pass.

use super::layout::Layout;
use super::{Contexts, End, FlagTest, Rule, Situation};
use crate::parse::{Limits, Ties};
use automata_core::Interner;
use automata_core::regex::Unit;
use proc_macro2::Span;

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
