//! The third pass: from a [`Grammar`] to its minimal DFA, with keywords lifted out and rules checked
//! against each other.

mod closer;
mod conflicts;
mod for_lanes;
mod implied;
pub mod keywords;
pub mod look;
pub mod neighbours;
mod opener;
pub mod run;
mod starts;
mod test;
mod unfinished;
pub mod witness;

use automata_core::regex::{Alphabet, RegexNfa, Thompson, Unit};
use automata_core::subset::{self, Subsets, test_symbol};
use automata_core::{Dfa, Label, State, Symbol, TooLarge, minimize};
pub(crate) use for_lanes::for_lanes;
use implied::Implications;
use keywords::{Keyword, Lifted};
use lexgen_tables::MOST_CLOSER_STATES;
use look::Behind;
use regex_syntax::hir::Hir;
pub use starts::Starts;
pub use test::Test;
use unfinished::Attempts;
pub use unfinished::Beginnings;

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Rule, shape};

/// The tables number states, classes and actions in 16 bits, and keep a few values apart.
const MOST_NUMBERS: usize = 65_000;

/// A minimal DFA. Its labels are indices into the grammar's rules.
///
/// In [`Stages`] each label is the rule that wins. After [`by_token`](Self::by_token) it is the first rule
/// that does the same as the winner.
#[derive(Clone, Debug)]
pub struct Machine {
    pub alphabet: Alphabet,
    pub tests: Vec<Test>,
    /// Its start states are those of the modes, then two for each `until_match`, and then those of the look-aheads.
    pub dfa: Dfa,
    pub mode_count: usize,
    /// Which of its modes stands for each situation of the grammar.
    pub modes: Starts,
    /// For each test, what it looks at if it is a look-ahead.
    pub bodies: Vec<Option<Hir>>,
    pub lifted: Lifted,
    pub beginnings: Beginnings,
    pub nfa_states: usize,
    pub subset_states: usize,
}

/// The steps on the way to a [`Machine`].
pub struct Stages {
    pub regex: RegexNfa,
    pub subsets: Subsets,
    /// The DFA of `subsets`, in which each state accepts the rule that wins there.
    pub dfa: Dfa,
    pub machine: Machine,
}

/// Which construction passed its limit.
pub enum Overflow {
    Nfa(TooLarge),
    Dfa(TooLarge),
    /// Modes, contexts and flags together need too many start states.
    Starts,
}

/// The machine for `grammar`, unless it is too large.
pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Option<Machine> {
    let too_many = |most: usize, what: &str, diagnostics: &mut Diagnostics| {
        let message = format!("this grammar has more than {most} {what}");
        diagnostics.error(
            grammar.span,
            message,
            "split it, and `morph` between its parts",
        );
        None
    };
    // A rule that can be left open takes one more action, for the error.
    let with_closers = grammar.rules.iter().filter(|rule| rule.has_closer());
    if grammar.rules.len() + with_closers.count() > MOST_NUMBERS / 2 {
        return too_many(MOST_NUMBERS / 2, "rules", diagnostics);
    }
    let stages = lift_and_minimize(grammar)
        .map_err(|overflow| overflow.report(grammar, diagnostics))
        .ok()?;
    conflicts::report(grammar, &stages, diagnostics);
    let mut machine = stages.machine.by_token(grammar);
    if let Some(lifted) = keywords::without_those_that_begin_errors(&machine)
        && let Ok(stages) = Stages::new(grammar, &lifted)
    {
        machine.beginnings = stages.machine.beginnings;
    }
    check_closers(grammar, &machine, diagnostics);
    let sizes = [&machine.dfa, &machine.beginnings.dfa]
        .map(|dfa| dfa.state_count().max(dfa.symbol_count()));
    if sizes.iter().any(|&size| size > MOST_NUMBERS) {
        return too_many(MOST_NUMBERS, "states or classes", diagnostics);
    }
    Some(machine)
}

