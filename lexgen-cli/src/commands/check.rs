//! `lexgen check`.

use automata_core::State;
use automata_core::regex::Test;
use lexgen_compiler::Built;
use lexgen_compiler::diagnostic::{Level, quoted};
use lexgen_compiler::export::describe_set;
use lexgen_compiler::machine::Machine;
use lexgen_compiler::plan::scanner::Body;
use serde_json::{Value, json};

use crate::Outcome;
use crate::analysis::lexing::Lexing;
use crate::analysis::slow_paths::slow_paths;
use crate::analysis::survey::{Event, survey};
use crate::arguments::{Reading, Single};
use crate::model::rules;
use crate::output::Output;
use crate::render::document::{Section, to_json, to_text};
use crate::render::snippets;

pub fn run(Single { input }: &Single, reading: &Reading, out: &mut Output) -> Outcome<bool> {
    let derived = crate::input::derived(input, reading, out)?;
    let (diagnostics, built) = (
        &derived.compilation.diagnostics.0,
        derived.compilation.built.as_ref(),
    );
    if !out.json {
        diagnostics
            .iter()
            .for_each(|diagnostic| out.aside(&snippets::render(&derived.source, diagnostic)));
    }
    let sections = built.map_or(Vec::new(), |built| {
        vec![
            states(built, reading),
            backtracking(built, reading),
            untaken(built),
            fast_paths(built),
            missed_paths(built),
        ]
    });
    let name = &derived.compilation.declaration.name;
    let errors = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.level == Level::Error)
        .count();
    let json = || {
        let listed = Value::from_iter(diagnostics.iter().map(snippets::to_json));
        to_json(
            json!({ "enum": name.to_string(), "ok": built.is_some(), "diagnostics": listed }),
            &sections,
        )
    };
    out.either(json, || {
        format!(
            "`{name}`: errors: {errors}, warnings: {}\n{}",
            diagnostics.len() - errors,
            to_text(&sections)
        )
    })?;
    Ok(built.is_some())
}

fn states(
    Built {
        grammar, machine, ..
    }: &Built,
    reading: &Reading,
) -> Section {
    let counts = |machine: &Machine| {
        [
            machine.nfa_states,
            machine.subset_states,
            machine.states().len(),
        ]
    };
    let (own, textbook) = (
        counts(machine),
        rules::stages(grammar, reading)
            .ok()
            .map(|stages| counts(&stages.machine.by_token(grammar))),
    );
    let object = |[nfa, subsets, minimal]: [usize; 3]| json!({ "nfa": nfa, "subsets": subsets, "minimal": minimal });
    let mut json = object(own);
    (json["classes"], json["with_keywords"]) = (
        machine.alphabet.class_count().into(),
        textbook.map(object).into(),
    );

    let mut section = Section::new(
        "states",
        "States",
        ["stage", "generated", "with keywords as states"],
        json,
    );
    section.prose = format!(
        "Rules: {}. Classes of characters: {}.",
        grammar.rules.len(),
        machine.alphabet.class_count()
    );
    for (stage, name) in ["Thompson NFA", "subset construction", "minimal DFA"]
        .into_iter()
        .enumerate()
    {
        section.row([
            name.into(),
            own[stage].to_string(),
            textbook.map_or("too many".into(), |counts| counts[stage].to_string()),
        ]);
    }
    section
}

fn backtracking(Built { grammar, .. }: &Built, reading: &Reading) -> Section {
    let mut section = Section::new(
        "backtracking",
        "Backtracking",
        ["rule", "on the text"],
        json!([]),
    );
    let events = match Lexing::new(grammar, reading)
        .and_then(|lexer| survey(&lexer, reading.search_limit()))
    {
        Ok(events) => events,
        Err(error) => {
            return Section {
                prose: format!("Not known: {error}."),
                json: Value::Null,
                ..section
            };
        }
    };
    for (event, input) in events {
        if let Event::Backtrack(rule) = event {
            let (rule, text) = (&grammar.rules[rule], String::from_utf8_lossy(&input));
            section.record(
                [rule.describe(), quoted(&input)],
                json!({ "rule": rules::name(rule), "pattern": rule.source, "text": text }),
            );
        }
    }
    section.prose = if section.is_empty() {
        "No rule backtracks."
    } else {
        "The machine can read past a match of these rules, and come back to it."
    }
    .into();
    section
}

