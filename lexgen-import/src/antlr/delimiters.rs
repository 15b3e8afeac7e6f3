//! Recognises the two usual kinds of recursive rule: nested comments, and long brackets.

use std::collections::HashSet;
use std::rc::Rc;

use automata_core::{State, Symbol};

use super::automaton::{Automaton, Semantics};
use crate::spec::{Class, Definition, Delimiters, Pattern};

/// A rule must agree with `#[nested]` to this depth.
const CHECKED_DEPTH: usize = 3;

pub(super) fn is_recursive(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Name(definition) if definition.recursion.is_some())
}

pub(super) fn recognise(pattern: &Pattern) -> Option<Delimiters> {
    long_bracket(pattern)
        .or_else(|| nested(pattern))
        .or_else(|| after_prefix(pattern))
        .or_else(|| with_own_opener(pattern))
}

/// The parts that follow each other in `pattern`, through the definitions for which `enters` holds.
fn flatten<'a>(
    pattern: &'a Pattern,
    enters: &impl Fn(&Rc<Definition>) -> bool,
) -> Vec<&'a Pattern> {
    match pattern {
        Pattern::Sequence(parts) => parts
            .iter()
            .flat_map(|part| flatten(part, enters))
            .collect(),
        Pattern::Name(definition) if enters(definition) => flatten(&definition.pattern, enters),
        _ => vec![pattern],
    }
}

fn exact_letter(pattern: &Pattern) -> Option<char> {
    match pattern {
        Pattern::Letter(letter) if !letter.in_either_case => Some(letter.value),
        _ => None,
    }
}

fn exact_text(parts: &[&Pattern]) -> Option<String> {
    parts.iter().map(|part| exact_letter(part)).collect()
}

/// `prefix R suffix`, where `R: fill R fill | open .*? close`.
fn long_bracket(pattern: &Pattern) -> Option<Delimiters> {
    let parts = flatten(pattern, &|definition| definition.recursion.is_none());
    let index = parts.iter().position(|part| is_recursive(part))?;
    let Pattern::Name(definition) = parts[index] else {
        return None;
    };
    let Pattern::Choice(choices) = definition.recursion.as_ref()? else {
        return None;
    };
    let [first, second] = &choices[..] else {
        return None;
    };
    // The texts before and after the one part that is no letter.
    let around = |choice: &Pattern, is_middle: &dyn Fn(&Pattern) -> bool| {
        let parts = flatten(choice, &|_| true);
        let middle = parts.iter().position(|part| is_middle(part))?;
        let texts = [
            exact_text(&parts[..middle])?,
            exact_text(&parts[middle + 1..])?,
        ];
        texts.iter().all(|text| !text.is_empty()).then_some(texts)
    };
    let anything = Pattern::Class(Class::any()).repeat(0, None, true);
    let in_order = |outer, inner| {
        let fills = around(outer, &|part| matches!(part, Pattern::Call(..)))?;
        Some((fills, around(inner, &|part| *part == anything)?))
    };
    let ([fill, other_fill], [open, close]) =
        in_order(first, second).or_else(|| in_order(second, first))?;
    let prefix = Pattern::sequence(parts[..index].iter().copied().cloned());
    let suffix = exact_text(&parts[index + 1..])?;
    let is_plain = fill == other_fill
        && !open.starts_with(&fill)
        && !prefix.is_lazy()
        && !prefix.has(&is_recursive);
    is_plain.then_some(Delimiters::Long {
        prefix,
        fill,
        open,
        close,
        suffix,
    })
}

/// The text with which every match starts and that with which it ends, if the rule nests as `#[nested]` does.
fn nested(pattern: &Pattern) -> Option<Delimiters> {
    let parts = flatten(pattern, &|_| true);
    let open: String = parts.iter().map_while(|part| exact_letter(part)).collect();
    let reversed: String = parts
        .iter()
        .rev()
        .map_while(|part| exact_letter(part))
        .collect();
    let close: String = reversed.chars().rev().collect();
    let are_distinct = !open.contains(&close) && !close.contains(&open);
    (are_distinct && agrees_when_balanced(pattern, &open, &open, &close)?)
        .then_some(Delimiters::Nested { open, close })
}

