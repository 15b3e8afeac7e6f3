//! Lanes must do the work, and not only be right: with each feature of a grammar, the scanner gets few tokens.

use conformance::grammar;
use lexgen::__private::take_scans;
use lexgen::{Cursor, Engine, Lex, Tokens};

/// Checks that a buffer and a cursor equal the iterator on `line` repeated. Gives the larger of their counts of scans,
/// as a share of the iterator's.
fn scanned_share<T>(line: &str) -> f64
where
    T: for<'s> Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + Clone + PartialEq,
{
    let text = line.repeat(100_000 / line.len());
    take_scans();
    let expected = Vec::from_iter(T::lexer(&text).spanned());
    assert!(expected.iter().all(|(token, _)| token.is_ok()));
    let by_iterator = take_scans();

    let mut most = 0;
    for engine in [Engine::Portable, Engine::Avx512] {
        let mut tokens = Tokens::new();
        tokens.__fill_forcing(&mut T::lexer(&text), engine);
        assert!(tokens.iter().eq(expected.iter().cloned()));
        most = most.max(take_scans());
        let cursor = Cursor::__forcing(T::lexer(&text), engine);
        assert!(cursor.eq(expected.iter().map(|(token, _)| token.clone())));
        most = most.max(take_scans());
    }
    most as f64 / by_iterator as f64
}

#[track_caller]
fn assert_served<T>(line: &str)
where
    T: for<'s> Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + Clone + PartialEq,
{
    let share = scanned_share::<T>(line);
    assert!(share < 0.1, "the scanner did {share:.2} of its usual work");
}

#[test]
fn assertions() {
    grammar! {
        [skip r"\s+", skip "^#!.*"]
        #[regex(r"\pL+\b")] Word,
        #[regex("(?m)^#")] Heading,
        #[token("#", priority = 1)] Hash,
        #[regex("(?m)[0-9]+$")] Last,
        #[regex("[0-9]+", priority = 1)] Number,
    }
    assert_served::<Token>("# één # 12 two 34\n");
}

#[test]
fn the_start_of_the_input_is_left_to_the_scanner() {
    grammar! { [skip " +"] #[regex("^ ?a", priority = 9)] First, #[token("a")] Other }
    assert_served::<Token>(" a");
    assert_served::<Token>("a ");
}

#[test]
fn a_look_ahead_of_one_character() {
    grammar! {
        [skip " +"]
        #[regex("[a-z]+(?=[(])", priority = 3)] Call,
        #[regex("[a-z]+")] Name,
        #[token("if", priority = 9)] If,
        #[regex("[()]")] Bracket,
    }
    assert_served::<Token>("if(f (x) g(if)) ");
}

#[test]
fn a_longer_look_ahead_costs_only_the_tokens_at_which_it_begins_to_match() {
    grammar! {
        [skip " +"]
        #[regex(r"[a-z]+(?!::)", priority = 3)] Name,
        #[regex("[a-z]+")] Module,
        #[token("::")] Path,
    }
    assert_served::<Token>(&("one two ".repeat(40) + "a::b "));
    assert!(scanned_share::<Token>("a::") > 0.5);
}

/// The scanner keeps these keywords as states, since `ifé` is `if` and then an error.
#[test]
fn many_keywords_beside_names_that_end_in_a_boundary() {
    grammar! {
        [skip " +"]
        #[regex(r"[a-z]+\b")] Name,
        #[regex("abstract|boolean|continue|default|extends|finally|goto|hidden|implements|join")] One,
        #[regex("keyword|long|module|native|override|protected|query|return|synchronized|transient")] Two,
        #[regex("unsigned|volatile|while|xor|yield|zero|if")] Three,
        #[token("é")] Accent,
    }
    assert_served::<Token>("synchronized synchronize implements if transients volatile ");
    scanned_share::<Token>("ifé whileé ");
}

#[test]
fn a_skip_with_a_callback() {
    grammar! {
        [extras = usize, skip " +", skip("\n", |lexer| lexer.extras += 1)]
        #[regex("[a-z]+")] Name,
    }
    assert_served::<Token>("a bc\n\nd\n");
}

#[test]
fn modes_that_push_and_pop() {
    grammar! {
        [modes(Outer, Inner, Text), mode_group(Code = Outer | Inner), skip(" +", mode = Code)]
        #[regex("[a-z]+", mode = Code)] Name,
        #[token("end", mode = Inner)] End,
        #[token("{", mode = Code, push = Inner)] Open,
        #[token("}", mode = Inner, pop)] Close,
        #[token("<", mode = Code, push = Text)] #[token(">", mode = Text, pop)] Quote,
        #[regex("[^>]+", mode = Text)] Raw,
    }
    assert_served::<Token>("end { a { end } <x { y> end } < z> ");
}

#[test]
fn modes_that_switch_on_every_token_and_disagree_on_its_end() {
    grammar! {
        [modes(Operand, Operator), skip(" +", mode = *)]
        #[regex("[a-z]+", mode = *, switch = Operator)] Name,
        #[regex("/[a-z ]+/", switch = Operator)] Pattern,
        #[token("/", mode = Operator, switch = Operand)] Divide,
        #[token("=", mode = *, switch = Operand)] Equals,
    }
    assert_served::<Token>("a = /b c/ / d / e = ");
}

#[test]
fn rules_that_depend_on_the_previous_token() {
    grammar! {
        [skip " +", skip "\n", trivia(Comment)]
        #[regex("[a-z]+")] Name,
        #[token("if", not_after = Dot)] If,
        #[token(".")] Dot,
        #[token("#")] Comment,
        #[token("\n", after = Name, priority = 9)] Semicolon,
    }
    assert_served::<Token>("if a.# if #\n\nif\nb.\nif\n");
}

#[test]
fn a_fixed_closer() {
    grammar! {
        [skip " +", skip(r"/\*", until = "*/")]
        #[token("<", until = "-->")] Quoted,
        #[regex("[a-z]+")] Name,
    }
    let words = "a b c d e f g h i j k ";
    assert_served::<Token>(&format!("{words}<--x--->{words}/***/ "));
}

/// The quotes inside would otherwise turn the lanes inside out.
#[test]
fn nested_rules_and_closers_with_groups_cost_only_their_own_tokens() {
    grammar! {
        [skip " +"]
        #[nested("(*", "*)")] Comment,
        #[regex(r"\[(?<level>=*)\[", until = "]{level}]")] Long,
        #[regex("'[^']*'")] Quoted,
        #[regex("[a-z]+")] Name,
    }
    let words = "a b ".repeat(30);
    assert_served::<Token>(&format!("{words}(* ' *){words}[[ ' ]] "));
}

#[test]
fn the_choice_of_engine_is_the_same_on_every_run() {
    grammar! { [skip " +"] #[regex("[a-z]+")] Name, #[regex("'[^']*'")] Quoted, #[token(",")] Comma }
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["name ", "x", ",", " ", ", "];
    let irregular = String::from_iter((0..800_000).map(|_| pieces[rng.usize(..pieces.len())]));
    let long_strings = format!("'{}',", "x".repeat(200)).repeat(3000);
    let share = |text: &str| {
        take_scans();
        let count = Token::tokenize(text).len();
        take_scans() as f64 / count as f64
    };
    let shares = [&irregular, &long_strings].map(|text| share(text));
    assert!(shares[0] < 0.1 && shares[1] > 0.7, "{shares:?}");
    assert_eq!([&irregular, &long_strings].map(|text| share(text)), shares);
}
