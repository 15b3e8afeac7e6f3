//! Reading and writing automaton files.

mod common;

use automata_core::decide::difference_witness;
use automata_core::format::{TreeFile, WordFile};
use automata_core::regex::{Alphabet, Unit};
use automata_core::{Dfa, Nfa};
use common::{any_dfa, config};
use proptest::prelude::*;

const WORDS: &str = "start p\nfinal q\np a q\nq #e p\nenddef\ntape aa\ntape #e\n";
const TREES: &str =
    "Ops a:0 f:2\n\nAutomaton A\nStates p q\nFinal States q\nTransitions\na -> p\nf(p,p) -> q\n";

#[test]
fn a_clean_file_prints_as_it_was_read() {
    assert_eq!(WORDS.parse::<WordFile>().unwrap().to_string(), WORDS);
    assert_eq!(TREES.parse::<TreeFile>().unwrap().to_string(), TREES);
}

#[test]
fn files_are_read_as_people_save_them() {
    let words = "\u{FEFF}// note\r\n\r\nSTART\tp\r\nFinal q // yes\rtrace p a\nlimit 9\n p\u{A0}a  q\np a q\nq ε p\nEndDef\ntape aa\nTAPE #e";
    assert_eq!(words.parse::<WordFile>(), WORDS.parse());
    let trees = "\u{FEFF}OPS a:0 f:0\r\n a:0\r\nautomaton A\r\nStates p:0\n\tq:0\nFINAL  states q\nTransitions\na()->p\nf( p , p ) -> q";
    assert_eq!(trees.parse::<TreeFile>(), TREES.parse());
    let undeclared: TreeFile = TREES
        .replace(" a:0 f:2", "")
        .replace("States p q", "States")
        .parse()
        .unwrap();
    assert!(
        undeclared
            .automaton()
            .accepts(&undeclared.term("f(a,a())").unwrap())
    );
}

#[test]
fn timbuk_is_read_as_it_is_published() {
    for (old, new) in [
        ("a:0 f:2", "a: 0 f : 2"),
        ("f:2", "f :2"),
        ("States p q", "States p: 0 q :0"),
        ("States p q", "States p"),
        ("Final States q", "Final States q: 0"),
    ] {
        assert_eq!(TREES.replace(old, new).parse(), TREES.parse::<TreeFile>());
    }
    let two_arities: TreeFile = format!("{TREES}f(q) -> q\n").parse().unwrap();
    let term = two_arities.term("f(f(a,a))").unwrap();
    assert!(two_arities.automaton().accepts(&term));
    assert_eq!(two_arities.to_string().parse(), Ok(two_arities));

    let colon: TreeFile = "States q: 0\nFinal States q: 0\nTransitions\na -> q:"
        .parse()
        .unwrap();
    assert_eq!(colon.states(), ["q:", "0"]);
}

#[test]
fn only_a_class_line_makes_a_symbol_a_class() {
    let machine = "start p\nfinal q\np [^a] q\n";
    let named: WordFile = machine.parse().unwrap();
    assert!(named.word("x").is_err() && named.word("[^a]") == Ok(vec![0]));
    let with_class: WordFile = format!("{machine}class [^a] = [^a]\ntape #e")
        .parse()
        .unwrap();
    assert_eq!(with_class.word("x ε"), Ok(vec![0; 3]));
    assert_eq!(with_class.tapes(), [""]);
    assert!(with_class.word("a").is_err());

    for (line, error) in [
        ("class c = ab", "1:11: `ab` is not a class of characters"),
        ("class c = [a b]", "1:1: expected `class NAME = [a-z]`"),
        ("class c = [a-z]", "3:3: `c` and `a` share a character"),
        ("class ε = b", "1:7: `ε` is the empty move"),
        ("class c = b\nclass c = d", "2:7: a second class"),
        ("class c = b\np bb p", "2:3: `bb` is neither a class"),
        ("class c = (?-u:\\xFF)\np é p", "2:3: the file has both"),
    ] {
        let found = format!("{line}\nstart p\np a p").parse::<WordFile>();
        let found = found.unwrap_err().to_string();
        assert!(found.starts_with(error), "{found}");
    }
}

#[test]
fn a_state_may_be_named_like_a_keyword() {
    let file: WordFile = "start start\nfinal final\nstart a final\nfinal b start\nenddef"
        .parse()
        .unwrap();
    assert!(file.to_dfa().unwrap().accepts(file.word("aba").unwrap()));
    let file: WordFile = "start 1\ntrace tape tape\ntape tape x".parse().unwrap();
    assert_eq!(
        (file.states().len(), file.tapes()),
        (1, &["tape x".to_owned()][..])
    );
}

