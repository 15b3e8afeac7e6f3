//! The plan of the scanner's code.

use automata_core::State;
use lexgen_compiler::Built;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::order::reverse_post_order;
use lexgen_compiler::plan::scanner::{
    Body, ByteRun, Dispatch, Entry, Jump, Literal, Read, Route, StatePlan, Wide,
};
use lexgen_oracle::spec::CHARACTERS;

use crate::{build, set};

/// The plan of the state that `text` leads to.
fn after<'a>(built: &'a Built, text: &str) -> &'a Read {
    let mut state = built.machine.starts()[0];
    for character in text.chars() {
        state = built.machine.next(state, character.into()).unwrap();
    }
    let states = &built.plan.scanner.states;
    let plan = states.iter().find(|plan| plan.state == state).unwrap();
    let Body::Read(read) = &plan.body else {
        panic!("the state after {text:?} reads nothing")
    };
    read
}

fn action_of(built: &Built, state: State) -> Option<Action> {
    let rule = built.machine.rule(state)?;
    Some(built.plan.actions.of(&built.grammar.rules[rule]))
}

/// The table in which a match that ends in `state` is looked up.
fn keywords_of(built: &Built, state: State) -> Option<usize> {
    let rule = built.machine.rule(state)?;
    built.machine.lifted.table_of(rule)
}

fn check_jump(built: &Built, from: State, jump: Jump, expected: Option<State>) {
    let machine = &built.machine;
    match jump {
        Jump::Stuck => assert_eq!(expected, None),
        Jump::Walk => assert!(machine.lifted.rare_letter_states.contains(&from)),
        Jump::To { index, remember } => {
            let to = built.plan.scanner.states[index].state;
            let leaves_a_match = machine.rule(from).is_some() && machine.rule(to).is_none();
            assert_eq!(Some(to), expected);
            assert_eq!(remember, leaves_a_match);
        }
    }
}

fn takes(run: &Option<ByteRun>, byte: u8) -> bool {
    run.as_ref()
        .is_some_and(|run| run.period == 1 && run.bytes.contains(byte))
}

/// What `read` does with the character or byte `value` must be what `state` does.
fn check_edge(built: &Built, state: State, read: &Read, value: u32) {
    let machine = &built.machine;
    let expected = machine.next(state, value);
    let is_wide = value > 0x7F && built.grammar.unit.max() > 0xFF;
    // Any first byte of a wide character stands for them all.
    let byte = if is_wide { 0xC3 } else { value as u8 };
    if takes(&read.run, byte) {
        assert_eq!(expected, Some(state));
    } else {
        let jump = match &read.wide {
            Wide::All(jump) if is_wide => *jump,
            Wide::ByClass(edges) if is_wide => {
                let class = machine.alphabet.class_of(value);
                let edge = edges.iter().find(|(classes, _)| classes.contains(&class));
                edge.map_or(Jump::Stuck, |&(_, jump)| jump)
            }
            _ => {
                let mut edges = read.edges.iter().chain(&read.looked_up);
                let edge = edges.find(|(bytes, _)| bytes.contains(byte));
                edge.map_or(Jump::Stuck, |&(_, jump)| jump)
            }
        };
        if jump != Jump::Stuck || !is_taken_by_table(built, state, value) {
            check_jump(built, state, jump, expected);
        }
    }
}

/// Whether `state` is only ever a start, and no token that begins with `value` comes to its code.
fn is_taken_by_table(built: &Built, state: State, value: u32) -> bool {
    let machine = &built.machine;
    let mut edges = machine
        .dfa
        .states()
        .flat_map(|from| machine.dfa.edges(from));
    let rows = &built.plan.scanner.first_bytes.as_ref().unwrap().rows;
    let is_taken = |(&start, row): (&State, &Vec<Entry>)| {
        let entry = row
            .get(value as usize)
            .filter(|_| value < 0x80 || built.grammar.unit.max() == 0xFF);
        start != state || entry.is_some_and(|entry| entry.state.is_some() || entry.action.is_some())
    };
    machine.starts().iter().zip(rows).all(is_taken) && edges.all(|(_, to)| to != state)
}

/// The sets of bytes that the code of `read` looks up in the scanner's table.
fn sets_of(read: &Read) -> Vec<ByteSet> {
    let looked_up = read.looked_up.iter().map(|&(bytes, _)| bytes);
    looked_up
        .chain(read.run.as_ref().map(|run| run.bytes))
        .collect()
}

/// Each value that the random grammars tell apart.
fn values(built: &Built) -> impl Iterator<Item = u32> {
    let all = (0..0x100).chain(CHARACTERS.map(u32::from));
    all.filter(|&value| value <= built.grammar.unit.max())
}

/// From each state on the way, only the text's next byte may lead on.
fn check_literal(built: &Built, mut state: State, literal: &Literal) {
    let machine = &built.machine;
    let mut last = state;
    for &byte in &literal.text {
        assert_eq!(machine.rule(state), None);
        assert!(!machine.lifted.rare_letter_states.contains(&state));
        let next = machine.next(state, byte.into());
        for value in values(built) {
            let other_case = literal.ignores_case && value == byte.to_ascii_uppercase().into();
            let agrees = value == byte.into() || other_case;
            assert_eq!(machine.next(state, value), next.filter(|_| agrees));
        }
        (last, state) = (state, next.unwrap());
    }
    check_jump(built, last, literal.jump, Some(state));
}

