//! Whole parses that build the same tree.

use std::hint::black_box;

use lexgen::Lex;

use crate::inputs::{self, Language};
use crate::parses::source::{self, SOURCES};
use crate::parses::{json, lua, toml, toy};
use crate::{Arguments, Outcome, registry};
use lexgen_measure::{Table, megabytes_a_second, race};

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
    Ok(())
}
