//! Longest match as a nondeterministic automaton that reads each character once.
//!
//! In an accepting state it guesses whether the token ends. If it does, the attempt goes on as a
//! *rival*, and the guess was wrong if a rival ever accepts. A look-ahead is a guess too, kept as an obligation.
//! So for each input, exactly one run reaches the end, and its pieces are the lexer's.
//!
//! The inside of a nested rule is a hidden mode, with rules for the opener, the closer and anything else. That of a
//! rule with a closer is the same with no opener. No finite automaton can repeat a group, so there each group counts
//! as empty. The stretch of a `catch_all(run)` is a piece for each character.

use automata_core::regex::Unit;
use automata_core::{State, Symbol};
use lexgen_compiler::bit_set::BitSet;
use lexgen_compiler::grammar::{ByteOrderMark, Extension, Grammar, Rule, Situation, shape};
use lexgen_compiler::machine::Machine;
use lexgen_compiler::machine::look::Side;
use lexgen_compiler::machine::run::Piece;
use lexgen_compiler::machine::witness::{Obligation, Search, Way};
use lexgen_compiler::parse::{Limits, Move};
use regex_syntax::hir::{Dot, Hir};

use crate::arguments::Reading;
use crate::error::Outcome;
use crate::model::stages;

pub struct Lexing {
    /// It has no rule for a byte-order mark.
    pub grammar: Grammar,
    /// The machine for the grammar and its hidden modes.
    pub machine: Machine,
    /// The setting of the grammar's flags.
    pub flags: u8,
    /// The rule behind each hidden mode.
    nested: Vec<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum Attempt {
    /// Before the first character.
    #[default]
    None,
    /// `matched` says that it has passed an accepting state, and so must reach another.
    Reading { state: State, matched: bool },
    /// After a character that no rule starts with.
    Stray,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Configuration {
    attempt: Attempt,
    pub mode: u8,
    context: u16,
    pub pushed: Vec<u8>,
    rivals: Vec<State>,
    obligations: Vec<Obligation>,
}

impl Configuration {
    pub fn between_tokens(mode: u8, context: u16) -> Self {
        Self {
            mode,
            context,
            ..Self::default()
        }
    }

    pub fn rival_count(&self) -> usize {
        self.rivals.len()
    }

    fn situation(&self, flags: u8) -> Situation {
        Situation {
            mode: self.mode,
            context: self.context,
            flags,
        }
    }
}

/// One way to pass a position.
#[derive(Clone, Default)]
pub struct Step {
    pub to: Configuration,
    /// The piece that ends here.
    pub ended: Option<Piece>,
    /// The state in which a match ends here, and whether the attempt reads on from it in vain.
    pub accepted: Option<(State, bool)>,
    /// At the end of the input, the error and the token that follow.
    pub at_end: [Option<Piece>; 2],
    /// The state that reads the next character.
    pub reader: Option<State>,
}

/// A position in the input.
#[derive(Clone, Copy)]
pub struct Place {
    pub sides: [Side; 2],
    /// The class after it, unless that is the end.
    pub next: Option<Symbol>,
}

/// The rules of a hidden mode, from the weakest.
#[derive(Clone, Copy)]
enum Inside {
    Other,
    Opener,
    Closer,
}

const INSIDE: [Inside; 3] = [Inside::Other, Inside::Opener, Inside::Closer];

impl Lexing {
    pub fn new(grammar: &Grammar, reading: &Reading) -> Outcome<Self> {
        if grammar.layout.is_some() && grammar.contexts.count > 1 {
            return Err(
                "the search does not follow `layout`, which decides the previous token".into(),
            );
        }
        if grammar.rules.iter().any(Rule::is_empty) {
            return Err("the search does not follow a rule that matches no text".into());
        }
        let mut whole = grammar.clone();
        let mut nested = Vec::new();
        let any = Hir::dot(if grammar.unit == Unit::Char {
            Dot::AnyChar
        } else {
            Dot::AnyByte
        });
        for (number, rule) in grammar.rules.iter().enumerate() {
            let (open, close) = match &rule.extension {
                Some(Extension::Nested { open, close }) => {
                    (Hir::literal(&open[..]), Hir::literal(&close[..]))
                }
                Some(Extension::Until(until)) => (Hir::fail(), until.without_groups()),
                _ => continue,
            };
            if shape::can_be_empty(&close) {
                continue;
            }
            if whole.modes.len() == Limits::MODES {
                return Err(format!(
                    "with {}, the modes and the rules with a closer together pass the limit of {}",
                    rule.describe(),
                    Limits::MODES
                )
                .into());
            }
            let mut modes = BitSet::default();
            modes.insert(whole.modes.len());
            let patterns = [any.clone(), open, close];
            whole
                .rules
                .extend((0..).zip(patterns).map(|(priority, pattern)| Rule {
                    priority,
                    modes: modes.clone(),
                    contexts: BitSet::below(grammar.contexts.count),
                    ..Rule::plain("", "", pattern)
                }));
            whole.modes.push(String::new());
            nested.push(number);
        }
        let machine = stages(&whole, reading)?.machine;
        Ok(Self {
            grammar: Grammar {
                byte_order_mark: ByteOrderMark::Ordinary,
                ..grammar.clone()
            },
            machine,
            flags: 0,
            nested,
        })
    }

    /// Why its pieces may not be the lexer's.
    pub fn inexactness(&self) -> Option<String> {
        for (number, rule) in self.grammar.rules.iter().enumerate() {
            let cause = if rule.opener().is_some() {
                "a closer that repeats a group of its opener is beyond any finite automaton"
            } else if rule.has_closer() && !self.nested.contains(&number) {
                "the search cannot follow an `until_match` that can match the empty string"
            } else {
                continue;
            };
            return Some(format!("{cause}, and {} has one", rule.describe()));
        }
        None
    }

    /// The rule whose match ends in `step`, if the attempt reads on from it in vain.
    pub fn backtracked_rule(&self, step: &Step) -> Option<usize> {
        let (state, _) = step.accepted.filter(|&(_, reads_on)| reads_on)?;
        // The rules past the grammar's are those of hidden modes.
        let rule = self.machine.rule(state)?;
        (rule < self.grammar.rules.len()).then_some(rule)
    }

    /// Each way for `from` to pass a position.
    pub fn steps(&self, from: &Configuration, place: Place) -> Vec<Step> {
        let mut steps = Vec::new();
        for mut step in self.advance_rivals(from, place) {
            match from.attempt {
                Attempt::None => self.begin(step, place, &mut steps),
                Attempt::Stray => self.begin(
                    Step {
                        ended: Some(Piece::Unexpected),
                        ..step
                    },
                    place,
                    &mut steps,
                ),
                Attempt::Reading { state, matched } => {
                    for Way { state, obligations } in self.search().ways(
                        state,
                        std::mem::take(&mut step.to.obligations),
                        place.sides,
                    ) {
                        let mut step = step.clone();
                        step.to.obligations = obligations;
                        self.go_on(step, state, matched, place, &mut steps);
                    }
                }
            }
        }
        steps.retain_mut(|Step { to, .. }| {
            to.rivals.sort_unstable();
            to.rivals.dedup();
            let Some(open) = self
                .search()
                .discharge(&to.obligations, place.sides, place.next)
            else {
                return false;
            };
            to.obligations = open;
            true
        });
        steps
    }

    fn search(&self) -> Search<'_> {
        Search {
            dfa: &self.machine.dfa,
            alphabet: &self.machine.alphabet,
            tests: &self.machine.tests,
        }
    }

    fn read(&self, state: Option<State>, Place { next, .. }: Place) -> Option<State> {
        self.machine.dfa.next(state?, next?)
    }

    fn advance_rivals(&self, from: &Configuration, place: Place) -> Vec<Step> {
        let mut ways = vec![Configuration {
            rivals: Vec::new(),
            ..from.clone()
        }];
        for &rival in &from.rivals {
            for way in std::mem::take(&mut ways) {
                for Way { state, obligations } in
                    self.search()
                        .ways(rival, way.obligations.clone(), place.sides)
                {
                    if state.and_then(|state| self.machine.rule(state)).is_none() {
                        let rivals = way
                            .rivals
                            .iter()
                            .copied()
                            .chain(self.read(state, place))
                            .collect();
                        ways.push(Configuration {
                            rivals,
                            obligations,
                            ..way.clone()
                        });
                    }
                }
            }
        }
        ways.into_iter()
            .map(|to| Step {
                to,
                ..Step::default()
            })
            .collect()
    }

    fn go_on(
        &self,
        mut step: Step,
        state: Option<State>,
        matched: bool,
        place: Place,
        steps: &mut Vec<Step>,
    ) {
        let rule = state.and_then(|state| self.machine.rule(state));
        let onward = self.read(state, place);
        if let Some(onward) = onward {
            let attempt = Attempt::Reading {
                state: onward,
                matched: matched || rule.is_some(),
            };
            steps.push(Step {
                to: Configuration {
                    attempt,
                    ..step.to.clone()
                },
                reader: state,
                ..Step::default()
            });
        }
        match rule {
            // The rival would win at once.
            Some(_) if onward.is_some_and(|onward| self.machine.rule(onward).is_some()) => return,
            Some(rule) => {
                step.to.rivals.extend(onward);
                step.ended = self.act(rule, &mut step.to);
                step.accepted = state.map(|state| (state, onward.is_some()));
            }
            None if onward.is_none() && !matched => step.ended = Some(Piece::Unterminated(None)),
            None => return,
        }
        self.begin(step, place, steps);
    }

    fn begin(&self, mut step: Step, place: Place, steps: &mut Vec<Step>) {
        let is_hidden = |mode: u8| usize::from(mode) >= self.grammar.modes.len();
        if place.next.is_none() && is_hidden(step.to.mode) {
            step.ended = Some(Piece::Unterminated(None));
        }
        if let Some(piece) = step.ended {
            step.to.context = piece.next_context(&self.grammar, step.to.context);
        }
        if place.next.is_none() {
            let mut modes = step.to.pushed.iter().copied().chain([step.to.mode]);
            let mode = modes.rfind(|&mode| !is_hidden(mode));
            if let Some(mode) = mode {
                step.at_end = Piece::at_end(
                    &self.grammar,
                    Situation {
                        mode,
                        ..step.to.situation(self.flags)
                    },
                );
            }
            return steps.push(step);
        }
        let start = self.machine.starts()[self.machine.modes.get(step.to.situation(self.flags))];
        for Way { state, obligations } in
            self.search()
                .ways(start, std::mem::take(&mut step.to.obligations), place.sides)
        {
            let onward = self.read(state, place);
            let attempt = onward.map_or(Attempt::Stray, |state| Attempt::Reading {
                state,
                matched: false,
            });
            steps.push(Step {
                to: Configuration {
                    attempt,
                    obligations,
                    ..step.to.clone()
                },
                reader: onward.and(state),
                ..step
            });
        }
    }

    /// Makes the move of a rule that has matched. No piece ends inside a nested rule.
    fn act(&self, mut rule: usize, to: &mut Configuration) -> Option<Piece> {
        let modes = self.grammar.modes.len();
        let rules = &self.grammar.rules;
        let enter =
            |to: &mut Configuration, mode| to.pushed.push(std::mem::replace(&mut to.mode, mode));
        if let Ok(hidden) = self.nested.binary_search(&rule) {
            enter(to, (modes + hidden) as u8);
            return None;
        }

        if let Some(hidden) = rule.checked_sub(rules.len()) {
            match INSIDE[hidden % INSIDE.len()] {
                Inside::Other => {}
                Inside::Opener => enter(to, to.mode),
                Inside::Closer => to.mode = to.pushed.pop().unwrap_or(0),
            }
            if usize::from(to.mode) >= modes {
                return None;
            }
            rule = self.nested[hidden / INSIDE.len()];
        }
        match rules[rule].mode_move {
            None => {}
            Some(Move::Switch(mode)) => to.mode = mode,
            Some(Move::Push(_) | Move::SwitchAndPush(..))
                if to.pushed.len() == self.grammar.limits.mode_depth =>
            {
                return Some(Piece::TooDeep(rule));
            }
            Some(Move::Push(mode)) => enter(to, mode),
            Some(Move::SwitchAndPush(switched, mode)) => {
                to.mode = switched;
                enter(to, mode);
            }
            Some(Move::Pop) if to.pushed.is_empty() => return Some(Piece::UnmatchedPop(rule)),
            Some(Move::Pop) => to.mode = to.pushed.pop().unwrap_or(0),
        }
        Some(Piece::Match(rule))
    }
}
