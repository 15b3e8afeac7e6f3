//! `tokenize` by each engine. Every contestant fills a reused buffer, and then reads each token's kind
//! and span once.

use std::ffi::CString;
use std::hint::black_box;

use lexgen::{Engine, Lex, Span, Tokens};
use lexgen_examples::{c, json, rust, sql};
use lexgen_peers::{ERROR, Sink};

use super::iterator::{agree, tokens};
use crate::inputs::{self, Input, Language};
use crate::measure::{Table, geometric_mean, megabytes_a_second, race};
use crate::re2c::{self, Re2c};
use crate::{Arguments, Outcome, lexers};

const ENGINES: [Engine; 3] = [Engine::Avx512, Engine::Avx2, Engine::Portable];

fn checksum(tokens: impl Iterator<Item = (u16, Span)>) -> usize {
    tokens.fold(0, |sum, (kind, span)| {
        sum.wrapping_add(usize::from(kind) + (span.start ^ span.end))
    })
}

/// The median times of the three engines, the collected iterator, logos, a plain read, and then re2c.
fn times<T>(
    input: &Input,
    rounds: u32,
    re2c: Option<&Re2c>,
    number: impl Fn(T) -> u16 + Copy,
) -> Outcome<Vec<f64>>
where
    T: for<'s> Lex<'s, Source = str, Extras = (), Error = lexgen::Error> + Copy,
{
    let kind = move |token: Result<T, lexgen::Error>| token.map_or(ERROR, number);
    let logos = lexers::of(input.language).logos[0].ok_or("logos has no lexer for this")?;
    let longest = input.texts.iter().map(String::len).max().unwrap_or(0);
    let (mut buffer, mut collected) = (Tokens::<T>::new(), Vec::new());
    let (mut room, mut c_room) = (
        vec![(0, 0, 0); longest],
        vec![re2c::Found::default(); longest],
    );
    let terminated = input
        .texts
        .iter()
        .map(|text| CString::new(&**text).ok())
        .collect::<Option<Vec<_>>>();
    let mut re2c = re2c
        .filter(|_| input.language == Language::C)
        .zip(terminated);

    for (index, text) in input.texts.iter().enumerate() {
        let expected = tokens(logos, text);
        for engine in ENGINES {
            buffer.fill_with(&mut T::lexer(text), engine);
            let found = Vec::from_iter(
                buffer
                    .iter()
                    .map(|(token, span)| (kind(token), span.start as u32, span.end as u32)),
            );
            agree(&format!("{engine:?}"), input, &expected, &found)?;
        }
        // re2c's errors are one byte long, so it is left out where there is a longer one.
        re2c.take_if(|(re2c, texts)| {
            let count = re2c.lex(&texts[index], &mut c_room);
            !c_room[..count]
                .iter()
                .map(|token| (token.kind, token.start, token.end))
                .eq(expected)
        });
    }
    let span = |start: u32, end: u32| start as usize..end as usize;
    Ok(race(
        rounds,
        6 + usize::from(re2c.is_some()),
        |contestant| {
            for (index, text) in input.texts.iter().enumerate() {
                black_box(match (contestant, &re2c) {
                    (0..3, _) => {
                        buffer.fill_with(&mut T::lexer(text), ENGINES[contestant]);
                        let (starts, ends) = buffer.offsets().unwrap_or_default();
                        let tokens = buffer.kinds().iter().zip(starts.iter().zip(ends));
                        checksum(tokens.map(|(kind, (&start, &end))| {
                            (kind.map_or(ERROR, number), span(start, end))
                        }))
                    }
                    (3, _) => {
                        collect::<T>(text, &mut collected);
                        checksum(collected.iter().map(|(token, span)| {
                            (
                                token.as_ref().map_or(ERROR, |&token| number(token)),
                                span.clone(),
                            )
                        }))
                    }
                    (4, _) => {
                        let count = logos(text, Sink::new(&mut room));
                        checksum(
                            room[..count]
                                .iter()
                                .map(|&(kind, start, end)| (kind, span(start, end))),
                        )
                    }
                    (6, Some((re2c, texts))) => {
                        let count = re2c.lex(&texts[index], &mut c_room);
                        checksum(
                            c_room[..count]
                                .iter()
                                .map(|token| (token.kind, span(token.start, token.end))),
                        )
                    }
                    _ => black_box(text).bytes().fold(0, u8::wrapping_add).into(),
                });
            }
        },
    ))
}

#[inline(never)]
fn collect<'s, T: Lex<'s, Source = str, Extras = ()>>(
    text: &'s str,
    into: &mut Vec<(Result<T, T::Error>, Span)>,
) {
    into.clear();
    for item in T::lexer(text).spanned() {
        into.push(item);
    }
}

