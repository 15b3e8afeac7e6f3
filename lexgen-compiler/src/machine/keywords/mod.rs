//! Lifts keywords out of the DFA.
//!
//! Invariant: in each mode in which a rule is lifted, every spelling of it is also matched by an *identifier rule*
//! of lower priority. The longest match then has the same length without the keyword, and a lookup of the matched
//! text says whether the keyword wins. Without the first condition a keyword could be missed, and without the
//! second the lookup would need priorities. A rule keeps its states in the modes in which either fails.
//!
//! Take `if`, `i?f!` and `[a-z]+`. The machine of the last alone accepts `if`, so that is lifted: on `if (` the
//! machine matches two letters, and the lookup finds the keyword. It accepts neither `f!` nor `if!`, so the second
//! rule is put back, and the machine is built again.
//!
//! The identifier rule may also end in a test, as `[a-z]+\b` does. On `if1` the machine then *passes* the keyword: it
//! reads all of it, and has no match. So an attempt that must go back looks for a keyword at each place that it passed.

mod ends;
mod spellings;

use automata_core::regex::{Unit, is_lazy};
use automata_core::{Interner, State};
use ends::Ends;

pub use super::guard::Guard;
use super::lifted::{FOLDS, rare_form, units};
pub use super::lifted::{IdentifierRule, Keyword, Lifted, rare_units};
use super::{Machine, Starts};
use crate::bit_set::BitSet;
use crate::grammar::{Grammar, shape};

/// The spellings of all rules must fit a hash table with 16-bit slots, with room to spare.
const MOST_KEYWORDS: usize = 20_000;

/// A key holds its length in one byte.
const MOST_BYTES: usize = lexgen_tables::WIDEST_KEY - 1;

/// The spellings of the rules that might be lifted, in the order of the rules.
pub(super) fn candidates(grammar: &Grammar, starts: &Starts) -> Vec<Keyword> {
    if !grammar.optimize || !(0..grammar.rules.len()).any(|rule| is_identifier_rule(grammar, rule))
    {
        return Vec::new();
    }
    let mut keywords: Vec<Keyword> = Vec::new();
    for (number, rule) in grammar.rules.iter().enumerate() {
        let needs_states = rule.extension.is_some() || rule.unterminated.is_some();
        if rule.skips || needs_states || is_lazy(&rule.pattern) {
            continue;
        }
        let Some(spellings) = spellings::of(number, &rule.pattern) else {
            continue;
        };
        let are_short = spellings
            .iter()
            .all(|spelling| spelling.text.len() <= MOST_BYTES);
        // Each guard takes the number of an action.
        let has_room = grammar.rules.len() <= MOST_KEYWORDS / 2
            || spellings.iter().all(|spelling| spelling.guard.is_empty());
        if are_short && has_room && keywords.len() + spellings.len() <= MOST_KEYWORDS {
            for spelling in spellings {
                keywords.push(Keyword {
                    modes: starts.of(rule),
                    ..spelling
                });
            }
        }
    }
    let refused = colliding_rules(&keywords, grammar.rules.len());
    keywords.retain(|keyword| !refused[keyword.rule]);
    keywords
}

/// The rules with a spelling that the hash cannot tell from another. They stay in the DFA, which sorts out
/// any tie between them. One spelling may still belong to several rules, if they have no mode in common.
fn colliding_rules(keywords: &[Keyword], rule_count: usize) -> Vec<bool> {
    let fold = keywords.iter().any(|keyword| keyword.ignore_case);
    let mut keys = Interner::new();
    let mut groups: Vec<Vec<&Keyword>> = Vec::new();
    for keyword in keywords {
        let key = if fold {
            folded(&keyword.text)
        } else {
            keyword.text.clone()
        };
        match keys.intern(&units(Unit::Byte, &key)) {
            (_, true) => groups.push(vec![keyword]),
            (group, false) => groups[group as usize].push(keyword),
        }
    }
    let mut refused = vec![false; rule_count];
    for group in groups {
        let mut modes = BitSet::default();
        let mut collides = false;
        for keyword in &group {
            collides |=
                keyword.text != group[0].text || keyword.ignore_case != group[0].ignore_case;
            collides |= modes.intersects(&keyword.modes);
            modes.insert_all(&keyword.modes);
        }
        for keyword in group {
            refused[keyword.rule] |= collides;
        }
    }
    refused
}

fn folded(text: &[u8]) -> Vec<u8> {
    let mut folded = Vec::new();
    for chunk in text.utf8_chunks() {
        let mut valid = chunk.valid().to_owned();
        for (letter, rare) in FOLDS {
            valid = valid.replace(rare, &char::from(letter).to_string());
        }
        folded.extend_from_slice(valid.as_bytes());
        folded.extend_from_slice(chunk.invalid());
    }
    for byte in &mut folded {
        *byte &= !0x20;
    }
    folded
}

