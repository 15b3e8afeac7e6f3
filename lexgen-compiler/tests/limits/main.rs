//! Each stated limit takes a grammar that just fits, and refuses by name one that does not.

mod grammars;

use grammars::{Grammar, LIMITS, nested, one_rule};
use lexgen_compiler::{Flavor, compile};

/// The first error, if there is one.
fn refusal(Grammar { options, variants }: Grammar) -> Option<String> {
    let source = format!("#[lexer({options})] enum Token {{ {variants} }}");
    // Patterns are walked by recursion, and rustc gives a macro this much stack.
    let work = move || {
        let compilation = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer);
        compilation
            .built
            .is_none()
            .then(|| compilation.diagnostics.0[0].message.clone())
    };
    std::thread::Builder::new()
        .stack_size(8 << 20)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap()
}

#[track_caller]
fn assert_limit(name: &str, most: usize, cause: &str, grammar: impl Fn(usize) -> Grammar) {
    assert_eq!(refusal(grammar(most)), None, "{name}");
    let message = refusal(grammar(most + 1)).unwrap_or_default();
    assert!(message.contains(cause), "{name}: {message}");
}

#[test]
fn each_limit_is_exact() {
    for limit in LIMITS {
        assert_limit(limit.name, limit.most, limit.cause, limit.grammar);
    }
}

#[test]
fn classes_and_repeats_nest_as_deep_as_groups() {
    for (open, close) in [("[", "]"), ("", "+")] {
        for (limits, most) in [("", 250), ("nesting = 1000", 1000)] {
            let grammar = |depth| one_rule(limits, &nested(open, close, depth));
            assert_limit(close, most, &format!("more than {most} deep"), grammar);
        }
    }
}

#[test]
fn the_most_that_a_limit_can_be() {
    for (name, most) in [
        ("nesting", 1000),
        ("repeat", 1_000_000),
        ("nfa_states", 5_000_000),
        ("dfa_states", 1_000_000),
        ("mode_depth", 65_536),
    ] {
        let grammar = |value| one_rule(&format!("{name} = {value}"), "a");
        assert_limit(name, most, &format!("`{name}` cannot be"), grammar);
    }
}
