//! The report on a lexer that the derive has built.

use automata_core::regex::Ranges;
use automata_core::{State, Symbol};
use lexgen_compiler::Built;
use lexgen_compiler::diagnostic::quoted;
use lexgen_compiler::export::describe_set;
use lexgen_compiler::machine::Machine;
use lexgen_compiler::plan::scanner::{Body, CyclePlace};
use serde_json::{Value, json};

use super::backtracking;
use super::lexing::Lexing;
use super::report::Section;
use super::slow_paths::slow_paths;
use crate::arguments::Reading;
use crate::input::rules;
use crate::model::stages;

pub fn sections(built: &Built, reading: &Reading) -> Vec<Section> {
    let mut sections = vec![states(built, reading)];
    sections.extend(backtracking(built, reading));
    sections.extend([untaken(built), fast_paths(built), missed_paths(built)]);
    sections
}

/// The number of states at each stage.
fn counts(machine: &Machine) -> Value {
    json!({
        "nfa": machine.nfa_states,
        "subsets": machine.subset_states,
        "minimal": machine.states().len(),
    })
}

fn states(built: &Built, reading: &Reading) -> Section {
    let grammar = &built.grammar;
    let classes = built.machine.alphabet.class_count();
    let headings = ["stage", "generated", "with keywords as states"];
    let mut section = Section::new("states", "States", headings, counts(&built.machine));
    let rules = grammar
        .rules
        .iter()
        .filter(|rule| rule.unfinished.is_none())
        .count();
    section.prose = format!("Rules: {rules}. Classes of characters: {classes}.");
    let textbook = match stages(grammar, reading) {
        Ok(stages) => Some(counts(&stages.machine.by_token(grammar))),
        Err(error) => {
            section.prose += &format!(" With keywords as states, {error}.");
            None
        }
    };
    for (key, name) in [
        ("nfa", "Thompson NFA"),
        ("subsets", "subset construction"),
        ("minimal", "minimal DFA"),
    ] {
        let with_keywords = match &textbook {
            Some(counts) => counts[key].to_string(),
            None => "too many".to_owned(),
        };
        section.row([name.into(), section.json[key].to_string(), with_keywords]);
    }
    section.json["classes"] = classes.into();
    section.json["with_keywords"] = textbook.into();
    section
}

/// The rules that backtrack, and then any that the search left undecided.
fn backtracking(Built { grammar, .. }: &Built, reading: &Reading) -> Vec<Section> {
    let headings = ["rule", "on the text"];
    let mut found = Section::new("backtracking", "Backtracking", headings, json!([]));
    let search = match Lexing::new(grammar, reading) {
        Ok(lexer) => backtracking::search(lexer, reading.search_limit()),
        Err(error) => {
            found.prose = format!("Not known: {error}.");
            found.json = Value::Null;
            return vec![found];
        }
    };
    for (rule, input) in search.inputs {
        let rule = &grammar.rules[rule];
        let text = String::from_utf8_lossy(&input);
        found.record(
            [rule.describe(), quoted(&input)],
            json!({ "rule": rules::name(rule), "pattern": rule.source, "text": text }),
        );
    }
    found.prose = match (found.is_empty(), search.undecided.is_empty()) {
        (false, _) => "The machine can read past a match of these rules, and come back to it.",
        (true, true) => "No rule backtracks.",
        (true, false) => "No rule was found to backtrack.",
    }
    .into();
    if search.undecided.is_empty() {
        return vec![found];
    }

    let title = "Rules that may backtrack";
    let mut undecided = Section::new("backtracking_undecided", title, ["rule"], json!([]));
    undecided.prose =
        "The search stopped before it had settled these; --limit lets it go on.".into();
    for rule in search.undecided {
        let rule = &grammar.rules[rule];
        let item = json!({ "rule": rules::name(rule), "pattern": rule.source });
        undecided.record([rule.describe()], item);
    }
    vec![found, undecided]
}

fn untaken(built: &Built) -> Section {
    let machine = &built.machine;
    let mut section = Section::new(
        "untaken",
        "Characters that no rule takes",
        ["mode", "at the start of a token", "anywhere"],
        json!([]),
    );
    for (number, mode) in (0..=u8::MAX).zip(&built.grammar.modes) {
        let origins = machine.modes.origins.iter().zip(machine.starts());
        let own = origins.filter(|(origin, _)| origin.mode == number);
        let starts = Vec::from_iter(own.map(|(_, &start)| start));
        let at_start = Untaken::by(machine, &machine.past_tests(starts.clone()));
        let anywhere = Untaken::by(machine, &machine.dfa.reachable_from(&starts));
        let mode = Some(mode.as_str()).filter(|mode| !mode.is_empty());
        section.record(
            [mode.unwrap_or("-").into(), at_start.text, anywhere.text],
            json!({ "mode": mode, "at_start": at_start.ranges, "anywhere": anywhere.ranges }),
        );
    }
    section
}