#[test]
fn a_broken_file_gets_its_line_column_and_cause() {
    for (old, new, error) in [
        (
            "p a q",
            "p a",
            "3:1: expected `start`, `final`, `enddef` or a transition `FROM SYMBOL TO`, found 2 fields",
        ),
        (
            "final q",
            "final é r",
            "2:9: `final` takes one state a line",
        ),
        (
            "final q",
            "start q",
            "2:7: a second start state; give the first an empty move (`#e`) to it",
        ),
        (
            "start p",
            "",
            "1:1: there is no start state; add a line `start STATE`",
        ),
        (
            "tape aa",
            "p b q",
            "6:1: expected `tape` after `enddef`, found `p`",
        ),
    ] {
        assert_eq!(
            WORDS
                .replace(old, new)
                .replace('\n', "\r\n")
                .parse::<WordFile>()
                .unwrap_err()
                .to_string(),
            error
        );
    }
    for (old, new, error) in [
        (
            "f(p,p)",
            "g(p)",
            "8:1: the symbol `g` is not declared under `Ops`",
        ),
        ("f(p,p)", "f(p,p", "8:7: expected `,` or `)`, found `-> q`"),
        ("f:2", "f", "1:9: expected `name:arity`, found `f`"),
        (
            "a:0",
            "a:0 g:257",
            "1:9: the arity is past the limit of 256",
        ),
        (
            "Transitions\n",
            "",
            "6:1: a transition before the heading `Transitions`",
        ),
    ] {
        assert_eq!(
            TREES
                .replace(old, new)
                .parse::<TreeFile>()
                .unwrap_err()
                .to_string(),
            error
        );
    }
    let file: TreeFile = TREES.parse().unwrap();
    assert_eq!(
        file.term("f(a)").unwrap_err().to_string(),
        "1:1: `f` has arity 2, not 1"
    );
    assert_eq!(
        file.term("f(a,a))").unwrap_err().to_string(),
        "1:7: expected the end of the term, found `)`"
    );
}

#[test]
fn a_deep_term_needs_no_stack() {
    let file: TreeFile = "Ops\nFinal States q\nTransitions\na -> q\ng(q) -> q"
        .parse()
        .unwrap();
    let text = format!("{}a{}", "g(".repeat(100_000), ")".repeat(100_000));
    let term = file.term(&text).unwrap();
    assert!(file.automaton().accepts(&term) && term.to_text(file.symbols()) == text);
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn any_sets_survive_writing_and_reading(
        unit in prop::sample::select(&[Unit::Char, Unit::Byte][..]),
        ends in prop::collection::btree_set(prop_oneof![0..0x102u32, 0xD7FE..0xE002u32, 0x10FFFE..0x110000u32], 0..8),
    ) {
        let ends = Vec::from_iter(ends.into_iter().filter(|&end| end <= unit.max()));
        let set = Vec::from_iter(ends.chunks(2).map(|ends| (ends[0], ends[ends.len() - 1])));
        let alphabet = Alphabet::new(unit, &[set]);
        let classes = 0..alphabet.class_count() as u32;
        let sets = Vec::from_iter(
            classes
                .clone()
                .map(|own| alphabet.ranges(|class| class == own)),
        );

        // Each class leads from the start to a state that is named after it.
        let mut dfa = Dfa::new(sets.len());
        let start = dfa.add_state(None);
        dfa.add_start(start);
        let mut names = vec!["p".to_owned()];
        for class in classes {
            let to = dfa.add_state(None);
            dfa.set_edge(start, class, to);
            names.push(class.to_string());
        }
        let text = WordFile::from_sets(&Nfa::from(&dfa), names, unit, &sets).to_string();
        let read: WordFile = text.parse().unwrap();
        let (read_unit, read_sets) = read.classes().unwrap();
        prop_assert_eq!(read_unit, unit);
        let read_dfa = read.to_dfa().unwrap();
        let probes = (0..0x104).chain([0xD7FD, 0xD7FE, 0xD7FF, 0xE000, 0xE001, 0x10FFFE, 0x10FFFF]);
        for value in probes.filter(|&value| value <= unit.max()) {
            let has_value = |set: &Vec<(u32, u32)>| {
                set.iter().any(|&(low, high)| low <= value && value <= high)
            };
            let symbol = read_sets.iter().position(has_value).unwrap();
            let to = read_dfa.run([symbol as u32]).unwrap();
            prop_assert_eq!(
                &read.states()[to as usize],
                &alphabet.class_of(value).to_string(),
                "{}",
                text
            );
        }
    }

    #[test]
    fn any_names_survive_writing_and_reading(
        dfa in any_dfa(5, 1, 1),
        names in prop::collection::vec("start|[a/ é]{0,3}|tape|ε", 6),
    ) {
        let text = WordFile::from_dfa(
            &dfa,
            names[..dfa.state_count()].to_vec(),
            names[5..].to_vec(),
            Vec::new(),
        )
        .to_string();
        let read = text.parse::<WordFile>().unwrap().to_dfa().unwrap();
        let edges =
            |dfa: &automata_core::Dfa| dfa.states().flat_map(|state| dfa.edges(state)).count();
        prop_assert_eq!(
            (edges(&read), difference_witness(&dfa, &read, 99)),
            (edges(&dfa), Ok(None)),
            "{}",
            text
        );
    }
}
