//! Reads plans directly: each must mean what its machine does, and make the intended choices. These
//! tests compile no generated code, so they are quick enough to run on mutants.

#[allow(dead_code)]
#[path = "../../conformance/src/random.rs"]
mod random;
#[allow(dead_code)]
#[path = "../../conformance/src/spec.rs"]
mod spec;

use std::collections::BTreeSet;

use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::byte_set::ByteSet;
use lexgen_compiler::plan::groups::GroupsPlan;
use lexgen_compiler::plan::groups::cuts::Place;
use lexgen_compiler::plan::groups::nfa::{GroupsNfa, Node};
use lexgen_compiler::plan::hash::PerfectHash;
use lexgen_compiler::plan::keywords::KeywordTable;
use lexgen_compiler::plan::scanner::{Body, Jump, Read, Route, Run, StatePlan, Wide, route};
use lexgen_compiler::plan::trie::Trie;
use lexgen_compiler::{Built, Flavor, compile};

fn try_build(source: &str) -> Option<Built> {
    compile(&syn::parse_str(source).unwrap(), Flavor::Lexer).built
}

fn build(options: &str, variants: &str) -> Built {
    try_build(&format!("#[lexer({options})] enum Token {{ {variants} }}")).unwrap()
}

fn set(bytes: &str) -> ByteSet {
    bytes.bytes().collect()
}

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
    let host = |state| {
        plan.keywords
            .iter()
            .position(|table| Some(table.host) == machine.rule(state))
    };
    assert_eq!(
        read.accept.map(|accept| (accept.action, accept.keywords)),
        action(state).map(|action| (action, host(state)))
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
        let (expected, is_wide) = (
            machine.next(state, value),
            value > 0x7F && grammar.unit.max() > 0xFF,
        );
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
                (action(to), host(to), machine.dfa.edges(to).count()),
                (Some(Action::Plain(single)), None, 0)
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

/// The slot in which the runtime would look for `text`, if the key there is that of `text`.
fn look_up(table: &KeywordTable, text: &[u8]) -> Option<usize> {
    let PerfectHash {
        multipliers,
        bits,
        displacements,
        ..
    } = &table.hash;
    let width = 8 * multipliers.len();
    let key = |fold: u8| {
        let mut key = Vec::from_iter(text.iter().map(|byte| byte & fold));
        key.resize(width - 1, 0);
        key.push(text.len() as u8);
        key
    };
    let mut hash = 0u64;
    let hashed = key(if table.case_masks.is_empty() {
        !0
    } else {
        !0x20
    });
    for (word, &multiplier) in hashed.as_chunks().0.iter().zip(multipliers) {
        if width > 16 {
            hash = hash.rotate_left(32).wrapping_mul(multiplier);
        }
        hash = hash.wrapping_add(u64::from_le_bytes(*word).wrapping_mul(multiplier));
    }
    let bucket = (hash >> (64 - bits)) as usize;
    let displace = |&by: &u16| ((hash >> (64 - 2 * bits)) as usize ^ usize::from(by)) % (1 << bits);
    let slot = displacements.get(bucket).map_or(bucket, displace);
    let is_same = |(at, byte): (usize, u8)| {
        (byte ^ table.keys[at]) & table.case_masks.get(at).unwrap_or(&!0) == 0
    };
    (slot * width..).zip(key(!0)).all(is_same).then_some(slot)
}

fn check_keywords(
    Built {
        grammar,
        machine,
        plan,
    }: &Built,
) {
    assert_eq!(plan.keywords.len(), machine.lifted.hosts.len());
    let action = |rule: usize| plan.actions.of(&grammar.rules[rule]).number();
    for (tables, (host, members)) in plan.keywords.iter().zip(&machine.lifted.hosts) {
        assert_eq!(tables.host, *host);
        for keyword in members
            .iter()
            .map(|&member| &machine.lifted.keywords[member])
        {
            let table = if keyword.text.len() < 16 {
                &tables.short
            } else {
                &tables.long
            }
            .as_ref()
            .unwrap();
            let slot = look_up(table, &keyword.text).unwrap();
            let upper = keyword.text.to_ascii_uppercase();
            assert_eq!(
                look_up(table, &upper) == Some(slot),
                keyword.ignore_case || upper == keyword.text
            );
            for mode in (0..grammar.modes.len()).filter(|&mode| keyword.is_in(mode)) {
                let row = &table.actions[mode % table.actions.len()];
                assert_eq!(
                    (row[slot], row[row.len() - 1]),
                    (action(keyword.rule), action(*host))
                );
            }
        }
    }
}

#[test]
fn plans_of_random_grammars_mean_what_their_machines_do() {
    for built in (0..250).filter_map(|seed| {
        try_build(
            &spec::Spec::random_with_actions(seed, false)
                .to_enum("lexer", "limits(dfa_states = 60), "),
        )
    }) {
        let (machine, scanner) = (&built.machine, &built.plan.scanner);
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
                    (0..2).for_each(|outcome| {
                        check_jump(&built, *state, jumps[outcome], targets[outcome])
                    });
                }
                _ => panic!("the body does not fit the state"),
            }
        }
        check_keywords(&built);
    }
}

