//! Gives random grammars their own errors, flags, look-behinds and closers that are patterns.

use fastrand::Rng;

use crate::choice::{chance, pick};
use crate::spec::{Ahead, Callback, Closer, End, Fields, Flag, Kind, Rule, Spec};

pub(crate) fn add(rng: &mut Rng, spec: &mut Spec) {
    if chance(rng, 50) {
        return;
    }
    let flags = if chance(rng, 40) { rng.usize(1..3) } else { 0 };
    let flag = |rng: &mut Rng| {
        (flags > 0 && chance(rng, 35)).then(|| Flag {
            number: rng.usize(..flags),
            on: rng.bool(),
        })
    };
    spec.flags = flags;
    if let Some(end) = &mut spec.end {
        end.flag = flag(rng);
    }
    if chance(rng, 35) {
        spec.end_rejection = Some(End {
            modes: rng.u8(1..1 << spec.modes.max(1)),
            previous: spec.rules.last().and_then(|rule| rule.previous.clone()),
            flag: flag(rng),
        });
    }
    for rule in &mut spec.rules {
        rule.flag = flag(rng);
        rule.unterminated = chance(rng, if rule.kind == Kind::Lazy { 60 } else { 20 });
        rule.rejects = rule.skip && rule.close.is_none() && chance(rng, 40);
        if rule.kind == Kind::Regex && chance(rng, 25) {
            add_look_behind(rng, rule, spec.bytes);
        }
        let is_exact = matches!(rule.kind, Kind::Literal | Kind::Regex | Kind::Lazy);
        if is_exact && rule.close.is_none() && rule.until.is_none() && chance(rng, 15) {
            add_closer(rng, rule);
        }
    }
}

/// Has some rules turn the flags over.
pub(crate) fn add_toggles(rng: &mut Rng, spec: &mut Spec) {
    for rule in &mut spec.rules {
        let is_plain = rule.fields == Fields::None && rule.callback.is_none();
        if spec.flags > 0 && !rule.skip && is_plain && chance(rng, 60) {
            rule.callback = Some(Callback::Toggle(rng.usize(..spec.flags)));
        }
    }
}

fn add_look_behind(rng: &mut Rng, rule: &mut Rule, bytes: bool) {
    let bodies = [
        "a",
        " ",
        "[ab]|0",
        "[^ ]",
        "é",
        "[a🦀]",
        "(?i:s)",
        "(?-u:[\\xA9\\xFF])",
    ];
    rule.behind.push(Ahead {
        body: pick(rng, &bodies[..bodies.len() - usize::from(!bytes)]).to_owned(),
        negated: rng.bool(),
    });
    let own = &rule.text;
    rule.text = match rng.u8(..5) {
        0..3 => format!("(?<behind0>)(?:{own})"),
        3 => format!("(?:{own})(?<behind0>)"),
        _ => format!("(?:{own})(?:[^ ](?<behind0>))*"),
    };
}

fn add_closer(rng: &mut Rng, rule: &mut Rule) {
    const PLAIN: &[&str] = &[
        r"\*+-",
        "a[^0]*0|b",
        r"\n *[ab]\b",
        "(?m:$)",
        "[01]{2}|0",
        r"a(?:[^*]*\*)?",
        "é|_",
    ];
    const REPEATING: &[&str] = &[
        "{x}",
        r" +{x}\b",
        "a*{x}",
        r"\*?{x}[ab]*",
        "(?i){x}",
        "(?i)[ -]{x}a?",
        r"{x}(?:[^*]*\*)?",
        " *{x} *(?m:$)",
        "(?:b|ba{1,3}){x}a?",
    ];
    let repeats = rule.kind != Kind::Literal && chance(rng, 70);
    if repeats && !rule.text.contains("(?<x>") {
        let group = pick(rng, &["a*", "[ab]*", "[ab]{1,2}", "[aks]?", "[aéſ]*"]);
        rule.text = format!("(?:{})(?<x>{group})", rule.text);
    }
    rule.until_match = Some(Closer {
        text: pick(rng, if repeats { REPEATING } else { PLAIN }).to_owned(),
        ahead: chance(rng, 25).then(|| Ahead {
            body: pick(rng, &["a", "[^ ]{2}", "[^*]*\\*", "[ab]* "]).to_owned(),
            negated: rng.bool(),
        }),
    });
}
