//! Numbers what the lexer does with a match, in the order that the runtime's `Machine` describes.

use crate::grammar::Rule;
use crate::parse::{Declaration, Matcher};
use crate::sort;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Drops the match.
    Skip,
    /// Yields a variant with no field: this one, counting only those. With no gaps in these numbers,
    /// the compiler needs no branch to make the token.
    Plain(u16),
    /// Runs the code that was generated for one rule.
    Code(u16),
}

pub struct Actions {
    /// By the index of the rule in the declaration.
    pub by_origin: Vec<Action>,
    pub plain_count: u16,
    /// The rules with code, in the order of their actions. Nested rules come first.
    pub coded: Vec<usize>,
    pub callbacks: std::ops::Range<u16>,
}

impl Actions {
    pub fn new(declaration: &Declaration) -> Self {
        let rules = &declaration.rules;
        let variants = &declaration.variants;
        let fieldless: Vec<usize> =
            (0..variants.len()).filter(|&variant| variants[variant].fields.is_empty()).collect();
        let is_nested = |origin: usize| matches!(rules[origin].matcher, Matcher::Nested { .. });
        let has_callback = |origin: usize| rules[origin].callback.is_some();
        let simple = |origin: usize| match rules[origin].variant {
            _ if rules[origin].is_plain_skip() => Some(Action::Skip),
            Some(variant) if !is_nested(origin) && !has_callback(origin) && rules[origin].step.is_none() => {
                fieldless.binary_search(&variant).ok().map(|number| Action::Plain(number as u16))
            }
            _ => None,
        };
        let mut coded: Vec<usize> = (0..rules.len()).filter(|&origin| simple(origin).is_none()).collect();
        sort::by_key(&mut coded, |origin| match (is_nested(origin), has_callback(origin)) {
            (true, false) => 0,
            (true, true) => 1,
            (false, true) => 2,
            (false, false) => 3,
        });

        let plain_count = fieldless.len() as u16;
        let number = |index: usize| plain_count.wrapping_add(index as u16);
        let mut by_origin: Vec<Action> =
            (0..rules.len()).map(|origin| simple(origin).unwrap_or(Action::Skip)).collect();
        coded.iter().enumerate().for_each(|(index, &origin)| by_origin[origin] = Action::Code(number(index)));
        let first = coded.iter().take_while(|&&origin| !has_callback(origin)).count();
        let callbacks = number(first)..number(first + coded.iter().filter(|&&origin| has_callback(origin)).count());
        Self { by_origin, plain_count, coded, callbacks }
    }

    pub fn of(&self, rule: &Rule) -> Action {
        self.by_origin[rule.origin]
    }
}

impl Action {
    /// The runtime's `Found::SKIP`.
    pub const SKIP: u16 = 0xFFFC;

    pub fn number(self) -> u16 {
        match self {
            Action::Skip => Self::SKIP,
            Action::Plain(number) | Action::Code(number) => number,
        }
    }
}
