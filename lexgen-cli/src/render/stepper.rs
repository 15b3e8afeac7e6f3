//! The minimal machine as data for the page's script, which runs it on typed text.

use automata_core::minimize::hopcroft;
use automata_core::regex::{Test, Unit};
use lexgen_compiler::machine::look;
use lexgen_compiler::parse::Move;
use serde_json::{Value, json};

use crate::analysis::{SIDES, sides};
use crate::input::Input;
use crate::model::rules;
use crate::model::words::{Symbols, Words};

pub fn machine(input: &Input, words: &Words) -> Value {
    let minimal = words.minimal(&hopcroft(&words.dfa));
    let dfa = &minimal.dfa;
    let mut machine = json!({
        "isLexer": matches!(input, Input::Grammar(_)),
        "names": minimal.names,
        "starts": dfa.starts(),
        "labels": Vec::from_iter(dfa.states().map(|state| dfa.label(state))),
        "edges": Value::from_iter(dfa.states().map(|state| Value::from_iter(dfa.edges(state).map(|(on, to)| (on.to_string(), to))))),
        "rules": [{ "name": "Match" }],
        "tests": [],
    });
    match &words.symbols {
        Symbols::Named(names) => machine["symbols"] = json!(names),
        Symbols::Classes(alphabet, tests) => {
            let test = |test: &Test| match *test {
                Test::Look(look) => {
                    json!({ "holds": SIDES.map(|before| SIDES.map(|after| look::holds(look, [before, after]))) })
                }
                Test::Ahead { start, negated } => json!({ "start": start, "negated": negated }),
            };
            machine["bytes"] = json!(alphabet.unit() == Unit::Byte);
            machine["intervals"] = alphabet
                .intervals()
                .map(|(low, _, class)| json!([low, class]))
                .collect();
            machine["sides"] = sides(alphabet, tests)
                .iter()
                .map(|side| SIDES.iter().position(|kind| kind == side))
                .collect();
            machine["tests"] = tests.iter().map(test).collect();
        }
    }
    if let Input::Grammar(grammar) | Input::Pattern(grammar) = input {
        let units = |text: &[u8]| match grammar.unit {
            Unit::Char => Vec::from_iter(String::from_utf8_lossy(text).chars().map(u32::from)),
            Unit::Byte => text.iter().map(|&byte| byte.into()).collect(),
        };
        let rule = |rule: &lexgen_compiler::grammar::Rule| {
            let step = rule.step.map(|step| match step {
                Move::Push(mode) => json!({ "push": mode }),
                Move::Switch(mode) => json!({ "switch": mode }),
                Move::Pop => json!({ "pop": true }),
            });
            let nested = rule
                .nested
                .as_ref()
                .map(|(open, close)| [units(open), units(close)]);
            json!({ "name": rules::name(rule), "skips": rule.skips, "step": step, "nested": nested })
        };
        (machine["rules"], machine["modeDepth"]) = (
            grammar.rules.iter().map(rule).collect(),
            grammar.limits.mode_depth.into(),
        );
    }
    machine
}
