//! Which tokens the table of first bytes and the search for a closer take. conformance's `scanner` test holds them to the
//! right ones.

use lexgen_compiler::plan::actions::Action;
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

/// A letter for what each of `bytes` begins in `mode`: a blank, the inlined loop, a call (`.`), or a token of one byte.
/// That is a `2` if it could go on.
fn kinds(built: &Built, mode: usize, bytes: &str) -> String {
    let table = built.plan.scanner.first_bytes.as_ref().unwrap();
    let inlined = table.inlined.map(|inlined| inlined.accept.action);
    let letter = |byte: u8| {
        let entry = table.rows[mode][usize::from(byte)];
        match entry.action {
            None => '.',
            Some(Action::Skip) => 'b',
            action if action == inlined => 'w',
            _ if entry.exceptions.is_empty() => '1',
            _ => '2',
        }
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
    assert_eq!(kinds(&json, 0, " \"-70,t"), "b..221.");
    let javascript = example(include_str!("../../examples/src/javascript.rs"));
    assert_eq!(kinds(&javascript, 0, " \na({#"), "bbw11.");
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
fn the_inlined_loop_is_chosen_by_its_edges_and_not_by_its_bytes() {
    let marks = build(
        r#"enum Token { #[regex("[!-?]+")] Marks, #[regex("[a-c]+")] Name, #[token("x")] X }"#,
    );
    assert_eq!(kinds(&marks, 0, "!\"0ax"), "www21");
    let letters = build(r#"enum Token { #[regex("[a-z][a-z]+")] Name, #[regex("[a-m]")] Letter }"#);
    assert_eq!(kinds(&letters, 0, "az"), "ww");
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
        ["bw..", "2w1."]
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