fn check_closers(grammar: &Grammar, machine: &Machine, diagnostics: &mut Diagnostics) {
    for (number, rule) in grammar.rules.iter().enumerate() {
        let is_large =
            |start: State| machine.dfa.reachable_from(&[start]).len() > MOST_CLOSER_STATES;
        if rule.closer_pattern().is_some()
            && machine
                .closer_starts(grammar, number)
                .into_iter()
                .any(is_large)
        {
            let message = format!(
                "the closer of {} has more than {MOST_CLOSER_STATES} states",
                rule.describe()
            );
            let help =
                "use smaller repeat counts, or match the closer by a rule in a mode of its own";
            diagnostics.error(rule.span, message, help);
        }
    }
}

/// Lifts out every candidate, and puts back those that the rest of the machine does not cover.
fn lift_and_minimize(grammar: &Grammar) -> Result<Stages, Overflow> {
    let mut keywords =
        keywords::candidates(grammar, &Starts::new(grammar).ok_or(Overflow::Starts)?);
    loop {
        let mut stages = Stages::new(grammar, &keywords)?;
        match keywords::lift(grammar, &stages.machine, keywords) {
            Err(fewer) => keywords = fewer,
            // A keyword may outrank two rules on the only text on which they tie.
            Ok(lifted)
                if !lifted.keywords.is_empty() && !conflicts::ties(grammar, &stages).is_empty() =>
            {
                return Ok(Stages::new(grammar, &[]).unwrap_or(stages));
            }
            Ok(lifted) => {
                stages.machine.lifted = lifted;
                return Ok(stages);
            }
        }
    }
}

impl Stages {
    /// Runs the textbook pipeline on all rules but those of `keywords`.
    pub fn new(grammar: &Grammar, keywords: &[Keyword]) -> Result<Self, Overflow> {
        let modes = Starts::new(grammar).ok_or(Overflow::Starts)?;
        let regex = thompson(grammar, &modes, keywords).map_err(Overflow::Nfa)?;
        let tests = Test::all(&regex);
        let implications = Implications::new(&regex, &tests);
        let implied = |test, so_far: &[Symbol]| implications.outcome(test, so_far);
        let subsets = subset::determinize_knowing(&regex.nfa, grammar.limits.dfa_states, &implied)
            .map_err(Overflow::Dfa)?;
        let mut dfa = subsets.dfa().clone();
        for state in dfa.states() {
            let winner = matches(&regex, &subsets, state)
                .max_by_key(|&rule| (grammar.rules[rule].strength(), !rule));
            dfa.set_label(state, winner.map(|rule| rule as Label).or(dfa.label(state)));
        }
        let attempts = Attempts {
            grammar,
            regex: &regex,
            subsets: &subsets,
            mode_count: modes.origins.len(),
        };
        attempts.label_unfinished(&mut dfa);
        let machine = Machine {
            alphabet: regex.alphabet.clone(),
            beginnings: attempts.beginnings(&dfa),
            dfa: minimize::minimal(&dfa),
            mode_count: modes.origins.len(),
            modes,
            bodies: (0..tests.len())
                .map(|test| regex.body_of(test).cloned())
                .collect(),
            tests,
            lifted: Lifted::default(),
            nfa_states: regex.nfa.state_count(),
            subset_states: dfa.state_count(),
        };
        Ok(Self {
            regex,
            subsets,
            dfa,
            machine,
        })
    }

    /// All rules that match in a state of `subsets`.
    pub fn matches(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        matches(&self.regex, &self.subsets, state)
    }
}

fn matches<'a>(
    regex: &'a RegexNfa,
    subsets: &'a Subsets,
    state: State,
) -> impl Iterator<Item = usize> + 'a {
    let accepts = subsets
        .dfa()
        .label(state)
        .is_some_and(|label| label != Thompson::LOOK_AHEAD_LABEL);
    let members = if accepts { subsets.members(state) } else { &[] };
    members
        .iter()
        .filter_map(|&member| regex.nfa.label(member))
        .map(|rule| rule as usize)
}