#[test]
fn probes_hit_exactly_their_set_and_are_the_cheaper_kind() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let ranges = Vec::from_iter(
            (0..rng.usize(..4))
                .map(|_| (rng.u8(..), rng.u8(..40)))
                .map(|(low, more)| low..=low.saturating_add(more)),
        );
        let both_cases = rng.bool();
        let members = Vec::from_iter(
            ranges
                .into_iter()
                .flatten()
                .flat_map(|byte| [byte, byte ^ if both_cases { 0x20 } else { 0 }]),
        );
        let (probes, inverted) = ByteSet::from_iter(members.clone()).probes();
        let hits = |byte: u8| {
            probes
                .iter()
                .any(|&(fold, low, high)| (low..=high).contains(&(byte | fold)))
        };
        assert!((0..=255).all(|byte| (hits(byte) != inverted) == members.contains(&byte)));
    }
    assert_eq!(
        set("abcABC_").probes(),
        (vec![(0, b'_', b'_'), (0x20, b'a', b'c')], false)
    );
    assert_eq!(
        set("\"\\").complement().probes(),
        (vec![(0, b'"', b'"'), (0, b'\\', b'\\')], true)
    );
    assert_eq!(
        (
            ByteSet::NON_ASCII.probes().1,
            set("ab").union(set("bé")).union(set("é")).count()
        ),
        (false, 4)
    );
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
fn a_memo_has_two_bits_for_each_state_of_a_machine_that_can_overrun() {
    let words = |pattern: &str| {
        build("", &format!("#[regex({pattern:?})] A"))
            .plan
            .memo_words
    };
    assert_eq!(
        [
            "a|a+b",
            "a|a+b|c{70}",
            "a+b",
            "a|abcd",
            "a(?=b*c)",
            "a(?=bc)"
        ]
        .map(words),
        [3, 5, 0, 0, 3, 0]
    );
}

