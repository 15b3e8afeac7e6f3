//! Gives random grammars `more`, moves that take no text, and `until_balanced`.

use fastrand::Rng;

use crate::choice::{chance, pick};
use crate::spec::{Ahead, Kind, Move, Rule, Spec};

const SPARE_RULES: usize = 3;

/// Makes room for some rules before the variants after them are numbered. It gives the number of the first.
pub(crate) fn add_spare_rules(spec: &mut Spec) -> usize {
    let first = spec.rules.len();
    let spare = Rule {
        skip: true,
        ..Rule::default()
    };
    spec.rules.resize(first + SPARE_RULES, spare);
    first
}

pub(crate) fn add(rng: &mut Rng, spec: &mut Spec, first: usize) {
    for rule in &mut spec.rules[..first] {
        let has_closer = rule.close.is_some() || rule.until.is_some() || rule.until_match.is_some();
        rule.gathers = rule.skip && !rule.rejects && rule.close.is_none() && chance(rng, 25);
        if !has_closer && chance(rng, 15) {
            rule.balanced = Some(pick(rng, &[["-", "*"], ["-*", "*-"], ["0", "01"]]));
        }
    }
    for number in first..first + SPARE_RULES {
        let mut rule = Rule {
            kind: Kind::Regex,
            text: pick(rng, &["-", "[01]+", "_a?", "é", r"\*[^ ]"]).to_owned(),
            priority: Some(100 + number),
            skip: true,
            gathers: true,
            modes: rng.u8(1..1 << spec.modes.max(1)),
            ..Rule::default()
        };
        if spec.modes > 0 {
            let mode = rng.usize(..spec.modes);
            rule.mode_move = Some(pick(
                rng,
                &[Move::Push(mode), Move::Pop, Move::Switch(mode)],
            ));
        }
        if let Some(mode_move @ (Move::Pop | Move::Switch(_))) = rule.mode_move {
            if let Move::Switch(mode) = mode_move {
                // Switches only go down, so they make no ring.
                rule.modes = (1 << spec.modes) - (2 << mode);
                rule.modes = rule.modes.max(1);
            }
            make_empty(rng, &mut rule);
        }
        spec.rules[number] = rule;
    }
}

fn make_empty(rng: &mut Rng, rule: &mut Rule) {
    rule.text = pick(
        rng,
        &[
            "(?<ahead0>)",
            "(?<ahead0>)|b",
            "a*(?<ahead0>)",
            "(?:)",
            r"\b",
            "0*",
        ],
    )
    .to_owned();
    if rule.text.contains("ahead") {
        let body = pick(rng, &["a", "[ab]", r"[ \n]", "a[ab]"]).to_owned();
        rule.inner.push(Ahead {
            body,
            negated: rng.bool(),
        });
    }
    rule.gathers = chance(rng, 30);
    rule.rejects = !rule.gathers && rng.bool();
}
