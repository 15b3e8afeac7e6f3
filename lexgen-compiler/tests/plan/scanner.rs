//! The plan of the scanner's code.

use automata_core::State;
use lexgen_compiler::Built;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::scanner::{Body, Jump, Read, Route, Run, StatePlan, Wide, route};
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
    let tables = &built.plan.keywords;
    tables
        .iter()
        .position(|table| table.identifier_rule == rule)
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

fn takes(run: &Option<Run>, byte: u8) -> bool {
    run.as_ref()
        .is_some_and(|run| !run.stops_short && run.bytes.contains(byte))
}

/// What `read` does with the character or byte `value` must be what `state` does.
fn check_edge(built: &Built, state: State, read: &Read, value: u32) {
    let machine = &built.machine;
    let expected = machine.next(state, value);
    let is_wide = value > 0x7F && built.grammar.unit.max() > 0xFF;
    // Any first byte of a wide character stands for them all.
    let byte = if is_wide { 0xC3 } else { value as u8 };
    if takes(&read.blanks, byte) {
        let blank = expected.unwrap();
        assert_eq!(action_of(built, blank), Some(Action::Skip));
        for (class, to) in machine.dfa.edges(blank) {
            assert_eq!(to, blank);
            assert_eq!(machine.dfa.next(state, class), Some(blank));
        }
    } else if takes(&read.run, byte) {
        assert_eq!(expected, Some(state));
    } else if let Some(&(_, action)) = read.singles.iter().find(|&&(own, _)| own == byte) {
        let to = expected.unwrap();
        assert_eq!(action_of(built, to), Some(Action::Fieldless(action)));
        assert_eq!(keywords_of(built, to), None);
        assert_eq!(machine.dfa.edges(to).count(), 0);
    } else {
        let jump = match &read.wide {
            Wide::All(jump) if is_wide => *jump,
            Wide::ByClass(edges) if is_wide => {
                let class = machine.alphabet.class_of(value);
                let edge = edges.iter().find(|(classes, _)| classes.contains(&class));
                edge.map_or(Jump::Stuck, |&(_, jump)| jump)
            }
            _ => {
                let mut edges = read.likely.iter().chain(&read.edges);
                let edge = edges.find(|(bytes, _)| bytes.contains(byte));
                edge.map_or(Jump::Stuck, |&(_, jump)| jump)
            }
        };
        check_jump(built, state, jump, expected);
    }
}

/// The sets of bytes that the code of `read` looks up in the scanner's table.
fn sets_of(read: &Read) -> Vec<ByteSet> {
    let mut sets = vec![read.single_bytes()];
    for run in read.blanks.iter().chain(&read.run) {
        sets.push(run.bytes);
    }
    if let Some((bytes, _)) = read.likely {
        sets.push(bytes);
    }
    sets
}