/// The NFA of all rules but those of `keywords`, with a start state for each of `starts`.
pub fn thompson(
    grammar: &Grammar,
    starts: &Starts,
    keywords: &[Keyword],
) -> Result<RegexNfa, TooLarge> {
    let mut thompson = Thompson::new(grammar.unit, grammar.limits.nfa_states);
    let mut entries = vec![Vec::new(); starts.origins.len()];
    for (number, rule) in grammar.rules.iter().enumerate() {
        let mut modes = starts.of(rule);
        if let Ok(spelling) = keywords.binary_search_by_key(&number, |keyword| keyword.rule) {
            modes.remove_all(&keywords[spelling].modes);
        }
        // No start leads to the states of a lifted rule. They are there so that its assertions become tests.
        if modes.is_empty() && !shape::has_assertion(&rule.pattern) || rule.unfinished.is_some() {
            continue;
        }
        let entry = thompson.add_pattern(&rule.pattern, number as Label)?;
        for (mode, list) in entries.iter_mut().enumerate() {
            if modes.contains(mode) {
                list.push(entry);
            }
        }
    }
    for list in &entries {
        thompson.add_start(list);
    }
    for (number, rule) in grammar.rules.iter().enumerate() {
        if let Some(closer) = rule.closer_pattern() {
            for part in [&closer.before, &closer.after] {
                let entry = thompson.add_helper(part, number as Label)?;
                thompson.add_start(&[entry]);
            }
        }
    }
    // The alphabet must tell apart whatever an assertion or a rare spelling does.
    let mut looks = regex_syntax::hir::LookSet::empty();
    for pattern in grammar.rules.iter().flat_map(Rule::patterns) {
        looks.set_union(pattern.properties().look_set());
        for behind in shape::look_behinds(pattern)
            .into_iter()
            .filter_map(Behind::of)
        {
            for set in &behind.sets(grammar.unit) {
                thompson.distinguish(set);
            }
        }
    }
    for set in &look::sets(looks, grammar.unit) {
        thompson.distinguish(set);
    }
    if keywords.iter().any(|keyword| keyword.folds) {
        for unit in keywords::rare_units(grammar.unit) {
            thompson.distinguish(&[(unit, unit)]);
        }
    }
    thompson.finish()
}

impl Overflow {
    pub fn report(&self, grammar: &Grammar, diagnostics: &mut Diagnostics) {
        let (TooLarge { limit, culprit, .. }, automaton, advice) = match self {
            Overflow::Starts => {
                let message = "modes, previous tokens and flags together give too many different sets of rules";
                return diagnostics.error(
                    grammar.span,
                    message,
                    "use fewer distinct lists in `after` and `not_after`, or raise `limits(nfa_states = …)`",
                );
            }
            Overflow::Nfa(error) => (
                error,
                "nfa",
                "use smaller repeat counts or fewer distinct classes",
            ),
            Overflow::Dfa(error) => (
                error,
                "dfa",
                "avoid a counted repeat after a loop over the same characters",
            ),
        };
        let rule = culprit.map(|rule| &grammar.rules[rule as usize]);
        let subject = rule.map_or("this grammar".to_owned(), |rule| rule.describe());
        diagnostics.error(
            rule.map_or(grammar.span, |rule| rule.span),
            format!(
                "{subject} makes the {} too large for the limit of {limit} states",
                automaton.to_uppercase()
            ),
            format!("{advice}, or raise the limit with `limits({automaton}_states = …)`"),
        );
    }
}

/// The test that `state` asks, if it is a test state, and where it goes if that fails and if it holds.
pub fn test_in(dfa: &Dfa, class_count: usize, state: State) -> Option<(usize, [Option<State>; 2])> {
    let targets = |test| {
        [false, true].map(|holds| dfa.next(state, test_symbol(class_count, test as u32, holds)))
    };
    let tests = 0..(dfa.symbol_count() - class_count) / 2;
    tests
        .map(|test| (test, targets(test)))
        .find(|(_, targets)| *targets != [None, None])
}