/// A lookup pays for an identifier, but would only slow down an operator or white space.
fn is_identifier_rule(grammar: &Grammar, rule: usize) -> bool {
    !grammar.rules[rule].skips && shape::varies_in_length(&grammar.rules[rule].pattern)
}

/// Finds identifier rules in `machine`, which has no states for `keywords`. The error holds the keywords that are
/// left once each rule is taken out of the modes in which one of its spellings has no identifier rule.
pub(super) fn lift(
    grammar: &Grammar,
    machine: &Machine,
    mut keywords: Vec<Keyword>,
) -> Result<Lifted, Vec<Keyword>> {
    let mut lifted = Lifted::default();
    let mut refused_modes = vec![BitSet::default(); grammar.rules.len()];
    let is_identifier_rule: Vec<bool> = (0..grammar.rules.len())
        .map(|rule| is_identifier_rule(grammar, rule))
        .collect();
    let representatives = grammar.representatives();
    for (number, keyword) in keywords.iter().enumerate() {
        let is_weaker =
            |&rule: &usize| grammar.rules[rule].strength() < grammar.rules[keyword.rule].strength();
        for (mode, &start) in machine.starts().iter().enumerate() {
            if !keyword.is_in(mode) {
                continue;
            }
            let ends = Ends::of(machine, keyword, start);
            // Where the machine has no match, a lookup must tell the keyword from the identifier rule by its action.
            let variant = grammar.rules[keyword.rule].variant;
            let is_distinct = |&rule: &usize| grammar.rules[rule].variant != variant;
            let is_passed =
                ends.all_arrive && !ends.winners.is_empty() && ends.winners.iter().all(is_distinct);
            let is_covered = ends.all_accept || is_passed;
            if !ends.all_accept {
                lifted.longest_passed = lifted.longest_passed.max(keyword.text.len());
            }
            let has_identifier_rule =
                is_covered && ends.winners.iter().all(|&rule| is_identifier_rule[rule]);
            // So a lifted keyword wins every tie of length, and the runtime needs no priorities.
            let always_wins =
                ends.winners.iter().all(is_weaker) && ends.rare_winners.iter().all(is_weaker);
            if !has_identifier_rule || !always_wins {
                refused_modes[keyword.rule].insert(mode);
            }
            for identifier_rule in ends.winners {
                lifted.add(representatives[identifier_rule], number);
            }
        }
    }
    if refused_modes.iter().all(BitSet::is_empty) {
        return Ok(Lifted { keywords, ..lifted });
    }
    for keyword in &mut keywords {
        keyword.modes.remove_all(&refused_modes[keyword.rule]);
    }
    keywords.retain(|keyword| !keyword.modes.is_empty());
    Err(keywords)
}

/// The lifted keywords, less those whose first character may have no match. The text of an error can begin as such a
/// keyword does, so only a machine that has its states knows which rules are under way. `None` if there are none.
pub(super) fn without_those_that_begin_errors(machine: &Machine) -> Option<Vec<Keyword>> {
    let keywords = &machine.lifted.keywords;
    let mut begins_errors = Vec::new();
    let mut kinds = Interner::new();
    let mut verdicts = Vec::new();
    for keyword in keywords {
        let mut key = vec![
            keyword.text[0].into(),
            keyword.ignore_case.into(),
            keyword.folds.into(),
        ];
        key.extend(keyword.modes.to_bytes().into_iter().map(u32::from));
        let (kind, is_new) = kinds.intern(&key);
        if is_new {
            verdicts.push(may_begin_error(machine, keyword));
        }
        if verdicts[kind as usize] {
            begins_errors.push(keyword.rule);
        }
    }
    let others = keywords
        .iter()
        .filter(|keyword| begins_errors.binary_search(&keyword.rule).is_err());
    (!begins_errors.is_empty()).then(|| others.cloned().collect())
}

fn may_begin_error(machine: &Machine, keyword: &Keyword) -> bool {
    let first = keyword.text[0];
    if !first.is_ascii() || keyword.folds && rare_form(first).is_some() {
        return true;
    }
    let beginning = Keyword {
        text: vec![first],
        guard: Guard::default(),
        ..keyword.clone()
    };
    let mut starts = machine.starts().iter().enumerate();
    starts.any(|(mode, &start)| {
        keyword.is_in(mode) && !Ends::of(machine, &beginning, start).all_accept
    })
}

/// See [`Lifted::rare_letter_states`].
pub(super) fn rare_letter_states(machine: &Machine) -> Vec<State> {
    let mut states = Vec::new();
    for keyword in machine
        .lifted
        .keywords
        .iter()
        .filter(|keyword| keyword.folds)
    {
        for (mode, &start) in machine.starts().iter().enumerate() {
            if !keyword.is_in(mode) {
                continue;
            }
            for state in Ends::of(machine, keyword, start).before_rare_letters {
                if !states.contains(&state) {
                    states.push(state);
                }
            }
        }
    }
    states
}
