//! Finds the rules whose tokens miss a fast path, and why.

use std::collections::VecDeque;

use automata_core::State;
use lexgen_compiler::Built;
use lexgen_compiler::grammar::folding::Folding;
use lexgen_compiler::grammar::{Extension, Rule, shape};
use lexgen_compiler::machine::Machine;
use lexgen_compiler::machine::keywords::Keyword;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::lanes::Lanes;
use lexgen_compiler::plan::lanes::is_followed_exactly;
use lexgen_compiler::plan::scanner::{Body, Jump};

pub struct SlowPath<'g> {
    pub rule: &'g Rule,
    /// The fast path that it misses.
    pub path: &'static str,
    pub reason: String,
}

/// In the order of the rules.
pub fn slow_paths(built: &Built) -> Vec<SlowPath<'_>> {
    let lanes = &built.plan.lanes;
    let lane_machine = lanes.own_machine.as_ref().unwrap_or(&built.machine);
    let has_test = |rule: &Rule| shape::has_assertion(&rule.pattern);
    let undecided = nearest_rules(built, lane_machine, &lanes.losses.tests, has_test);
    let without_room = nearest_rules(built, lane_machine, &lanes.losses.states, |_| true);
    let mut without_code = Vec::new();
    for state in &built.plan.scanner.states {
        if matches!(state.body, Body::Walk) {
            without_code.push(state.state);
        }
    }
    let without_code = nearest_rules(built, &built.machine, &without_code, |_| true);

    let reading_on = rules_read_past(built);

    let mut found = Vec::new();
    for (number, rule) in built.grammar.rules.iter().enumerate() {
        let mut add = |path, reason: &str| {
            found.push(SlowPath {
                rule,
                path,
                reason: reason.to_owned(),
            });
        };
        if number == 0 && !Lanes::have_room_for(&built.grammar, &built.machine) {
            add(
                "lanes",
                "as do all rules: lanes have room for 64 sets of rules and 255 kinds of previous token",
            );
        }
        for (mode, name) in built
            .grammar
            .modes
            .iter()
            .enumerate()
            .take(u64::BITS as usize)
        {
            if rule.modes.contains(mode) && lanes.losses.modes >> mode & 1 == 1 {
                add(
                    "lanes",
                    &format!("in mode `{name}`, which lanes cannot always tell is entered"),
                );
            }
        }
        if let Some(reason) = extension_reason(rule) {
            add("lanes", reason);
        }
        let is_guarded = |keyword: &Keyword| keyword.rule == number && !keyword.guard.is_empty();
        if has_test(rule) && lane_machine.lifted.keywords.iter().any(is_guarded) {
            add("lanes", "the scanner asks the assertions of a keyword");
        }
        if undecided[number] {
            add(
                "lanes",
                "where its look-ahead or assertion needs more than the next character",
            );
        }
        if without_room[number] {
            add("lanes", "past the 127 states that lanes have room for");
        }
        if built.plan.actions.simple[rule.origin].is_none() && rule.rejection.is_none() {
            let reason = if rule.has_callback {
                "its callback runs for each token"
            } else {
                "its fields are parsed or cut for each token"
            };
            add("copying in bulk", reason);
        }
        if let Some(reason) = keyword_reason(built, number) {
            add("keyword hash", reason);
        }
        if let Some(reason) = loop_reason(built, number) {
            add("inlined loop", reason);
        }
        if reading_on.contains(&number) {
            add(
                "generated code",
                "the scanner reads on past its match for a longer one, and if none comes, takes that text by table",
            );
        }
        if without_code[number] {
            add(
                "generated code",
                "it has states too far from the start to get code, which are run from a table",
            );
        }
    }
    found
}

/// The rules after whose match nearly any text leads into a loop that has no match yet, as where two have lazy loops.
fn rules_read_past(built: &Built) -> Vec<usize> {
    /// A loop that fewer bytes leave is a search for a closer.
    const FEW_EXITS: usize = 8;
    let states = &built.plan.scanner.states;
    let searches = |&(bytes, jump): &(ByteSet, Jump)| {
        let Jump::To {
            index,
            remember: true,
        } = jump
        else {
            return false;
        };
        let Body::Read(target) = &states[index].body else {
            return false;
        };
        let Some(run) = &target.run else {
            return false;
        };
        bytes.is_wide() && run.bytes.complement().count() < FEW_EXITS
    };
    let mut rules = Vec::new();
    for state in states {
        if let Body::Read(read) = &state.body
            && read.edges.iter().chain(&read.looked_up).any(searches)
        {
            rules.extend(built.machine.rule(state.state));
        }
    }
    rules
}