/// Each first byte must lead where the start state's edge does, and to a leaf of the dispatch.
fn check_ways_in(built: &Built) {
    let scanner = &built.plan.scanner;
    let leaves = scanner.dispatch.leaves();
    for (number, &leaf) in leaves.iter().enumerate() {
        let mut tree = &scanner.dispatch;
        while let Dispatch::Branch { split, halves } = tree {
            tree = &halves[usize::from(number >= *split)];
        }
        assert_eq!(tree.leaves(), [leaf]);
    }
    let entered = Vec::from_iter(
        leaves
            .iter()
            .map(|leaf| leaf.map(|index| scanner.states[index].state)),
    );
    let rows = &scanner.first_bytes.as_ref().unwrap().rows;
    for (&start, row) in built.machine.starts().iter().zip(rows) {
        let mut readers = vec![start];
        while let Some(reader) = readers.pop() {
            if let Some((_, outcomes)) = built.machine.test(reader) {
                readers.extend(outcomes.into_iter().flatten());
                continue;
            }
            for (byte, entry) in (0..).zip(row) {
                assert!(entered.contains(&entry.state));
                assert!(entry.state.is_none() || entry.state == built.machine.next(reader, byte));
            }
        }
    }
}

/// A call must never lead back, or the stack would grow with the input.
fn check_calls(built: &Built) {
    let scanner = &built.plan.scanner;
    for (from, state) in scanner.states.iter().enumerate() {
        for to in state.body.targets() {
            assert!(!matches!(scanner.states[to as usize].body, Body::Inside));
            if scanner.route(from, to as usize) == Route::Call {
                let everywhere = vec![true; scanner.states.len()];
                let targets = |index: State| scanner.states[index as usize].body.targets();
                let reached = reverse_post_order(vec![to], everywhere, targets);
                assert!(!reached.contains(&(from as State)));
            }
        }
    }
}

fn check_read(built: &Built, state: State, read: &Read) {
    assert_eq!(
        read.accept.map(|accept| accept.action),
        action_of(built, state)
    );
    assert_eq!(
        read.accept.and_then(|accept| accept.keywords),
        keywords_of(built, state)
    );
    for value in values(built) {
        check_edge(built, state, read, value);
    }
    for set in sets_of(read) {
        let copies = built
            .plan
            .scanner
            .sets
            .iter()
            .filter(|&&known| known == set);
        assert_eq!(copies.count(), 1);
    }
}

pub fn check_scanner(built: &Built) {
    let machine = &built.machine;
    let scanner = &built.plan.scanner;
    let starts = scanner
        .starts
        .iter()
        .map(|&start| scanner.states[start].state);
    assert_eq!(Vec::from_iter(starts), machine.starts());

    let mut numbers = Vec::from_iter(scanner.states.iter().map(|state| usize::from(state.number)));
    numbers.sort_unstable();
    assert_eq!(numbers, Vec::from_iter(0..machine.states().len()));

    check_ways_in(built);
    check_calls(built);
    for StatePlan { state, body, .. } in &scanner.states {
        match (body, machine.test(*state)) {
            (Body::Read(read), None) => check_read(built, *state, read),
            (Body::Literal(literal), None) => check_literal(built, *state, literal),
            (Body::Inside, None) => {}
            (Body::Final(accept), None) => {
                assert_eq!(machine.dfa.edges(*state).count(), 0);
                assert_eq!(Some(accept.action), action_of(built, *state));
                assert_eq!(accept.keywords, keywords_of(built, *state));
            }
            (Body::Test(test, jumps, _), Some((expected, targets))) if *test == expected => {
                for (&jump, target) in jumps.iter().zip(targets) {
                    check_jump(built, *state, jump, target);
                }
            }
            _ => panic!("the body does not fit the state"),
        }
    }
}

const TYPICAL: &str = r#"#[regex("[a-z]+")] Name, #[token("if")] If, #[regex("[0-9]+")] Number,
    #[token(";")] End, #[regex("'[^']*'")] Text"#;