/// Labels each accepting state with the first rule that does the same as its own. Returns whether that
/// changed any.
pub fn label_by_token(dfa: &mut Dfa, grammar: &Grammar) -> bool {
    let representatives = grammar.representatives();
    let mut changed = false;
    for state in dfa.states() {
        let Some(rule) = dfa
            .label(state)
            .filter(|&label| label != Thompson::LOOK_AHEAD_LABEL)
        else {
            continue;
        };
        let representative = representatives[rule as usize] as Label;
        dfa.set_label(state, Some(representative));
        changed |= representative != rule;
    }
    changed
}

impl Machine {
    /// Merges the states that no input can tell apart by its tokens, whichever rules they came from.
    #[must_use]
    pub fn by_token(mut self, grammar: &Grammar) -> Self {
        if label_by_token(&mut self.dfa, grammar) {
            self.dfa = minimize::minimal(&self.dfa);
        }
        self.lifted.rare_letter_states = keywords::rare_letter_states(&self);
        self
    }

    /// See [`test_in`].
    pub fn test(&self, state: State) -> Option<(usize, [Option<State>; 2])> {
        test_in(&self.dfa, self.alphabet.class_count(), state)
    }

    /// The states that read a character next, whichever way the tests from those in `pending` go.
    pub fn past_tests(&self, mut pending: Vec<State>) -> Vec<State> {
        let mut is_seen = vec![false; self.dfa.state_count()];
        let mut readers = Vec::new();
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state as usize], true) {
                continue;
            }
            match self.test(state) {
                Some((_, targets)) => pending.extend(targets.into_iter().flatten()),
                None => readers.push(state),
            }
        }
        readers
    }

    /// Whether a test reads at most a fixed number of characters.
    pub fn is_bounded(&self, test: usize) -> bool {
        !self.bodies[test].as_ref().is_some_and(shape::is_unbounded)
    }

    /// The rule that `state` accepts.
    pub fn rule(&self, state: State) -> Option<usize> {
        self.dfa
            .label(state)
            .filter(|&label| label != Thompson::LOOK_AHEAD_LABEL)
            .map(|rule| rule as usize)
    }

    /// Where a character or byte leads.
    pub fn next(&self, state: State, value: u32) -> Option<State> {
        self.dfa.next(state, self.alphabet.class_of(value))
    }

    /// The classes that have a member outside ASCII, if the machine reads characters.
    pub fn wide_classes(&self) -> Vec<Symbol> {
        let wide = (self.alphabet.unit() == Unit::Char).then_some((0x80, Unit::Char.max()));
        self.alphabet.classes_in(wide.as_slice())
    }

    /// For each class, a member outside ASCII if it has one.
    pub(crate) fn wide_members(&self) -> Vec<Option<u32>> {
        let mut members = vec![None; self.alphabet.class_count()];
        for interval in self.alphabet.intervals() {
            let member = interval.0.max(0x80);
            members[self.alphabet.class_of(member) as usize].get_or_insert(member);
        }
        members
    }

    /// The start state of each mode.
    pub fn starts(&self) -> &[State] {
        &self.dfa.starts()[..self.mode_count]
    }

    /// Where the two parts of a rule's `until_match` start.
    pub fn closer_starts(&self, grammar: &Grammar, rule: usize) -> [State; 2] {
        let earlier = grammar.rules[..rule]
            .iter()
            .filter_map(Rule::closer_pattern);
        let first = self.mode_count + 2 * earlier.count();
        [self.dfa.starts()[first], self.dfa.starts()[first + 1]]
    }

    /// The states of the scanner, breadth first. Those of closers and look-aheads are not among them.
    pub fn states(&self) -> Vec<State> {
        self.dfa.reachable_from(self.starts())
    }
}
