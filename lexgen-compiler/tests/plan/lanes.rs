//! The lanes' automaton: whatever it says of a token, the machine must say too.

use std::ops::Range;

use automata_core::regex::Unit;
use lexgen_compiler::Built;
use lexgen_compiler::grammar::Rule;
use lexgen_compiler::grammar::Situation;
use lexgen_compiler::machine::run::{Piece, Run};
use lexgen_compiler::parse::Move;
use lexgen_compiler::plan::actions::Action;
use lexgen_compiler::plan::lanes::Lanes;
use lexgen_compiler::plan::lanes::codes::Choice;
use lexgen_compiler::plan::lanes::pack::Packed;
use lexgen_tables::action::SKIP;
use lexgen_tables::lanes::{BEGINS, BY_KEYWORD, BY_NEXT, BY_TEST, LOST};

use crate::build;
use crate::keywords::number_of;

/// The copy of `input` that lanes read: the first byte of each wide character names its class.
fn with_named_classes(built: &Built, input: &[u8]) -> Vec<u8> {
    let mut copy = input.to_vec();
    if built.grammar.unit == Unit::Byte {
        return copy;
    }
    let wide_classes = built.machine.wide_classes();
    for (pos, character) in str::from_utf8(input).unwrap().char_indices() {
        if !character.is_ascii() {
            let class = built.machine.alphabet.class_of(character.into());
            let index = wide_classes.iter().position(|&wide| wide == class).unwrap();
            copy[pos] = (0xC0 + index).min(0xFF) as u8;
        }
    }
    copy
}

fn edge(lanes: &Lanes, state: u8, byte: u8) -> u8 {
    let row = usize::from(state).min(lanes.edges.len() - 1);
    assert!(state == LOST || row < lanes.state_codes.len());
    lanes.edges[row][usize::from(lanes.symbols[usize::from(byte)])]
}

/// The edge that a vector finds.
fn packed_edge(packed: &Packed, state: u8, byte: u8) -> u8 {
    let state = usize::from(state);
    let class = usize::from(packed.classes.as_flattened()[usize::from(byte)]);
    for layer in &packed.layers {
        let slot = (state + usize::from(layer.shifts[class])) % 128;
        if usize::from(layer.owners[slot]) == class {
            return layer.targets[slot];
        }
    }
    if packed.memberships[class] & packed.sets[state] == 0 {
        return packed.shared[class];
    }
    packed.usual[state]
}

/// The packed table, if there is one, must have every edge.
pub fn check_packed(lanes: &Lanes) {
    let Some(packed) = &lanes.packed else { return };
    let mut is_checked = [[false; 256]; 128];
    for byte in 0..=u8::MAX {
        let class = packed.classes.as_flattened()[usize::from(byte)];
        let symbol = lanes.symbols[usize::from(byte)];
        if std::mem::replace(
            &mut is_checked[usize::from(class)][usize::from(symbol)],
            true,
        ) {
            continue;
        }
        for state in (0..lanes.state_codes.len() as u8).chain([LOST]) {
            assert_eq!(packed_edge(packed, state, byte), edge(lanes, state, byte));
        }
    }
}

/// The code of a token that ends in `state`, once its questions are answered.
fn code_of(built: &Built, state: u8, input: &[u8], span: Range<usize>, next: u8) -> u16 {
    let text = &input[span.clone()];
    let lanes = &built.plan.lanes;
    let codes = &lanes.codes;
    let mut code = *lanes
        .state_codes
        .get(usize::from(state))
        .unwrap_or(&codes.scan);
    if (BY_NEXT..SKIP).contains(&code) {
        let symbol = lanes.symbols[usize::from(next)];
        code = codes.by_next[usize::from(code - BY_NEXT)][usize::from(symbol)];
    }
    if (BY_TEST..BY_NEXT).contains(&code) {
        let [test, fails, holds] = codes.by_test[usize::from(code - BY_TEST)];
        let mut run = Run::new(&built.grammar, &built.machine, input);
        code = if run.holds(test.into(), span.end) {
            holds
        } else {
            fails
        };
    }
    if (BY_KEYWORD..BY_TEST).contains(&code) {
        let row = &codes.by_keyword[usize::from(code - BY_KEYWORD)];
        let keywords = lanes.own_keywords.as_ref();
        code = row[number_of(keywords.unwrap_or_else(|| &built.plan.keywords[0]), text)];
    }
    code
}