/// For each rule, whether it is the nearest `wanted` one that `machine` can accept from one of `states`.
fn nearest_rules(
    built: &Built,
    machine: &Machine,
    states: &[State],
    wanted: impl Fn(&Rule) -> bool,
) -> Vec<bool> {
    // A state accepts the first rule that does the same as the one that matched.
    let representatives = built.grammar.representatives();
    let mut is_candidate = vec![false; representatives.len()];
    for (rule, &representative) in built.grammar.rules.iter().zip(&representatives) {
        is_candidate[representative] |= wanted(rule);
    }
    // The lanes' machine may accept stand-ins, which come after the rules.
    let mut nearest = Vec::from_iter(machine.dfa.states().map(|state| {
        machine
            .rule(state)
            .filter(|&rule| is_candidate.get(rule) == Some(&true))
    }));
    let mut predecessors = vec![Vec::new(); nearest.len()];
    for from in machine.dfa.states() {
        for (_, to) in machine.dfa.edges(from) {
            predecessors[to as usize].push(from as usize);
        }
    }
    let mut queue =
        VecDeque::from_iter((0..nearest.len()).filter(|&state| nearest[state].is_some()));
    while let Some(state) = queue.pop_front() {
        for &from in &predecessors[state] {
            if nearest[from].is_none() {
                nearest[from] = nearest[state];
                queue.push_back(from);
            }
        }
    }

    let mut is_nearest = vec![false; representatives.len()];
    for rule in states.iter().filter_map(|&state| nearest[state as usize]) {
        is_nearest[rule] = true;
    }
    let rules = built.grammar.rules.iter().zip(representatives);
    Vec::from_iter(rules.map(|(rule, representative)| is_nearest[representative] && wanted(rule)))
}

fn extension_reason(rule: &Rule) -> Option<&'static str> {
    Some(match rule.extension.as_ref()? {
        Extension::Nested { .. } if is_followed_exactly(rule) => {
            "the scanner counts its levels, in a token that has more than one"
        }
        _ if is_followed_exactly(rule) => return None,
        Extension::Nested { .. } => "the scanner counts its nesting",
        Extension::Empty => "the scanner sees that no other rule matches",
        Extension::Stray => "the scanner finds the end of each run",
        Extension::Until(_) if rule.closer_pattern().is_some() => {
            "its closer is a pattern that repeats a group, or its opener has groups"
        }
        Extension::Until(until) if until.folding != Folding::None => "its closer ignores case",
        Extension::Until(until) if until.groups.is_empty() && rule.groups.is_empty() => {
            "its closer is empty, is not ASCII, or has more than 8 bytes"
        }
        Extension::Until(_) => "the scanner finds the groups of its opener",
    })
}

/// Why each token of a rule for names, out of which keywords were lifted, takes a call.
fn loop_reason(built: &Built, number: usize) -> Option<&'static str> {
    let table = built.machine.lifted.table_of(number)?;
    let rule = &built.grammar.rules[number];
    match built.plan.scanner.first_bytes.as_ref()?.inlined {
        Some(inlined) if inlined.accept.keywords == Some(table) => None,
        _ if shape::has_assertion(&rule.pattern) => {
            Some("its assertion is asked at the end of each token")
        }
        Some(_) => Some("more first bytes lead to the loop of another rule"),
        None => Some("it has no loop over 24 bytes or more that a vector can test"),
    }
}

/// Why a rule that is written as a keyword, in a grammar with a rule for names, has states of its own.
fn keyword_reason(built: &Built, number: usize) -> Option<&'static str> {
    let rules = &built.grammar.rules;
    let rule = &rules[number];
    let before_look_ahead = rule.source.split("(?").next().unwrap_or_default();
    let spelling = before_look_ahead.replace(r"\b", "");
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if rule.skips
        || rule.extension.is_some()
        || rule.unfinished.is_some()
        || !spelling.split('|').all(is_word)
    {
        return None;
    }
    // A word may also be the name of a definition.
    let shortest = spelling.split('|').map(str::len).min();
    let is_as_written =
        rule.pattern.properties().minimum_len() == shortest || shape::has_look_ahead(&rule.pattern);
    if shape::varies_in_length(&rule.pattern) || !is_as_written {
        return None;
    }
    let keywords = &built.machine.lifted.keywords;
    let lifted = keywords.binary_search_by_key(&number, |keyword| keyword.rule);
    let lifted_modes = lifted.ok().map(|index| &keywords[index].modes);
    let is_for_names = |other: &Rule| !other.skips && shape::varies_in_length(&other.pattern);
    if lifted_modes == Some(&built.machine.modes.of(rule)) || !rules.iter().any(is_for_names) {
        return None;
    }
    Some(if !built.grammar.optimize {
        "`optimize = false`"
    } else if rule.unterminated.is_some() {
        "it has `unterminated`"
    } else if shape::has_unbounded_look_ahead(&rule.pattern) {
        "its look-ahead has no bound"
    } else {
        "no weaker rule always matches its text, or another keyword differs from it only in case"
    })
}
