//! Arbitrary grammars and inputs: the machine, with keywords lifted, must equal the brute-force oracle.
//!
//! Two bytes pick a random grammar, for its modes and literals. Each line but the last adds a pattern,
//! with a look-ahead after a tab. The last line is the input, in which `~` is a line break.
#![no_main]

use automata_core::regex::is_lazy;
use conformance::oracle::Oracle;
use conformance::spec::{Kind, Rule, Spec};
use lexgen_compiler::machine::run::{Piece, Run};
use lexgen_compiler::{Flavor, compile};
use regex_syntax::hir::Hir;

/// The oracle lets an error run on into a part that can match nothing, where the machine stops at once.
fn has_dead_part(pattern: &Hir) -> bool {
    pattern.properties().minimum_len().is_none() || pattern.kind().subs().iter().any(has_dead_part)
}

/// A pattern that the oracle can read, and wrap in a group.
fn parse(pattern: &str) -> Option<Hir> {
    let parsed = regex_syntax::ParserBuilder::new()
        .utf8(false)
        .build()
        .parse(pattern)
        .ok()?;
    (!has_dead_part(&parsed) && !pattern.contains(['#', '<'])).then_some(parsed)
}

fn rule(line: &str, priority: usize) -> Option<Rule> {
    let (body, ahead) = line
        .split_once('\t')
        .map_or((line, None), |(body, ahead)| (body, Some(ahead)));
    let kind = if is_lazy(&parse(body)?) {
        Kind::Lazy
    } else {
        Kind::Regex
    };
    let ahead = match ahead {
        Some(ahead) => parse(ahead).map(|_| {
            Some((
                ahead.to_owned(),
                kind == Kind::Regex && ahead.len().is_multiple_of(2),
            ))
        })?,
        None => None,
    };
    Some(Rule {
        kind,
        text: body.to_owned(),
        ahead,
        priority: Some(priority),
        modes: 1,
        ..Rule::default()
    })
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((seed, rest)) = data.split_first_chunk() else {
        return;
    };
    let mut spec = Spec::random(u16::from_le_bytes(*seed).into(), false);
    spec.rules.truncate(usize::from(seed[0] % 8));
    spec.rules
        .iter_mut()
        .for_each(|rule| (rule.callback, rule.priority) = (None, rule.priority.map(|n| 2 * n)));
    let mut lines: Vec<&[u8]> = rest.split(|&byte| byte == b'\n').collect();
    let input: Vec<u8> = lines
        .pop()
        .unwrap_or_default()
        .iter()
        .map(|&byte| if byte == b'~' { b'\n' } else { byte })
        .collect();
    spec.rules.extend(
        lines
            .iter()
            .enumerate()
            .filter_map(|(index, line)| rule(str::from_utf8(line).ok()?, 2 * index + 1)),
    );
    let input = if spec.bytes {
        input
    } else {
        String::from_utf8_lossy(&input).into_owned().into_bytes()
    };

    let source = spec.to_enum(
        "lexer",
        "limits(nfa_states = 1500, dfa_states = 300, repeat = 8), ",
    );
    let Some(built) = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer).built else {
        return;
    };
    let found =
        Run::new(&built.grammar, &built.machine, &input).filter_map(|(piece, span)| match piece {
            Piece::Match(rule) => built.grammar.rules[rule]
                .name
                .as_ref()
                .map(|name| (name[1..].parse().ok(), span)),
            Piece::ByteOrderMark => None,
            _ => Some((None, span)),
        });
    assert_eq!(
        Vec::from_iter(found),
        Oracle::new(&spec).lex(&input),
        "on \"{}\" with\n{source}",
        input.escape_ascii()
    );
});
