//! The minimal machine as data for the page's script, which runs it on typed text.

use automata_core::minimize::hopcroft;
use automata_core::nfa::{Edge, Step};
use automata_core::regex::{RegexNfa, Unit};
use lexgen_compiler::grammar::folding::Folding;
use lexgen_compiler::grammar::until::{Closer, Part};
use lexgen_compiler::grammar::{Extension, Grammar, Rule, Situation, nfa_for};
use lexgen_compiler::machine::run::Piece;
use lexgen_compiler::machine::{Starts, Test, look};
use lexgen_compiler::parse::Move;
use serde_json::{Value, json};

use crate::input::Input;
use crate::model::symbols::{SIDES, Symbols, kind_of_side, sides};
use crate::model::tokens::kind_with_no_catch_all;
use crate::model::words::Words;

pub fn machine(input: &Input, words: &Words) -> Value {
    let minimal = words.minimal(&hopcroft(&words.dfa));
    let dfa = &minimal.dfa;
    let mut edges = Vec::new();
    for state in dfa.states() {
        let by_symbol = dfa
            .edges(state)
            .map(|(symbol, to)| (symbol.to_string(), to));
        edges.push(Value::from_iter(by_symbol));
    }
    let mut machine = json!({
        "isLexer": matches!(input, Input::Grammar(_)),
        "names": minimal.names,
        "starts": dfa.starts(),
        "labels": Vec::from_iter(dfa.states().map(|state| dfa.label(state))),
        "edges": edges,
        "rules": [{ "name": "Match" }],
        "tests": [],
        "modes": [[0]],
        "ends": [[[]]],
    });
    match &words.symbols {
        Symbols::Named(names) => machine["symbols"] = json!(names),
        Symbols::Classes(alphabet, tests) => {
            machine["bytes"] = json!(alphabet.unit() == Unit::Byte);
            machine["intervals"] = alphabet
                .intervals()
                .map(|(low, _, class)| json!([low, class]))
                .collect();
            machine["sides"] = sides(alphabet, tests)
                .iter()
                .map(|side| SIDES.iter().position(|&kind| kind == kind_of_side(*side)))
                .collect();
            machine["tests"] = tests.iter().map(test).collect();
        }
    }
    if let Input::Grammar(grammar) | Input::Pattern(grammar) = input {
        add_grammar(&mut machine, grammar);
    }
    machine
}

fn test(test: &Test) -> Value {
    match *test {
        Test::Look(look) => {
            json!({ "holds": SIDES.map(|before| SIDES.map(|after| look::holds(look, [before, after]))) })
        }
        Test::Behind(ref behind) => {
            json!({ "behind": behind.members, "ofBytes": behind.unit == Unit::Byte, "negated": behind.negated })
        }
        Test::Ahead { start, negated } => json!({ "start": start, "negated": negated }),
    }
}

fn add_grammar(machine: &mut Value, grammar: &Grammar) {
    // A row for each mode, with an entry for each context.
    let table = |entry: &dyn Fn(Situation) -> Value| {
        let mut rows = Vec::new();
        for mode in 0..grammar.modes.len() {
            let contexts = 0..grammar.contexts.count as u16;
            rows.push(Value::from_iter(contexts.map(|context| {
                entry(Situation {
                    mode: mode as u8,
                    context,
                    flags: 0,
                })
            })));
        }
        Value::from(rows)
    };
    if let Some(starts) = Starts::new(grammar) {
        machine["modes"] = table(&|situation| starts.get(situation).into());
        machine["firstCloser"] = starts.origins.len().into();
    }
    let end = |piece| match piece {
        Piece::End(end) if grammar.ends[end].variant.is_some() => {
            json!({ "name": grammar.ends[end].text })
        }
        Piece::End(end) => json!({ "rejection": grammar.ends[end].text }),
        _ => Value::Null,
    };
    machine["ends"] = table(&|situation| {
        Piece::at_end(grammar, situation)
            .into_iter()
            .flatten()
            .map(end)
            .collect()
    });
    machine["catchAll"] = json!(grammar.catch_all);
    machine["afterError"] = json!(grammar.contexts.after_error);
    let cause = |piece| kind_with_no_catch_all(grammar, piece).and_then(Result::err);
    machine["causes"] = json!({
        "unexpected": cause(Piece::Unexpected),
        "unterminated": cause(Piece::Unterminated(None)),
        "unmatchedPop": cause(Piece::UnmatchedPop(0)),
        "tooDeep": cause(Piece::TooDeep(0)),
    });
    machine["rules"] = grammar
        .rules
        .iter()
        .map(|each| rule(each, grammar))
        .collect();
    machine["modeDepth"] = grammar.limits.mode_depth.into();
}

