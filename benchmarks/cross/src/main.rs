//! Tokenizes C or JSON from standard input some number of times, and prints the tokens' count and the best time.
//! The script beside this crate runs it under an emulator and under Node.

use std::error::Error;
use std::time::{Duration, Instant};

use lexgen::{Engine, Lex, Tokens};
use lexgen_examples::{c, json};

/// Lanes are forced, so that each engine's own code is measured.
fn run<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str, engine: Engine, passes: u32) {
    let mut tokens = Tokens::new();
    let mut best = Duration::MAX;
    for _ in 0..passes {
        let start = Instant::now();
        tokens.__fill_forcing(&mut T::lexer(text), engine);
        best = best.min(start.elapsed());
    }
    let speed = text.len() as f64 / best.as_secs_f64() / 1e6;
    println!("{} {speed:.0}", tokens.len());
}

fn main() -> Result<(), Box<dyn Error>> {
    const USAGE: &str = "usage: lexgen-cross c|json scanner|portable|best PASSES < FILE";
    let arguments = Vec::from_iter(std::env::args());
    let [_, language, engine, passes] = &arguments[..] else {
        return Err(USAGE.into());
    };
    let engine = match engine.as_str() {
        "scanner" => Engine::Scalar,
        "portable" => Engine::Portable,
        "best" => Engine::Avx512,
        _ => return Err(USAGE.into()),
    };
    let text = std::io::read_to_string(std::io::stdin())?;
    match language.as_str() {
        "c" => run::<c::Token>(&text, engine, passes.parse()?),
        "json" => run::<json::Token>(&text, engine, passes.parse()?),
        _ => return Err(USAGE.into()),
    }
    Ok(())
}
