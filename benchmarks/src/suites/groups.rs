//! Named groups beside a callback that slices by hand, for the same pattern.

use std::fmt::Write;
use std::hint::black_box;

use fastrand::Rng;

use crate::{Arguments, Outcome};
use lexgen_measure::{Table, race};

const TOKENS: usize = 100_000;

/// Gives each token's two fields to a function.
type Contestant = fn(&str, &mut dyn FnMut(&str, Option<&str>));

struct Shape {
    pattern: &'static str,
    by_groups: Contestant,
    by_hand: Contestant,
    /// Makes a token from two words and two numbers.
    write: fn([&str; 2], [u32; 2]) -> String,
}

macro_rules! contestant {
    ($($rule:tt)*) => {{
        #[derive(lexgen::Lexer)]
        #[lexer(skip " ")]
        enum Token<'s> {
            #[regex($($rule)*)]
            Pair { a: &'s str, b: Option<&'s str> },
        }
        |text, take| {
            for token in Token::lexer(text) {
                let Ok(Token::Pair { a, b }) = token else { panic!("the text has only tokens") };
                take(a, b);
            }
        }
    }};
}

/// `$slice` gives the two fields from `$text`, the match.
macro_rules! shape {
    ($named:literal, $plain:literal, |$text:ident| $slice:expr, $write:expr) => {
        Shape {
            pattern: $named,
            by_groups: contestant!($named),
            by_hand: contestant!($plain, |lexer| {
                let $text = lexer.slice();
                let (a, b) = $slice;
                Token::Pair { a, b }
            }),
            write: $write,
        }
    };
}

fn split(text: &str, delimiter: u8) -> (&str, Option<&str>) {
    match text.bytes().position(|byte| byte == delimiter) {
        Some(at) => (&text[..at], Some(&text[at + 1..])),
        None => (text, None),
    }
}

fn shapes() -> [Shape; 5] {
    [
        shape!(
            r#""(?<a>[^"]*)""#,
            r#""[^"]*""#,
            |text| (&text[1..text.len() - 1], None),
            |[a, b], _| { format!("\"{a} {b}\"") }
        ),
        shape!(
            "0x(?<a>[0-9a-f]+)",
            "0x[0-9a-f]+",
            |text| (&text[2..], None),
            |_, [a, _]| format!("{a:#x}")
        ),
        shape!(
            "(?<a>[a-z]+)=(?<b>[a-z]+)",
            "[a-z]+=[a-z]+",
            |text| split(text, b'='),
            |[a, b], _| format!("{a}={b}")
        ),
        shape!(
            r"(?<a>[0-9]+)(\.(?<b>[0-9]+))?",
            r"[0-9]+(\.[0-9]+)?",
            |text| split(text, b'.'),
            |_, [a, b]| {
                if b % 2 == 0 {
                    format!("{a}")
                } else {
                    format!("{a}.{b}")
                }
            }
        ),
        // Nothing fixes the place of this group, so the NFA finds it.
        shape!(
            "((?<a>[a-z]+),)+",
            "([a-z]+,)+",
            |text| (
                text[..text.len() - 1]
                    .rsplit(',')
                    .next()
                    .unwrap_or_default(),
                None
            ),
            |[a, b], _| format!("{a},{b},")
        ),
    ]
}

fn text(shape: &Shape) -> String {
    const WORDS: [&str; 8] = [
        "a",
        "id",
        "key",
        "name",
        "value",
        "length",
        "position",
        "configuration",
    ];
    let mut rng = Rng::with_seed(1);
    let mut text = String::new();
    for _ in 0..TOKENS {
        let words = [(); 2].map(|()| WORDS[rng.usize(..WORDS.len())]);
        let numbers = [(); 2].map(|()| rng.u32(..) >> rng.u32(8..32));
        let _ = write!(text, "{} ", (shape.write)(words, numbers));
    }
    text
}

fn fields(contestant: Contestant, text: &str) -> Vec<(String, Option<String>)> {
    let mut fields = Vec::new();
    contestant(text, &mut |a, b| {
        fields.push((a.to_owned(), b.map(str::to_owned)))
    });
    fields
}

pub fn run(arguments: &Arguments) -> Outcome {
    let table = Table::new(&[
        "pattern                        ",
        "groups, ns",
        "by hand, ns",
        "groups / by hand",
    ]);
    for shape in shapes() {
        let text = text(&shape);
        if fields(shape.by_groups, &text) != fields(shape.by_hand, &text) {
            return Err(format!("the contestants differ on `{}`", shape.pattern).into());
        }
        let contestants = [shape.by_groups, shape.by_hand];
        let times = race(arguments.rounds, 2, |contestant| {
            contestants[contestant](&text, &mut |a, b| {
                black_box((a, b));
            });
        });
        let [groups, by_hand] =
            [0, 1].map(|index| format!("{:.1}", times[index] * 1e9 / TOKENS as f64));
        table.row([
            format!("`{}`", shape.pattern),
            groups,
            by_hand,
            format!("{:.2}", times[0] / times[1]),
        ]);
    }
    Ok(())
}