#[test]
fn a_typical_grammar_gets_each_fast_path() {
    let built = build(r#"skip " +""#, TYPICAL);
    let scanner = &built.plan.scanner;
    assert!(scanner.states.iter().any(|state| state.example == b"''"));
    assert_eq!(built.plan.memo_words, 0);

    let table = scanner.first_bytes.as_ref().unwrap();
    assert_eq!(table.blanks, Some(set(" ")));
    assert_eq!(table.inlined.unwrap().run.ranges(), [(b'a', b'z')]);
    assert_eq!(
        table.rows[0][usize::from(b';')].action,
        Some(Action::Fieldless(3))
    );
    assert_eq!(scanner.dispatch.leaves().len(), 5);
    assert!(after(&built, "").edges.is_empty());

    for (text, bytes, singly) in [("a", 26, 0), ("0", 10, 1), ("'", 255, 0)] {
        let run = after(&built, text).run.as_ref().unwrap();
        assert_eq!(run.bytes.count(), bytes);
        assert_eq!(run.singly, singly);
        assert!(run.probes.is_some());
    }
}

#[test]
fn a_fast_path_is_left_out_where_it_does_not_fit() {
    let scattered = build("", r#"#[regex("[acegikmoqsuwy02468]+")] Odd"#);
    let run = after(&scattered, "a").run.as_ref().unwrap();
    assert!(run.probes.is_none());

    let plain = build(r#"skip " +", optimize = false"#, TYPICAL);
    let scanner = &plain.plan.scanner;
    assert!(after(&plain, "a").run.is_none());
    assert!(scanner.first_bytes.is_none());
    assert!(matches!(&scanner.cycles[..], [whole] if whole.blocks == 0));
}

/// The bytes of the first loop of `pattern` that runs through a test, and whether it may pass a match.
fn run_through_test(pattern: &str) -> Option<(ByteSet, bool)> {
    let built = build("", &format!("#[regex({pattern:?})] A"));
    for state in &built.plan.scanner.states {
        if let Body::Test(_, _, Some(passing)) = &state.body {
            return Some((passing.read.run.as_ref()?.bytes, passing.passes_matches));
        }
    }
    None
}

#[test]
fn a_loop_runs_through_tests_whose_outcome_cannot_end_it() {
    for (pattern, expected) in [
        (r"[a-c]+\b", Some(("abc", true))),
        (r"[a ]+\b", Some(("a ", true))),
        (r"[a-c]+(?=\()", Some(("abc", false))),
        (r"[a-c]+(?!\()", Some(("abc", true))),
        (r"[a-c]+(?=a*\()", Some(("abc", true))),
        (r"((?!ab)[a-c])+;", Some(("bc", false))),
        (r"([a-c]\B)+;", None),
        (r"[a-c]{1,3}\b", None),
        ("[a-c]+", None),
    ] {
        let expected = expected.map(|(bytes, passes_matches)| (set(bytes), passes_matches));
        assert_eq!(run_through_test(pattern), expected, "{pattern}");
    }
}

#[test]
fn a_cycle_over_one_set_of_bytes_is_a_run_from_its_accepting_state() {
    let built = build("", r#"#[regex("([0-9][0-7][0-9])+")] Triples"#);
    let run = after(&built, "000").run.as_ref().unwrap();
    assert_eq!((run.bytes, run.period), (set("01234567"), 3));
    assert!(after(&built, "0").run.is_none());
}

#[test]
fn only_edges_that_close_cycles_go_round_the_match() {
    let built = build("", r#"#[regex("x([ab][cd][ef])+g|yé+")] A"#);
    let scanner = &built.plan.scanner;
    let mut routes = Vec::new();
    for (from, state) in scanner.states.iter().enumerate() {
        routes.extend(
            state
                .body
                .targets()
                .iter()
                .map(|&to| scanner.route(from, to as usize)),
        );
    }
    let count = |route| routes.iter().filter(|&&other| other == route).count();
    assert_eq!(
        [Route::Call, Route::Break, Route::Repeat, Route::Dispatch].map(count),
        [3, 2, 1, 1]
    );
}

#[test]
fn the_rest_of_a_keyword_is_one_comparison() {
    let built = build(
        "",
        r#"#[regex("true|truth|(?i-u)false")] A, #[regex("no(?i-u)ne_")] B"#,
    );
    let mut literals = Vec::new();
    for state in &built.plan.scanner.states {
        if let Body::Literal(literal) = &state.body {
            literals.push((str::from_utf8(&literal.text).unwrap(), literal.ignores_case));
        }
    }
    literals.sort_unstable();
    assert_eq!(literals, [("alse", true), ("ne_", true), ("ru", false)]);
}

#[test]
fn only_the_first_states_of_a_long_machine_get_code() {
    let states = build("", r#"#[regex("[ab]{300}")] A"#).plan.scanner.states;
    let walked = states
        .iter()
        .filter(|state| matches!(state.body, Body::Walk));
    assert_eq!(walked.count(), 45);
    assert_eq!(states[300].example.len(), 40);
}

#[test]
fn only_the_first_states_of_a_long_cycle_get_blocks_and_vectors() {
    let scanner = build("", r#"#[regex("(x(a+b+){100})+")] A"#).plan.scanner;
    let cycle = &scanner.cycles[0];
    assert_eq!((cycle.members.len(), cycle.blocks), (201, 160));
    let has_vector = |state: &&StatePlan| matches!(&state.body, Body::Read(read) if read.run.as_ref().is_some_and(|run| run.probes.is_some()));
    assert_eq!(scanner.states.iter().filter(has_vector).count(), 11);
    let route = |from: usize, to: usize| scanner.route(cycle.members[from], cycle.members[to]);
    assert_eq!(
        [route(159, 160), route(160, 161), route(200, 0)],
        [Route::Dispatch, Route::Dispatch, Route::Break]
    );
}
