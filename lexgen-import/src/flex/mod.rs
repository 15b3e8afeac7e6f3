//! Reads a flex scanner into a spec.

mod action;
pub(crate) mod c;
mod cases;
mod class;
mod counter;
mod definitions;
mod dialect;
mod gather;
mod hooks;
mod input_loop;
mod less;
mod pattern;
mod rules;

use action::{Code, Yield};
use c::Declarations;
use c::run::{Quote, Scanner};
use cases::{Case, Source};
use definitions::Definitions;
use lexgen_compiler::diagnostic::clip;
use rules::FlexRule;

use crate::spec::{Class, Instead, Matcher, Move, Pattern, Rule, Spec};
use crate::{File, Problem};

pub fn read(file: &File) -> Result<Spec, Problem> {
    let definitions = Definitions::read(file)?;
    let section = rules::read(file, &definitions)?;
    let entry_code = c::spell(&section.entry_code)
        .replace("%{", "")
        .replace("%}", "");
    let code = [&definitions.code, &entry_code, section.user_code].join("\n");
    let declarations = Declarations::new(
        &code,
        section
            .rules
            .iter()
            .filter_map(|rule| rule.action.as_deref()),
    );
    let mut spec = Spec {
        header: definitions.header.clone(),
        is_bytes: true,
        modes: definitions.conditions.clone(),
        default_modes: definitions.inclusive.clone(),
        problems: definitions.problems.clone(),
        ..Spec::default()
    };
    spec.problems
        .extend(hooks::problems(file, &declarations, &section.entry_code));

    let mut sources = sources(&section.rules, &definitions, &declarations);
    cases::drop_hidden_conditions(&mut sources);
    let scanner = Scanner {
        declarations: &declarations,
        conditions: &definitions.conditions,
    };
    let mut cases = cases::read(scanner, &sources);
    gather::mark(&mut cases, &sources, spec.modes.len());
    for own in cases.chunk_by(|a, b| a.source == b.source) {
        let index = own[0].source;
        let rule = match section.rules.get(index) {
            Some(written) => Rule {
                comments: [&written.comments[..], &sources[index].code.comments].concat(),
                ..Rule::new(
                    file.place(written.start),
                    format!("`{}`", clip(written.pattern, 40)),
                    Matcher::Nothing,
                )
            },
            None => Rule {
                comments: vec![
                    "flex's default rule, which copies any other byte to the output.".into(),
                ],
                is_implicit: true,
                ..Rule::new(
                    file.place(definitions.end),
                    "the default rule".into(),
                    Matcher::Nothing,
                )
            },
        };
        add_cases(&mut spec, file, rule, own);
    }
    less::settle_empty_matches(&mut spec);
    report_moves_at_end(&mut spec);
    if spec.variants.is_empty() && !section.rules.is_empty() {
        spec.problems.push(file.problem(
            definitions.end,
            "no action returns a token, so the lexer yields none",
        ));
    }
    Ok(spec)
}

