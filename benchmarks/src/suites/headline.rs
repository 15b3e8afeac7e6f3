//! The README's figures: each example language as a parser uses it, by the iterator and by `Cursor`.

use std::collections::BTreeMap;

use super::iterator::{agree, agree_by_hand, time, tokens};
use super::{cursor, parser};
use crate::inputs::{self, Input, Language};
use crate::{Arguments, Outcome, chart, lexers};
use lexgen_measure::{Table, geometric_mean};

/// In MB/s.
struct Speeds {
    iterator: f64,
    cursor: f64,
    logos: Option<f64>,
    by_hand: Option<f64>,
}

fn measure(input: &Input, rounds: u32) -> Outcome<Speeds> {
    let (iterator, logos) = parser::taking(input.language);
    let [cursor, _] = cursor::taking(input.language);
    let by_hand = lexers::of(input.language).handwritten;
    let mut contestants = vec![iterator, cursor];
    contestants.extend(logos);
    for text in &input.texts {
        let expected = tokens(iterator, text);
        for (name, &contestant) in ["the cursor", "logos"].iter().zip(&contestants[1..]) {
            agree(name, input, &expected, &tokens(contestant, text))?;
        }
    }
    if let Some(by_hand) = by_hand {
        agree_by_hand(input, iterator, by_hand)?;
        contestants.push(by_hand);
    }
    let times = time(&contestants, input, rounds);
    let speed = |index: usize| input.bytes() as f64 / times[index] / 1e6;
    Ok(Speeds {
        iterator: speed(0),
        cursor: speed(1),
        logos: logos.map(|_| speed(2)),
        by_hand: by_hand.map(|_| speed(times.len() - 1)),
    })
}

/// The geometric mean over a language's real inputs, or over the others if it has none.
fn measure_language(mut inputs: Vec<Input>, rounds: u32) -> Outcome<Speeds> {
    if inputs.iter().any(|input| input.is_real) {
        inputs.retain(|input| input.is_real);
    }
    let mut all = Vec::new();
    for input in &inputs {
        all.push(measure(input, rounds)?);
    }
    let mean = |speed: fn(&Speeds) -> Option<f64>| {
        let speeds = Vec::from_iter(all.iter().filter_map(speed));
        (!speeds.is_empty()).then(|| geometric_mean(&speeds))
    };
    Ok(Speeds {
        iterator: mean(|speeds| Some(speeds.iterator)).unwrap_or_default(),
        cursor: mean(|speeds| Some(speeds.cursor)).unwrap_or_default(),
        logos: mean(|speeds| speeds.logos),
        by_hand: mean(|speeds| speeds.by_hand),
    })
}

fn summarize(name: &str, rows: &[(&str, Speeds)], speed: fn(&Speeds) -> f64) {
    let mut ratios = Vec::new();
    let mut worst = ("", f64::MAX);
    for (language, speeds) in rows {
        let Some(logos) = speeds.logos else { continue };
        let ratio = speed(speeds) / logos;
        ratios.push(ratio);
        if ratio < worst.1 {
            worst = (language, ratio);
        }
    }
    if !ratios.is_empty() {
        let mean = geometric_mean(&ratios);
        let count = ratios.len();
        let (language, least) = worst;
        say!(
            "{name} is {mean:.2} times logos over {count} languages (geometric mean), and {least:.2} on {language}, the worst."
        );
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut by_language = BTreeMap::<Language, Vec<Input>>::new();
    for input in inputs::all(arguments)? {
        by_language.entry(input.language).or_default().push(input);
    }
    say!("Speeds are in MB/s.\n");
    let table = Table::new(&[
        "language",
        "iterator",
        "cursor",
        "logos",
        "by hand",
        "iterator / logos",
        "cursor / logos",
    ]);
    let mut rows = Vec::new();
    for (language, inputs) in by_language {
        let speeds = measure_language(inputs, arguments.rounds)?;
        let mut row = vec![language.name().to_owned()];
        for speed in [
            Some(speeds.iterator),
            Some(speeds.cursor),
            speeds.logos,
            speeds.by_hand,
        ] {
            row.push(speed.map_or(String::new(), |speed| format!("{speed:.0}")));
        }
        for own in [speeds.iterator, speeds.cursor] {
            row.push(
                speeds
                    .logos
                    .map_or(String::new(), |logos| format!("{:.2}", own / logos)),
            );
        }
        table.row(row);
        rows.push((language.name(), speeds));
    }
    say!("");
    summarize("The iterator", &rows, |speeds| speeds.iterator);
    summarize("`Cursor`", &rows, |speeds| speeds.cursor);
    let Some(path) = &arguments.chart else {
        return Ok(());
    };
    let ratio =
        |(name, speeds): &(&str, Speeds)| Some((name.to_string(), speeds.iterator / speeds.logos?));
    let to_logos = Vec::from_iter(rows.iter().filter_map(ratio));
    let to_production = arguments.production.as_deref().map(chart::read_production);
    chart::draw(
        path,
        &to_logos,
        &to_production.transpose()?.unwrap_or_default(),
    )
}
