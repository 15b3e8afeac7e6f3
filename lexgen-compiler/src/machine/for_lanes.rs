//! Builds a smaller machine for lanes, by lifting keywords that the scanner's machine must keep as states.
//!
//! Lanes may leave any token to the scanner. So keywords that have no identifier rule, such as `.entry` and `.param`, can be
//! lifted for them. They get a *stand-in*: the weakest of all rules, here `\.\w*`, whose own matches are left to the
//! scanner. A rule that beats a stand-in would also win without it.

use automata_core::regex::{Alphabet, Unit};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, Repetition};
use regex_syntax::is_word_byte;

use super::keywords::{self, Keyword};
use super::{Machine, lift_and_minimize};
use crate::bit_set::BitSet;
use crate::grammar::{Grammar, Rule};

/// Lanes have room for this many states.
const ROOM: usize = lexgen_tables::lanes::LOST as usize;
/// With tests, they need copies of most.
const ROOM_WITH_TESTS: usize = 64;
/// A stand-in may cost other tokens their guess. So its keywords must have this many bytes in all.
const LEAST_BYTES: usize = 24;

/// The grammar with stand-ins, and its machine, if `machine` is too large for lanes and that one is smaller.
pub(crate) fn for_lanes(grammar: &Grammar, machine: &Machine) -> Option<(Grammar, Machine)> {
    let stand_ins = stand_ins(grammar, &words_in_the_way(grammar, machine));
    if stand_ins.is_empty() {
        return None;
    }
    let mut extended = grammar.clone();
    for rule in &mut extended.rules {
        rule.priority = rule.priority.saturating_add(1);
    }
    extended.rules.extend(stand_ins);
    shrink(extended, machine)
}

/// The keywords that `machine` has as states, if it is too large.
fn words_in_the_way(grammar: &Grammar, machine: &Machine) -> Vec<Keyword> {
    let room = if machine.tests.is_empty() {
        ROOM
    } else {
        ROOM_WITH_TESTS
    };
    if machine.dfa.state_count() <= room {
        return Vec::new();
    }
    let mut is_lifted = vec![false; grammar.rules.len()];
    for keyword in &machine.lifted.keywords {
        is_lifted[keyword.rule] = true;
    }
    let mut kept = keywords::candidates(grammar, &machine.modes);
    kept.retain(|keyword| !is_lifted[keyword.rule] && is_word(keyword));
    kept
}

/// The lanes' machine for `grammar`, if it can take the place of the scanner's and is smaller.
fn shrink(grammar: Grammar, scanner_machine: &Machine) -> Option<(Grammar, Machine)> {
    let stages = lift_and_minimize(&grammar).ok()?;
    let machine = stages.machine.by_token(&grammar);
    let is_smaller = machine.dfa.state_count() < scanner_machine.dfa.state_count();
    let is_better = is_smaller && refines_outside_ascii(scanner_machine, &machine.alphabet);
    is_better.then_some((grammar, machine))
}

/// Whether it has one byte of ASCII, and then those of a word.
fn is_word(keyword: &Keyword) -> bool {
    match &keyword.text[..] {
        [first, rest @ ..] if !rest.is_empty() => {
            first.is_ascii() && rest.iter().all(|&byte| is_word_byte(byte))
        }
        _ => false,
    }
}

/// Keywords share a stand-in if they begin with the same sign, or each with a letter.
fn sign(first: u8) -> Option<u8> {
    Some(first).filter(|first| !first.is_ascii_alphabetic())
}

fn stand_ins(grammar: &Grammar, keywords: &[Keyword]) -> Vec<Rule> {
    let mut signs = Vec::new();
    for keyword in keywords {
        if !signs.contains(&sign(keyword.text[0])) {
            signs.push(sign(keyword.text[0]));
        }
    }
    let mut stand_ins = Vec::new();
    for own_sign in signs {
        let mut modes = BitSet::default();
        let mut bytes = 0;
        for keyword in keywords {
            if sign(keyword.text[0]) == own_sign {
                modes.insert_all(&grammar.rules[keyword.rule].modes);
                bytes += keyword.text.len();
            }
        }
        if bytes >= LEAST_BYTES {
            let first = class_of(grammar.unit, |byte| sign(byte) == own_sign);
            stand_ins.push(stand_in(grammar, first, modes));
        }
    }
    stand_ins
}

fn class_of(unit: Unit, is_member: impl Fn(u8) -> bool) -> Hir {
    let members = (0..0x80).filter(|&byte| is_member(byte));
    let class = ClassBytes::new(members.map(|byte| ClassBytesRange::new(byte, byte)));
    Hir::class(match (unit, class.to_unicode_class()) {
        (Unit::Char, Some(characters)) => Class::Unicode(characters),
        _ => Class::Bytes(class),
    })
}

fn stand_in(grammar: &Grammar, first: Hir, modes: BitSet) -> Rule {
    let rest = Hir::repetition(Repetition {
        min: 0,
        max: None,
        greedy: true,
        sub: Box::new(class_of(grammar.unit, is_word_byte)),
    });
    Rule {
        origin: Rule::STAND_IN,
        effect: Rule::STAND_IN,
        priority: 0,
        modes,
        contexts: BitSet::below(grammar.contexts.count),
        ..Rule::plain("", "", Hir::concat(vec![first, rest]))
    }
}

/// Whether the members outside ASCII of each class of `fine` are within one class of `coarse`.
fn refines_outside_ascii(fine: &Machine, coarse: &Alphabet) -> bool {
    let members = fine.wide_members();
    let firsts = fine.alphabet.intervals().chain(coarse.intervals());
    firsts.map(|interval| interval.0.max(0x80)).all(|value| {
        let member = members[fine.alphabet.class_of(value) as usize];
        member.is_some_and(|member| coarse.class_of(value) == coarse.class_of(member))
    })
}