#[test]
fn a_trie_gives_each_character_its_class_and_shares_its_nodes() {
    for pattern in [
        r"\p{XID_Start}|\d+",
        "é|[\u{3FF}-\u{810}]+",
        r"[^\u{10FFFF}]",
        r"a|\x80+",
        "a",
    ] {
        let Built { machine, plan, .. } = build("", &format!("#[regex({pattern:?})] A"));
        let Trie {
            direct,
            top,
            middle,
            leaves,
            rest,
        } = &plan.classes;
        let leaf =
            |node: u16, code: usize| usize::from(middle[usize::from(node) * 64 + code / 16 % 64]);
        for code in ('\0'..=char::MAX).map(|character| character as usize) {
            let wide = || {
                top.get(code / 1024)
                    .map_or(*rest, |&node| leaves[leaf(node, code) * 16 + code % 16])
            };
            let class = direct.get(code).copied().unwrap_or_else(wide);
            assert_eq!(
                u32::from(class),
                machine.alphabet.class_of(code as u32),
                "{pattern} on {code:#x}"
            );
        }
        assert_eq!(
            BTreeSet::from_iter(leaves.chunks(16)).len() * 16,
            leaves.len()
        );
        assert_eq!(
            (top.is_empty(), direct.len()),
            if pattern == "a" {
                (true, 0x80)
            } else {
                (false, 0x800)
            }
        );
    }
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

#[test]
fn keyword_tables_are_small_and_find_every_keyword() {
    for (count, stem, expected) in [
        (1, "k", (1, 2, false)),
        (40, "k", (1, 256, false)),
        (16, "long_word", (2, 32, false)),
        (17, "long_word", (2, 64, false)),
        (3, "a_word_of_sixteen", (3, 4, false)),
        (1000, "k", (1, 2048, true)),
    ] {
        let keywords = String::from_iter(
            (0..count).map(|number| format!("#[token(\"{stem}{number}\")] K{number},")),
        );
        let built = build("", &format!(r#"{keywords} #[regex("[a-z_0-9]+")] Name"#));
        let tables = &built.plan.keywords[0];
        let table = &tables.short.as_ref().or(tables.long.as_ref()).unwrap().hash;
        assert_eq!(
            (
                table.multipliers.len(),
                table.slots.len(),
                !table.displacements.is_empty()
            ),
            expected,
            "{count} keywords"
        );
        check_keywords(&built);
    }
}

#[test]
fn spellings_past_the_size_of_a_table_stay_in_the_machine() {
    let rules = String::from_iter(
        (0..17).map(|number| format!("#[regex(\"{}_{number}\")] K{number},", "[a-d]".repeat(6))),
    );
    assert_eq!(
        build("", &format!(r#"{rules} #[regex("[a-z_0-9]+")] Name"#))
            .machine
            .lifted
            .keywords
            .len(),
        4 * 4096
    );
}

#[test]
fn actions_are_numbered_plain_then_nested_then_with_callbacks() {
    let rules = r#"#[token("f")] Field(u8), #[token("c", f)] Call, #[nested("(", ")")] Nest, #[token("p")] Plain, #[nested("[", "]", f)] Both"#;
    let actions = build(r#"skip " ""#, rules).plan.actions;
    assert_eq!(
        Vec::from_iter(actions.by_origin.iter().map(|action| action.number())),
        [Action::SKIP, 7, 6, 4, 2, 5]
    );
    assert_eq!((actions.plain_count, actions.reading_ahead), (4, 5..7));
}

/// The marks of the first path through `plan` that reads all of `text`, by backtracking.
fn marks(plan: &GroupsNfa, node: u16, text: &[u8], pos: usize) -> Option<Vec<(usize, usize)>> {
    match &plan.nodes[usize::from(node)] {
        Node::Match => (pos == text.len()).then(Vec::new),
        Node::Fork(choices) => choices.iter().find_map(|&to| marks(plan, to, text, pos)),
        Node::Mark(slot, to) => Some([vec![(*slot, pos)], marks(plan, *to, text, pos)?].concat()),
        Node::Check(_, to) | Node::LookAhead(_, to) => {
            marks(plan, *to, text, pos).filter(|_| pos == text.len())
        }
        Node::Take(row) => {
            let class = plan.alphabet.class_of((*text.get(pos)?).into()) as usize;
            let to = plan.targets[usize::from(*row) * plan.alphabet.class_count() + class];
            (to != 0).then(|| marks(plan, to, text, pos + 1))?
        }
    }
}

#[test]
fn a_groups_plan_finds_its_groups() {
    let built = build(
        "",
        r#"#[regex("(?<a>x+)(?:$|y)(?<b>y*)(?=!)")] A { a: String, b: String }"#,
    );
    let GroupsPlan::Nfa(plan) = &built.plan.groups[0].1 else {
        panic!("the cut between `y` and `b` is not forced")
    };
    assert_eq!(
        [&b"xxyy"[..], b"y"].map(|text| marks(plan, 0, text, 0)),
        [Some(vec![(0, 0), (1, 2), (2, 3), (3, 4)]), None]
    );
}

#[test]
fn the_usual_groups_are_found_by_cuts_that_read_little() {
    let runs = |pattern: &str| {
        let built = build(
            "",
            &format!("#[regex({pattern:?})] A {{ a: Option<String>, b: Option<String> }}"),
        );
        let GroupsPlan::Cuts(plan) = &built.plan.groups[0].1 else {
            return None;
        };
        Some(
            plan.cuts
                .iter()
                .filter(|cut| matches!(cut.place, Place::AfterRun(_) | Place::BeforeRun(_)))
                .count(),
        )
    };
    let no_reading = [
        r#""(?<a>([^"\\]|\\.)*)""#,
        "0x(?<a>[0-9a-f]+)",
        r"/\*(?<a>.*?)\*/",
        "'(?<a>.*)'|<(?<b>.*)>",
    ];
    assert_eq!(no_reading.map(runs), [Some(0); 4]);
    assert_eq!(
        [
            r"(?<a>\w+)=(?<b>.*)",
            r"(?<a>\d+)(\.(?<b>\d+))?",
            "(?<a>.*:)(?<b>[0-9]+)"
        ]
        .map(runs),
        [Some(1); 3]
    );
    assert_eq!(
        ["(?<a>x+)(?<b>x+)", "((?<a>x),)+", "x(?<a>y*)?"].map(runs),
        [None; 3]
    );
}

#[test]
fn keywords_are_lifted_in_each_mode_that_has_a_host_whatever_their_actions() {
    let rules = r#"#[regex("[a-z]+", mode = A | B | C, switch = B)] Name,
        #[token("if", mode = A | B | D, push = C)] If,
        #[token("of", f, mode = B)] #[token("of", mode = C, pop)] Of"#;
    let built = build("modes(A, B, C, D)", rules);
    let modes = built
        .machine
        .lifted
        .keywords
        .iter()
        .map(|keyword| keyword.modes);
    assert_eq!(Vec::from_iter(modes), [0b0011, 0b0010, 0b0100]);
    check_keywords(&built);
}
