//! What each feature of a grammar costs `tokenize`: the C grammar with one addition each.

use std::hint::black_box;

use lexgen::{Engine, Lex, Tokens};
use lexgen_examples::c;

use super::bulk::engines;
use crate::inputs::{self, Language};
use crate::measure::{Table, megabytes_a_second, race};
use crate::{Arguments, Outcome, checksum};

/// Fills a buffer from a text, reads it, and gives a checksum.
type Entrant<'s> = Box<dyn FnMut(&'s str, Engine) -> u32 + 's>;

fn refilling<'s, T>() -> Entrant<'s>
where
    T: Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + 's,
{
    let mut buffer = Tokens::<T>::new();
    Box::new(move |text, engine| {
        buffer.fill_with(&mut T::lexer(text), engine);
        checksum::of(checksum::columns(&buffer))
    })
}

macro_rules! generated {
    ($file:literal) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
        refilling::<generated::Token>()
    }};
}

fn entrants<'s>() -> Vec<(&'static str, Entrant<'s>)> {
    vec![
        ("none", refilling::<c::Token>()),
        ("a skip that counts lines", generated!("c_lines.rs")),
        ("a `^#!` skip", generated!("c_hashbang.rs")),
        ("`\\b` after names", generated!("c_boundary.rs")),
        ("braces push and pop", generated!("c_braces.rs")),
        ("`not_after` on a keyword", generated!("c_after.rs")),
        ("a look-ahead after `.`", generated!("c_ahead.rs")),
        ("comments by `until`", generated!("c_until.rs")),
        ("`&str` fields", generated!("c_fields.rs")),
        (
            "a new buffer (best engine)",
            Box::new(|text, _| checksum::of(checksum::columns(&c::Token::tokenize(text)))),
        ),
    ]
}

/// Whether each `}` closes a `{`, and they nest no deeper than the modes may.
fn is_balanced(text: &str) -> bool {
    let mut depth = 0;
    for token in c::Token::lexer(text).flatten() {
        depth += i32::from(token == c::Token::LBrace) - i32::from(token == c::Token::RBrace);
        if !(0..=256).contains(&depth) {
            return false;
        }
    }
    true
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut inputs = inputs::all(arguments)?;
    inputs.retain(|input| input.language == Language::C && !input.name.starts_with("tiny"));
    for input in &mut inputs {
        input.texts.retain(|text| is_balanced(text));
    }
    let mut entrants = entrants();
    for input in &inputs {
        for text in &input.texts {
            let expected = entrants[0].1(text, Engine::Scalar);
            for (name, entrant) in &mut entrants {
                if entrant(text, Engine::Avx512) != expected {
                    return Err(format!("on {}, {name} gives other tokens", input.name).into());
                }
            }
        }
        for engine in engines() {
            say!("\n{}, with {engine:?}:\n", input.name);
            let table = Table::new(&["addition", "MB/s", "share"]);
            let times = race(arguments.rounds, entrants.len(), |index| {
                for text in &input.texts {
                    black_box(entrants[index].1(text, engine));
                }
            });
            for ((name, _), &time) in entrants.iter().zip(&times) {
                let speed = megabytes_a_second(input.bytes(), time);
                table.row([name.to_string(), speed, format!("{:.2}", times[0] / time)]);
            }
        }
    }
    Ok(())
}
