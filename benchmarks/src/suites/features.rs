//! What each feature of a grammar costs the iterator and `tokenize`: the C grammar with one addition each.

use std::hint::black_box;

use lexgen::{Engine, Lex, Lexer, Tokens};
use lexgen_examples::c;
use lexgen_peers::{ERROR, kind};

use super::bulk::engines;
use crate::inputs::{self, Language};
use crate::measure::{Table, race};
use crate::{Arguments, Outcome, checksum};

/// Lexes a text and gives a checksum. With an engine it fills a buffer, and with none it makes a call for each token.
type Entrant<'s> = Box<dyn FnMut(&'s str, Option<Engine>) -> u32 + 's>;

#[inline(never)]
fn next_kind<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Option<u16> {
    Some(lexer.next()?.as_ref().map_or(ERROR, kind))
}

fn entrant<'s, T>() -> Entrant<'s>
where
    T: Lex<'s, Source = str, Extras: Default, Error = lexgen::Error> + 's,
{
    let mut buffer = Tokens::<T>::new();
    Box::new(move |text, engine| {
        let mut lexer = T::lexer(text);
        if let Some(engine) = engine {
            buffer.fill_with(&mut lexer, engine);
            return checksum::of(checksum::columns(&buffer));
        }
        checksum::of(std::iter::from_fn(|| {
            let kind = next_kind(&mut lexer)?;
            Some((kind, lexer.span().start as u32, lexer.span().end as u32))
        }))
    })
}

macro_rules! generated {
    ($file:literal) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
        entrant::<generated::Token>()
    }};
}

fn entrants<'s>() -> Vec<(&'static str, Entrant<'s>)> {
    vec![
        ("none", entrant::<c::Token>()),
        ("a skip that counts lines", generated!("c_lines.rs")),
        ("a `^#!` skip", generated!("c_hashbang.rs")),
        ("`\\b` after names", generated!("c_boundary.rs")),
        ("braces push and pop", generated!("c_braces.rs")),
        ("`not_after` on a keyword", generated!("c_after.rs")),
        ("a look-ahead after `.`", generated!("c_ahead.rs")),
        ("comments by `until`", generated!("c_until.rs")),
        ("comments by `until_match`", generated!("c_until_match.rs")),
        (
            "the same, with no fixed second byte",
            generated!("c_until_choice.rs"),
        ),
        (
            "the same, if most lines seem to begin a closer",
            generated!("c_until_frequent.rs"),
        ),
        ("a look-behind before `[`", generated!("c_behind.rs")),
        ("three `reject`s", generated!("c_reject.rs")),
        (
            "`unterminated` on two rules",
            generated!("c_unterminated.rs"),
        ),
        ("two flags", generated!("c_flags.rs")),
        ("`&str` fields", generated!("c_fields.rs")),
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
    let mut ways = vec![None];
    ways.extend(engines().into_iter().map(Some));
    let name_of =
        |way: &Option<Engine>| way.map_or("iterator".to_owned(), |engine| format!("{engine:?}"));
    let way_names = Vec::from_iter(ways.iter().map(name_of));
    let mut headings = vec!["addition"];
    headings.extend(way_names.iter().map(String::as_str));
    for input in &inputs {
        for text in &input.texts {
            let expected = entrants[0].1(text, None);
            for (name, entrant) in &mut entrants {
                if ways.iter().any(|&way| entrant(text, way) != expected) {
                    return Err(format!("on {}, {name} gives other tokens", input.name).into());
                }
            }
        }
        let mut columns = Vec::new();
        for &way in &ways {
            columns.push(race(arguments.rounds, entrants.len(), |index| {
                for text in &input.texts {
                    black_box(entrants[index].1(text, way));
                }
            }));
        }
        say!(
            "\n{}, as a share of the speed with no addition:\n",
            input.name
        );
        let table = Table::new(&headings);
        for (index, (name, _)) in entrants.iter().enumerate().skip(1) {
            let mut row = vec![name.to_string()];
            row.extend(
                columns
                    .iter()
                    .map(|times| format!("{:.2}", times[0] / times[index])),
            );
            table.row(row);
        }
    }
    Ok(())
}
