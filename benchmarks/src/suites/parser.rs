//! The iterator as a parser uses it: the tokens of patterns hold their text, and each is fetched by a call.

use lexgen_peers::{C_PARSER, Contestant, JSON_PARSER, parser};

use super::iterator::{agree, time, tokens};
use crate::inputs::{self, Language};
use crate::measure::{Table, megabytes_a_second};
use crate::{Arguments, Outcome, lexers};

pub fn run(arguments: &Arguments) -> Outcome {
    let inputs = inputs::all(arguments)?;
    println!("Speeds are in MB/s.\n");
    let table = Table::new(&["input", "lexgen", "logos", "/ logos"]);
    for input in &inputs {
        let contestants: [Contestant; 2] = match input.language {
            Language::C => [parser!(lexgen, "c_fields.rs"), C_PARSER],
            Language::Json => [parser!(lexgen, "json_fields.rs"), JSON_PARSER],
            Language::Rust | Language::Sql => continue,
        };
        for text in &input.texts {
            let expected = tokens(lexers::of(input.language).lexgen, text);
            for (name, contestant) in ["lexgen", "logos"].into_iter().zip(contestants) {
                agree(name, input, &expected, &tokens(contestant, text))?;
            }
        }
        let times = time(&contestants, input, arguments.rounds);
        let [ours, theirs] = [0, 1].map(|index| megabytes_a_second(input.bytes(), times[index]));
        table.row([input.name.clone(), ours, theirs, format!("{:.2}", times[1] / times[0])]);
    }
    Ok(())
}