/// The characters for which none of some states has an edge.
struct Untaken {
    text: String,
    ranges: Ranges,
}

impl Untaken {
    fn by(machine: &Machine, states: &[State]) -> Self {
        let mut is_taken = vec![false; machine.dfa.symbol_count()];
        for (symbol, _) in states.iter().flat_map(|&state| machine.dfa.edges(state)) {
            is_taken[symbol as usize] = true;
        }
        let is_untaken = |class: Symbol| !is_taken[class as usize];
        let ranges = machine.alphabet.ranges(is_untaken);
        let text = if ranges.is_empty() {
            "none".to_owned()
        } else {
            describe_set(&machine.alphabet, is_untaken)
        };
        Self { text, ranges }
    }
}

fn fast_paths(built: &Built) -> Section {
    let Built { machine, plan, .. } = built;
    let mut direct_jumps = 0;
    let mut through_match = 0;
    let mut table_walk = 0;
    let mut runs = Vec::new();
    for state in &plan.scanner.states {
        let lacks_block = |place: CyclePlace| !place.has_block(&plan.scanner.cycles);
        match state.body {
            Body::Walk => table_walk += 1,
            _ if state.place.is_some_and(lacks_block) => through_match += 1,
            _ => direct_jumps += 1,
        }
        if let Body::Read(read) = &state.body {
            runs.extend(&read.run);
        }
    }
    let vector_scans = runs.iter().filter(|run| run.probes.is_some()).count();
    let table_scans = runs.len() - vector_scans;
    let look_aheads = machine
        .tests
        .iter()
        .filter(|test| test.is_look_ahead())
        .count();
    let keywords = machine.lifted.keywords.len();
    let has_lanes = !plan.lanes.state_codes.is_empty();

    let mut section = Section::new("fast_paths", "Fast paths", ["path", "use"], json!({}));
    let states = plan.scanner.states.len();
    section.prose =
        format!("Each of the {states} generated states is reached in one of three ways.");
    let mut add = |key: &str, name: &str, value: Value| {
        let text = match value {
            Value::Bool(true) => "yes".to_owned(),
            Value::Bool(false) => "no".to_owned(),
            _ => value.to_string(),
        };
        section.row([name.into(), text]);
        section.json[key] = value;
    };
    add("optimize", "tuning is on", built.grammar.optimize.into());
    add(
        "direct_jumps",
        "states reached by direct jumps",
        direct_jumps.into(),
    );
    add(
        "through_match",
        "states reached through the `match`",
        through_match.into(),
    );
    add(
        "table_walk",
        "states left to the table walk",
        table_walk.into(),
    );
    add(
        "lifted_keywords",
        "keywords found by perfect hash",
        keywords.into(),
    );
    add(
        "vector_scans",
        "loops scanned by vector",
        vector_scans.into(),
    );
    add(
        "table_scans",
        "loops scanned by lookup table",
        table_scans.into(),
    );
    add("look_aheads", "look-ahead automata", look_aheads.into());
    add(
        "memo",
        "memo against quadratic time",
        (plan.memo_words > 0).into(),
    );
    add("lanes", "vector lanes for `tokenize`", has_lanes.into());
    section
}

fn missed_paths(built: &Built) -> Section {
    let headings = ["rule", "misses", "where or why"];
    let mut section = Section::new("slow_paths", "Slow paths", headings, json!([]));
    for missed in slow_paths(built) {
        let item = json!({
            "rule": rules::name(missed.rule),
            "pattern": missed.rule.source,
            "path": missed.path,
            "reason": missed.reason,
        });
        section.record(
            [missed.rule.describe(), missed.path.into(), missed.reason],
            item,
        );
    }
    section.prose = if built.plan.lanes.state_codes.is_empty() {
        "This grammar has no lanes, so the scanner finds every token."
    } else if section.is_empty() {
        "Lanes leave only errors and backtracking to the scanner."
    } else {
        "Lanes also leave errors and backtracking to the scanner."
    }
    .into();
    section
}
