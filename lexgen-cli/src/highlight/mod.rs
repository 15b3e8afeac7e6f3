//! Derives a TextMate grammar from a lexer's automaton.
//!
//! TextMate takes the first pattern that matches, by backtracking, one line at a time. The lexer takes the longest match.
//! So no pattern is copied from its rule. The steps are:
//!
//! 1. [`scopes`] names each rule, with the help of [`category`].
//! 2. [`automaton`] builds the DFA, and [`lines`] finds the tokens that go on past a line's end.
//! 3. [`mode`] orders the rules. For each, [`matching`] cuts its part out of the DFA's [`attempts`], [`elimination`] turns that into a
//!    [`regex`], and [`linear`] bounds its loops. [`closers`] and [`context`] add what the DFA does not hold.
//! 4. [`textmate`] writes the JSON, and [`vscode`] the rest of an extension.

mod assertions;
mod attempts;
mod automaton;
mod category;
mod class;
mod closers;
mod context;
mod elimination;
mod linear;
mod lines;
mod matching;
mod mode;
mod regex;
mod scopes;
mod spelling;
mod textmate;
pub mod vscode;

use automata_core::regex::{Unit, look_ahead};
use automaton::Automaton;
use lexgen_compiler::grammar::{Grammar, shape};
use lexgen_compiler::machine::Test;
use lexgen_compiler::parse::Declaration;
use mode::Mode;
use regex_syntax::hir::{Hir, HirKind, Look};
use scopes::{Doubt, Scopes};
use serde_json::{Map, Value, json};

use crate::error::Outcome;

pub struct Highlighting {
    pub grammar: Value,
    /// VS Code's language configuration.
    pub configuration: Value,
    /// For each rule whose tokens may get the wrong scope, its index and a reason, in the order of the rules.
    pub doubts: Vec<Doubt>,
}

/// The grammar must have no flags.
pub fn highlight(
    declaration: &Declaration,
    grammar: &Grammar,
    language: &str,
    limit: usize,
) -> Outcome<Highlighting> {
    let scopes = Scopes::new(declaration, grammar, language);
    let automaton = Automaton::new(grammar, limit).ok_or_else(|| {
        format!("with its keywords as states, the automaton passes {limit} states; raise --limit")
    })?;
    let modes =
        Vec::from_iter((0..grammar.modes.len()).map(|mode| Mode::new(&automaton, &scopes, mode)));
    let mut writer = textmate::Writer {
        automaton: &automaton,
        scopes: &scopes,
        modes: &modes,
        repository: Map::new(),
        doubts: doubts_of_rules(declaration, &automaton),
    };
    let patterns = writer.patterns();
    let mut doubts = writer.doubts;
    doubts.extend(&scopes.doubts);
    doubts.extend(modes.iter().flat_map(|mode| &mode.doubts));
    doubts.sort_by_key(|doubt| doubt.0);
    doubts.dedup_by_key(|doubt| doubt.0);
    Ok(Highlighting {
        grammar: json!({
            "name": language,
            "scopeName": format!("source.{language}"),
            "patterns": patterns,
            "repository": writer.repository,
        }),
        configuration: vscode::configuration(grammar, &scopes),
        doubts,
    })
}

/// What TextMate cannot say of a rule, whatever the others are.
fn doubts_of_rules(declaration: &Declaration, automaton: &Automaton<'_>) -> Vec<Doubt> {
    let grammar = automaton.grammar;
    let far_sighted = bodies_that_span_lines(automaton);
    let mut doubts = Vec::new();
    for (number, rule) in grammar.rules.iter().enumerate() {
        let any = |holds: &dyn Fn(&Hir) -> bool| rule.patterns().into_iter().any(holds);
        let callback = declaration.rules[rule.origin].callback.as_ref();
        let reasons = [
            (
                !context::is_unconditional(grammar, number),
                "it depends on the previous token",
            ),
            (
                callback.is_some_and(|callback| !callback.only_slices()),
                "it has a callback",
            ),
            (
                any(&|pattern| pattern.properties().look_set().contains(Look::End)),
                "it asks for the end of the input",
            ),
            (
                any(&|pattern| looks_at(pattern, &far_sighted)),
                "its look-ahead can pass the end of a line",
            ),
            (
                grammar.unit == Unit::Byte
                    && any(&|pattern| !shape::characters(pattern).is_ascii()),
                "it reads bytes outside ASCII",
            ),
        ];
        doubts.extend(
            reasons
                .into_iter()
                .find(|reason| reason.0)
                .map(|reason| (number, reason.1)),
        );
    }
    doubts
}

fn bodies_that_span_lines<'a>(automaton: &'a Automaton<'_>) -> Vec<&'a Hir> {
    let (machine, dfa) = (&automaton.machine, &automaton.machine.dfa);
    let is_open = |state| {
        dfa.next(state, automaton.line_feed)
            .is_some_and(|next| !automaton.accepts(next))
    };
    let spans_lines = |test: &Test| match *test {
        Test::Ahead { start, .. } => dfa
            .reachable_from(&[dfa.starts()[start]])
            .into_iter()
            .any(is_open),
        _ => false,
    };
    let all = machine.tests.iter().zip(&machine.bodies);
    all.filter(|(test, _)| spans_lines(test))
        .flat_map(|(_, body)| body)
        .collect()
}

fn looks_at(pattern: &Hir, bodies: &[&Hir]) -> bool {
    match pattern.kind() {
        HirKind::Capture(group) if look_ahead(group).is_some() => bodies.contains(&&*group.sub),
        kind => kind.subs().iter().any(|part| looks_at(part, bodies)),
    }
}
