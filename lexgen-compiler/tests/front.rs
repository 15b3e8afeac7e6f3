//! Which tokens the front and the search for a closer take. conformance's `front` test holds them to the right ones.

use lexgen_compiler::plan::front::Begins;
use lexgen_compiler::plan::scanner::Body;
use lexgen_compiler::{Built, Flavor, compile};

fn build(source: &str) -> Built {
    let file = syn::parse_str(source).unwrap();
    compile(&file, Flavor::Lexer).built.unwrap()
}

fn example(source: &str) -> Built {
    let (_, options) = source.split_once("#[lexer(").unwrap();
    let (inside, _) = options.split_once("\n}").unwrap();
    build(&format!("#[lexer({inside} }}"))
}

/// A letter for what each of `bytes` begins in `mode`. A single byte that could go on is a `2`.
fn kinds(built: &Built, mode: usize, bytes: &str) -> String {
    let entries = &built.plan.front.as_ref().unwrap().entries[mode];
    let letter = |byte: u8| match entries[usize::from(byte)].begins {
        Begins::Other => '.',
        Begins::Single(_) if entries[usize::from(byte)].continued_by.is_empty() => '1',
        Begins::Single(_) => '2',
        Begins::Blank => 'b',
        Begins::Word => 'w',
        Begins::Space => 's',
        Begins::String => 'q',
        Begins::Number => 'n',
        Begins::Sign => '-',
    };
    bytes.bytes().map(letter).collect()
}

fn closers(built: &Built) -> Vec<[u8; 2]> {
    let mut closers = Vec::new();
    for state in &built.plan.scanner.states {
        if let Body::Read(read) = &state.body {
            closers.extend(read.closer);
        }
    }
    closers
}

#[test]
fn the_examples_get_their_common_tokens() {
    let c = example(include_str!("../../examples/src/c.rs"));
    assert_eq!(kinds(&c, 0, " \na_;=\"\\"), "bbww12..");
    assert_eq!(closers(&c), [*b"*/"]);
    let rust = example(include_str!("../../examples/src/rust.rs"));
    assert_eq!(kinds(&rust, 0, " xbr:/'"), "bwww12.");
    let json = example(include_str!("../../examples/src/json.rs"));
    assert_eq!(kinds(&json, 0, " \"-70,t"), "bq-n21.");
    assert!(json.plan.front.unwrap().number.unwrap().fraction.is_some());
}

#[test]
fn a_test_at_the_start_costs_only_the_bytes_that_it_bears_on() {
    let lua = example(include_str!("../../examples/src/lua.rs"));
    assert_eq!(kinds(&lua, 0, " a;=#"), "bw12.");
    let built = build(
        r#"#[lexer(skip " +")]
        enum Token {
            #[regex("[a-z]+")] Name,
            #[regex("(?m:^) +x")] Indented,
            #[regex(r"\b;")] AfterWord,
            #[regex("[;,]", priority = 1)] Punctuation,
        }"#,
    );
    assert_eq!(kinds(&built, 0, " a;,"), ".w.1");
    let anchored = build(r#"enum Token { #[regex("^[a-z]+")] Name }"#);
    assert_eq!(kinds(&anchored, 0, "a"), ".");
}

#[test]
fn each_mode_has_its_own_entries() {
    let built = build(
        r#"#[lexer(modes(Code, Text), skip " +")]
        enum Token {
            #[regex("[A-Z]+", mode = Code | Text, switch = Text)] Name,
            #[regex(" +", mode = Text)] Space,
            #[token(";", mode = Text, switch = Code)] End,
            #[nested("(", ")")] Comment,
        }"#,
    );
    assert_eq!(
        [0, 1].map(|mode| kinds(&built, mode, " A;(")),
        ["bw..", "sw1."]
    );
}

#[test]
fn only_a_field_that_is_the_matched_text_makes_a_simple_token() {
    let built = build(
        r#"enum Token<'s> {
            #[token("a")] A(&'s str),
            #[token("b", |lexer| lexer.slice())] B { text: &'s str },
            #[token("c", |lexer| lexer.slice().trim())] C(&'s str),
            #[token("d")] D(String),
            #[token("e")] E(&'s [u8]),
            #[regex("f(?<text>g)")] F { text: &'s str },
        }"#,
    );
    let actions = &built.plan.actions;
    assert_eq!(actions.with_code[..actions.text_count.into()], [0, 1]);
}
