//! Numbers what a token that lanes found is in each mode, as the runtime's `LaneTables` describes.

use automata_core::Interner;
use lexgen_tables::action::SKIP;
use lexgen_tables::lanes::{BY_KEYWORD, BY_NEXT, BY_TEST};

use super::closers::is_followed_exactly;
use super::modes::members;
use super::product::Taker;
use crate::grammar::{Grammar, Rule};
use crate::machine::Machine;
use crate::parse::Move;
use crate::plan::actions::{Action, Actions};
use crate::plan::keywords::Keywords;

/// Bounds each table in the generated code. A token for which there is no room goes to the scanner.
const MOST_ENTRIES: usize = 1 << 16;

/// The tables that codes refer to.
#[derive(Default)]
pub struct Codes {
    /// The code that leaves a token to the scanner in every mode. It is the first of those for `choices`.
    pub scan: u16,
    /// Rows with an entry for each of the machine's modes. `None` is for the scanner.
    pub choices: Vec<Vec<Option<Choice>>>,
    /// Rows with a code for no keyword, then one for each short slot, and one for each long slot.
    pub by_keyword: Vec<Vec<u16>>,
    /// A look-ahead at the token's end, with the codes for its failing and its holding.
    pub by_test: Vec<[u16; 3]>,
    /// Rows with a code for each symbol that can follow the token.
    pub by_next: Vec<Vec<u16>>,
}

/// What one mode does with a token.
#[derive(Clone, Copy, PartialEq)]
pub struct Choice {
    pub action: u16,
    /// The simple action that does the same, but for the move.
    pub simple: Option<u16>,
    pub mode_move: Move<u8>,
    /// The grammar's mode in which the token is read.
    pub mode: u8,
    pub next_context: Option<u8>,
}

/// An action for each of the machine's modes. `None` is for the scanner.
type ChoiceRow = Vec<Option<u16>>;

pub(super) struct Coder<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    actions: &'a Actions,
    keywords: Option<&'a Keywords>,
    /// The machine's modes of the main family.
    main: u64,
    /// A rule for each action.
    rules: Vec<Option<&'a Rule>>,
    rows: Interner,
    /// The codes of the tokens that their whole family skips.
    droppable: Vec<u16>,
    pub(super) codes: Codes,
}