fn check_read(built: &Built, state: State, read: &Read) {
    let dfa = &built.machine.dfa;
    assert_eq!(
        read.accept.map(|accept| accept.action),
        action_of(built, state)
    );
    assert_eq!(
        read.accept.and_then(|accept| accept.keywords),
        keywords_of(built, state)
    );
    assert_eq!(read.has_edges, dfa.edges(state).count() > 0);
    let mut all_edges = dfa.states().flat_map(|from| dfa.edges(from));
    assert_eq!(read.is_entry, all_edges.all(|(_, to)| to != state));

    for value in (0..0x100).chain(CHARACTERS.map(u32::from)) {
        if value <= built.grammar.unit.max() {
            check_edge(built, state, read, value);
        }
    }
    for set in sets_of(read) {
        let copies = built
            .plan
            .scanner
            .sets
            .iter()
            .filter(|&&known| known == set);
        assert_eq!(copies.count(), usize::from(!set.is_empty()));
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

    for StatePlan { state, body, .. } in &scanner.states {
        match (body, machine.test(*state)) {
            (Body::Read(read), None) => check_read(built, *state, read),
            (Body::Test(test, jumps), Some((expected, targets))) if *test == expected => {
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
    assert!(scanner.tests_start_first);
    assert!(scanner.states.iter().any(|state| state.example == b"''"));
    assert_eq!(built.plan.memo_words, 0);

    let start = after(&built, "");
    let (likely, _) = start.likely.unwrap();
    assert_eq!(start.blanks.as_ref().unwrap().bytes, set(" "));
    assert_eq!(start.singles, [(b';', 3)]);
    assert_eq!(start.single_bytes(), set(";"));
    assert!(matches!(start.wide, Wide::None));
    assert_eq!(likely.ranges(), [(b'a', b'z')]);
    assert_eq!(start.edges.len(), 2);

    for (text, bytes, singly) in [("a", 26, 0), ("0", 10, 2), ("'", 255, 0)] {
        let run = after(&built, text).run.as_ref().unwrap();
        assert_eq!(run.bytes.count(), bytes);
        assert_eq!(run.singly, singly);
        assert!(run.probes.is_some());
    }
}

#[test]
fn a_fast_path_is_left_out_where_it_does_not_fit() {
    assert!(!build("modes(A, B)", TYPICAL).plan.scanner.tests_start_first);

    let scattered = build("", r#"#[regex("[acegikm]+")] Odd"#);
    let run = after(&scattered, "a").run.as_ref().unwrap();
    assert!(run.probes.is_none());

    let plain = build(r#"skip " +", optimize = false"#, TYPICAL);
    let scanner = &plain.plan.scanner;
    assert!(after(&plain, "a").run.is_none());
    assert!(scanner.states.iter().all(|state| !state.has_block));
    assert!(!scanner.tests_start_first);
}

/// The bytes of the first loop of `pattern` that runs through a test.
fn run_through_test(pattern: &str) -> Option<ByteSet> {
    let built = build("", &format!("#[regex({pattern:?})] A"));
    for state in &built.plan.scanner.states {
        if let Body::Read(read) = &state.body
            && let Some(run) = &read.run
            && run.stops_short
        {
            return Some(run.bytes);
        }
    }
    None
}

#[test]
fn a_loop_runs_through_tests_only_where_their_outcome_is_known() {
    for (pattern, bytes) in [
        (r"[a-c]+\b", Some("abc")),
        (r"[a-c]+(?=\()", Some("abc")),
        (r"[a-c]+(?!\()", Some("abc")),
        (r"[a-c]+(?=a*\()", Some("bc")),
        (r"[a-c]+(?=\b\()", None),
        (r"[a-c]+(?=\()|[a-c]d", Some("abc")),
        (r"[a-c]{1,3}\b", None),
        (r"[a ]+\b", None),
        ("[a-c]+", None),
        (r"[a-c]+(?=\(?)", None),
    ] {
        assert_eq!(run_through_test(pattern), bytes.map(set), "{pattern}");
    }
}

#[test]
fn only_edges_that_close_cycles_go_round_the_match() {
    let built = build("", r#"#[regex("x(ab)+c|yb?é+")] A"#);
    let states = &built.plan.scanner.states;
    let mut breaks = 0;
    let mut repeats = 0;
    let mut dispatched_to = Vec::new();
    for (from, state) in states.iter().enumerate() {
        for jump in state.body.jumps() {
            let Jump::To { index, .. } = jump else {
                continue;
            };
            match route(states, from, index) {
                Route::Break => breaks += 1,
                Route::Repeat => repeats += 1,
                Route::Dispatch => dispatched_to.push(states[index].number),
            }
        }
    }
    assert_eq!(breaks, 8);
    assert_eq!(repeats, 1);
    assert_eq!(dispatched_to, [1]);
}

#[test]
fn only_the_first_states_of_a_long_machine_get_blocks_and_code() {
    let states = build("", r#"#[regex("a{700}")] A"#).plan.scanner.states;
    let with_blocks = states.iter().filter(|state| state.has_block);
    let walked = states
        .iter()
        .filter(|state| matches!(state.body, Body::Walk));
    assert_eq!(with_blocks.count(), 160);
    assert_eq!(walked.count(), 61);
    assert_eq!(states[700].example.len(), 40);
    assert_eq!(route(&states, 159, 160), Route::Dispatch);
    assert_eq!(route(&states, 160, 161), Route::Dispatch);
    assert_eq!(route(&states, 160, 0), Route::Break);
}
