//! Makes the module behave as its source does and compile with no warning, by asking the compiler about drafts of it.

mod contexts;
mod crowding;
mod priorities;
mod rivals;

use automata_core::State;
use lexgen_compiler::Flavor;
use lexgen_compiler::diagnostic::{Diagnostic, Diagnostics, Level, Remedy};
use lexgen_compiler::grammar::{self, Grammar};
use lexgen_compiler::machine::{self, Stages};
use lexgen_compiler::parse::{self, Limits};

use crate::spec::{Matcher, Pattern, Spec};
use crate::write::{self, Module};

/// Each round leaves out or rewrites a rule, and may build a large automaton.
const MOST_ROUNDS: usize = 24;

/// A spec as the compiler reads it.
struct Draft {
    module: Module,
    grammar: Grammar,
    diagnostics: Diagnostics,
}

/// A draft's automaton, in which a state knows all the rules that match there.
struct DraftAutomaton {
    draft: Draft,
    stages: Stages,
}

#[derive(PartialEq)]
pub enum Fit {
    Whole,
    RulesLeftOut,
}

pub fn fit(spec: &mut Spec, limit: usize) -> Fit {
    spec.simplify();
    let count_void = |spec: &Spec| {
        spec.rules
            .iter()
            .filter(|rule| matches!(rule.matcher, Matcher::Nothing))
            .count()
    };
    let void_rules = count_void(spec);
    let limit = limit.min(Limits::MOST.dfa_states);
    allow_repeats(spec);
    spec.needs_subpatterns = true;
    if !(0..MOST_ROUNDS).any(|_| try_to_settle(spec, limit))
        && let Some(first) = spec.rules.first_mut()
    {
        first.add_problem(
            "the rules could not be compared, so ties may go to other rules than in the source",
        );
    }
    crowding::merge_rules(spec);
    prefer_bare_names(spec);
    raise_limits(spec, limit);
    if count_void(spec) > void_rules {
        Fit::RulesLeftOut
    } else {
        Fit::Whole
    }
}

/// Sets the priorities, unless some rule has to be changed first.
fn try_to_settle(spec: &mut Spec, limit: usize) -> bool {
    let automaton = match DraftAutomaton::new(spec, limit) {
        Ok(automaton) => automaton,
        Err(draft) => {
            draft.leave_out_faulty_rules(spec);
            return false;
        }
    };
    if rivals::unroll_outrun_openers(spec, &automaton)
        || rivals::move_openers_ahead(spec, &automaton)
    {
        return false;
    }
    rivals::report_ties_at_end(spec, &automaton);
    contexts::settle(spec, limit);
    priorities::assign(spec, &automaton);
    true
}

impl Draft {
    fn new(spec: &Spec) -> Self {
        let module = write::module(spec);
        let item = syn::parse_str(&module.code).expect("the writer writes an enum");
        let mut diagnostics = Diagnostics::default();
        let declaration = parse::declaration(&item, Flavor::Lexer, &mut diagnostics);
        let grammar = grammar::resolve(&declaration, &mut diagnostics);
        Self {
            module,
            grammar,
            diagnostics,
        }
    }

    /// The index in the spec of the rule that `diagnostic` is about.
    fn culprit(&self, diagnostic: &Diagnostic) -> Option<usize> {
        let line = diagnostic.span.start().line;
        let written = self.module.rules.iter().find(|written| written.0 == line);
        written.map(|&(_, rule)| rule)
    }

    fn leave_out_faulty_rules(&self, spec: &mut Spec) {
        for error in self
            .diagnostics
            .0
            .iter()
            .filter(|diagnostic| diagnostic.level == Level::Error)
        {
            if let Some(rule) = self.culprit(error).map(|index| &mut spec.rules[index]) {
                rule.add_problem(format!("{} is left out: {}", rule.label, first_line(error)));
                rule.matcher = Matcher::Nothing;
            }
        }
    }
}

