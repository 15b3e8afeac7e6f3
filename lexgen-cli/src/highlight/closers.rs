//! The `end` of a token with `until` or `until_match`.

use automata_core::State;
use lexgen_compiler::grammar::folding::Folding;
use lexgen_compiler::grammar::shape::have_common_member;
use lexgen_compiler::grammar::until::{Closer, Part, Until};

use super::attempts::Attempts;
use super::automaton::Automaton;
use super::elimination::TooLarge;
use super::linear::bounded;
use super::regex::Regex;
use super::scopes::Doubt;
use super::spelling::{End, characters_at};
use super::{assertions, class};

const SPANS_LINES: &str = "its closer can span lines";

pub fn end(
    automaton: &Automaton<'_>,
    rule: usize,
    until: &Until,
    doubts: &mut Vec<Doubt>,
) -> Regex {
    let (_, groups) = assertions::with_groups(&until.opener);
    let flag = if until.folding == Folding::None {
        ""
    } else {
        "i"
    };
    let repeat = |group: usize| match groups.iter().position(|&own| own == group) {
        Some(index) => Regex::Verbatim(format!(r"(?{flag}:\{})", index + 1)),
        None => Regex::EMPTY,
    };
    let mut doubt = |reason| doubts.push((rule, reason));
    let parts = match &until.closer {
        Closer::Text(parts) => {
            let part = |part: &Part| match part {
                Part::Text(text) => in_any_case(&String::from_utf8_lossy(text), &until.folding),
                Part::Group(group) => repeat(*group),
            };
            Vec::from_iter(parts.iter().map(part))
        }
        Closer::Pattern(_) => {
            let [before, after] = automaton.machine.closer_starts(automaton.grammar, rule);
            let mut part = |start| {
                longest(automaton, start).unwrap_or_else(|TooLarge| {
                    doubt("its closer's exact pattern would be too large");
                    Regex::verbatim("$")
                })
            };
            vec![part(before), repeat(0), part(after)]
        }
    };
    // Each line is matched apart, so a line feed at the start is the start of the next.
    let mut items = Regex::sequence(parts).items().to_vec();
    let line_feed = class::of("\n");
    let may_follow_line = have_common_member(&characters_at(&until.opener, End::Last), &line_feed);
    if let [first, _, ..] = &mut items[..]
        && *first == Regex::text("\n")
    {
        *first = Regex::verbatim("^");
        if may_follow_line {
            doubt(SPANS_LINES);
        }
    }
    let closer = Regex::sequence(items);
    if spans_lines(&closer, false) || may_follow_line && closer.can_be_empty() {
        doubt(SPANS_LINES);
    }
    bounded(&closer)
}

fn in_any_case(text: &str, folding: &Folding) -> Regex {
    Regex::sequence(text.chars().map(|character| {
        let mut forms = class::of(&character.to_string());
        match folding {
            Folding::None => {}
            Folding::Ascii => forms.union(&class::of(&format!(
                "{}{}",
                character.to_ascii_lowercase(),
                character.to_ascii_uppercase()
            ))),
            Folding::Unicode(_) => forms.case_fold_simple(),
        }
        Regex::Class(forms)
    }))
}

fn longest(automaton: &Automaton<'_>, start: State) -> Result<Regex, TooLarge> {
    let attempts = Attempts {
        automaton,
        line_ends: None,
        start,
        competes: &|_| true,
        has_regions: false,
        is_in_region: false,
        has_exact_guards: true,
    };
    attempts.longest(&|_| true, &automaton.machine.dfa.reachable_from(&[start]))
}

/// Whether something may have to be read or asked after a line feed. `is_followed` says whether it may after `regex`.
fn spans_lines(regex: &Regex, is_followed: bool) -> bool {
    match regex {
        Regex::Class(class) => is_followed && have_common_member(class, &class::of("\n")),
        Regex::Ahead(body) | Regex::NotAhead(body) => spans_lines(body, false),
        Regex::Repeat { body, max, .. } => spans_lines(body, is_followed || *max != Some(1)),
        Regex::Sequence(items) => {
            let mut numbered = items.iter().enumerate();
            numbered.any(|(index, item)| spans_lines(item, is_followed || index + 1 < items.len()))
        }
        _ => regex
            .parts()
            .iter()
            .any(|part| spans_lines(part, is_followed)),
    }
}
