//! Arbitrary grammars and inputs: the machine, with keywords lifted, must equal the brute-force oracle.
//!
//! Two bytes pick a random grammar, for its modes and literals. Each line but the last adds a pattern,
//! with a look-ahead after a tab. The last line is the input, in which `~` is a line break.
#![no_main]

use automata_core::regex::is_lazy;
use conformance::direct;
use lexgen_compiler::{Flavor, compile};
use lexgen_oracle::Oracle;
use lexgen_oracle::spec::{Ahead, Kind, Rule, Spec};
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
    let (body, ahead) = match line.split_once('\t') {
        Some((body, ahead)) => (body, Some(ahead)),
        None => (line, None),
    };
    let kind = if is_lazy(&parse(body)?) {
        Kind::Lazy
    } else {
        Kind::Regex
    };
    if let Some(ahead) = ahead {
        parse(ahead)?;
    }
    let ahead = ahead.map(|ahead| Ahead {
        body: ahead.to_owned(),
        negated: kind == Kind::Regex && ahead.len().is_multiple_of(2),
    });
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
    for rule in &mut spec.rules {
        rule.callback = None;
        rule.priority = rule.priority.map(|priority| 2 * priority);
    }
    let mut lines: Vec<&[u8]> = rest.split(|&byte| byte == b'\n').collect();
    let input: Vec<u8> = lines
        .pop()
        .unwrap_or_default()
        .iter()
        .map(|&byte| if byte == b'~' { b'\n' } else { byte })
        .collect();
    for (index, line) in lines.iter().enumerate() {
        if let Ok(line) = str::from_utf8(line) {
            spec.rules.extend(rule(line, 2 * index + 1));
        }
    }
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
    assert_eq!(
        direct::lex(&spec, &built, 0, &input),
        Oracle::new(&spec).lex_with_errors(&input),
        "on \"{}\" with\n{source}",
        input.escape_ascii()
    );
});
