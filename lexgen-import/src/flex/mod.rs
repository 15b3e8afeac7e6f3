//! Reads a flex scanner into a spec.

mod action;
mod c;
mod class;
mod definitions;
mod pattern;
mod rules;

use action::{Action, Returned};
use c::Declarations;
use definitions::Definitions;
use lexgen_compiler::diagnostic::clip;

use crate::spec::{Class, Matcher, Move, Pattern, Rule, Spec};
use crate::{File, Problem};

/// `return yytext[0]` gives a variant for each byte of a class that has no more than this many.
const MOST_NAMED_BYTES: usize = 40;
/// flex puts these macros into every action, or around them.
const HOOKS: [&str; 4] = ["YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK", "ECHO"];

pub fn read(file: &File) -> Result<Spec, Problem> {
    let definitions = Definitions::read(file)?;
    let section = rules::read(file, &definitions)?;
    let declarations = Declarations::new(&[&definitions.code, section.user_code].concat());
    let mut spec = Spec {
        header: definitions.header.clone(),
        is_bytes: true,
        modes: definitions.conditions.clone(),
        default_modes: definitions.inclusive.clone(),
        problems: definitions.problems.clone(),
        ..Spec::default()
    };
    report_hooks(&mut spec, file, &declarations, &section.entry_code);

    let mut actions = Vec::new();
    let mut next = Action::default();
    for rule in section.rules.iter().rev() {
        if let Some(tokens) = &rule.action {
            next = action::read(tokens, file, &declarations, &definitions.conditions);
        }
        actions.push(next.clone());
        next.comments.clear();
    }
    // An `<<EOF>>` with no condition is for all that have none yet.
    let mut has_end = vec![false; spec.modes.len()];
    for (source, action) in section.rules.into_iter().zip(actions.into_iter().rev()) {
        let label = format!("`{}`", clip(source.pattern, 40));
        let mut rule = Rule::new(file.place(source.start), label, source.matcher);
        rule.comments = [source.comments, action.comments].concat();
        rule.problems = action.problems;
        rule.moves = action.moves;
        rule.modes = source.conditions;
        if let Matcher::End = rule.matcher {
            if rule.modes.is_empty() {
                rule.modes = Vec::from_iter(0..has_end.len());
            }
            rule.modes
                .retain(|&mode| !std::mem::replace(&mut has_end[mode], true));
            add_end(&mut spec, rule, action.returned);
        } else {
            if rule.modes.is_empty() {
                rule.modes.clone_from(&definitions.inclusive);
            }
            add_rule(&mut spec, rule, action.returned);
        }
    }
    report_moves_at_end(&mut spec);

    if definitions.has_default_rule {
        let any = Matcher::Pattern(Pattern::Class(Class::any()));
        spec.rules.push(Rule {
            comments: vec![
                "flex's default rule, which copies any other byte to the output.".into(),
            ],
            modes: Vec::from_iter(0..spec.modes.len()),
            is_implicit: true,
            ..Rule::new(file.place(definitions.end), "the default rule".into(), any)
        });
    }
    Ok(spec)
}

fn report_hooks(
    spec: &mut Spec,
    file: &File,
    declarations: &Declarations,
    entry_code: &[c::CToken],
) {
    for name in HOOKS
        .into_iter()
        .filter(|name| declarations.has_controlling_macro(name))
    {
        let offset = file.text().find(name).unwrap_or(0);
        spec.problems
            .push(file.problem(offset, format!("the macro `{name}` changes the tokens")));
    }
    let returning = entry_code.iter().find(|token| declarations.returns(token));
    if let Some(token) = declarations.first_steering(entry_code).or(returning) {
        spec.problems.push(file.problem(
            token.offset,
            format!("`{}` runs at each call of the scanner", token.text),
        ));
    }
}

fn byte_variant(spec: &mut Spec, byte: char) -> usize {
    spec.literal_variant(&format!("{byte:?}"), &byte.to_string())
}

