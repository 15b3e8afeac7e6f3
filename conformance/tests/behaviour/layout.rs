//! Indentation, with each way in which a grammar may deal out line breaks and white space.

use conformance::{grammar, lex};
use lexgen::{ErrorKind, Grammar, Lexer};

/// The words and brackets, with `;`, `{` and `}` for the layout. It checks that the spans are in order.
fn show<'s, T: Grammar<'s, Source = str>>(lexer: Lexer<'s, T>) -> String {
    let source = lexer.source();
    let mut shown = String::new();
    let mut covered = 0;
    for (item, span) in lexer.spanned() {
        assert!(
            covered <= span.start && span.start <= span.end,
            "{span:?} after {covered} in {source:?}"
        );
        covered = if item.is_ok() { span.end } else { span.start };
        shown += match item.map(|token| token.name()) {
            Ok("Trivia") => "",
            Ok("Break") => ";",
            Ok("Indent") => "{",
            Ok("Dedent") => "}",
            Ok(_) => &source[span],
            Err(_) => "!",
        };
    }
    shown
}

macro_rules! lexer {
    ([$($skip:tt)*] $break:literal, $trivia:literal) => {{
        grammar! {
            [layout(newline = Break, indent = Indent, dedent = Dedent, open = Open, close = Close), trivia(Trivia), $($skip)*]
            Indent, Dedent,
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

#[test]
fn with_blank_and_no_skips_the_tokens_tile_the_input() {
    grammar! { [layout(newline = Break, indent = Indent, dedent = Dedent, open = Open, close = Close, blank = Blank), trivia(Space)]
        #[regex("[a-z]")] Word, #[token("(")] Open, #[token(")")] Close, #[regex(" +")] Space, #[token("\n")] Break,
        Indent, Dedent, Blank,
    }
    let expected = "Word 0..1, Break 1..2, Blank 2..3, Space 3..4, Indent 4..4, Open 4..5, Blank 5..6, Close 6..7, \
        Break 7..7, Dedent 7..7";
    assert_eq!(lex!("a\n\n (\n)"), expected);
}

#[test]
fn at_the_end_come_the_error_the_newline_the_dedents_and_the_end_token() {
    grammar! { [layout(newline = Break, indent = Indent, dedent = Dedent), skip " +", reject(end, "cut short", after = Plus)]
        #[token("+")] Plus, #[token("\n")] Break, Indent, Dedent, #[lexer(end)] End,
    }
    assert_eq!(
        lex!(" +"),
        "Indent 1..1, Plus 1..2, ! 2..2, Break 2..2, Dedent 2..2, End 2..2"
    );
    assert_eq!(lex!(" "), "End 1..1");
}

#[test]
fn each_error_of_indentation_has_its_kind_and_an_empty_span() {
    grammar! { [layout(newline = Break, indent = Indent, dedent = Dedent), skip "[ \t]+", limits(indent_depth = 2)]
        #[token("a")] Word, #[token("\n")] Break, Indent, Dedent,
    }
    for (text, kind, at) in [
        ("a\n  a\n a", ErrorKind::InconsistentDedent, 7),
        ("\ta\n        a", ErrorKind::AmbiguousTabs, 11),
        (" a\n  a\n   a", ErrorKind::TooDeep, 10),
    ] {
        let errors = Token::lexer(text).filter_map(Result::err);
        assert_eq!(
            Vec::from_iter(errors.map(|error| (error.kind(), error.span()))),
            [(kind, at..at)]
        );
    }
}

#[test]
fn a_checkpoint_keeps_the_blocks_and_brackets_can_be_given_up() {
    grammar! { [layout(newline = Break, indent = Indent, dedent = Dedent, open = Open, close = Close), skip " +"]
        #[regex("[a-z]")] Word, #[token("(")] Open, #[token(")")] Close, #[token("\n")] Break, Indent, Dedent,
    }
    let mut lexer = Token::lexer(" (a\nb\n c");
    lexer.nth(2);
    let inside = lexer.checkpoint();
    assert_eq!(show(lexer.clone()), "bc;}");
    lexer.by_ref().count();
    lexer.rewind(&inside);
    lexer.close_brackets();
    assert_eq!(show(lexer), ";}b;{c;}");
}
