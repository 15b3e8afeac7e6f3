//! The plan of the scanner's code.

use lexgen_compiler::Built;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::scanner::{Body, Jump, Read, Route, Run, StatePlan, Wide, route};

use crate::keywords::check_keywords;
use crate::{build, set, spec, try_build};

/// The plan of the state that `text` leads to.
fn after<'a>(built: &'a Built, text: &str) -> &'a Read {
    let state = text.chars().fold(built.machine.starts()[0], |state, c| {
        built.machine.next(state, c.into()).unwrap()
    });
    let plan = built
        .plan
        .scanner
        .states
        .iter()
        .find(|plan| plan.state == state)
        .unwrap();
    if let Body::Read(read) = &plan.body {
        read
    } else {
        panic!("the state after {text:?} reads nothing")
    }
}

fn check_jump(Built { machine, plan, .. }: &Built, from: u32, jump: Jump, expected: Option<u32>) {
    match jump {
        Jump::Stuck => assert_eq!(expected, None),
        Jump::Walk => assert!(machine.lifted.rare_letter_states.contains(&from)),
        Jump::To { index, remember } => {
            let to = plan.scanner.states[index].state;
            assert_eq!(
                (Some(to), remember),
                (
                    expected,
                    machine.rule(from).is_some() && machine.rule(to).is_none()
                )
            );
        }
    }
}

fn check_read(built: &Built, state: u32, read: &Read) {
    let Built {
        grammar,
        machine,
        plan,
    } = built;
    let action = |state| {
        machine
            .rule(state)
            .map(|rule| plan.actions.of(&grammar.rules[rule]))
    };
    let identifier_rule = |state| {
        plan.keywords
            .iter()
            .position(|table| Some(table.identifier_rule) == machine.rule(state))
    };
    assert_eq!(
        read.accept.map(|accept| (accept.action, accept.keywords)),
        action(state).map(|action| (action, identifier_rule(state)))
    );
    assert_eq!(read.has_edges, machine.dfa.edges(state).count() > 0);
    assert_eq!(
        read.is_entry,
        machine
            .dfa
            .states()
            .flat_map(|from| machine.dfa.edges(from))
            .all(|(_, to)| to != state)
    );

    for value in (0..0x100)
        .chain(spec::CHARACTERS.map(u32::from))
        .filter(|&value| value <= grammar.unit.max())
    {
        let expected = machine.next(state, value);
        let is_wide = value > 0x7F && grammar.unit.max() > 0xFF;
        let byte = if is_wide { 0xC3 } else { value as u8 };
        let holds = |run: &Option<Run>| {
            run.as_ref()
                .is_some_and(|run| !run.stops_short && run.bytes.contains(byte))
        };
        if holds(&read.blanks) {
            let to = expected.unwrap();
            assert!(
                action(to) == Some(Action::Skip)
                    && machine
                        .dfa
                        .edges(to)
                        .all(|(class, next)| next == to
                            && machine.dfa.next(state, class) == Some(to))
            );
        } else if holds(&read.run) {
            assert_eq!(expected, Some(state));
        } else if let Some(&(_, single)) = read.singles.iter().find(|single| single.0 == byte) {
            let to = expected.unwrap();
            assert_eq!(
                (
                    action(to),
                    identifier_rule(to),
                    machine.dfa.edges(to).count()
                ),
                (Some(Action::Fieldless(single)), None, 0)
            );
        } else {
            let jump = match &read.wide {
                Wide::All(jump) if is_wide => Some(*jump),
                Wide::ByClass(edges) if is_wide => edges
                    .iter()
                    .find(|edge| edge.0.contains(&machine.alphabet.class_of(value)))
                    .map(|edge| edge.1),
                _ => read
                    .likely
                    .iter()
                    .chain(&read.edges)
                    .find(|edge| edge.0.contains(byte))
                    .map(|edge| edge.1),
            };
            check_jump(built, state, jump.unwrap_or(Jump::Stuck), expected);
        }
    }
    let looked_up = read
        .blanks
        .iter()
        .chain(&read.run)
        .map(|run| run.bytes)
        .chain(read.likely.map(|edge| edge.0));
    assert!(looked_up.chain([read.single_bytes()]).all(|set| {
        plan.scanner
            .sets
            .iter()
            .filter(|&&known| known == set)
            .count()
            == usize::from(!set.is_empty())
    }));
}

#[test]
fn plans_of_random_grammars_mean_what_their_machines_do() {
    for built in (0..250).filter_map(|seed| {
        try_build(
            &spec::Spec::random_with_actions(seed, false)
                .to_enum("lexer", "limits(dfa_states = 60), "),
        )
    }) {
        let machine = &built.machine;
        let scanner = &built.plan.scanner;
        assert!(
            scanner
                .starts
                .iter()
                .map(|&start| scanner.states[start].state)
                .eq(machine.starts().iter().copied())
        );
        let mut numbers =
            Vec::from_iter(scanner.states.iter().map(|state| usize::from(state.number)));
        numbers.sort_unstable();
        assert!(numbers.into_iter().eq(0..machine.states().len()));
        for StatePlan { state, body, .. } in &scanner.states {
            match (body, machine.test(*state)) {
                (Body::Read(read), None) => check_read(&built, *state, read),
                (Body::Test(test, jumps), Some((expected, targets))) if *test == expected => {
                    for outcome in 0..2 {
                        check_jump(&built, *state, jumps[outcome], targets[outcome]);
                    }
                }
                _ => panic!("the body does not fit the state"),
            }
        }
        check_keywords(&built);
    }
}

