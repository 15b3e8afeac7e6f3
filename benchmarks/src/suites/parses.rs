//! Whole parses that build the same tree, what a `ParseCursor` costs beside a `Cursor`, and what a layout costs.

use std::hint::black_box;

use lexgen::{Cursor, Engine, HasKind, Lex, ParseCursor, Tokens};

use crate::inputs::{self, Input, Language};
use crate::measure::{Table, megabytes_a_second, race};
use crate::parses::source::{self, SOURCES};
use crate::parses::{json, lua, toml, toy};
use crate::{Arguments, Outcome, checksum, registry};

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

/// One parser on each source of tokens. It leaves out any file that is not valid.
fn source_row<'s, L: source::Language<'s>>(
    name: &str,
    texts: &'s [String],
    rounds: u32,
) -> Outcome<Vec<String>> {
    let (mut arena, mut first_tree) = (Vec::new(), Vec::new());
    let mut valid = Vec::new();
    for text in texts {
        let made = Vec::from_iter(L::Ours::lexer(text).flatten());
        if !source::parse::<L>(0, text, &made, &mut first_tree) {
            continue;
        }
        if !(1..SOURCES.len())
            .all(|index| source::parse::<L>(index, text, &made, &mut arena) && arena == first_tree)
        {
            return Err(format!("on {name}, the sources give different trees").into());
        }
        valid.push((text, made));
    }
    let times = race(rounds, SOURCES.len(), |index| {
        for (text, made) in &valid {
            source::parse::<L>(index, text, made, &mut arena);
        }
    });
    let bytes = valid.iter().map(|(text, _)| text.len()).sum::<usize>();
    let mut row = vec![format!(
        "{name}: {} of {} files, {} kB",
        valid.len(),
        texts.len(),
        bytes / 1000
    )];
    row.push(megabytes_a_second(bytes, times[0]));
    row.extend(
        times[1..]
            .iter()
            .map(|time| format!("{:.2}", times[0] / time)),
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

#[allow(warnings, clippy::all)]
mod python {
    pub mod flat {
        include!(concat!(env!("OUT_DIR"), "/python_kinds.rs"));
    }
    pub mod laid_out {
        include!(concat!(env!("OUT_DIR"), "/python_layout.rs"));
    }
}

const READERS: [&str; 4] = ["iterator", "`ParseCursor`", "with no lanes", "buffer"];

/// Takes every token by one of the [`READERS`].
fn read_by<'s, T>(reader: usize, text: &'s str, buffer: &mut Tokens<T, T::Error>)
where
    T: Lex<'s, Source = str, Extras = ()> + HasKind<Kind: Into<u16>>,
{
    #[inline(never)]
    fn next<I: Iterator>(items: &mut I) -> bool {
        items.next().map(black_box).is_some()
    }
    let mut lexer = T::lexer(text);
    match reader {
        0 => while next(&mut lexer) {},
        1 | 2 => {
            let engine = [Engine::Avx512, Engine::Scalar][reader - 1];
            black_box(read(
                ParseCursor::from(Cursor::with_engine(lexer, engine)),
                true,
            ));
        }
        _ => buffer.fill(&mut lexer),
    }
}

fn layout_row(input: &Input, rounds: u32) -> Vec<String> {
    let (mut flat, mut laid_out) = (Tokens::new(), Tokens::new());
    let times = race(rounds, 2 * READERS.len(), |index| {
        for text in &input.texts {
            match index % 2 {
                0 => read_by::<python::flat::Token>(index / 2, text, &mut flat),
                _ => read_by::<python::laid_out::Token>(index / 2, text, &mut laid_out),
            }
        }
    });
    let shares = times
        .chunks(2)
        .map(|pair| format!("{:.2}", pair[0] / pair[1]));
    [input.name.clone()].into_iter().chain(shares).collect()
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
    say!(
        "One parser on each source of tokens. logos has its speed in MB/s, and the others a ratio to that. The three engines are a `ParseCursor`'s.\n"
    );
    let table = Table::new(&[&["input"][..], &SOURCES].concat());
    for input in inputs
        .iter()
        .filter(|input| input.language == Language::Lua)
    {
        table.row(source_row::<lua::Lua>(&input.name, &input.texts, rounds)?);
    }
    if "Cargo.toml".contains(&arguments.only) {
        let manifests = registry::manifests()
            .into_iter()
            .map(|path| lexgen_examples::file::read(&path));
        let manifests = manifests.collect::<Result<Vec<_>, _>>()?;
        table.row(source_row::<toml::Toml>("Cargo.toml", &manifests, rounds)?);
    }

    say!("\nThree parsers of one language. Speeds are in MB/s.\n");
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

    say!("\nWith a layout, as a share of the speed with none:\n");
    let table = Table::new(&[&["input"][..], &READERS].concat());
    for input in inputs
        .iter()
        .filter(|input| input.language == Language::Python)
    {
        table.row(layout_row(input, rounds));
    }
    Ok(())
}
