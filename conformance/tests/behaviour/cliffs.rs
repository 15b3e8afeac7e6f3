//! A small change to a grammar or a text must not send it to the table walk. Steps count what that reads.

use conformance::grammar;
use lexgen::__private::take_steps;
use lexgen::Lex;

/// The steps for each byte of `text`, which has no error.
fn steps_a_byte<T>(text: &str) -> f64
where
    T: for<'s> Lex<'s, Source = str, Extras = ()>,
{
    take_steps();
    assert!(T::lexer(text).all(|token| token.is_ok()));
    take_steps() as f64 / text.len() as f64
}

const PROSE: &str = "the quick brown fox, and so on;\n";

#[test]
fn an_anchor_beside_a_run_of_stray_text() {
    grammar! { [] #[regex(r"\{\{[a-z]+\}\}")] Tag, #[regex("(?m:^)[a-z]:")] Label, #[catch_all(run)] Text }
    // The vector's own pass is a step for each byte.
    assert!(steps_a_byte::<Token>(&(PROSE.repeat(12) + "{{x}}").repeat(10)) < 1.1);
}

#[test]
fn a_closer_that_begins_with_an_anchor() {
    grammar! { [] #[token("<<", until_match = r"(?m:^)[ \t]*END")] Here }
    assert!(steps_a_byte::<Token>(&format!("<<\n{}  END", PROSE.repeat(12)).repeat(10)) < 1.1);
}

#[test]
fn a_comment_that_never_closes() {
    grammar! { [skip r" |/\*([^*]|\*+[^*/])*\*+/"] #[regex("[/*]|[0-9]+|'[^']*'")] Other }
    let line = "12 * ".repeat(20) + "'a text that is longer than a short attempt' ";
    let text = "/* ".to_owned() + &line.repeat(30);
    assert!(steps_a_byte::<Token>(&text) < 1.2);
}

#[test]
fn keywords_and_tests_leave_names_in_the_inlined_loop() {
    grammar! { [skip " +"] #[regex(r"[a-z_]+\b", priority = 0)] Name, #[regex("if|else|while|return")] Keyword }
    assert_eq!(<Token as lexgen::Grammar>::STATE_COUNT, 5);
    assert_eq!(
        conformance::lex!("if iffy else1"),
        "Keyword 0..2, Name 3..7, Keyword 8..12, ! 12..13"
    );
}

#[test]
fn look_arounds_that_exclude_each_other_add_states_one_by_one() {
    macro_rules! sixteen {
        ($($name:ident $behind:literal $ahead:literal)*) => {
            grammar! { [] $(#[regex($behind)] #[regex($ahead)] $name,)* #[regex("[a-z ]")] Letter }
        };
    }
    sixteen! {
        A "(?<=a)[0-9]+" "-(?= *a)" B "(?<=b)[0-9]+" "-(?= *b)" C "(?<=c)[0-9]+" "-(?= *c)" D "(?<=d)[0-9]+" "-(?= *d)"
        E "(?<=e)[0-9]+" "-(?= *e)" F "(?<=f)[0-9]+" "-(?= *f)" G "(?<=g)[0-9]+" "-(?= *g)" H "(?<=h)[0-9]+" "-(?= *h)"
        I "(?<=i)[0-9]+" "-(?= *i)" J "(?<=j)[0-9]+" "-(?= *j)" K "(?<=k)[0-9]+" "-(?= *k)" L "(?<=l)[0-9]+" "-(?= *l)"
        M "(?<=m)[0-9]+" "-(?= *m)" N "(?<=n)[0-9]+" "-(?= *n)" O "(?<=o)[0-9]+" "-(?= *o)" P "(?<=p)[0-9]+" "-(?= *p)"
    }
    const { assert!(<Token as lexgen::Grammar>::STATE_COUNT < 100) };
    assert_eq!(
        conformance::lex!("p1- cz2"),
        "Letter 0..1, P 1..2, C 2..3, Letter 3..4, Letter 4..5, Letter 5..6, ! 6..7"
    );
}