/// The rules with their conditions and their code, and then any default rule.
fn sources(
    rules: &[FlexRule<'_>],
    definitions: &Definitions<'_>,
    declarations: &Declarations,
) -> Vec<Source> {
    let mut codes = Vec::new();
    let mut next = Code::default();
    for rule in rules.iter().rev() {
        if let Some(tokens) = &rule.action {
            next = Code::new(tokens, declarations);
        }
        codes.push(next.clone());
        next.comments.clear();
    }
    let all = Vec::from_iter(0..definitions.conditions.len());
    // An `<<EOF>>` with no condition is for all that have none yet.
    let mut has_end = vec![false; all.len()];
    let mut sources = Vec::new();
    for (rule, code) in rules.iter().zip(codes.into_iter().rev()) {
        let is_end = matches!(rule.matcher, Matcher::End);
        let mut conditions = match &rule.conditions[..] {
            [] if is_end => all.clone(),
            [] => definitions.inclusive.clone(),
            own => own.to_vec(),
        };
        conditions.retain(|&own| !is_end || !std::mem::replace(&mut has_end[own], true));
        sources.push(Source {
            conditions,
            matcher: rule.matcher.clone(),
            code,
        });
    }
    if definitions.has_default_rule {
        let matcher = Matcher::Pattern(Pattern::Class(Class::any()));
        sources.push(Source {
            conditions: all,
            matcher,
            code: Code::default(),
        });
    }
    sources
}

/// Adds the cases of one rule. Those that differ only in their start conditions become one.
fn add_cases(spec: &mut Spec, file: &File, mut template: Rule, cases: &[Case]) {
    let are_alike = |a: &Case, b: &Case| {
        (&a.matcher, &a.reading.effect, &a.dialect) == (&b.matcher, &b.reading.effect, &b.dialect)
    };
    let mut groups: Vec<Vec<&Case>> = Vec::new();
    for case in cases {
        match groups.iter_mut().find(|group| are_alike(group[0], case)) {
            Some(group) => group.push(case),
            None => groups.push(vec![case]),
        }
    }
    for group in groups {
        let placed = |quotes: &mut dyn Iterator<Item = &Quote>| {
            let mut problems = Vec::new();
            for problem in quotes.map(|quote| file.problem(quote.offset, &*quote.text)) {
                if !problems.contains(&problem) {
                    problems.push(problem);
                }
            }
            problems
        };
        let mut modes = Vec::from_iter(group.iter().map(|case| case.condition));
        modes.dedup();
        let rule = Rule {
            matcher: group[0].matcher.clone(),
            modes,
            dialect: group[0].dialect.clone(),
            moves: group[0].reading.effect.moves.clone(),
            problems: placed(&mut group.iter().flat_map(|case| &case.reading.problems)),
            notes: placed(&mut group.iter().flat_map(|case| &case.reading.notes)),
            ..template.clone()
        };
        template.comments.clear();
        add_rule(spec, rule, &group[0].reading);
    }
}

fn add_rule(spec: &mut Spec, mut rule: Rule, reading: &action::Reading) {
    let is_end = matches!(rule.matcher, Matcher::End);
    match (&reading.effect.yields, &reading.path.report) {
        (Yield::Name(name), _) => rule.variant = Some(spec.named_variant(name)),
        (&Yield::Byte(byte), _) => {
            let byte = char::from(byte);
            rule.variant = Some(spec.literal_variant(&format!("{byte:?}"), &byte.to_string()));
        }
        (Yield::FirstByte, _) => {
            rule.variant = Some(spec.literal_variant("'yytext[0]'", "character"))
        }
        (Yield::More, _) => rule.instead = Instead::More,
        (Yield::Report(message), _) => rule.instead = Instead::Reject(message.clone()),
        (Yield::End, Some(format)) => rule.instead = Instead::Reject(action::message(format)),
        (Yield::End | Yield::Nothing | Yield::Waiting(_), _) => {}
    }
    if reading.effect.yields == Yield::End {
        rule.moves.retain(|_| !is_end);
        if !is_end {
            rule.add_problem(format!(
                "{} ends the tokens; here the lexer goes on",
                rule.label
            ));
        }
    }
    if !is_end {
        drop_empty_match(&mut rule);
        if let Some(argument) = &reading.effect.less {
            less::give_back(&mut rule, argument);
        }
    } else if rule.variant.is_none() && !matches!(rule.instead, Instead::Reject(_)) {
        rule.matcher = Matcher::Nothing;
        if !rule.comments.is_empty() {
            rule.comments.insert(0, "At the end of the input:".into());
        }
    }
    spec.rules.push(rule);
}

fn drop_empty_match(rule: &mut Rule) {
    let label = rule.label.clone();
    if let Matcher::Followed(head, _) = &rule.matcher
        && head.can_be_empty()
    {
        rule.add_problem(format!(
            "{label} can match the empty text before its context, which no rule can here"
        ));
    }
    // Any other empty match loses to the default rule, which `nodefault` only makes an error.
    if let Matcher::Pattern(pattern) | Matcher::Followed(pattern, _) | Matcher::Until(pattern, _) =
        &mut rule.matcher
    {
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
}

/// After an `<<EOF>>` rule has changed the start condition, flex runs that of the new one too.
fn report_moves_at_end(spec: &mut Spec) {
    let ends = spec
        .rules
        .iter()
        .filter(|rule| matches!(rule.matcher, Matcher::End) && rule.variant.is_some());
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
