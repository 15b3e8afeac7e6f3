//! Thompson's construction, the subset construction and Hopcroft's algorithm, in turn.

use super::implied::Implications;
use super::lifted::{Keyword, Lifted};
use super::look::{self, Behind};
use super::unfinished::Attempts;
use super::{Machine, Starts, Test, keywords, label_by_token};
use crate::diagnostic::{Diagnostics, Remedy};
use crate::grammar::{Grammar, Rule, shape};
use automata_core::regex::{RegexNfa, Thompson};
use automata_core::subset::{self, Subsets};
use automata_core::{Dfa, Label, State, Symbol, TooLarge, minimize};

/// The tables number states, classes and actions in 16 bits, and keep a few values apart.
pub(super) const MOST_NUMBERS: usize = 65_000;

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
        diagnostics.offer(match self {
            Overflow::Dfa(_) => Remedy::MoreDfaStates,
            _ => Remedy::MoreNfaStates,
        });
    }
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
}