fn untaken(
    Built {
        grammar, machine, ..
    }: &Built,
) -> Section {
    let mut section = Section::new(
        "untaken",
        "Characters that no rule takes",
        ["mode", "at the start of a token", "anywhere"],
        json!([]),
    );
    for (number, mode) in grammar.modes.iter().enumerate() {
        let contexts = 0..grammar.contexts.count as u8;
        let starts = Vec::from_iter(
            contexts.map(|context| machine.starts()[machine.modes.get(number as u8, context)]),
        );
        let (mut firsts, mut pending) = (Vec::new(), starts.clone());
        while let Some(state) = pending.pop() {
            match machine.test(state) {
                Some((_, targets)) => pending.extend(targets.into_iter().flatten()),
                None => firsts.push(state),
            }
        }
        let missing = |states: &[State]| {
            let lacks = Vec::from_iter((0..machine.alphabet.class_count() as u32).map(|class| {
                states
                    .iter()
                    .all(|&state| machine.dfa.next(state, class).is_none())
            }));
            let lacks_class = |class: u32| lacks[class as usize];
            let described = if lacks.contains(&true) {
                describe_set(&machine.alphabet, lacks_class)
            } else {
                "none".into()
            };
            (described, machine.alphabet.ranges(lacks_class))
        };
        let [first, anywhere] =
            [firsts, machine.dfa.reachable_from(&starts)].map(|states| missing(&states));
        let mode = Some(&**mode).filter(|mode| !mode.is_empty());
        section.record(
            [mode.unwrap_or("-").into(), first.0, anywhere.0],
            json!({ "mode": mode, "at_start": first.1, "anywhere": anywhere.1 }),
        );
    }
    section
}

fn fast_paths(
    Built {
        grammar,
        machine,
        plan,
    }: &Built,
) -> Section {
    let states = &plan.scanner.states;
    let reads = states.iter().filter_map(|state| {
        if let Body::Read(read) = &state.body {
            Some(read)
        } else {
            None
        }
    });
    let runs = Vec::from_iter(reads.flat_map(|read| read.blanks.iter().chain(&read.run)));
    let by_vector = runs.iter().filter(|run| run.probes.is_some()).count();
    let look_aheads = machine
        .tests
        .iter()
        .filter(|test| matches!(test, Test::Ahead { .. }))
        .count();
    let mut section = Section::new("fast_paths", "Fast paths", ["path", "use"], json!({}));
    for (key, name, value) in [
        ("optimize", "tuning is on", json!(grammar.optimize)),
        (
            "direct_jumps",
            "states reached by direct jumps",
            json!(states.iter().filter(|state| state.has_block).count()),
        ),
        (
            "table_walk",
            "states left to the table walk",
            json!(
                states
                    .iter()
                    .filter(|state| matches!(state.body, Body::Walk))
                    .count()
            ),
        ),
        (
            "lifted_keywords",
            "keywords found by perfect hash",
            json!(machine.lifted.keywords.len()),
        ),
        ("vector_scans", "loops scanned by vector", json!(by_vector)),
        (
            "table_scans",
            "loops scanned by lookup table",
            json!(runs.len() - by_vector),
        ),
        ("look_aheads", "look-ahead automata", json!(look_aheads)),
        (
            "memo",
            "memo against quadratic time",
            json!(plan.memo_words > 0),
        ),
        (
            "lanes",
            "vector lanes for `tokenize`",
            json!(!plan.lanes.state_codes.is_empty()),
        ),
    ] {
        section.row([
            name.into(),
            value.as_bool().map_or(value.to_string(), |used| {
                if used { "yes" } else { "no" }.into()
            }),
        ]);
        section.json[key] = value;
    }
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
    section.prose = if section.is_empty() {
        "Lanes leave only errors and backtracking to the scanner."
    } else {
        "Lanes also leave errors and backtracking to the scanner."
    }
    .into();
    section
}