/// The tokens, and their codes, of a lane that starts lost after the first byte.
fn walk(built: &Built, input: &[u8]) -> Vec<(Range<usize>, u16)> {
    let mut tokens = Vec::new();
    let mut state = LOST;
    let mut start = None;
    for (pos, byte) in with_named_classes(built, input).into_iter().enumerate() {
        if pos == 0 {
            continue;
        }
        let edge = edge(&built.plan.lanes, state, byte);
        if edge & BEGINS != 0
            && let Some(start) = start.replace(pos)
        {
            tokens.push((start..pos, code_of(built, state, input, start..pos, byte)));
        }
        state = edge & !BEGINS;
    }
    tokens
}

/// What a code says in one of the machine's modes.
enum Claim {
    Action(u16),
    Choice(Choice),
}

fn claim(built: &Built, code: u16, machine_mode: usize) -> Option<Claim> {
    let lanes = &built.plan.lanes;
    let Some(row) = code.checked_sub(lanes.codes.scan) else {
        let mode = built.machine.modes.origins[machine_mode].mode;
        return (lanes.other_modes >> mode & 1 == 0).then_some(Claim::Action(code));
    };
    lanes.codes.choices[usize::from(row)][machine_mode].map(Claim::Choice)
}

fn check_claim(built: &Built, claim: &Claim, rule: &Rule, origin: Situation) {
    let actions = &built.plan.actions;
    let simple = actions.simple[rule.origin].filter(|&simple| simple != Action::Skip);
    match *claim {
        Claim::Action(action) if action < actions.simple_count() => {
            assert_eq!(Some(action), simple.map(Action::number));
            assert!(rule.mode_move.is_none());
            assert!(built.grammar.contexts.count == 1 || rule.next_context.is_some());
        }
        Claim::Action(action) => assert_eq!(action, actions.of(rule).number()),
        Claim::Choice(choice) => {
            let stay = Move::Switch(origin.mode);
            assert_eq!(choice.action, actions.of(rule).number());
            assert_eq!(choice.simple, simple.map(Action::number));
            assert!(choice.mode_move == rule.mode_move.unwrap_or(stay));
            assert_eq!(choice.mode, origin.mode);
            assert_eq!(choice.next_context.map(u16::from), rule.next_context);
        }
    }
}

/// Holds each token of a lane on `input` to the machine, in every mode for which its code answers. Returns how many
/// answers there were.
pub fn check_lanes(built: &Built, input: &[u8]) -> usize {
    let mut run = Run::new(&built.grammar, &built.machine, input);
    let mut rule_at = |span: &Range<usize>, origin: Situation| {
        let found = run.match_at(span.start, origin);
        let (rule, end) = found.unwrap_or_else(|| panic!("no rule matches at {span:?}"));
        assert_eq!(end, span.end, "the token at {span:?}");
        &built.grammar.rules[rule]
    };
    let mut answers = 0;
    let mut dropped = Vec::new();
    for (span, code) in walk(built, input) {
        if code == SKIP {
            dropped.push(span);
            continue;
        }
        for (machine_mode, &origin) in built.machine.modes.origins.iter().enumerate() {
            let Some(claim) = claim(built, code, machine_mode) else {
                continue;
            };
            answers += 1;
            check_claim(built, &claim, rule_at(&span, origin), origin);
            for span in &dropped {
                let rule = rule_at(span, origin);
                assert_eq!(built.plan.actions.simple[rule.origin], Some(Action::Skip));
                assert!(rule.mode_move.is_none());
            }
        }
        dropped.clear();
    }
    answers
}

