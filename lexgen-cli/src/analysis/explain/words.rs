//! The steps for a word automaton.

use std::collections::BTreeSet;

use automata_core::decide::{Paths, distinguishing_word};
use automata_core::minimize::{Classes, hopcroft_traced};
use automata_core::{Dfa, State, Symbol};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::export::Graph;
use serde_json::json;

use crate::analysis::report::{Section, graph_json};
use crate::error::Outcome;
use crate::model::names::{named, set};
use crate::model::nfa::closure;
use crate::model::words::{Nondeterministic, Words};

/// With more symbols in use than this, a table lists each state's moves in one column.
const MOST_COLUMNS: usize = 10;

pub fn sections(words: &Words) -> Outcome<Vec<Section>> {
    super::check_rows(
        words
            .names
            .len()
            .max(words.source.as_ref().map_or(0, |source| source.names.len())),
    )?;
    let mut sections = match &words.source {
        Some(source) => vec![nfa(words, source), subsets(words, source)],
        None => vec![table(
            "dfa",
            "The DFA",
            words,
            (&words.dfa, &words.names),
            &[],
            |_| Vec::new(),
        )],
    };
    let (refinement, classes) = refinement(words);
    sections.extend([refinement, pairs(words)?, minimal(words, &classes)]);
    Ok(sections)
}

/// `→ A`, `* B` or `* B Name`.
fn caption(graph: &Graph, state: State) -> String {
    let node = &graph.nodes[state as usize];
    let marks = [
        (graph.starts.contains(&state), '→'),
        (node.accepts.is_some(), '*'),
    ]
    .map(|(has, mark)| if has { mark } else { ' ' });
    format!("{} {}", String::from_iter(marks), node.caption())
}

fn moves(graph: &Graph, state: State) -> String {
    let edges = graph.edges.iter().filter(|edge| edge.0 == state);
    Vec::from_iter(
        edges.map(|(_, to, label)| format!("{label} → {}", graph.nodes[*to as usize].name)),
    )
    .join("   ")
}

fn nfa(words: &Words, source: &Nondeterministic) -> Section {
    let Nondeterministic { nfa, names, .. } = source;
    let graph = words.source_graph();
    let title = if source.is_thompsons {
        "Thompson NFA"
    } else {
        "The NFA"
    };
    let mut section = Section::new(
        "nfa",
        title,
        ["state", "moves", "ε-closure"],
        graph_json(&graph),
    );
    section.prose = format!(
        "States: {}. → marks a start state, and * an accepting one.",
        names.len()
    );
    for state in 0..names.len() as State {
        let closure = named(names, &closure(nfa, vec![state]));
        section.row([caption(&graph, state), moves(&graph, state), set(&closure)]);
        section.json["states"][state as usize]["closure"] = closure.into();
    }
    Section {
        graph: Some(graph),
        ..section
    }
}

/// A transition table, with more columns between a state and its moves. Each has a heading and a key.
fn table(
    key: &'static str,
    title: &str,
    words: &Words,
    (dfa, names): (&Dfa, &[String]),
    columns: &[(&str, &str)],
    cells: impl Fn(State) -> Vec<(String, serde_json::Value)>,
) -> Section {
    let graph = words.graph(dfa, names);
    let used: BTreeSet<Symbol> = dfa
        .states()
        .flat_map(|state| dfa.edges(state).map(|(symbol, _)| symbol))
        .collect();
    let by_symbol = used.len() <= MOST_COLUMNS;
    let mut section = Section::new(key, title, ["state"], graph_json(&graph));
    section.prose = format!("States: {}.", names.len());
    section.grid[0].extend(columns.iter().map(|column| column.0.to_owned()));
    section.grid[0].extend(if by_symbol {
        used.iter()
            .map(|&symbol| words.symbols.describe(&[symbol]))
            .collect()
    } else {
        vec!["moves".into()]
    });
    for state in dfa.states() {
        let mut row = vec![caption(&graph, state)];
        for ((_, key), (text, json)) in columns.iter().zip(cells(state)) {
            row.push(text);
            section.json["states"][state as usize][key] = json;
        }
        let target = |&symbol: &Symbol| {
            dfa.next(state, symbol)
                .map_or("-".to_owned(), |to| names[to as usize].clone())
        };
        row.extend(if by_symbol {
            used.iter().map(target).collect()
        } else {
            vec![moves(&graph, state)]
        });
        section.row(row);
    }
    Section {
        graph: Some(graph),
        ..section
    }
}