fn variant(spec: &mut Spec, returned: Option<Returned>) -> Option<usize> {
    match returned? {
        Returned::Name(name) => Some(spec.named_variant(&name)),
        Returned::Byte(byte) => Some(byte_variant(spec, byte.into())),
        Returned::FirstByte => Some(spec.literal_variant("'yytext[0]'", "character")),
        Returned::End => None,
    }
}

fn add_rule(spec: &mut Spec, mut rule: Rule, returned: Option<Returned>) {
    let label = rule.label.clone();
    if let Matcher::Followed(head, _) = &rule.matcher
        && head.can_be_empty()
    {
        rule.add_problem(format!(
            "{label} can match the empty text before its context, which no rule can here"
        ));
    }
    // Any other empty match loses to the default rule, which `nodefault` only makes an error.
    if let Matcher::Pattern(pattern) | Matcher::Followed(pattern, _) = &mut rule.matcher {
        match pattern.without_empty() {
            Some(nonempty) if !nonempty.is_nothing() => *pattern = nonempty,
            Some(_) => rule.matcher = Matcher::Nothing,
            None => {
                rule.matcher = Matcher::Nothing;
                rule.add_problem(format!(
                    "{label} is left out: it is too large without its empty match"
                ));
            }
        }
    }
    if returned == Some(Returned::End) {
        rule.add_problem(format!("{label} ends the tokens; here it is skipped"));
    }
    if returned == Some(Returned::FirstByte)
        && let Matcher::Pattern(pattern) = &rule.matcher
        && let Some(bytes) = single_bytes(pattern).filter(|bytes| bytes.len() <= MOST_NAMED_BYTES)
    {
        let matchers = bytes
            .iter()
            .map(|&byte| Matcher::Pattern(Pattern::letter(byte, false)));
        for (mut rule, &byte) in rule.split(matchers).into_iter().zip(&bytes) {
            rule.variant = Some(byte_variant(spec, byte));
            spec.rules.push(rule);
        }
        return;
    }
    rule.variant = variant(spec, returned);
    spec.rules.push(rule);
}

/// The bytes that `pattern` matches, if it matches nothing longer.
fn single_bytes(pattern: &Pattern) -> Option<Vec<char>> {
    match pattern {
        Pattern::Letter(letter) if !letter.in_either_case => Some(vec![letter.value]),
        Pattern::Class(class) if !class.is_negated => Some(
            class
                .ranges
                .iter()
                .flat_map(|&(low, high)| low..=high)
                .collect(),
        ),
        Pattern::Name(definition) => single_bytes(&definition.pattern),
        Pattern::Choice(parts) => {
            Some(Option::<Vec<_>>::from_iter(parts.iter().map(single_bytes))?.concat())
        }
        _ => None,
    }
}

fn add_end(spec: &mut Spec, mut rule: Rule, returned: Option<Returned>) {
    if returned == Some(Returned::End) {
        rule.moves.clear();
    }
    rule.variant = variant(spec, returned);
    if rule.variant.is_none() || rule.modes.is_empty() {
        rule.matcher = Matcher::Nothing;
        if !rule.comments.is_empty() {
            rule.comments.insert(0, "At the end of the input:".into());
        }
    }
    spec.rules.push(rule);
}

/// After an `<<EOF>>` rule has changed the start condition, flex runs that of the new one too.
fn report_moves_at_end(spec: &mut Spec) {
    let ends = spec
        .rules
        .iter()
        .filter(|rule| matches!(rule.matcher, Matcher::End));
    let with_token = Vec::from_iter(ends.flat_map(|rule| rule.modes.clone()));
    for rule in spec
        .rules
        .iter_mut()
        .filter(|rule| rule.label == "`<<EOF>>`")
    {
        let has_other = match std::mem::take(&mut rule.moves).last() {
            Some(Move::Push(mode) | Move::Switch(mode)) => {
                with_token.contains(mode) && !rule.modes.contains(mode)
            }
            Some(Move::Pop) => with_token.iter().any(|mode| !rule.modes.contains(mode)),
            None => false,
        };
        if has_other {
            rule.add_problem("this `<<EOF>>` leads on to another, whose token is not yielded here");
        }
    }
}