fn first_line(diagnostic: &Diagnostic) -> &str {
    diagnostic.message.lines().next().unwrap_or_default()
}

impl DraftAutomaton {
    /// The error is a draft with errors.
    fn new(spec: &Spec, limit: usize) -> Result<Self, Box<Draft>> {
        let mut draft = Draft::new(spec);
        if draft.diagnostics.has_errors() {
            return Err(Box::new(draft));
        }
        draft.grammar.limits.dfa_states = limit;
        draft.grammar.limits.nfa_states = most_nfa_states(limit);
        match Stages::new(&draft.grammar, &[]) {
            Ok(stages) => Ok(Self { draft, stages }),
            Err(overflow) => {
                overflow.report(&draft.grammar, &mut draft.diagnostics);
                Err(Box::new(draft))
            }
        }
    }

    /// The spec's rules that match in a state, in the spec's order.
    fn matches(&self, state: State) -> Vec<usize> {
        let in_spec =
            |rule: usize| self.draft.module.rules[self.draft.grammar.rules[rule].origin].1;
        let takes_text = |&rule: &usize| !self.draft.grammar.rules[rule].is_empty();
        let mut rules = Vec::from_iter(self.stages.matches(state).filter(takes_text).map(in_spec));
        rules.sort_unstable();
        rules
    }
}

fn most_nfa_states(limit: usize) -> usize {
    (10 * limit).min(Limits::MOST.nfa_states)
}

fn allow_repeats(spec: &mut Spec) {
    let is_large = |part: &Pattern| match *part {
        Pattern::Repeat { min, max, .. } => max.unwrap_or(min) as usize > Limits::default().repeat,
        _ => false,
    };
    let has_large = spec.rules.iter().any(|rule| match &rule.matcher {
        Matcher::Pattern(pattern) | Matcher::Followed(pattern, _) => pattern.has(&is_large),
        _ => false,
    });
    if has_large {
        spec.limits
            .push(format!("repeat = {}", Limits::MOST.repeat));
    }
}

/// Uses `define` unless some text would then be taken for a name, or be warned of as nearly one.
fn prefer_bare_names(spec: &mut Spec) {
    let careful = Draft::new(spec);
    spec.needs_subpatterns = false;
    let bare = Draft::new(spec);
    let [careful_patterns, bare_patterns] =
        [&careful, &bare].map(|draft| draft.grammar.rules.iter().map(|rule| &rule.pattern));
    spec.needs_subpatterns = bare.diagnostics.0.len() > careful.diagnostics.0.len()
        || !careful_patterns.eq(bare_patterns);
}

/// Raises the limits that the grammar passes. Whatever the compiler still has to say is a problem, unless it only
/// doubts what the source does too.
fn raise_limits(spec: &mut Spec, limit: usize) {
    let mut raises = vec![
        (
            Remedy::MoreNfaStates,
            format!("nfa_states = {}", most_nfa_states(limit)),
        ),
        (Remedy::MoreDfaStates, format!("dfa_states = {limit}")),
    ];
    loop {
        let mut draft = Draft::new(spec);
        machine::build(&draft.grammar, &mut draft.diagnostics);
        let diagnostics = &draft.diagnostics.0;
        let is_needed = |(remedy, _): &(Remedy, String)| {
            diagnostics
                .iter()
                .any(|diagnostic| diagnostic.remedy == Some(*remedy))
        };
        if let Some(index) = raises.iter().position(is_needed) {
            spec.limits.push(raises.remove(index).1);
            continue;
        }
        for diagnostic in diagnostics {
            let message = format!("the derive objects: {}", first_line(diagnostic));
            if let Some(rule) = spec.rules.get_mut(draft.culprit(diagnostic).unwrap_or(0)) {
                match diagnostic.remedy {
                    Some(Remedy::AllowGreedy) => rule.is_greedy = true,
                    Some(Remedy::AllowShadowed) => rule.is_shadowed = true,
                    _ => rule.add_problem(message),
                }
            }
        }
        return;
    }
}
