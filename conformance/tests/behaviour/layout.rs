//! Indentation, with each way in which a grammar may deal out line breaks and white space.

use conformance::grammar;
use lexgen::{Grammar, Layout, Lexer, Role};

/// The words and brackets, with `;`, `{` and `}` for the layout. It checks that the spans are in order.
fn show<'s, T: Grammar<'s, Source = str>>(lexer: Lexer<'s, T>) -> String {
    let role = |token: &T| match token.name() {
        "Break" => Role::Newline,
        "Open" => Role::Open,
        "Close" => Role::Close,
        "Trivia" => Role::Trivia,
        _ => Role::Other,
    };
    let source = lexer.source();
    let mut shown = String::new();
    let mut covered = 0;
    for (item, span) in lexer.indented(role) {
        assert!(
            covered <= span.start && span.start <= span.end,
            "{span:?} after {covered} in {source:?}"
        );
        covered = if item.is_ok() { span.end } else { span.start };
        shown += match item {
            Ok(Layout::Token(token)) if token.name() == "Trivia" => "",
            Ok(Layout::Token(_)) => &source[span],
            Ok(Layout::Newline) => ";",
            Ok(Layout::Indent) => "{",
            Ok(Layout::Dedent) => "}",
            Err(_) => "!",
        };
    }
    shown
}

macro_rules! lexer {
    ([$($skip:tt)*] $break:literal, $trivia:literal) => {{
        grammar! {
            [$($skip)*]
            #[regex("[a-z]")] Word, #[token("(")] Open, #[token(")")] Close,
            #[regex($break, priority = 9)] Break,
            #[regex($trivia)] #[regex(r"<[^>]*>|\\\r?\n")] Trivia,
        }
        |text| show(Token::lexer(text))
    }};
}

const GRAMMARS: [fn(&str) -> String; 6] = [
    lexer!([skip " +"] r"\r?\n", r"#[^\r\n]*"),
    lexer!([skip " +"] r"\r?\n *", r"#[^\r\n]*"),
    lexer!([skip " +"] r"(\r?\n *)+", r"#[^\r\n]*"),
    lexer!([skip " +"] r"\r?\n", r"#[^\n]*\n?"),
    lexer!([skip " +"] r"\r?\n *", r"#[^\n]*(\n *)?"),
    lexer!([] r"\r?\n", r" +|#[^\n]*\n?"),
];

#[test]
fn blocks_are_found_whichever_token_takes_the_line_break_or_the_indentation() {
    for (text, expected) in [
        ("a\n  b\nc", "a;{b;}c;"),
        ("a # note\n  b # note\nc", "a;{b;}c;"),
        ("a\n# note\n\n    # note\r\n  b\n", "a;{b;}"),
        ("a\n  <note> b\n<note> c", "a;{b;}c;"),
        ("a <two\n  lines> b \\\n  c", "abc;"),
        ("a ( # note\n  b\n)\n  c", "a(b);{c;}"),
    ] {
        assert_eq!(
            GRAMMARS.map(|layout| layout(text)),
            [expected; 6],
            "{text:?}"
        );
    }
}

#[test]
fn all_those_grammars_agree_on_random_text() {
    let pieces = [
        "a", "b", " ", "  ", "\n", "\n", "\r\n", "\n  ", "\n    ", "# x\n", "<x>", "<\n>", "(",
        ")", "\\\n",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text =
            String::from_iter((0..rng.usize(..14)).map(|_| pieces[rng.usize(..pieces.len())]));
        let layouts = GRAMMARS.map(|layout| layout(&text));
        assert!(
            layouts.iter().all(|layout| *layout == layouts[0]),
            "{text:?}: {layouts:?}"
        );
    }
}

#[test]
fn a_skip_may_take_a_blank_line_and_otherwise_joins_lines() {
    let layout: fn(&str) -> String = lexer!([skip " +", skip r"#.*\n"] r"\n", "~");
    assert_eq!(
        [layout("a\n# note\n  b"), layout("a # note\n  b")],
        ["a;{b;}", "ab;"]
    );
}
