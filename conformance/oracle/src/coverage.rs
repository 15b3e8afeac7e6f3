//! Checks that some random grammars have all that they are meant to have.

use crate::spec::{Callback, Fields, Kind, Move, Rule, Spec};

/// The features, and the meetings of features, that none of `specs` has.
pub fn missing_features(specs: &[Spec]) -> Vec<String> {
    let mut missing = Vec::new();
    let mut require = |name: &str, holds: &dyn Fn(&Spec, &Rule) -> bool| {
        let is_in = |spec: &Spec| spec.rules.iter().any(|rule| holds(spec, rule));
        if !specs.iter().any(is_in) {
            missing.push(name.to_owned());
        }
    };

    use Callback::{Bump, GiveBack, Refuse, RefuseThird, Replace, Search, SetMode, Skip};
    require("SetMode", &|_, rule| {
        matches!(rule.callback, Some(SetMode(_)))
    });
    for callback in [Bump, Refuse, RefuseThird, Skip, Search, GiveBack, Replace] {
        require(&format!("{callback:?}"), &|spec, _| spec.has(callback));
    }
    for fields in [
        Fields::Slice,
        Fields::Parsed,
        Fields::Groups,
        Fields::Length,
        Fields::Decoded,
    ] {
        require(&format!("{fields:?} beside a callback"), &|spec, rule| {
            rule.fields == fields && spec.rules.iter().any(|rule| rule.callback.is_some())
        });
    }
    require("groups with `until`", &|_, rule| {
        rule.fields == Fields::Groups && rule.until.is_some()
    });
    require("groups with an inner look-ahead", &|_, rule| {
        rule.fields == Fields::Groups && !rule.inner.is_empty()
    });
    require("a trailing look-ahead", &|_, rule| rule.ahead.is_some());
    require("a keyword that ends at a boundary", &|_, rule| {
        rule.spelling.is_some() && rule.text.ends_with(r"\b")
    });
    require("a nested rule", &|_, rule| rule.close.is_some());
    require("a previous token", &|_, rule| rule.previous.is_some());
    require("`switch` with `push`", &|_, rule| {
        matches!(rule.mode_move, Some(Move::SwitchAndPush(..)))
    });
    require("a catch-all, an end token and trivia", &|spec, _| {
        spec.catches_runs && spec.end.is_some() && !spec.trivia.is_empty()
    });
    require("defaults on the enum", &|spec, _| spec.has_defaults);
    require("a `reject`", &|_, rule| rule.rejects);
    require("an error and a token at the end", &|spec, _| {
        spec.end_rejection.is_some() && spec.end.is_some()
    });
    require("`unterminated` on a lazy rule", &|_, rule| {
        rule.unterminated && rule.kind == Kind::Lazy
    });
    require("`unterminated` with a closer", &|_, rule| {
        rule.unterminated && rule.until.is_some()
    });
    require("`until_match` with a group", &|_, rule| {
        rule.until_match
            .as_ref()
            .is_some_and(|closer| closer.text.contains("{x}"))
    });
    require("`value` with a move", &|_, rule| {
        matches!(rule.fields, Fields::Length | Fields::Decoded) && rule.mode_move.is_some()
    });
    require("kinds with trivia", &|spec, _| {
        spec.has_kinds && !spec.trivia.is_empty()
    });
    require("a layout with brackets and `blank`", &|spec, _| {
        spec.layout
            .is_some_and(|layout| layout.open.is_some() && layout.has_blank)
    });
    require("a layout with modes", &|spec, _| {
        spec.layout.is_some() && spec.modes > 0
    });
    require("a layout with a previous token", &|spec, rule| {
        spec.layout.is_some() && rule.previous.is_some()
    });
    require("kinds and a skip that counts", &|spec, rule| {
        spec.has_kinds && rule.skip && rule.callback == Some(Callback::Count)
    });
    require("`more` with a move", &|_, rule| {
        rule.gathers && rule.mode_move.is_some()
    });
    require("`more` with a layout", &|spec, rule| {
        rule.gathers && spec.layout.is_some()
    });
    require("a move that takes no text", &|_, rule| {
        rule.text == "(?<ahead0>)" || rule.text == "(?:)"
    });
    require("`until_balanced`", &|_, rule| rule.balanced.is_some());
    require("a look-behind", &|_, rule| !rule.behind.is_empty());
    require("a flag that a callback sets", &|spec, rule| {
        rule.flag
            .is_some_and(|flag| spec.has(Callback::Toggle(flag.number)))
    });
    missing
}
