//! The iterator beside logos and hand-written lexers.

use std::hint::black_box;

use lexgen_peers::{Contestant, Sink};

use crate::inputs::{self, Input, Language};
use crate::{Arguments, Outcome, lexers, rustc};
use lexgen_measure::{Table, geometric_mean, megabytes_a_second, race};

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
    for index in 0..expected.len().max(found.len()) {
        let right = expected.get(index);
        let given = found.get(index);
        if given != right {
            return Err(format!("on {}, {who} gives {given:?} for {right:?}", input.name).into());
        }
    }
    Ok(())
}

/// Fails unless the lexer that was written by hand gives lexgen's tokens, as far as it tells kinds apart.
pub fn agree_by_hand(input: &Input, lexgen: Contestant, by_hand: Contestant) -> Outcome {
    for text in &input.texts {
        let mut expected = tokens(lexgen, text);
        if input.language == Language::Rust {
            for (kind, ..) in &mut expected {
                *kind = rustc::without_keywords(*kind);
            }
        }
        agree("by hand", input, &expected, &tokens(by_hand, text))?;
    }
    Ok(())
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
    say!("Speeds are in MB/s. Each ratio is lexgen's speed over the other's.\n");
    let names = [
        "lexgen",
        "plain",
        "logos",
        "logos (state machine)",
        "by hand",
    ];
    let mut headings = vec!["input", "kB"];
    headings.extend(names);
    headings.extend(["/ logos", "/ state machine", "/ by hand"]);
    let table = Table::new(&headings);
    let mut headline = Vec::new();
    for input in &inputs {
        let all = lexers::of(input.language);
        let mut contestants = vec![all.lexgen, all.plain];
        contestants.extend(all.logos.into_iter().flatten());
        for text in &input.texts {
            let expected = tokens(all.lexgen, text);
            for (name, &contestant) in names.into_iter().zip(&contestants) {
                agree(name, input, &expected, &tokens(contestant, text))?;
            }
        }
        // Each language that has one also has both of logos's back ends, so the columns have no gaps.
        if let Some(by_hand) = all.handwritten {
            agree_by_hand(input, all.lexgen, by_hand)?;
            contestants.push(by_hand);
        }
        let times = time(&contestants, input, arguments.rounds);
        let mut speeds = Vec::from_iter(
            times
                .iter()
                .map(|&time| megabytes_a_second(input.bytes(), time)),
        );
        speeds.resize(names.len(), String::new());
        let mut row = vec![input.name.clone(), (input.bytes() / 1000).to_string()];
        row.extend(speeds);
        row.extend(
            times[2..]
                .iter()
                .map(|time| format!("{:.2}", time / times[0])),
        );
        table.row(row);
        if input.is_headline {
            headline.push(times[2] / times[0]);
        }
    }
    if !headline.is_empty() {
        say!(
            "\nOn sqlite3.c and syn's sources, lexgen is {:.2} times logos (geometric mean).",
            geometric_mean(&headline)
        );
    }
    Ok(())
}
