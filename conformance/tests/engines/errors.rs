//! Errors that a grammar declares, and what every error says.

use conformance::{grammar, lex};
use lexgen::{Cursor, Error, ErrorKind, Incremental, Lexer, Span, Stream};

/// Tokens as `Name`, and errors as `message @ span`.
fn say<T: std::fmt::Debug>(items: impl IntoIterator<Item = Result<T, Error>>) -> Vec<String> {
    let say = |item: Result<T, Error>| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("{} @ {:?}", error.message(), error.span()),
    };
    items.into_iter().map(say).collect()
}

#[test]
fn an_error_is_as_small_as_a_span_a_text_and_a_word() {
    assert_eq!(size_of::<Error>(), size_of::<(Span, &str, u64)>());
    assert_eq!(size_of::<Option<Result<u8, Error>>>(), size_of::<Error>());
}

#[test]
fn a_reject_competes_like_any_rule() {
    grammar! { [skip " ", reject("0[xX]", "no digits"), reject("goto", "there is no `goto`")]
        #[regex("0[xX][0-9a-f]+|[0-9]+")] Number,
        #[regex("[a-z]+")] Name,
    }
    assert_eq!(
        say(Token::lexer("0x 0x1 goto gotos")),
        [
            "no digits @ 0..2",
            "Number",
            "there is no `goto` @ 7..11",
            "Name"
        ]
    );
    let error = Token::lexer("0X").next().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.rule()), (ErrorKind::Rejected, None));
}

#[test]
fn a_reject_makes_its_move_and_runs_its_callback() {
    grammar! { [modes(Code, Text), extras = usize, reject("\n", "line break", |lexer| lexer.extras += 1, mode = Text, pop)]
        #[token("\"", push = Text)] Open,
        #[regex("[a-z]+")] Name,
        #[regex("[a-z]+", mode = Text)] Text,
    }
    let mut lexer = Token::lexer("\"a\nb");
    assert_eq!(
        say(&mut lexer),
        ["Open", "Text", "line break @ 2..3", "Name"]
    );
    assert_eq!(lexer.extras, 1);
}

grammar! { [modes(Code, Text), reject(end, "open string", mode = Text)]
    #[regex("[a-z]+", mode = *)] Word,
    #[token("\"", push = Text)] Open,
    #[token("\"", mode = Text, pop)] Close,
    #[lexer(end)] End,
}

#[test]
fn the_error_at_the_end_comes_once_and_before_the_end_token() {
    let expected = ["Word", "Open", "Word", "open string @ 6..6", "End"];
    let source = "a\"open";
    let mut lexer = Token::lexer(source);
    assert_eq!(say(&mut lexer), expected);
    assert_eq!(lexer.next(), None);
    assert_eq!(say(Cursor::<Token>::new(source)), expected);
    assert_eq!(
        say(Token::tokenize(source).into_iter().map(|(item, _)| item)),
        expected
    );
    assert_eq!(say(Token::lexer("\"\"")), ["Open", "Close", "End"]);
    assert_eq!(say(Lexer::<Token>::new_partial("\"")), ["Open"]);
}

#[test]
fn the_error_at_the_end_follows_edits_and_spares_a_stream_that_fails() {
    let mut tokens = Incremental::<Token>::new("\"a");
    tokens.edit(2..2, 1, "\"a\"").unwrap();
    assert!(tokens.iter().eq(Token::lexer("\"a\"").spanned()));
    tokens.edit(0..1, 2, "bba\"").unwrap();
    assert!(tokens.iter().eq(Token::lexer("bba\"").spanned()));

    let mut stream = Stream::<Token>::new();
    stream.push(b"\"\xFF");
    let items = Vec::from_iter(
        stream
            .tokens()
            .map(|item| item.ok().map(|(token, _)| token)),
    );
    assert_eq!(items, [Some(Ok(Token::Open)), None]);
}

#[test]
fn an_unterminated_token_competes_as_the_weakest_of_its_length() {
    grammar! { [skip " ", skip(r"/\*(?s:.)*?\*/", unterminated = "open comment")]
        #[regex("[A-Za-z]+")] Name,
        #[token("/")] Slash,
        #[regex("'([^']|'')*'", unterminated = "open string")] Plain,
        #[regex(r"E'([^'\\]|\\.)*'", unterminated = "open escape string")] Escaped,
    }
    assert_eq!(say(Token::lexer(r"E'abc\'")), ["open escape string @ 0..7"]);
    assert_eq!(
        say(Token::lexer("E / 'a''b")),
        ["Name", "Slash", "open string @ 4..9"]
    );
    assert_eq!(
        say(Token::lexer("/* a */ b /* c")),
        ["Name", "open comment @ 10..14"]
    );

    let error = Token::lexer("E'a\\\n").next().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.rule(), error.character()),
        (ErrorKind::Unterminated, Some("Escaped"), Some('\n'))
    );
    assert_eq!(Token::lexer("/*").next().unwrap().unwrap_err().rule(), None);
}

