//! The iterator as a parser uses it: the tokens of patterns hold their text, and each is fetched by a call.

use lexgen_peers::{Contestant, PARSERS as LOGOS, Parsers, parser, parsers};

use super::iterator::{agree, time, tokens};
use crate::inputs::{self, Input, Language};
use crate::{Arguments, Outcome};
use lexgen_measure::{Table, megabytes_a_second};

pub static LEXGEN: Parsers = parsers!(lexgen);

/// The contestants that only take each token: lexgen's, and logos's if it can lex the language.
pub fn taking(language: Language) -> (Contestant, Option<Contestant>) {
    use lexgen_peers::{GO_PARSER, LUA_PARSER, PYTHON_PARSER, SQL_PARSER};
    match language {
        Language::C => (LEXGEN.c, Some(LOGOS.c)),
        Language::Json => (LEXGEN.json, Some(LOGOS.json)),
        Language::Rust => (LEXGEN.rust, Some(LOGOS.rust)),
        Language::Go => (parser!(lexgen, "go_fields.rs"), Some(GO_PARSER)),
        Language::JavaScript => (parser!(lexgen, "javascript_fields.rs"), None),
        Language::Lua => (parser!(lexgen, "lua_fields.rs"), Some(LUA_PARSER)),
        Language::Python => (parser!(lexgen, "python_fields.rs"), Some(PYTHON_PARSER)),
        Language::Sql => (parser!(lexgen, "sql_fields.rs"), Some(SQL_PARSER)),
    }
}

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
    say!("Speeds are in MB/s.\n");
    let table = Table::new(&["input", "lexgen", "logos", "lexgen / logos"]);
    let row = |name: &str, input: &Input, contestants: [Contestant; 2]| -> Outcome {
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
        Ok(())
    };

    for input in &inputs {
        if let (lexgen, Some(logos)) = taking(input.language) {
            row(&input.name, input, [lexgen, logos])?;
        }
    }
    for (name, input_name, pick) in SHAPES {
        if let Some(input) = inputs.iter().find(|input| input.name == input_name) {
            row(name, input, [pick(&LEXGEN), pick(&LOGOS)])?;
        }
    }
    Ok(())
}
