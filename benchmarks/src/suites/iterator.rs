//! The iterator beside logos and hand-written lexers.

use std::hint::black_box;

use lexgen_peers::{Contestant, Sink};

use crate::inputs::{self, Input, Language};
use crate::measure::{Table, geometric_mean, megabytes_a_second, race};
use crate::{Arguments, Outcome, lexers, rustc};

/// The tokens that `contestant` finds in `text`.
pub fn tokens(contestant: Contestant, text: &str) -> Vec<(u16, u32, u32)> {
    let mut tokens = vec![(0, 0, 0); text.len()];
    let count = contestant(text, Sink::new(&mut tokens));
    tokens.truncate(count);
    tokens
}

/// Fails at the first token in which `found` differs from `expected`.
pub fn agree(
    who: &str,
    input: &Input,
    expected: &[(u16, u32, u32)],
    found: &[(u16, u32, u32)],
) -> Outcome {
    match (0..expected.len().max(found.len()))
        .find(|&index| expected.get(index) != found.get(index))
    {
        Some(index) => Err(format!(
            "on {}, {who} gives {:?} for {:?}",
            input.name,
            found.get(index),
            expected.get(index)
        )
        .into()),
        None => Ok(()),
    }
}

/// The median time that each contestant takes over `input`.
pub fn time(contestants: &[Contestant], input: &Input, rounds: u32) -> Vec<f64> {
    let mut room = vec![(0, 0, 0); input.texts.iter().map(String::len).max().unwrap_or(0)];
    race(rounds, contestants.len(), |contestant| {
        for text in &input.texts {
            black_box(contestants[contestant](
                black_box(text),
                Sink::new(&mut room),
            ));
        }
    })
}

pub fn run(arguments: &Arguments) -> Outcome {
    let inputs = inputs::all(arguments)?;
    println!("Speeds are in MB/s. Each ratio is lexgen's speed over the other's.\n");
    let names = [
        "lexgen",
        "plain",
        "logos",
        "logos (state machine)",
        "by hand",
    ];
    let table = Table::new(
        &[
            &["input", "kB"],
            &names[..],
            &["/ logos", "/ state machine", "/ by hand"],
        ]
        .concat(),
    );
    let mut headline = Vec::new();
    for input in &inputs {
        let all = lexers::of(input.language);
        let contestants = Vec::from_iter(
            [
                Some(all.lexgen),
                Some(all.plain),
                all.logos[0],
                all.logos[1],
                all.handwritten,
            ]
            .into_iter()
            .map_while(|contestant| contestant),
        );
        for text in &input.texts {
            let mut expected = tokens(all.lexgen, text);
            for (name, &contestant) in names.into_iter().zip(&contestants) {
                if (name, input.language) == ("by hand", Language::Rust) {
                    expected
                        .iter_mut()
                        .for_each(|token| token.0 = rustc::without_keywords(token.0));
                }
                agree(name, input, &expected, &tokens(contestant, text))?;
            }
        }
        let times = time(&contestants, input, arguments.rounds);
        let speeds = (0..5).map(|index| {
            times
                .get(index)
                .map(|&time| megabytes_a_second(input.bytes(), time))
        });
        let ratios = (2..5).map(|index| {
            times
                .get(index)
                .map(|time| format!("{:.2}", time / times[0]))
        });
        table.row(
            [input.name.clone(), (input.bytes() / 1000).to_string()]
                .into_iter()
                .chain(speeds.chain(ratios).map(Option::unwrap_or_default)),
        );
        headline.extend(input.is_headline.then(|| times[2] / times[0]));
    }
    if !headline.is_empty() {
        println!(
            "\nOn sqlite3.c and syn's sources, lexgen is {:.2} times logos (geometric mean).",
            geometric_mean(&headline)
        );
    }
    Ok(())
}