fn subsets(words: &Words, source: &Nondeterministic) -> Section {
    let mut section = table(
        "subsets",
        "Subset construction",
        words,
        (&words.dfa, &words.names),
        &[("NFA states", "members")],
        |state| {
            let members = named(&source.names, source.subsets.members(state));
            vec![(set(&members), members.into())]
        },
    );
    section.prose += " Each is the ε-closure of the NFA states that a symbol leads to.";
    section
}

fn refinement(words: &Words) -> (Section, Classes) {
    let dfa = &words.dfa;
    let live = words.dfa.live_states();
    let names = |states: &[State]| {
        named(
            &words.names,
            &Vec::from_iter(BTreeSet::from_iter(states.iter().copied())),
        )
    };
    let mut blocks = indexmap::IndexMap::<_, Vec<State>>::new();
    for state in dfa.reachable_from(dfa.starts()) {
        blocks
            .entry((live[state as usize], dfa.label(state)))
            .or_default()
            .push(state);
    }
    let first = Vec::from_iter(blocks.values().map(|block| names(block)));
    let mut section = Section::new(
        "refinement",
        "Hopcroft's refinement",
        ["splitter", "symbol", "splits off", "from"],
        json!([]),
    );
    let classes = hopcroft_traced(dfa, |split| {
        let symbol = words.symbols.describe(&[split.symbol]);
        let [splitter, smaller, larger] = [split.splitter, split.smaller, split.larger].map(names);
        let json =
            json!({ "splitter": splitter, "symbol": symbol, "smaller": smaller, "larger": larger });
        section.record([set(&splitter), symbol, set(&smaller), set(&larger)], json);
    });
    let dead = if blocks.contains_key(&(false, None)) {
        ", with the dead ones apart"
    } else {
        ""
    };
    let then = if section.is_empty() {
        "No block splits."
    } else {
        "A block splits when a symbol leads only part of it into the splitter."
    };
    section.prose = format!(
        "The reachable states start in blocks by what they accept{dead}: {}. {then}",
        Vec::from_iter(first.iter().map(|block| set(block))).join(" ")
    );
    section.json = json!({ "first_blocks": first, "splits": section.json });
    (section, classes)
}

/// A word as text and for JSON.
fn shown(word: &[u8]) -> [String; 2] {
    let plain = String::from_utf8_lossy(word).into_owned();
    let needs_quotes =
        plain.contains(|c: char| c.is_whitespace() || c.is_control() || "ε≡\u{FFFD}".contains(c));
    [
        if word.is_empty() {
            "ε".to_owned()
        } else if needs_quotes {
            quoted(word)
        } else {
            plain.clone()
        },
        plain,
    ]
}

fn pairs(words: &Words) -> Outcome<Section> {
    let mut states = words.dfa.reachable_from(words.dfa.starts());
    let spell = words.symbols.speller();
    states.sort_by_key(|&state| {
        (
            words.names[state as usize].len(),
            &words.names[state as usize],
        )
    });
    super::pair_table(&named(&words.names, &states), "word", |p, q| {
        Ok(distinguishing_word(&words.dfa, states[p], states[q]).map(|word| shown(&spell(&word))))
    })
}

fn minimal(words: &Words, classes: &Classes) -> Section {
    let minimal = words.minimal(classes);
    let spell = words.symbols.speller();
    let paths = Paths::new(&minimal.dfa);
    let columns = [("class", "members"), ("reached by", "reached_by")];
    let mut section = table(
        "minimal",
        "Minimal DFA",
        words,
        (&minimal.dfa, &minimal.names),
        &columns,
        |state| {
            let members = named(&words.names, &minimal.members[state as usize]);
            let [text, plain] = paths
                .to(state)
                .map_or([None, None], |word| shown(&spell(&word)).map(Some));
            vec![
                (set(&members), members.into()),
                (text.unwrap_or_default(), plain.into()),
            ]
        },
    );
    section.prose += " Each is a Myhill–Nerode class, shown with a shortest word in it.";
    section
}
