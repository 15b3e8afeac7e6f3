//! The iterator as a parser uses it: the tokens of patterns hold their text, and each is fetched by a call.

use lexgen_peers::{C_PARSER, Contestant, ERROR, JSON_PARSER, kind, parser};

use super::iterator::{agree, time, tokens};
use crate::inputs::{self, Language};
use crate::measure::{Table, megabytes_a_second};
use crate::{Arguments, Outcome, lexers};

/// The same tokens, from a new buffer.
macro_rules! tokenized {
    ($file:literal) => {{
        #[allow(dead_code)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
        |text, mut sink| {
            for (token, span) in generated::Token::tokenize(text) {
                sink.push(token.as_ref().map_or(ERROR, kind), span);
            }
            sink.len
        }
    }};
}

pub fn run(arguments: &Arguments) -> Outcome {
    let inputs = inputs::all(arguments)?;
    println!("Speeds are in MB/s.\n");
    let names = ["iterator", "tokenize", "logos"];
    let table = Table::new(
        &[
            &["input"],
            &names[..],
            &["iterator / logos", "tokenize / logos"],
        ]
        .concat(),
    );
    for input in &inputs {
        let contestants: [Contestant; 3] = match input.language {
            Language::C => [
                parser!(lexgen, "c_fields.rs"),
                tokenized!("c_fields.rs"),
                C_PARSER,
            ],
            Language::Json => [
                parser!(lexgen, "json_fields.rs"),
                tokenized!("json_fields.rs"),
                JSON_PARSER,
            ],
            Language::Rust | Language::Sql => continue,
        };
        for text in &input.texts {
            let expected = tokens(lexers::of(input.language).lexgen, text);
            for (name, contestant) in names.into_iter().zip(contestants) {
                agree(name, input, &expected, &tokens(contestant, text))?;
            }
        }
        let times = time(&contestants, input, arguments.rounds);
        let speeds = times
            .iter()
            .map(|&time| megabytes_a_second(input.bytes(), time));
        let ratios = times[..2]
            .iter()
            .map(|time| format!("{:.2}", times[2] / time));
        table.row([input.name.clone()].into_iter().chain(speeds).chain(ratios));
    }
    Ok(())
}
