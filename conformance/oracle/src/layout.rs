//! Gives random grammars a layout.

use fastrand::Rng;

use crate::choice::{chance, pick};
use crate::spec::{Callback, Fields, Kind, Layout, Rule, Spec};

/// Adds a rule for a line break, and perhaps others that matter to a layout. It gives the number of the first.
pub(crate) fn add_newline(rng: &mut Rng, spec: &mut Spec) -> usize {
    let newline = spec.rules.len();
    let line_break = pick(rng, &[r"\n", r"\r?\n", r"\n[ \t]*", r"(?:\n *)+"]);
    let blanks = pick(
        rng,
        &[r"[ \t\x0C]+", r"[ \t\r]", r"\t|\\\n", r"[ \t]|_\n *"],
    );
    let comment = pick(rng, &[r"#[^\n]*", r"#[^\n]*\n?", r"#a*\n *", r"\\\n"]);
    for text in [line_break, blanks, comment] {
        spec.rules.push(Rule {
            kind: Kind::Regex,
            text: text.to_owned(),
            priority: Some(spec.rules.len() + 1),
            modes: (1 << spec.modes.max(1)) - 1,
            skip: text == blanks || (text == comment && chance(rng, 25)),
            ..Rule::default()
        });
    }
    if chance(rng, 15) {
        spec.rules[newline].callback = Some(pick(rng, &[Callback::Skip, Callback::Refuse]));
    }
    newline
}

pub(crate) fn add(rng: &mut Rng, spec: &mut Spec, newline: usize) {
    let comment = newline + 2;
    let is_listed = |variant| {
        let of_ends = spec
            .end
            .iter()
            .chain(&spec.end_rejection)
            .map(|end| &end.previous);
        let lists = spec.rules.iter().map(|rule| &rule.previous).chain(of_ends);
        lists.flatten().any(|list| list.variants.contains(&variant))
    };
    if !is_listed(comment) && !spec.trivia.contains(&comment) {
        spec.trivia.push(comment);
    }
    spec.trivia.retain(|&variant| variant != newline);
    debug_assert_eq!(spec.rules[newline].fields, Fields::None);

    let makes_own_token = |&rule: &usize| {
        !spec.rules[rule].skip && spec.variant(rule) == rule && !spec.is_trivia(rule)
    };
    let mut others = Vec::from_iter((0..newline).filter(makes_own_token));
    rng.shuffle(&mut others);
    others.truncate(if chance(rng, 70) && others.len() > 2 {
        2
    } else {
        0
    });
    spec.layout = Some(Layout {
        newline,
        open: others.pop(),
        close: others.pop(),
        has_blank: rng.bool(),
    });

    let [indent, dedent, _] = spec.layout_variants();
    for previous in spec
        .rules
        .iter_mut()
        .filter_map(|rule| rule.previous.as_mut())
    {
        if chance(rng, 30) {
            previous.variants.push(pick(rng, &[indent, dedent]));
        }
    }
}

/// A piece of input that matters to a layout.
pub(crate) fn piece(rng: &mut Rng) -> String {
    let indentation = |rng: &mut Rng| {
        pick(
            rng,
            &[
                "", "", " ", " ", "  ", "   ", "    ", "\t", "        ", " \t", " \x0C",
            ],
        )
    };
    let line_end = pick(
        rng,
        &["\n", "\n", "\n", "\n", "\r\n", "#a\n", "\\\n", "_\n"],
    );
    line_end.to_owned() + indentation(rng)
}