impl<'a> Coder<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        machine: &'a Machine,
        actions: &'a Actions,
        keywords: Option<&'a Keywords>,
        main: u64,
    ) -> Self {
        let mut rules = vec![None; actions.count().into()];
        for rule in grammar.rules.iter().filter(|rule| !rule.is_stand_in()) {
            if let Some(slot) = rules.get_mut(usize::from(actions.of(rule).number())) {
                *slot = Some(rule);
            }
        }
        let mut coder = Self {
            grammar,
            machine,
            actions,
            keywords,
            main,
            rows: Interner::new(),
            droppable: Vec::new(),
            codes: Codes {
                scan: rules.len().min(usize::from(BY_KEYWORD) - 1) as u16,
                ..Codes::default()
            },
            rules,
        };
        coder.code_of_row(&vec![None; machine.mode_count], main);
        coder
    }

    /// The code of a token that these rules take, and that the rest of `family` does not.
    pub(super) fn code_of_takers(&mut self, takers: &[Taker], family: u64) -> u16 {
        let mut row = vec![None; self.machine.mode_count];
        let mut searchers = 0;
        for taker in takers {
            let rule = &self.grammar.rules[taker.rule];
            let has_keywords = self.machine.lifted.table_of(taker.rule).is_some();
            // A keyword would be spelt by the opener alone.
            if rule.extension.is_some() && (has_keywords || !is_followed_exactly(rule)) {
                continue;
            }
            if has_keywords {
                searchers |= taker.modes;
            }
            for mode in members(taker.modes).filter(|_| !rule.is_stand_in()) {
                row[mode] = Some(self.actions.of(rule).number());
            }
        }
        match self.keywords {
            Some(keywords) if searchers != 0 => {
                self.code_by_keyword(keywords, searchers, &row, family)
            }
            _ => self.code_of_row(&row, family),
        }
    }

    /// `plain` is the row for a token that is no keyword. The modes in `searchers` look for one.
    fn code_by_keyword(
        &mut self,
        keywords: &Keywords,
        searchers: u64,
        plain: &ChoiceRow,
        family: u64,
    ) -> u16 {
        let mut codes = vec![self.code_of_row(plain, family)];
        let mut row = plain.clone();
        for slots in keywords.short.iter().chain(&keywords.long) {
            for (slot, keyword) in slots.hash.slots.iter().enumerate() {
                if keyword.is_none() {
                    codes.push(codes[0]);
                    continue;
                }
                for mode in members(searchers) {
                    row[mode] = match slots.actions[mode % slots.actions.len()][slot] {
                        action if action == keywords.identifier_action => plain[mode],
                        // A higher number is that of a guard, which only the scanner can ask.
                        action => Some(action).filter(|&action| action < self.actions.count()),
                    };
                }
                codes.push(self.code_of_row(&row, family));
            }
        }
        let known = &mut self.codes.by_keyword;
        let index = known.iter().position(|other| *other == codes);
        let index = index.unwrap_or(known.len());
        if index >= usize::from(BY_TEST - BY_KEYWORD) || index * codes.len() > MOST_ENTRIES {
            return self.codes.scan;
        }
        if index == known.len() {
            known.push(codes);
        }
        BY_KEYWORD + index as u16
    }

    fn code_of_row(&mut self, row: &ChoiceRow, family: u64) -> u16 {
        let first = row[family.trailing_zeros() as usize];
        let common = first.filter(|_| members(family).all(|mode| row[mode] == first));
        let shortest = common.map(|action| self.without_code(action));
        if let Some(action) = shortest
            && family == self.main
            && action < self.codes.scan
            && self.leaves_state_to_action(common.unwrap_or(action))
        {
            return action;
        }

        let key = Vec::from_iter(row.iter().map(|action| action.map_or(u32::MAX, u32::from)));
        let (index, is_new) = self.rows.intern(&key);
        let code = usize::from(self.codes.scan) + index as usize;
        if code >= usize::from(BY_KEYWORD) || index as usize * row.len() > MOST_ENTRIES {
            return self.codes.scan;
        }
        if is_new {
            let mut choices = Vec::new();
            for (start, action) in row.iter().enumerate() {
                choices.push(action.map(|action| self.choice(action, start)));
            }
            self.codes.choices.push(choices);
            if shortest == Some(SKIP) {
                self.droppable.push(code as u16);
            }
        }
        code as u16
    }

    fn rule_of(&self, action: u16) -> Option<&'a Rule> {
        *self.rules.get(usize::from(action))?
    }

    /// The simple action or the skip that does all that `action` does once its match is found, or else `action`.
    fn without_code(&self, action: u16) -> u16 {
        let rule = self.rule_of(action).filter(|rule| rule.mode_move.is_none());
        let simple = rule.and_then(|rule| self.actions.simple[rule.origin]);
        simple.map_or(action, Action::number)
    }

    /// Whether the mode and the context after `action` need no [`Choice`] to tell them.
    fn leaves_state_to_action(&self, action: u16) -> bool {
        self.rule_of(action).is_none_or(|rule| {
            let is_trivia = self.grammar.contexts.count > 1 && rule.next_context.is_none();
            self.actions.simple[rule.origin].is_none() || rule.mode_move.is_none() && !is_trivia
        })
    }

    fn choice(&self, action: u16, start: usize) -> Choice {
        let rule = self.rule_of(action);
        let mode = self.machine.modes.origins[start].mode;
        let simple = rule.and_then(|rule| self.actions.simple[rule.origin]);
        Choice {
            action,
            simple: simple
                .filter(|&simple| simple != Action::Skip)
                .map(Action::number),
            mode_move: rule
                .and_then(|rule| rule.mode_move)
                .unwrap_or(Move::Switch(mode)),
            mode,
            next_context: rule.and_then(|rule| Some(rule.next_context? as u8)),
        }
    }

    /// One code for a token that has `codes`, by whether `test` fails or holds at its end.
    pub(super) fn code_by_test(&mut self, test: usize, [fails, holds]: [u16; 2]) -> u16 {
        if fails == holds {
            return fails;
        }
        let row = [test as u16, fails, holds];
        let known = &mut self.codes.by_test;
        let index = known.iter().position(|&other| other == row);
        let index = index.unwrap_or(known.len());
        if index >= usize::from(BY_NEXT - BY_TEST) {
            return self.codes.scan;
        }
        if index == known.len() {
            known.push(row);
        }
        BY_TEST + index as u16
    }

    /// One code for a token that has `codes`, by the symbol after it. `None` is for a symbol that does not end it.
    pub(super) fn code_by_next(&mut self, codes: &[Option<u16>]) -> u16 {
        let scan = self.codes.scan;
        let first = codes.iter().flatten().next().map_or(scan, |&code| code);
        if codes.iter().flatten().any(|&code| code != first) {
            let row = codes.iter().map(|code| code.unwrap_or(scan));
            self.codes.by_next.push(row.collect());
            return BY_NEXT + self.codes.by_next.len() as u16 - 1;
        }
        if self.droppable.contains(&first) {
            return SKIP;
        }
        first
    }
}
