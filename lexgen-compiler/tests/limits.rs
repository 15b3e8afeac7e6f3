//! Each stated limit takes a grammar that just fits, and refuses by name one that does not.

use lexgen_compiler::{Flavor, compile};

/// The first error, if there is one.
fn refusal(options: &str, variants: &str) -> Option<String> {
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
fn assert_limit(most: usize, cause: &str, refusal: impl Fn(usize) -> Option<String>) {
    assert_eq!(refusal(most), None);
    let message = refusal(most + 1).expect("one more is refused");
    assert!(message.contains(cause), "{message}");
}

fn rule(pattern: &str) -> String {
    format!("#[regex({pattern:?})] A")
}

#[test]
fn nesting() {
    for (open, close) in [("(", ")"), ("[", "]"), ("", "+")] {
        let nest = |depth| rule(&format!("{}a{}", open.repeat(depth), close.repeat(depth)));
        assert_limit(250, "more than 250 deep", |depth| refusal("", &nest(depth)));
        assert_limit(1000, "more than 1000 deep", |depth| {
            refusal("limits(nesting = 1000)", &nest(depth))
        });
    }
}

#[test]
fn repeats() {
    assert_limit(2000, "above the limit of 2000", |count| {
        refusal("", &rule(&format!("a{{{count}}}")))
    });
}

#[test]
fn states() {
    let chain = |options: &str, states: usize| {
        refusal(
            &format!("limits(repeat = 1000000, {options})"),
            &rule(&format!("a{{{}}}", states - 1)),
        )
    };
    assert_limit(25_000, "DFA too large for the limit of 25000", |states| {
        chain("", states)
    });
    assert_limit(65_000, "more than 65000 states", |states| {
        chain("dfa_states = 70000", states)
    });
    // No text reaches most of these, so the DFA stays small.
    let unused = |states: usize| {
        refusal(
            "limits(repeat = 1000000)",
            &rule(&format!(r"a|\P{{any}}b{{{}}}", states - 6)),
        )
    };
    assert_limit(250_000, "NFA too large for the limit of 250000", unused);
}

#[test]
fn modes() {
    let modes = |count| Vec::from_iter((0..count).map(|number| format!("M{number}"))).join(", ");
    assert_limit(64, "more than 64 modes", |count| {
        refusal(&format!("modes({})", modes(count)), &rule("a"))
    });
}

#[test]
fn rules() {
    let keywords =
        |count| String::from_iter((1..count).map(|number| format!("#[token(\"k{number}\")] ")));
    let rules = |count| format!("{} Keyword, {}", keywords(count), rule("[a-z0-9]+"));
    assert_limit(32_500, "more than 32500 rules", |count| {
        refusal("", &rules(count))
    });
}

#[test]
fn groups() {
    let fields =
        |count| format!("#[regex(\"(?<x>a{{{count}}})(?<y>b)\")] A {{ x: String, y: String }}");
    assert_limit(7993, "too large to fill fields", |count| {
        refusal("limits(repeat = 9000)", &fields(count))
    });
}

#[test]
fn the_most_that_a_limit_can_be() {
    let most = [
        ("nesting", 1000),
        ("repeat", 1_000_000),
        ("nfa_states", 5_000_000),
        ("dfa_states", 1_000_000),
    ];
    for (name, most) in most.into_iter().chain([("mode_depth", 65_536)]) {
        assert_limit(most, &format!("`{name}` cannot be"), |value| {
            refusal(&format!("limits({name} = {value})"), &rule("a"))
        });
    }
}