#[test]
fn a_typical_grammar_gets_each_fast_path() {
    let rules = r#"#[regex("[a-z]+")] Name, #[token("if")] If, #[regex("[0-9]+")] Number, #[token(";")] End, #[regex("'[^']*'")] Text"#;
    let built = build(r#"skip " +""#, rules);
    let start = after(&built, "");
    assert_eq!(
        (start.blanks.as_ref().unwrap().bytes, &start.singles[..]),
        (set(" "), &[(b';', 3)][..])
    );
    assert_eq!(start.single_bytes(), set(";"));
    assert!(matches!(start.wide, Wide::None) && built.plan.scanner.tests_start_first);
    assert!(!build("modes(A, B)", rules).plan.scanner.tests_start_first);
    assert_eq!(
        (start.likely.unwrap().0.ranges(), start.edges.len()),
        (vec![(b'a', b'z')], 2)
    );
    let run = |text| {
        after(&built, text)
            .run
            .as_ref()
            .map(|run| (run.bytes.count(), run.singly, run.probes.is_some()))
    };
    assert_eq!(
        ["a", "0", "'"].map(run),
        [
            Some((26, 0, true)),
            Some((10, 2, true)),
            Some((255, 0, true))
        ]
    );
    assert!(
        built
            .plan
            .scanner
            .states
            .iter()
            .any(|state| state.example == b"''")
            && built.plan.memo_words == 0
    );
    assert!(
        after(&build("", r#"#[regex("[acegikm]+")] Odd"#), "a")
            .run
            .as_ref()
            .unwrap()
            .probes
            .is_none()
    );

    let plain = build(r#"skip " +", optimize = false"#, rules);
    assert!(
        after(&plain, "a").run.is_none()
            && plain
                .plan
                .scanner
                .states
                .iter()
                .all(|state| !state.has_block)
    );
    assert!(!plain.plan.scanner.tests_start_first);
}

#[test]
fn a_loop_runs_through_tests_only_where_their_outcome_is_known() {
    let run = |pattern: &str| {
        let built = build("", &format!("#[regex({pattern:?})] A"));
        let runs = built.plan.scanner.states.iter().filter_map(|state| {
            if let Body::Read(read) = &state.body {
                read.run.as_ref()
            } else {
                None
            }
        });
        runs.filter(|run| run.stops_short)
            .map(|run| run.bytes)
            .next()
    };
    assert_eq!(
        [r"[a-c]+\b", r"[a-c]+(?=\()", r"[a-c]+(?!\()"].map(run),
        [Some(set("abc")); 3]
    );
    assert_eq!(
        [r"[a-c]+(?=a*\()", r"[a-c]+(?=\b\()"].map(run),
        [Some(set("bc")), None]
    );
    assert_eq!(run(r"[a-c]+(?=\()|[a-c]d"), Some(set("abc")));
    assert_eq!(run(r"[a-c]{1,3}\b"), None);
    assert_eq!([r"[a ]+\b", "[a-c]+", r"[a-c]+(?=\(?)"].map(run), [None; 3]);
}

#[test]
fn only_edges_that_close_cycles_go_round_the_match() {
    let built = build("", r#"#[regex("x(ab)+c|yb?é+")] A"#);
    let states = &built.plan.scanner.states;
    let edges = states
        .iter()
        .enumerate()
        .flat_map(|(from, state)| state.body.jumps().into_iter().map(move |jump| (from, jump)));
    let routes = Vec::from_iter(edges.filter_map(|(from, jump)| {
        if let Jump::To { index, .. } = jump {
            Some((route(states, from, index), states[index].number))
        } else {
            None
        }
    }));
    let count = |wanted| routes.iter().filter(|route| route.0 == wanted).count();
    assert!(
        [Route::Break, Route::Repeat, Route::Dispatch].map(count) == [8, 1, 1]
            && routes.contains(&(Route::Dispatch, 1))
    );

    let long = build("", r#"#[regex("a{700}")] A"#).plan.scanner.states;
    let walks = long
        .iter()
        .filter(|state| matches!(state.body, Body::Walk))
        .count();
    assert_eq!(
        (
            long.iter().filter(|state| state.has_block).count(),
            walks,
            long[700].example.len()
        ),
        (160, 61, 40)
    );
    assert_eq!(
        [(159, 160), (160, 161), (160, 0)].map(|(from, to)| route(&long, from, to)),
        [Route::Dispatch, Route::Dispatch, Route::Break]
    );
}