/// `text` repeated to `size` bytes, or cut between tokens into pieces of about that size.
fn sized(text: &str, size: usize) -> Input {
    let (mut texts, mut start) = (Vec::new(), 0);
    for (_, span) in c::Token::lexer(text).spanned() {
        if span.end - start >= size {
            texts.push(text[std::mem::replace(&mut start, span.end)..span.end].to_owned());
        }
    }
    texts.retain(|piece| piece.len() < 2 * size);
    texts.extend(
        texts
            .is_empty()
            .then(|| text.repeat(size.div_ceil(text.len()))),
    );
    let name = if size < 1_000_000 {
        format!("{} kB", size as f64 / 1e3)
    } else {
        format!("{} MB", size / 1_000_000)
    };
    Input::new(&format!("sqlite3.c in {name} pieces"), Language::C, texts)
}

fn threads(text: &str) -> Outcome {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (pools, mut buffers) = ([pool(1)?, pool(2)?], [Tokens::new(), Tokens::new()]);
    let (apart, mut spare) = (pool(1)?, Tokens::new());
    let fill = |pool: &rayon::ThreadPool, buffer: &mut Tokens<c::Token>| {
        pool.install(|| buffer.par_fill(&mut c::Token::lexer(text)))
    };
    let times = race(9, 3, |index| match index {
        0 | 1 => fill(&pools[index], &mut buffers[index]),
        // Two unrelated fills at once show what the machine's cores can give at all.
        _ => std::thread::scope(|scope| {
            scope.spawn(|| fill(&apart, &mut spare));
            fill(&pools[0], &mut buffers[0]);
        }),
    });
    if buffers[0] != buffers[1] {
        return Err("two threads gave other tokens than one".into());
    }
    let [one, two] = [0, 1].map(|index| megabytes_a_second(text.len(), times[index]));
    println!(
        "\nFilling the buffer from 100 MB of C: {one} MB/s on one thread and {two} on two, {:.2} times as fast.",
        times[0] / times[1]
    );
    println!(
        "Two unrelated fills at once do {:.2} times the work of one.",
        2.0 * times[0] / times[2]
    );
    Ok(())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (mut inputs, sqlite, re2c) = (inputs::all(arguments)?, inputs::sqlite()?, Re2c::build());
    let sizes = [100, 2_000, 30_000, 100_000_000].map(|size| sized(&sqlite, size));
    let huge = sizes[3].texts.concat();
    inputs.extend(
        sizes
            .into_iter()
            .filter(|input| input.name.contains(&arguments.only)),
    );

    println!(
        "This processor's best engine is {:?}; a column for a better one repeats it.",
        Engine::for_grammar::<c::Token>()
    );
    println!(
        "Speeds are in MB/s, on one thread. The last column is for the slowest of the three engines.\n"
    );
    let speeds = [
        "AVX-512",
        "AVX2",
        "portable",
        "iterator",
        "logos",
        "plain read",
        "re2c",
    ];
    let table = Table::new(
        &[
            &["input"],
            &speeds[..],
            &["AVX-512 / logos", "AVX2 / logos", "worst / iterator"],
        ]
        .concat(),
    );
    let mut headline = [Vec::new(), Vec::new()];
    for input in &inputs {
        let (rounds, re2c) = (
            if input.bytes() > 50_000_000 {
                arguments.rounds.min(5)
            } else {
                arguments.rounds
            },
            re2c.as_ref(),
        );
        let times = match input.language {
            Language::C => times(input, rounds, re2c, |token: c::Token| token as u16),
            Language::Json => times(input, rounds, re2c, |token: json::Token| token as u16),
            Language::Rust => times(input, rounds, re2c, |token: rust::Token| token as u16),
            Language::Sql => times(input, rounds, re2c, |token: sql::Token| token as u16),
        }?;
        let speeds = (0..7).map(|index| {
            times
                .get(index)
                .map(|&time| megabytes_a_second(input.bytes(), time))
                .unwrap_or_default()
        });
        let ratios = [
            times[4] / times[0],
            times[4] / times[1],
            times[3] / times[0].max(times[1]).max(times[2]),
        ];
        table.row(
            [input.name.clone()]
                .into_iter()
                .chain(speeds)
                .chain(ratios.map(|ratio| format!("{ratio:.2}"))),
        );
        headline
            .iter_mut()
            .zip(ratios)
            .filter(|_| input.is_headline)
            .for_each(|(all, ratio)| all.push(ratio));
    }
    if !headline[0].is_empty() {
        let [avx512, avx2] = headline.map(|ratios| geometric_mean(&ratios));
        println!(
            "\nOn sqlite3.c and syn's sources, AVX-512 is {avx512:.2} times logos and AVX2 {avx2:.2} times (geometric mean)."
        );
    }
    if "threads".contains(&arguments.only) {
        threads(&huge)
    } else {
        Ok(())
    }
}
