//! The steps for a word automaton.

use std::collections::BTreeSet;

use automata_core::decide::{Paths, distinguishing_word};
use automata_core::minimize::{Classes, hopcroft_traced};
use automata_core::{Dfa, State, Symbol};
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::export::Graph;
use serde_json::{Value, json};

use super::Distinguisher;
use crate::analysis::report::{Section, graph_json};
use crate::error::Outcome;
use crate::model::names::{named, set};
use crate::model::nfa::closure;
use crate::model::words::{Nondeterministic, Words};

/// With more symbols in use than this, a table lists each state's moves in one column.
const MOST_COLUMNS: usize = 10;

/// A column of a transition table, between a state and its moves.
struct Column {
    heading: &'static str,
    /// Its name in JSON.
    key: &'static str,
    /// For each state, the text and the JSON.
    cells: Vec<(String, Value)>,
}

impl Column {
    fn new(heading: &'static str, key: &'static str) -> Self {
        Self {
            heading,
            key,
            cells: Vec::new(),
        }
    }
}

pub fn sections(words: &Words) -> Outcome<Vec<Section>> {
    let nfa_states = words.source.as_ref().map_or(0, |source| source.names.len());
    super::check_rows(words.names.len().max(nfa_states))?;
    let mut sections = match &words.source {
        Some(source) => vec![nfa(words, source), subsets(words, source)],
        None => vec![table(
            "dfa",
            "The DFA",
            words,
            &words.dfa,
            &words.names,
            &[],
        )],
    };
    let (refinement, classes) = refinement(words);
    sections.extend([refinement, pairs(words)?, minimal(words, &classes)]);
    Ok(sections)
}

/// `→ A`, `* B` or `* B Name`.
fn caption(graph: &Graph, state: State) -> String {
    let node = &graph.nodes[state as usize];
    let start = if graph.starts.contains(&state) {
        '→'
    } else {
        ' '
    };
    let accepting = if node.accepts.is_some() { '*' } else { ' ' };
    format!("{start}{accepting} {}", node.caption())
}

fn moves(graph: &Graph, state: State) -> String {
    let mut moves = Vec::new();
    for edge in graph.edges_from(state) {
        let target = &graph.nodes[edge.to as usize].name;
        moves.push(format!("{} → {target}", edge.label));
    }
    moves.join("   ")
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

/// The transition table of `dfa`, which is over the symbols of `words`.
fn table(
    key: &'static str,
    title: &str,
    words: &Words,
    dfa: &Dfa,
    names: &[String],
    columns: &[Column],
) -> Section {
    let graph = words.graph(dfa, names);
    let used: BTreeSet<Symbol> = dfa
        .states()
        .flat_map(|state| dfa.edges(state).map(|(symbol, _)| symbol))
        .collect();
    let by_symbol = used.len() <= MOST_COLUMNS;
    let mut section = Section::new(key, title, ["state"], graph_json(&graph));
    section.prose = format!("States: {}.", names.len());
    let headings = &mut section.grid[0];
    headings.extend(columns.iter().map(|column| column.heading.to_owned()));
    if by_symbol {
        headings.extend(used.iter().map(|&symbol| words.symbols.describe(&[symbol])));
    } else {
        headings.push("moves".to_owned());
    }
    for state in dfa.states() {
        let mut row = vec![caption(&graph, state)];
        for column in columns {
            let (text, json) = column.cells[state as usize].clone();
            row.push(text);
            section.json["states"][state as usize][column.key] = json;
        }
        if by_symbol {
            for &symbol in &used {
                let target = dfa
                    .next(state, symbol)
                    .map_or("-", |to| &names[to as usize]);
                row.push(target.to_owned());
            }
        } else {
            row.push(moves(&graph, state));
        }
        section.row(row);
    }
    Section {
        graph: Some(graph),
        ..section
    }
}

fn subsets(words: &Words, source: &Nondeterministic) -> Section {
    let mut column = Column::new("NFA states", "members");
    for state in words.dfa.states() {
        let members = named(&source.names, source.subsets.members(state));
        column.cells.push((set(&members), members.into()));
    }
    let title = "Subset construction";
    let mut section = table("subsets", title, words, &words.dfa, &words.names, &[column]);
    section.prose += " Each is the ε-closure of the NFA states that a symbol leads to.";
    section
}

fn refinement(words: &Words) -> (Section, Classes) {
    let dfa = &words.dfa;
    let live = words.dfa.live_states();
    let names = |states: &[State]| {
        let mut sorted = states.to_vec();
        sorted.sort_unstable();
        named(&words.names, &sorted)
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

fn witness(word: &[u8]) -> Distinguisher {
    let plain = String::from_utf8_lossy(word).into_owned();
    let needs_quotes =
        plain.contains(|c: char| c.is_whitespace() || c.is_control() || "ε≡\u{FFFD}".contains(c));
    let shown = if word.is_empty() {
        "ε".to_owned()
    } else if needs_quotes {
        quoted(word)
    } else {
        plain.clone()
    };
    Distinguisher { shown, plain }
}

fn pairs(words: &Words) -> Outcome<Section> {
    let mut states = words.dfa.reachable_from(words.dfa.starts());
    let spell = words.symbols.speller();
    states.sort_by_key(|&state| {
        let name = &words.names[state as usize];
        (name.len(), name)
    });
    super::pair_table(&named(&words.names, &states), "word", |p, q| {
        let word = distinguishing_word(&words.dfa, states[p], states[q]);
        Ok(word.map(|word| witness(&spell(&word))))
    })
}

fn minimal(words: &Words, classes: &Classes) -> Section {
    let minimal = words.minimal(classes);
    let spell = words.symbols.speller();
    let paths = Paths::new(&minimal.dfa);
    let mut class = Column::new("class", "members");
    let mut reached_by = Column::new("reached by", "reached_by");
    for state in minimal.dfa.states() {
        let members = named(&words.names, &minimal.members[state as usize]);
        class.cells.push((set(&members), members.into()));
        let cell = match paths.to(state).map(|word| witness(&spell(&word))) {
            Some(word) => (word.shown, word.plain.into()),
            None => (String::new(), Value::Null),
        };
        reached_by.cells.push(cell);
    }
    let columns = [class, reached_by];
    let mut section = table(
        "minimal",
        "Minimal DFA",
        words,
        &minimal.dfa,
        &minimal.names,
        &columns,
    );
    section.prose += " Each is a Myhill–Nerode class, shown with a shortest word in it.";
    section
}