/// A text of about `length` characters that takes a lane along edges that it has not yet taken, where it can.
pub fn tour(built: &Built, rng: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    let lanes = &built.plan.lanes;
    let mut units = Vec::new();
    for value in built.machine.alphabet.examples() {
        units.push(match built.grammar.unit {
            Unit::Byte => vec![value as u8],
            Unit::Char => char::from_u32(value).unwrap_or('x').to_string().into(),
        });
    }
    units.extend(b"*-ab \n".map(|closer_byte| vec![closer_byte]));
    let names = Vec::from_iter(units.iter().map(|unit| with_named_classes(built, unit)[0]));

    let mut is_taken = vec![false; 0x80 * units.len()];
    let mut text = vec![b' '];
    let mut state = LOST;
    for _ in 0..length {
        let row = usize::from(state) * units.len();
        let mut unit = rng.usize(..units.len());
        for _ in 0..4 {
            if is_taken[row + unit] {
                unit = rng.usize(..units.len());
            }
        }
        is_taken[row + unit] = true;
        text.extend(&units[unit]);
        state = edge(lanes, state, names[unit]) & !BEGINS;
    }
    text
}

#[test]
fn a_node_that_no_lane_reaches_takes_no_other_nodes_state() {
    let rules = r#"#[token("\n", priority = 3)] Newline, #[regex(r"//[^\n]*")] Comment,
        #[token("<", priority = 3)] Less, #[regex(r"[^\n]+", after = Newline, priority = 5)] Line"#;
    let built = build(r#"skip r"[ \n]+""#, rules);
    let input = tour(&built, &mut fastrand::Rng::with_seed(0), 2000);
    assert!(check_lanes(&built, &input) > 100);
}

/// The tokens of `text` for which lanes give no answer in any mode. They start after the first line break.
fn left_to_scanner<'t>(built: &Built, text: &'t str) -> Vec<&'t str> {
    check_lanes(built, text.as_bytes());
    check_packed(&built.plan.lanes);
    let guesses = walk(built, text.as_bytes());
    let mut left = Vec::new();
    for (piece, span) in Run::new(&built.grammar, &built.machine, text.as_bytes()) {
        let is_inside = span.start > 1 && span.end < text.len();
        if !is_inside || matches!(piece, Piece::Match(rule) if built.grammar.rules[rule].skips) {
            continue;
        }
        let guess = guesses.iter().find(|guess| guess.0 == span);
        let mut modes = 0..built.machine.mode_count;
        if !guess.is_some_and(|guess| modes.any(|mode| claim(built, guess.1, mode).is_some())) {
            left.push(&text[span]);
        }
    }
    left
}

