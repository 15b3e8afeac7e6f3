//! `tokenize` by each engine. Every contestant fills a reused buffer, and then reads each token's kind
//! and span once.

use std::ffi::CString;
use std::hint::black_box;

use lexgen::{Engine, Lex, Tokens};
use lexgen_examples::{c, go, javascript, json, lua, rust, sql};
use lexgen_peers::{Contestant, Sink};

use super::iterator::{agree, tokens};
use crate::inputs::{self, Input, Language};
use crate::re2c::{self, Re2c};
use crate::simdjson::{self, Simdjson};
use crate::{Arguments, Outcome, checksum, lexers};
use lexgen_measure::{Table, geometric_mean, megabytes_a_second, race};

/// The engines with lanes that this processor has, the fastest first.
pub fn engines() -> Vec<Engine> {
    let best = Engine::for_grammar::<c::Token>();
    let mut engines = vec![best];
    for engine in [Engine::Avx2, Engine::Portable] {
        if engine < best {
            engines.push(engine);
        }
    }
    engines
}

/// Lexes the text with an index, and gives a checksum.
type Entrant<'a> = Box<dyn FnMut(usize) -> u32 + 'a>;

fn by_engine<T>(input: &Input, engine: Engine) -> Outcome<Entrant<'_>>
where
    T: for<'s> Lex<'s, Source = str, Extras = (), Error = lexgen::Error> + 'static,
{
    let mut buffer = Tokens::<T>::new();
    for text in &input.texts {
        buffer.fill_with(&mut T::lexer(text), engine);
        let expected = tokens(lexers::of(input.language).lexgen, text);
        let found = Vec::from_iter(checksum::columns(&buffer));
        agree(&format!("{engine:?}"), input, &expected, &found)?;
    }
    Ok(Box::new(move |index| {
        buffer.fill_with(&mut T::lexer(&input.texts[index]), engine);
        checksum::of(checksum::columns(&buffer))
    }))
}

fn longest(input: &Input) -> usize {
    input.texts.iter().map(String::len).max().unwrap_or(0)
}

fn by_sink<'a>(name: &str, input: &'a Input, contestant: Contestant) -> Outcome<Entrant<'a>> {
    for text in &input.texts {
        let expected = tokens(lexers::of(input.language).lexgen, text);
        agree(name, input, &expected, &tokens(contestant, text))?;
    }
    let mut room = vec![(0, 0, 0); longest(input)];
    Ok(Box::new(move |index| {
        let count = contestant(&input.texts[index], Sink::new(&mut room));
        checksum::of(room[..count].iter().copied())
    }))
}

/// re2c's errors are one byte long, so it is left out where there is a longer one.
fn by_re2c<'a>(input: &Input, re2c: &'a Re2c) -> Option<Entrant<'a>> {
    let as_tuple = |token: &re2c::Found| (token.kind, token.start, token.end);
    let mut room = vec![re2c::Found::default(); longest(input)];
    let mut texts = Vec::new();
    for text in &input.texts {
        let terminated = CString::new(&**text).ok()?;
        let count = re2c.lex(&terminated, &mut room);
        let expected = tokens(lexers::of(input.language).lexgen, text);
        if !room[..count].iter().map(as_tuple).eq(expected) {
            return None;
        }
        texts.push(terminated);
    }
    Some(Box::new(move |index| {
        let count = re2c.lex(&texts[index], &mut room);
        checksum::of(room[..count].iter().map(as_tuple))
    }))
}

fn by_simdjson<'a>(input: &Input, simdjson: &'a Simdjson) -> Option<Entrant<'a>> {
    let texts = Vec::from_iter(input.texts.iter().map(|text| simdjson::pad(text)));
    if !texts.iter().all(|text| simdjson.first_stage(text)) {
        return None;
    }
    Some(Box::new(move |index| {
        simdjson.first_stage(&texts[index]).into()
    }))
}

/// The peers that are installed.
struct Others {
    re2c: Option<Re2c>,
    simdjson: Option<Simdjson>,
}

/// The times of the engines, the iterator, logos, and re2c or simdjson.
fn times(input: &Input, rounds: u32, others: &Others) -> Outcome<Vec<Option<f64>>> {
    let by_engine = match input.language {
        Language::C => by_engine::<c::Token>,
        Language::Go => by_engine::<go::Token>,
        Language::JavaScript => by_engine::<javascript::Token>,
        Language::Json => by_engine::<json::Token>,
        Language::Lua => by_engine::<lua::Token>,
        Language::Python => by_engine::<crate::lexers::python::Token>,
        Language::Rust => by_engine::<rust::Token>,
        Language::Sql => by_engine::<sql::Token>,
    };
    let mut entrants = Vec::new();
    for engine in engines() {
        entrants.push(Some(by_engine(input, engine)?));
    }
    let lexers = lexers::of(input.language);
    entrants.push(Some(by_sink("the iterator", input, lexers.lexgen)?));
    let logos = lexers.logos[0].map(|logos| by_sink("logos", input, logos));
    entrants.push(logos.transpose()?);
    entrants.push(match (input.language, &others.re2c, &others.simdjson) {
        (Language::C, Some(re2c), _) => by_re2c(input, re2c),
        (Language::Json, _, Some(simdjson)) => by_simdjson(input, simdjson),
        _ => None,
    });

    let mut present = Vec::from_iter(entrants.iter_mut().flatten());
    let times = race(rounds, present.len(), |entrant| {
        for index in 0..input.texts.len() {
            black_box(present[entrant](index));
        }
    });
    let mut times = times.into_iter();
    let all = entrants
        .iter()
        .map(|entrant| entrant.as_ref().and_then(|_| times.next()));
    Ok(all.collect())
}