/// `prefix R`, where `R` nests, and `prefix` has none of its opener.
fn after_prefix(pattern: &Pattern) -> Option<Delimiters> {
    let parts = flatten(pattern, &|definition| definition.recursion.is_none());
    let (last, prefix) = parts.split_last()?;
    let Delimiters::Nested { open, close } = nested(last)? else {
        return None;
    };
    let prefix = Pattern::sequence(prefix.iter().copied().cloned());
    let first = open.chars().next()?;
    let may_open = |part: &Pattern| match part {
        Pattern::Letter(letter) => letter.value.eq_ignore_ascii_case(&first),
        Pattern::Class(class) => class
            .members()
            .iter()
            .any(|range| (range.start()..=range.end()).contains(&first)),
        part => is_recursive(part),
    };
    if prefix.is_lazy() || prefix.has(&may_open) {
        return None;
    }
    let letters = open.chars().map(|letter| Pattern::letter(letter, false));
    let opener = Pattern::sequence([prefix].into_iter().chain(letters));
    Some(Delimiters::Balanced {
        opener,
        open,
        close,
    })
}

/// `'/*+' (R | .)*? '*/'`, where `R` nests with the same closer.
fn with_own_opener(pattern: &Pattern) -> Option<Delimiters> {
    let mut inner = pattern;
    while !is_recursive(inner) {
        let parts = match inner {
            Pattern::Name(definition) => std::slice::from_ref(&definition.pattern),
            _ => inner.parts(),
        };
        inner = parts.iter().find(|part| part.has(&is_recursive))?;
    }
    let Delimiters::Nested { open, close } = nested(inner)? else {
        return None;
    };
    let parts = flatten(pattern, &|definition| definition.recursion.is_none());
    let text: String = parts.iter().map_while(|part| exact_letter(part)).collect();
    let opener = Pattern::sequence(text.chars().map(|letter| Pattern::letter(letter, false)));
    let agrees = !text.is_empty() && agrees_when_balanced(pattern, &text, &open, &close)?;
    agrees.then_some(Delimiters::Balanced {
        opener,
        open,
        close,
    })
}

/// Whether ANTLR ends the token at the closer that balances the opener, wherever there is one. This searches the
/// product of its DFA and a counter.
fn agrees_when_balanced(pattern: &Pattern, opener: &str, open: &str, close: &str) -> Option<bool> {
    let automaton = Automaton::new([pattern])?;
    let alphabet = automaton.alphabet();
    let dfa = automaton.determinize(0..1, Semantics::Antlr)?;
    let is_live = dfa.live_states();
    let symbols =
        |text: &str| Vec::from_iter(text.chars().map(|letter| alphabet.class_of(letter.into())));
    let [opener, open, close] = [opener, open, close].map(symbols);

    // The state, the depth, and the symbols that may be the start of a delimiter.
    let mut pending: Vec<(State, usize, Vec<Symbol>)> = vec![(dfa.run(opener)?, 1, Vec::new())];
    let mut seen = HashSet::new();
    while let Some((state, depth, begun)) = pending.pop() {
        if !seen.insert((state, depth, begun.clone())) {
            continue;
        }
        for symbol in 0..alphabet.class_count() as Symbol {
            let mut begun = [&begun[..], &[symbol]].concat();
            while !open.starts_with(&begun) && !close.starts_with(&begun) {
                begun.remove(0);
            }
            if begun == open && depth == CHECKED_DEPTH {
                continue;
            }
            let next = dfa.next(state, symbol)?;
            if begun == open {
                pending.push((next, depth + 1, Vec::new()));
            } else if begun != close {
                pending.push((next, depth, begun));
            } else if depth > 1 {
                pending.push((next, depth - 1, Vec::new()));
            } else if dfa.label(next).is_none()
                || dfa.edges(next).any(|(_, to)| is_live[to as usize])
            {
                return Some(false);
            }
        }
    }
    Some(true)
}
