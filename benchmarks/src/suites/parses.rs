//! Whole parses that build the same tree, and what a `ParseCursor` costs beside a `Cursor`.

use std::hint::black_box;

use lexgen::{Cursor, HasKind, Lex, ParseCursor};

use crate::inputs::{self, Input, Language};
use crate::measure::{Table, megabytes_a_second, race};
use crate::parses::{json, toy};
use crate::{Arguments, Outcome, checksum};

type Parser<'s, Tree> = fn(&'s str) -> Option<Tree>;

/// The parsers are lexgen's, logos's and that by hand. The time includes dropping each tree.
fn parse_row<'s, Tree: PartialEq>(
    name: &str,
    texts: &'s [String],
    parsers: [Parser<'s, Tree>; 3],
    rounds: u32,
) -> Outcome<Vec<String>> {
    let mut valid = Vec::new();
    for text in texts {
        let [ours, by_logos, by_hand] = parsers.map(|parse| parse(text));
        if ours != by_logos || ours != by_hand {
            return Err(format!("on {name}, the parsers give different trees").into());
        }
        valid.extend(ours.map(|_| text));
    }
    let times = race(rounds, parsers.len(), |index| {
        for text in &valid {
            black_box(parsers[index](text));
        }
    });
    let bytes = valid.iter().map(|text| text.len()).sum();
    let mut row = vec![name.to_owned()];
    row.extend(times.iter().map(|&time| megabytes_a_second(bytes, time)));
    row.extend(
        times[1..]
            .iter()
            .map(|time| format!("{:.2}", time / times[0])),
    );
    Ok(row)
}

/// A cursor as a parser calls it. Both kinds pass over errors.
trait Reader {
    fn peek(&mut self) -> Option<u16>;
    fn take(&mut self) -> Option<u16>;
    fn ends(&self) -> (u32, u32);
}

impl<'s, T: Lex<'s> + HasKind<Kind: Into<u16>>> Reader for Cursor<'s, T> {
    #[inline(never)]
    fn peek(&mut self) -> Option<u16> {
        loop {
            if let Ok(token) = Cursor::peek(self)? {
                return Some(token.kind().into());
            }
            drop_next(self);
        }
    }

    #[inline(never)]
    fn take(&mut self) -> Option<u16> {
        loop {
            if let Ok(token) = self.next()? {
                return Some(token.kind().into());
            }
        }
    }

    fn ends(&self) -> (u32, u32) {
        (self.span().start as u32, self.span().end as u32)
    }
}

impl<'s, T: Lex<'s> + HasKind<Kind: Into<u16>>> Reader for ParseCursor<'s, T> {
    #[inline(never)]
    fn peek(&mut self) -> Option<u16> {
        self.peek_kind().map(Into::into)
    }

    #[inline(never)]
    fn take(&mut self) -> Option<u16> {
        Some(self.next()?.kind().into())
    }

    fn ends(&self) -> (u32, u32) {
        (self.span().start as u32, self.span().end as u32)
    }
}

#[cold]
fn drop_next(items: &mut impl Iterator) {
    items.next();
}

fn read(mut reader: impl Reader, peeks: bool) -> u32 {
    checksum::of(std::iter::from_fn(|| {
        if peeks {
            black_box(reader.peek()?);
        }
        let kind = Reader::take(&mut reader)?;
        let (start, end) = reader.ends();
        Some((kind, start, end))
    }))
}

fn cursor_row<'s, T>(input: &'s Input, rounds: u32) -> Outcome<Vec<String>>
where
    T: Lex<'s, Source = str, Extras: Default> + HasKind<Kind: Into<u16>>,
{
    let mut row = vec![input.name.clone()];
    for peeks in [false, true] {
        let run = |index, text| match index {
            0 => read(Cursor::<T>::new(text), peeks),
            _ => read(ParseCursor::<T>::new(text), peeks),
        };
        if input.texts.iter().any(|text| run(0, text) != run(1, text)) {
            return Err(format!("on {}, the cursors give different tokens", input.name).into());
        }
        let times = race(rounds, 2, |index| {
            for text in &input.texts {
                black_box(run(index, text));
            }
        });
        row.push(format!("{:.2}", times[0] / times[1]));
    }
    Ok(row)
}

macro_rules! cursor_row {
    ($file:literal, $input:expr, $rounds:expr) => {{
        #[allow(warnings, clippy::all)]
        mod generated {
            include!(concat!(env!("OUT_DIR"), "/", $file));
        }
        cursor_row::<generated::Token>($input, $rounds)?
    }};
}

pub fn run(arguments: &Arguments) -> Outcome {
    let rounds = arguments.rounds;
    let inputs = inputs::all(arguments)?;
    say!("Speeds are in MB/s.\n");
    let table = Table::new(&[
        "input",
        "lexgen",
        "logos",
        "by hand",
        "lexgen / logos",
        "lexgen / by hand",
    ]);
    for input in inputs
        .iter()
        .filter(|input| input.language == Language::Json)
    {
        let parsers = [json::with_lexgen, json::with_logos, json::by_hand];
        table.row(parse_row(&input.name, &input.texts, parsers, rounds)?);
    }
    for (name, count, len) in [
        ("toy: files of 100 kB", 20, 100_000),
        ("toy: files of 1 kB", 1000, 1000),
    ] {
        let texts = Vec::from_iter((0..count).map(|seed| toy::program(seed, len)));
        let parsers = [toy::with_lexgen, toy::with_logos, toy::by_hand];
        table.row(parse_row(name, &texts, parsers, rounds)?);
    }

    say!("\nA `ParseCursor`, as a share of the speed of a `Cursor`:\n");
    let table = Table::new(&["input", "taking", "a peek before each token"]);
    for input in &inputs {
        table.row(match input.language {
            Language::C => cursor_row!("c_kinds.rs", input, rounds),
            Language::Json => cursor_row!("json_kinds.rs", input, rounds),
            Language::Python => cursor_row!("python_kinds.rs", input, rounds),
            _ => continue,
        });
    }
    Ok(())
}
