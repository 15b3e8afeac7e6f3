//! The iterator as a parser uses it: the tokens of patterns hold their text, and each is fetched by a call.

use lexgen_peers::{Contestant, PARSERS as LOGOS, Parsers, parsers};

use super::iterator::{agree, time, tokens};
use crate::inputs::{self, Input, Language};
use crate::measure::{Table, geometric_mean, megabytes_a_second};
use crate::{Arguments, Outcome};

pub static LEXGEN: Parsers = parsers!(lexgen);

/// Picks one shape of lexer and parser.
type Pick = fn(&Parsers) -> Contestant;

/// The shapes that published lexers have, and the input for each.
const SHAPES: [(&str, &str, Pick); 6] = [
    ("trivia as tokens", "sqlite3.c", |all| all.trivia),
    ("a callback on every name", "sqlite3.c", |all| all.callback),
    ("bytes, Unicode classes", "sqlite3.c", |all| all.bytes),
    ("peeking by `clone`", "sqlite3.c", |all| all.peek),
    ("a branch on each kind", "sqlite3.c", |all| all.branch),
    ("strings by `morph`", "made: JSON of strings", |all| {
        all.morph
    }),
];

pub fn run(arguments: &Arguments) -> Outcome {
    let inputs = inputs::all(arguments)?;
    println!("Speeds are in MB/s.\n");
    let table = Table::new(&["input", "lexgen", "logos", "lexgen / logos"]);
    let row = |name: &str, input: &Input, pick: Pick| -> Outcome<f64> {
        let contestants = [pick(&LEXGEN), pick(&LOGOS)];
        for text in &input.texts {
            let [ours, theirs] = contestants.map(|contestant| tokens(contestant, text));
            agree("logos", input, &ours, &theirs)?;
        }
        let times = time(&contestants, input, arguments.rounds);
        let ratio = times[1] / times[0];
        table.row([
            name.to_owned(),
            megabytes_a_second(input.bytes(), times[0]),
            megabytes_a_second(input.bytes(), times[1]),
            format!("{ratio:.2}"),
        ]);
        Ok(ratio)
    };

    let mut headline = Vec::new();
    for input in &inputs {
        let pick: Pick = match input.language {
            Language::C => |all| all.c,
            Language::Json => |all| all.json,
            Language::Rust => |all| all.rust,
            _ => continue,
        };
        let ratio = row(&input.name, input, pick)?;
        if input.is_headline {
            headline.push(ratio);
        }
    }
    for (name, input_name, pick) in SHAPES {
        if let Some(input) = inputs.iter().find(|input| input.name == input_name) {
            row(name, input, pick)?;
        }
    }
    if !headline.is_empty() {
        let mean = geometric_mean(&headline);
        println!(
            "\nOn sqlite3.c and syn's sources, lexgen is {mean:.2} times logos (geometric mean)."
        );
    }
    Ok(())
}