fn rule(rule: &Rule, grammar: &Grammar) -> Value {
    let unit = grammar.unit;
    let units = |text: &[u8]| match unit {
        Unit::Char => Vec::from_iter(String::from_utf8_lossy(text).chars().map(u32::from)),
        Unit::Byte => text.iter().map(|&byte| byte.into()).collect(),
    };
    let mode_move = rule.mode_move.map(|mode_move| match mode_move {
        Move::Push(mode) => json!({ "push": mode }),
        Move::Switch(mode) => json!({ "switch": mode }),
        Move::SwitchAndPush(switched, pushed) => json!({ "switch": switched, "push": pushed }),
        Move::Pop => json!({ "pop": true }),
    });
    let mut json = json!({
        "name": rule.label(),
        "source": rule.source,
        "effect": rule.effect,
        "skips": rule.skips,
        "rejection": rule.rejection,
        "unterminated": rule.unterminated,
        "move": mode_move,
        "context": rule.next_context,
    });
    // Rules that do the same share their states, so only its own NFA tells whether this one has matched.
    let mut alike = grammar
        .rules
        .iter()
        .filter(|other| other.effect == rule.effect);
    let shares_states = alike.nth(1).is_some();
    if shares_states {
        let modes = (0..grammar.modes.len()).filter(|&mode| rule.modes.contains(mode));
        let contexts =
            (0..grammar.contexts.count).filter(|&context| rule.contexts.contains(context));
        json["own"] = json!({
            "modes": Vec::from_iter(modes),
            "contexts": Vec::from_iter(contexts),
            "nfa": nfa_for(rule, unit).as_ref().map(nfa),
        });
    }
    match &rule.extension {
        None | Some(Extension::Empty) => {}
        Some(Extension::Nested { open, close }) => {
            json["nested"] = json!([units(open), units(close)])
        }
        Some(Extension::Stray) => json["stray"] = true.into(),
        Some(Extension::Until(until)) => {
            let part = |part: &Part| match part {
                Part::Text(text) => json!(units(text)),
                Part::Group(index) => json!(index),
            };
            match &until.closer {
                Closer::Text(parts) => json["until"] = parts.iter().map(part).collect(),
                Closer::Pattern(_) => json["untilMatch"] = true.into(),
            }
            let pairs = match &until.folding {
                Folding::Unicode(pairs) => &pairs[..],
                _ => &[],
            };
            let pairs = Vec::from_iter(pairs.iter().map(|&(from, to)| [from, to].map(u32::from)));
            json["folding"] = json!({ "folds": until.folding != Folding::None, "pairs": pairs });
            let opener = rule.opener().and_then(|opener| nfa_for(&opener, unit));
            json["opener"] = json!(opener.as_ref().map(nfa));
        }
    }
    json
}

/// An NFA that the script can search, with the marks of its groups.
fn nfa(regex: &RegexNfa) -> Value {
    let nfa = &regex.nfa;
    let tests = Test::all(regex);
    let edge = |edge: &Edge| match edge.step {
        Step::Symbols(set) => {
            let ranges = regex
                .alphabet
                .ranges(|class| nfa.symbols(set).contains(&class));
            json!({ "to": edge.to, "ranges": ranges })
        }
        Step::Test(number) => json!({ "to": edge.to, "test": test(&tests[number as usize]) }),
        Step::Mark(slot) => json!({ "to": edge.to, "mark": slot }),
        _ => json!({ "to": edge.to }),
    };
    let mut states = Vec::new();
    for state in 0..nfa.state_count() as u32 {
        let edges = Value::from_iter(nfa.edges(state).iter().map(edge));
        states.push(json!({ "accepts": nfa.label(state).is_some(), "edges": edges }));
    }
    json!({ "starts": nfa.starts(), "states": states })
}
