//! The readers of automaton files: what is read and minimised must be written so that it reads back
//! with the same language.
#![no_main]

use automata_core::format::{TreeFile, WordFile};
use automata_core::{decide, minimize, subset, tree};

const LIMIT: usize = 300;

fn words(file: &WordFile) {
    assert_eq!(
        file.to_string().parse::<WordFile>().unwrap().states().len(),
        file.states().len()
    );
    let Ok(subsets) = subset::determinize(&file.to_nfa(), LIMIT) else {
        return;
    };
    let minimal = minimize::minimal(subsets.dfa());
    let names = minimal
        .states()
        .map(|state| file.states()[state as usize % file.states().len()].clone())
        .collect();
    let written = WordFile::from_dfa(
        &minimal,
        names,
        file.symbols().to_vec(),
        file.tapes().to_vec(),
    );
    let read = written
        .to_string()
        .parse::<WordFile>()
        .unwrap()
        .to_dfa()
        .unwrap();
    assert_eq!(
        minimize::minimal(&read).state_count(),
        minimal.state_count()
    );
    assert_eq!(
        decide::difference_witness(subsets.dfa(), &minimal, usize::MAX),
        Ok(None)
    );
    for word in file.tapes().iter().filter_map(|tape| file.word(tape).ok()) {
        assert_eq!(minimal.accepts(word.clone()), subsets.dfa().accepts(word));
    }
}

fn trees(file: &TreeFile) {
    let Ok(subsets) = tree::determinize(file.automaton(), LIMIT) else {
        return;
    };
    let (minimal, _) = tree::Congruence::new(subsets.automaton())
        .unwrap()
        .quotient();
    let names = minimal
        .states()
        .map(|state| file.states()[state as usize % file.states().len()].clone())
        .collect();
    for written in [file.clone(), file.with_automaton(minimal, names)] {
        let [old, new] = file.align(&written.to_string().parse().unwrap());
        assert!(!matches!(
            tree::difference_witness(old.automaton(), new.automaton(), 10 * LIMIT),
            Ok(Some(_))
        ));
    }
    if let Ok(decide::Few::One(term) | decide::Few::Many(_, term)) =
        tree::few_terms(file.automaton(), LIMIT)
    {
        assert!(
            file.automaton()
                .accepts(&file.term(&term.to_text(file.symbols())).unwrap())
        );
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(file) = text.parse() {
        words(&file);
    }
    if let Ok(file) = text.parse::<TreeFile>() {
        trees(&file);
        let _ = file.term(text.lines().last().unwrap_or(""));
    }
});
