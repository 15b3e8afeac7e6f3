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

/// `count` alternatives of which no two touch: characters and short ranges in turn.
fn alternatives(first: u32, count: u32) -> Vec<String> {
    let spell = |index: u32| match first + 8 * index {
        low if index.is_multiple_of(2) => format!(r"\u{{{low:X}}}"),
        low => format!(r"[\u{{{low:X}}}-\u{{{:X}}}]", low + 1),
    };
    Vec::from_iter((0..count).map(spell))
}

#[test]
fn a_class_spelled_as_alternatives_costs_what_the_class_costs() {
    let sizes = |options: &str, upper: &str, lower: &str, rule: &str| {
        let source = format!(
            "#[lexer({options}, define(upper = {upper:?}, lower = {lower:?}))]
            enum Token {{ #[regex({rule:?})] Name, #[regex(\"lower+\")] Word }}"
        );
        let built = compile(&syn::parse_str(&source).unwrap(), Flavor::Lexer)
            .built
            .unwrap();
        let machine = built.machine;
        (
            machine.alphabet.class_count(),
            machine.dfa.state_count(),
            built.grammar.rules[0].priority,
        )
    };
    let [upper, lower] = [0x4E00, 0x4E04].map(|first| alternatives(first, 1000));
    let class = |members: &[String]| format!("[{}]", members.concat());
    let grouped = |members: &[String]| {
        let groups = members
            .chunks(10)
            .map(|some| format!("({})", some.join("|")));
        Vec::from_iter(groups).join("|")
    };
    for options in ["utf8 = true", "utf8 = false"] {
        for rule in [
            "upper(upper|lower|__|')*",
            "upper(upper|__|lower)*?!",
            "(?i)upper{1,20}",
        ] {
            let expected = sizes(options, &class(&upper), &class(&lower), rule);
            for (upper, lower) in [
                (upper.join("|"), lower.join("|")),
                (grouped(&upper), grouped(&lower)),
            ] {
                let found = sizes(options, &upper, &lower, rule);
                assert!(found.0 <= expected.0, "{rule}: {found:?}, {expected:?}");
                assert_eq!((found.1, found.2), (expected.1, expected.2), "{rule}");
            }
        }
    }
}
