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
fn a_longer_look_ahead_costs_only_the_tokens_whose_end_it_decides() {
    grammar! {
        [skip " +"]
        #[regex(r"[a-z]+(?!::)", priority = 3)] Name,
        #[regex("[a-z]+")] Module,
        #[token("::")] Path,
    }
    assert_served::<Token>("one a::b ");
    {
        grammar! {
            [skip " +"]
            #[regex(r"[a-z]+(?=::):?")] Module,
            #[regex("[a-z]+", priority = 0)] Name,
            #[token(":")] Colon,
        }
        assert_served::<Token>(&("one two ".repeat(40) + "a::b "));
        assert!(scanned_share::<Token>("a::") > 0.5);
    }
}

#[test]
fn a_second_rule_for_names_that_looks_past_blanks() {
    grammar! {
        [skip " +"]
        #[regex(r"[a-z]+(?= *\()", priority = 3)] Call,
        #[regex("[a-z]+")] Name,
        #[regex("if|while", priority = 9)] Keyword,
        #[regex("[(=]")] Sign,
    }
    assert_served::<Token>("if (a  = print  (b while c(");
}

#[test]
fn nested_rules_and_closers_that_are_patterns() {
    grammar! {
        [skip r"\s+"]
        #[nested("/*", "*/")] Comment,
        #[token("<<", until_match = r"(?m:^) *END")] Here,
        #[regex("[a-z]+")] Name,
    }
    assert_served::<Token>("a b /* c * / */ d e <<END\n E\n  END f g h i j k l m n o p ");
    assert!(scanned_share::<Token>("/*/*/ */ */") > 0.5);
}

/// The machine passes these keywords where the boundary fails, as in `ifé`.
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

/// No identifier rule matches these keywords, and as states they would pass the lanes' room.
#[test]
fn many_keywords_that_begin_with_a_sign() {
    grammar! {
        [skip " +"]
        #[regex("[a-z]+")] Name,
        #[regex(r"\.(abstract|boolean|continue|default|extends|finally|goto|hidden|implements|join)")] One,
        #[regex(r"\.(keyword|long|module|native|override|protected|query|return|synchronized)")] Two,
        #[regex(r"\.(transient|unsigned|volatile|while|xor|yield|zero|if)")] Three,
        #[token(".")] Dot,
    }
    assert_served::<Token>(".synchronized.implements a . .if .volatile ");
    scanned_share::<Token>(".iffy .whil .zero ");
}

#[test]
fn strings_that_could_span_lines() {
    grammar! { [skip r"\s+"] #[regex("[a-z]+")] Name, #[regex("'[^']*'")] Quoted }
    assert_served::<Token>("'a b c d e f g' h\n");
    scanned_share::<Token>("'a b\nc' d\n");
}

#[test]
fn a_grammar_that_is_not_optimised_has_only_the_scanner() {
    grammar! { [skip " +", optimize = false] #[regex("[a-z]+")] Name }
    assert_eq!(Engine::for_grammar::<Token>(), Engine::Scalar);
    assert!(scanned_share::<Token>("a bc ") > 0.99);
}

#[test]
fn rewinds_and_changes_of_mode_keep_the_guesses() {
    grammar! {
        [modes(Code, Raw), skip(" +", mode = *)]
        #[regex("[a-z]+")] Name,
        #[regex("[a-z] [a-z]", mode = Raw)] Pair,
    }
    let text = "a b c d e f g h i j k l m n o p q r s t u v ".repeat(3000);
    let mut cursor = Cursor::__forcing(Token::lexer(&text), Engine::Avx512);
    take_scans();
    for _ in 0..3000 {
        let checkpoint = cursor.checkpoint();
        cursor.nth(9);
        cursor.rewind(&checkpoint);
        assert_eq!(cursor.nth(19), Some(Ok(Token::Name)));
        cursor.peek();
        cursor.set_mode(TokenMode::Raw);
        assert_eq!(
            (cursor.next(), cursor.slice()),
            (Some(Ok(Token::Pair)), "u v")
        );
        cursor.set_mode(TokenMode::Code);
    }
    let scans = take_scans();
    assert!(scans < 3 * 3000, "{scans}");
}

/// Short tokens in no order, on which lanes pay.
fn irregular(pieces: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    String::from_iter((0..pieces).filter_map(|_| rng.choice(["name ", "x", ",", " ", ", "])))
}

/// The scans for each token of `text`, when the buffer chooses its engine.
fn chosen_share<T: for<'s> Lex<'s, Source = str, Extras = (), Error = lexgen::Error>>(
    text: &str,
) -> f64 {
    take_scans();
    let count = Tokens::from_lexer(&mut T::lexer(text)).len();
    take_scans() as f64 / count as f64
}

#[test]
fn the_choice_of_engine_for_a_long_input_is_the_same_on_every_run() {
    grammar! { [skip " +"] #[regex("[a-z]+")] Name, #[regex("'[^']*'")] Quoted, #[token(",")] Comma }
    let texts = [
        irregular(800_000),
        format!("'{}',", "x".repeat(200)).repeat(3000),
    ];
    let shares = texts.each_ref().map(|text| chosen_share::<Token>(text));
    assert!(shares[0] < 0.1 && shares[1] > 0.7, "{shares:?}");
    assert_eq!(texts.map(|text| chosen_share::<Token>(&text)), shares);
}

#[test]
fn short_inputs_share_their_trials() {
    grammar! { [skip " +"] #[regex("[a-z]+")] Name, #[regex("'[^']*'")] Quoted, #[token(",")] Comma }
    let inputs_with_lanes = |text: &str, count| {
        (0..count)
            .filter(|_| chosen_share::<Token>(text) < 1.0)
            .count()
    };
    let short = &irregular(10_000)[..16_000];
    // The first 384 KiB do not repay the set-up.
    assert_eq!(inputs_with_lanes(short, 24), 0);
    assert_eq!(inputs_with_lanes(short, 8), 8);
    let long_strings = format!("'{}',,,,", "x".repeat(400)).repeat(30);
    let trials = inputs_with_lanes(&long_strings, 200);
    assert!((1..40).contains(&trials), "{trials}");
    assert!(inputs_with_lanes(short, 50) > 10);
}
