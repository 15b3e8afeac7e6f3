//! Inputs on which longest match is quadratic unless failed attempts are remembered, and others that are unlike source code.

use std::hint::black_box;

use lexgen_peers::{Contestant, ERROR, Sink, contestant};

use super::iterator::tokens;
use crate::Outcome;
use lexgen_measure::{Table, race};

#[derive(lexgen::Lexer)]
enum Arrows {
    #[regex("-+>")]
    Arrow,
    #[token("-")]
    Dash,
}

#[derive(logos::Logos)]
enum LogosArrows {
    #[regex("-+>")]
    Arrow,
    #[token("-")]
    Dash,
}

#[derive(lexgen::Lexer)]
#[lexer(skip " ")]
enum Pairs {
    #[regex("([0-9a-f][0-9a-f])+")]
    Bytes,
}

#[derive(logos::Logos)]
#[logos(skip " ")]
enum LogosPairs {
    #[regex("([0-9a-f][0-9a-f])+")]
    Bytes,
}

#[derive(lexgen::Lexer)]
enum Beyond {
    #[regex("a(?=a*b)")]
    A,
    #[nested("(", ")")]
    Nested,
}

pub fn run() -> Outcome {
    const SIZE: usize = 2_000;
    let beyond: Contestant = contestant!(lexgen, Beyond);
    let cases: [(&str, &str, Contestant, Option<Contestant>); 6] = [
        (
            "C, comments never closed",
            "/* x ",
            contestant!(lexgen, lexgen_examples::c::Token),
            lexgen_peers::C[0],
        ),
        (
            "`-+>` and `-`",
            "-",
            contestant!(lexgen, Arrows),
            Some(contestant!(logos, LogosArrows)),
        ),
        (
            "hexadecimal pairs",
            "3fa09b17c2d4e5f60718293a4b5c6d7e 00ff 12ab34cd ",
            contestant!(lexgen, Pairs),
            Some(contestant!(logos, LogosPairs)),
        ),
        (
            "mostly errors",
            "xyz?!Q zz-+w 00 ",
            contestant!(lexgen, Pairs),
            Some(contestant!(logos, LogosPairs)),
        ),
        ("`a(?=a*b)`", "a", beyond, None),
        ("nested, never closed", "(", beyond, None),
    ];
    say!("Times are in milliseconds, for {SIZE} bytes and for 10 and 100 times that.\n");
    let table = Table::new(&["input", "lexgen", "× 10", "× 100", "logos", "× 10", "× 100"]);
    for (name, piece, ours, theirs) in cases {
        let contestants = Vec::from_iter([ours].into_iter().chain(theirs));
        let mut cells = vec![String::new(); 6];
        for (column, scale) in [1, 10, 100].into_iter().enumerate() {
            let text = piece.repeat(SIZE * scale / piece.len());
            if scale == 1
                && theirs.is_some_and(|theirs| tokens(theirs, &text) != tokens(ours, &text))
            {
                return Err(format!("on {name}, logos gives other tokens").into());
            }
            let mut room = vec![(ERROR, 0, 0); text.len()];
            let rounds = if scale == 100 && theirs.is_some() {
                1
            } else {
                5
            };
            let times = race(rounds, contestants.len(), |index| {
                black_box(contestants[index](&text, Sink::new(&mut room)));
            });
            for (index, time) in times.iter().enumerate() {
                cells[3 * index + column] = format!("{:.3}", time * 1e3);
            }
        }
        table.row([name.to_owned()].into_iter().chain(cells));
    }
    Ok(())
}