/// `text` repeated to `size` bytes, or cut between tokens into pieces of about that size.
fn sized(text: &str, size: usize) -> Input {
    let mut texts = Vec::new();
    let mut start = 0;
    for (_, span) in c::Token::lexer(text).spanned() {
        if span.end - start >= size {
            texts.push(text[start..span.end].to_owned());
            start = span.end;
        }
    }
    texts.retain(|piece| piece.len() < 2 * size);
    if texts.is_empty() {
        texts.push(text.repeat(size.div_ceil(text.len())));
    }
    let name = if size < 1_000_000 {
        format!("{} kB", size as f64 / 1e3)
    } else {
        format!("{} MB", size / 1_000_000)
    };
    Input::made(&format!("sqlite3.c in {name} pieces"), Language::C, texts)
}

/// Each trial is a race of its own, so that the gain can be seen to follow what the machine's cores give at the time.
fn threads(text: &str) -> Outcome {
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pools = [pool(1)?, pool(2)?];
    let mut buffers = [Tokens::new(), Tokens::new()];
    let apart = pool(1)?;
    let mut spare = Tokens::new();
    let fill = |pool: &rayon::ThreadPool, buffer: &mut Tokens<c::Token>| {
        pool.install(|| buffer.par_fill(&mut c::Token::lexer(text)))
    };
    say!("\nFilling the buffer from 100 MB of C. Gains are over one thread.\n");
    let table = Table::new(&[
        "trial",
        "one thread, MB/s",
        "gain of two",
        "gain of two unrelated fills",
    ]);
    for trial in 1..=6 {
        let times = race(5, 3, |index| match index {
            0 | 1 => fill(&pools[index], &mut buffers[index]),
            _ => std::thread::scope(|scope| {
                scope.spawn(|| fill(&apart, &mut spare));
                fill(&pools[0], &mut buffers[0]);
            }),
        });
        if buffers[0] != buffers[1] {
            return Err("two threads gave other tokens than one".into());
        }
        table.row([
            trial.to_string(),
            megabytes_a_second(text.len(), times[0]),
            format!("{:.2}", times[0] / times[1]),
            format!("{:.2}", 2.0 * times[0] / times[2]),
        ]);
    }
    Ok(())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut inputs = inputs::all(arguments)?;
    let sqlite = inputs::sqlite()?;
    let sizes = [100, 2_000, 30_000, 100_000_000].map(|size| sized(&sqlite, size));
    let huge = sizes[3].texts.concat();
    inputs.extend(
        sizes
            .into_iter()
            .filter(|input| input.name.contains(&arguments.only)),
    );
    let others = Others {
        re2c: Re2c::build(),
        simdjson: Simdjson::build(),
    };

    let engines = engines();
    let mut headings = vec!["input".to_owned()];
    headings.extend(engines.iter().map(|engine| format!("{engine:?}")));
    headings.extend(["iterator", "logos", "re2c or simdjson"].map(str::to_owned));
    headings.extend(engines.iter().map(|engine| format!("{engine:?} / logos")));
    headings.push(format!("{:?} / iterator", engines[0]));
    say!("Speeds are in MB/s, on one thread.\n");
    let table = Table::new(&Vec::from_iter(headings.iter().map(String::as_str)));

    let mut headline = vec![Vec::new(); engines.len()];
    for input in &inputs {
        let is_huge = input.bytes() > 50_000_000;
        let rounds = if is_huge {
            arguments.rounds.min(5)
        } else {
            arguments.rounds
        };
        let times = times(input, rounds, &others)?;
        let iterator = times[engines.len()];
        let logos = times[engines.len() + 1];
        let ratio = |theirs: Option<f64>, engine: usize| Some(theirs? / times[engine]?);
        let mut ratios = Vec::from_iter((0..engines.len()).map(|engine| ratio(logos, engine)));
        ratios.push(ratio(iterator, 0));

        let mut row = vec![input.name.clone()];
        for time in times {
            row.push(time.map_or(String::new(), |time| {
                megabytes_a_second(input.bytes(), time)
            }));
        }
        for ratio in &ratios {
            row.push(ratio.map_or(String::new(), |ratio| format!("{ratio:.2}")));
        }
        table.row(row);
        if input.is_headline {
            for (all, ratio) in headline.iter_mut().zip(ratios) {
                all.extend(ratio);
            }
        }
    }
    say!("");
    for (engine, ratios) in engines.iter().zip(headline) {
        if !ratios.is_empty() {
            let mean = geometric_mean(&ratios);
            say!(
                "On sqlite3.c and syn's sources, {engine:?} is {mean:.2} times logos (geometric mean)."
            );
        }
    }
    if "threads".contains(&arguments.only) {
        threads(&huge)?;
    }
    Ok(())
}