#[test]
fn lanes_answer_the_tests_that_the_next_character_settles() {
    let rules = r#"#[regex(r"[a-z]+\b")] Word, #[regex(r"(?m)!$", priority = 5)] Last, #[token("!")] Bang,
        #[regex(r"[0-9]+(?![.0-9])")] Whole, #[regex(r"<(?=>)", priority = 5)] Open, #[regex("[<>é→]")] Mark,
        #[regex(r"(?m)^%", priority = 5)] Directive, #[regex("%")] Percent, #[regex("@(?=ab)", priority = 5)] Far"#;
    let built = build(r#"skip r"[ \n]+""#, rules);
    let text = "\n\nab !\n! 12 <> < !→ cd→ \n% % x\n";
    assert_eq!(left_to_scanner(&built, text), [""; 0]);
    assert_eq!(left_to_scanner(&built, "\n\n@ab \n")[0], "@");
}

#[test]
fn lanes_stay_right_past_their_room_for_states() {
    let built = build("", r#"#[regex("a{1,300}b")] Long, #[token(" ")] Space"#);
    assert_eq!(built.plan.lanes.state_codes.len(), usize::from(LOST));
    let text = String::from_iter((1..=300).map(|length| format!("  {}b ", "a".repeat(length))));
    let left = left_to_scanner(&built, &text);
    assert!(left.iter().all(|token| token.len() > 100 || *token == " ") && left.len() > 150);
}

#[test]
fn keywords_with_no_identifier_rule_take_no_room() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word = || String::from_iter((0..6).map(|_| rng.lowercase()));
    let words = Vec::from_iter((0..80).map(|index| format!("{}{}", [".", ""][index % 2], word())));
    let mut rules =
        r#"#[regex("%[a-z]+")] Name, #[token(".")] Dot, #[regex("[0-9]+")] Number,"#.to_owned();
    for (index, word) in words.iter().enumerate() {
        rules += &format!("#[token({word:?})] K{index},");
    }
    let built = build(r#"skip "[ \n]+""#, &rules);
    assert!(built.machine.dfa.state_count() > 300 && built.plan.lanes.losses.states.is_empty());
    let text = format!("\n\n{} %a . 1{}{} \n", words.join(" "), words[0], words[2]);
    assert_eq!(left_to_scanner(&built, &text), [""; 0]);
    // The stand-in takes both tokens for one.
    assert_eq!(left_to_scanner(&built, "\n\n.12 \n"), [".", "12"]);
}

#[test]
fn keywords_beside_names_that_end_in_a_boundary_need_no_stand_in() {
    let words = "abstract|boolean|continue|default|extends|finally|goto|hidden|implements|join|keyword|module";
    let rules =
        format!(r#"#[regex(r"[a-z]+\b")] Name, #[regex("{words}")] Keyword, #[token("é")] Accent"#);
    let lanes = build(r#"skip " +""#, &rules).plan.lanes;
    assert!(
        lanes.own_machine.is_none()
            && lanes.state_codes.len() < 20
            && lanes.codes.by_next.is_empty()
    );
}

#[test]
fn a_lane_that_starts_between_quotes_is_in_step_on_the_next_line() {
    let rules = r#"#[regex("'[^']*'")] Quoted, #[regex("<[^>]*>")] Tag, #[regex("[a-z]+")] Name"#;
    let built = build(r#"skip "[ \n]+""#, rules);
    assert_eq!(left_to_scanner(&built, "'a' b\nc 'd' <e\nf> \n"), ["b"]);
    assert_eq!(left_to_scanner(&built, "\n\n'a\nb'\nc \n"), ["'a\nb'"]);
}

#[test]
fn only_names_that_begin_as_a_keyword_does_are_searched_for() {
    let rules = r#"#[regex("[a-zA-Z]+")] Name, #[token("for")] For, #[token("x", priority = 9)] X, #[token("do", ignore(case))] Do"#;
    let built = build(r#"skip " +""#, rules);
    let lanes = &built.plan.lanes;
    let is_searched = |name: &&str| {
        let state = name
            .bytes()
            .fold(LOST, |state, byte| edge(lanes, state, byte) & !BEGINS);
        lanes.state_codes[usize::from(state)] >= BY_KEYWORD
    };
    let mut names = vec![
        "for", "form", "far", "f", "For", "x", "xy", "dO", "Da", "name",
    ];
    names.retain(is_searched);
    assert_eq!(names, ["for", "form", "x", "dO"]);
}

#[test]
fn a_table_with_too_many_classes_is_not_packed() {
    // Each rule takes the bytes that have one bit set, so no two bytes are alike.
    let is_packed = |bytes: u8| {
        let mut rules = String::new();
        for bit in 0..8 {
            let members = (0..bytes).filter(|byte| byte >> bit & 1 == 1);
            let members = String::from_iter(members.map(|byte| format!(r"\x{byte:02X}")));
            rules += &format!(r#"#[regex(r"(?-u)\xF{bit}[\xFF{members}]")] Bit{bit},"#);
        }
        let built = build("utf8 = false", &rules);
        check_packed(&built.plan.lanes);
        built.plan.lanes.packed.is_some()
    };
    assert!(is_packed(100) && !is_packed(140));
}

#[test]
fn a_grammar_that_is_not_optimised_has_no_lanes() {
    let built = build("optimize = false", r#"#[regex("[a-z]+")] Name"#);
    assert!(built.plan.lanes.edges.is_empty());
}

/// Each mode has its own token for each word.
fn with_modes(modes: usize, words: usize) -> Built {
    let names = Vec::from_iter((0..modes).map(|mode| format!("M{mode}")));
    let mut rules = r#"#[regex("[a-z0-9]+", mode = *)] Name,"#.to_owned();
    for (mode, name) in names.iter().enumerate() {
        rules += &format!(
            r#"#[token(">", mode = {name}, switch = M{})] Next{mode},"#,
            (mode + 1) % modes
        );
    }
    for word in 0..words {
        rules += &format!(r#"#[token("k{word}", mode = M{})] K{word},"#, word % modes);
    }
    build(
        &format!(r#"modes({}), skip(" ", mode = *)"#, names.join(", ")),
        &rules,
    )
}

#[test]
fn lanes_follow_64_modes_and_step_aside_for_more() {
    assert!(check_lanes(&with_modes(64, 2), b"  k0 > k1 ab ") >= 2 * 64);
    assert!(with_modes(65, 2).plan.lanes.edges.is_empty());
}

#[test]
fn lanes_stay_right_past_their_room_for_codes() {
    let built = with_modes(64, 1500);
    let text = String::from_iter((0..1500).map(|word| format!("  k{word} ")));
    assert!(check_lanes(&built, text.as_bytes()) > 100);
    assert!((1000..1100).contains(&built.plan.lanes.codes.choices.len()));
}

#[test]
fn modes_that_share_a_lane_keep_their_own_keywords() {
    let rules = r#"#[regex("[a-z]+")] Name, #[token("if")] If, #[regex("[a-z]+", mode = B)] Word, #[token("do", mode = B)] Do,
        #[token("1", mode = *)] One, #[token("2", mode = *)] Two, #[token(">", mode = *, switch = B)] Enter"#;
    let built = build(r#"modes(A, B), skip(" ", mode = *)"#, rules);
    assert_eq!(built.plan.keywords.len(), 2);
    assert!(check_lanes(&built, b"  if do x > if do x ") >= 7);
}

#[test]
fn lanes_follow_a_mode_only_if_they_can_tell_when_it_is_entered() {
    let unfollowed = |more: &str| {
        let rules = r#"#[regex("[a-z]+")] Name, #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star,
            #[regex("[^']+", mode = Text)] Text, #[regex("[^>]+", mode = Tag)] Tag"#;
        build("modes(Code, Text, Tag)", &format!("{rules}, {more}"))
            .plan
            .lanes
            .losses
            .modes
    };
    let text = r#"#[token("'", push = Text)] #[token("'", mode = Text, pop)] Quote"#;
    assert_eq!(unfollowed(""), 0b110);
    assert_eq!(unfollowed(text), 0b100);
    // Only the mode's own rule switches to it.
    assert_eq!(
        unfollowed(&format!(
            r#"{text}, #[token(">", mode = Tag, switch = Tag)] More"#
        )),
        0b100
    );
    let tag = format!(r#"{text}, #[token("<", switch = Tag)] Less"#);
    assert_eq!(unfollowed(&tag), 0);
    // A pop in `Text` may now return to either of the others.
    assert_eq!(
        unfollowed(&format!(
            r#"{tag}, #[token(">", mode = Tag, push = Text)] More"#
        )),
        0b100
    );
}

#[test]
fn the_later_of_64_modes_are_told_apart() {
    let names = Vec::from_iter((0..64).map(|mode| format!("M{mode}")));
    let rules = r#"#[regex("[a-z]+", mode = *)] Name, #[token("+", mode = *)] Plus,
        #[regex("0+;", mode = M40)] #[regex("1+;", mode = M50)] Number"#;
    let built = build(
        &format!(r#"modes({}), skip(" ", mode = *)"#, names.join(", ")),
        rules,
    );
    assert!(check_lanes(&built, b"  00; 11; a 0; 1; ") >= 64);
}