#[test]
fn with_a_closer_the_message_is_for_a_token_left_open() {
    grammar! { []
        #[token("[")] Bracket,
        #[token("=")] Equals,
        #[regex(r"\[(?<level>=*)\[", until = "]{level}]", unterminated = "open long string")] Long,
        #[nested("(*", "*)", unterminated = "open comment")] Comment,
        #[token("<", until_match = ">+")] Tag,
    }
    assert_eq!(say(Token::lexer("[=[=[]]")), ["open long string @ 0..7"]);
    assert_eq!(say(Token::lexer("[=")), ["Bracket", "Equals"]);
    assert_eq!(say(Token::lexer("(*(**)")), ["open comment @ 0..6"]);
    assert_eq!(
        say(Token::lexer("<a")),
        ["unterminated token `Tag` (cut short by the end of the input) @ 0..2"]
    );
}

#[test]
fn an_error_names_the_one_variant_that_was_under_way() {
    macro_rules! check {
        ($optimize:literal) => {{
            grammar! { [optimize = $optimize, skip r"%\{[^}]*\}"]
                #[token("!=")] #[token("!==")] NotEqual,
                #[token("->")] Arrow,
                #[token("--")] Decrement,
                #[token("%=")] Remainder,
                #[regex("[@#][a-z]+")] Directive,
                #[token("@if")] If,
                #[regex("[0-9]+")] Byte(u8),
                #[token("?", |_| false)] Refused,
                #[token("&", |_| Err::<(), _>("no"))] Explained,
                #[token("$", |_| "x".parse::<u8>())] Converted(u8),
            }
            let rule = |source| Token::lexer(source).next().unwrap().unwrap_err().rule();
            assert_eq!(
                ["!", "#1", "256"].map(rule),
                [Some("NotEqual"), Some("Directive"), Some("Byte")]
            );
            assert_eq!(["?", "$"].map(rule), [Some("Refused"), Some("Converted")]);
            assert_eq!(["-", "%", "%{", "@1", "~", "&"].map(rule), [None; 6]);
            assert_eq!(
                say(Token::lexer("!x256")),
                [
                    "unterminated token `NotEqual` (cut short by character 'x') @ 0..1",
                    "unexpected character 'x' @ 1..2",
                    "cannot parse the token as `u8` for `Byte` @ 2..5",
                ]
            );
        }};
    }
    check!(true);
    check!(false);
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Own(String);

impl From<Error> for Own {
    fn from(error: Error) -> Self {
        Self(error.to_string())
    }
}

#[test]
fn an_error_type_of_the_users_own_gets_each_message() {
    macro_rules! check {
        ($derive:path, $attribute:ident, $($error:tt)*) => {{
            #[derive($derive, Debug)]
            #[$attribute(crate = lexgen, reject("0x", "no digits"), reject(end, "cut", not_after = Text), $($error)*)]
            enum Token {
                #[regex("'[^']*'", unterminated = "open string")]
                Text,
            }
            let errors = Vec::from_iter(Lexer::<Token>::new("0x'a").map(|item| item.unwrap_err().0));
            assert_eq!(errors, ["no digits at byte 0", "open string at byte 2", "cut at byte 4"]);
        }};
    }
    check!(lexgen::Lexer, lexer, error = Own);
    check!(
        lexgen::Lexer,
        lexer,
        error(Own, |_, error| Own(error.to_string()))
    );
    check!(lexgen_logos::Logos, logos, error = Own);
    check!(
        lexgen_logos::Logos,
        logos,
        error(Own, callback = |_, error| error)
    );
}

#[test]
fn a_catch_all_stands_in_for_declared_errors_too() {
    grammar! { <'s> [reject("0x", "no digits"), reject(end, "cut")]
        #[regex("'[^']*'", unterminated = "open string")] Text,
        #[catch_all] Bad(&'s str),
    }
    assert_eq!(
        lex!("0x'a"),
        r#"Bad("0x") 0..2, Bad("'a") 2..4, Bad("") 4..4"#
    );
}

#[test]
fn an_error_names_no_rule_that_stopped_before_a_reject_did() {
    grammar! { [reject("-abc", "no")] #[token("-a>")] Arrow }
    let rule = |source| Token::lexer(source).next().unwrap().unwrap_err().rule();
    assert_eq!(
        ["-", "-a", "-ab"].map(rule),
        [Some("Arrow"), Some("Arrow"), None]
    );
}
