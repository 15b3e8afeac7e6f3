//! Writes a grammar for logos, rule for rule and with the same variants in the same order.

use lexgen_compiler::grammar::shape::map_groups;
use lexgen_compiler::grammar::{Grammar, Rule};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

/// The error says why logos cannot have it.
pub fn module(grammar: &Grammar, variants: &[&str]) -> Result<String, String> {
    if grammar.modes.len() > 1 {
        return Err("it has modes".into());
    }
    if grammar.rules.iter().any(|rule| rule.extension.is_some()) {
        return Err("it has a nested rule or a closer".into());
    }
    let mut code = "#[derive(logos::Logos, Clone, Copy)]\n".to_owned();
    for rule in grammar.rules.iter().filter(|rule| rule.skips) {
        code += &format!("#[logos(skip({}))]\n", arguments(rule));
    }
    code += "pub enum Token {\n";
    for &variant in variants {
        for rule in grammar
            .rules
            .iter()
            .filter(|rule| rule.name.as_deref() == Some(variant))
        {
            code += &format!("    #[regex({})]\n", arguments(rule));
        }
        code += &format!("    {variant},\n");
    }
    Ok(code + "}\n")
}

fn arguments(rule: &Rule) -> String {
    let pattern = without_lazy_loops(&map_groups(&rule.pattern, &|group| *group.sub));
    format!(
        "{:?}, priority = {}, allow_greedy = true",
        pattern.to_string(),
        rule.priority
    )
}

/// logos takes a lazy loop for a greedy one. So this writes the usual ones as its users do. The check of the tokens
/// finds any that are left and matter.
fn without_lazy_loops(pattern: &Hir) -> Hir {
    let mut parts = Vec::from_iter(pattern.kind().subs().iter().map(without_lazy_loops));
    match pattern.kind() {
        HirKind::Alternation(_) => Hir::alternation(parts),
        HirKind::Repetition(repeat) => Hir::repetition(repeat.with(parts.remove(0))),
        HirKind::Concat(_) => {
            if let [.., body, closer] = &parts[..]
                && let Some(both) = up_to_closer(body, closer)
            {
                parts.truncate(parts.len() - 2);
                parts.push(both);
            }
            Hir::concat(parts)
        }
        _ => pattern.clone(),
    }
}

/// A class, repeated lazily, and then a closer of one character or of two different ones.
fn up_to_closer(body: &Hir, closer: &Hir) -> Option<Hir> {
    let (HirKind::Repetition(repeat), HirKind::Literal(closer)) = (body.kind(), closer.kind())
    else {
        return None;
    };
    let HirKind::Class(Class::Unicode(class)) = repeat.sub.kind() else {
        return None;
    };
    if repeat.greedy || repeat.min > 0 || repeat.max.is_some() {
        return None;
    }
    let except = |characters: &[char]| {
        let mut rest = class.clone();
        rest.difference(&ClassUnicode::new(
            characters.iter().map(|&c| ClassUnicodeRange::new(c, c)),
        ));
        Hir::class(Class::Unicode(rest))
    };
    let many = |min, sub| {
        Hir::repetition(Repetition {
            min,
            max: None,
            greedy: true,
            sub: Box::new(sub),
        })
    };
    let letter = |character: char| Hir::literal(character.to_string().into_bytes());
    Some(Hir::concat(
        match Vec::from_iter(std::str::from_utf8(&closer.0).ok()?.chars())[..] {
            [only] => vec![many(0, except(&[only])), letter(only)],
            [first, last] if first != last => {
                let firsts = many(1, letter(first));
                let others = many(0, except(&[first]));
                let false_start =
                    Hir::concat(vec![except(&[first, last]), others.clone(), firsts.clone()]);
                vec![others, firsts, many(0, false_start), letter(last)]
            }
            _ => return None,
        },
    ))
}
