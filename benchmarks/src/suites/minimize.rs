//! Hopcroft's algorithm: how it grows, and beside regex-automata's minimiser on the same automata.

use std::collections::HashMap;
use std::hint::black_box;

use automata_core::{Dfa, State, minimize};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use crate::Outcome;
use lexgen_measure::{Table, race};

/// A cycle on one symbol, in which the states that `word` marks accept.
fn cycle(word: &[bool]) -> Dfa {
    let mut dfa = Dfa::new(1);
    for &accepts in word {
        let state = dfa.add_state(accepts.then_some(0));
        dfa.set_edge(state, 0, (state + 1) % word.len() as State);
    }
    dfa.add_start(0);
    dfa
}

/// The cycles of Fibonacci words take n log n steps whichever splitter is chosen (Castiglione, Restivo
/// and Sciortino).
fn fibonacci(least: usize) -> Dfa {
    let mut shorter = vec![false];
    let mut word = vec![false, true];
    while word.len() < least * 3 / 4 {
        let longer = [&word[..], &shorter].concat();
        shorter = word;
        word = longer;
    }
    cycle(&word)
}

/// The cycles of de Bruijn words take n log n steps for some choices (Berstel and Carton). This word is
/// the one that prefers a 1.
fn de_bruijn(least: usize) -> Dfa {
    let mut seen = vec![false; least.next_power_of_two()];
    let mask = seen.len() - 1;
    let mut window = 0;
    let mut word = Vec::new();
    for _ in 0..seen.len() {
        window = window << 1 & mask;
        let is_one = !seen[window | 1];
        window |= usize::from(is_one);
        seen[window] = true;
        word.push(is_one);
    }
    cycle(&word)
}

fn random(states: usize) -> Dfa {
    let mut dfa = Dfa::new(4);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..states {
        let state = dfa.add_state(rng.bool().then_some(0));
        for symbol in 0..4 {
            dfa.set_edge(state, symbol, rng.u32(..states as u32));
        }
    }
    dfa.add_start(0);
    dfa
}

/// The same automaton as one of ours. The last symbol is the end of the input.
fn convert(theirs: &dense::DFA<Vec<u32>>) -> Outcome<Dfa> {
    let symbols = Vec::from_iter(theirs.byte_classes().representatives(..));
    let mut order = vec![theirs.start_state(&start::Config::new().anchored(Anchored::Yes))?];
    let mut dfa = Dfa::new(symbols.len());
    let mut numbers = HashMap::from([(order[0], 0)]);
    dfa.add_start(0);
    while let Some(&id) = order.get(dfa.state_count()) {
        let from = dfa.add_state(theirs.is_match_state(id).then_some(0));
        for (symbol, unit) in (0..).zip(&symbols) {
            let to = match unit.as_u8() {
                Some(byte) => theirs.next_state(id, byte),
                None => theirs.next_eoi_state(id),
            };
            let number = numbers.entry(to).or_insert_with(|| {
                order.push(to);
                order.len() as State - 1
            });
            dfa.set_edge(from, symbol, *number);
        }
    }
    Ok(dfa)
}

fn beside_regex_automata() -> Outcome {
    say!(
        "\nregex-automata's time is that of a build with its minimiser, less that of one without.\n"
    );
    let table = Table::new(&[
        "pattern",
        "states",
        "minimal",
        "automata-core, ms",
        "regex-automata, ms",
        "times faster",
    ]);
    for pattern in ["[ab]*a[ab]{10}", "[ab]*a[ab]{12}"] {
        let build = |minimize| {
            let config = dense::Config::new()
                .start_kind(StartKind::Anchored)
                .match_kind(MatchKind::All)
                .accelerate(false);
            dense::Builder::new()
                .configure(config.minimize(minimize))
                .build(pattern)
                .map_err(Box::new)
        };
        let ours = convert(&build(false)?)?;
        let minimal = minimize::hopcroft(&ours).quotient(&ours);
        if minimal != convert(&build(true)?)? {
            return Err(format!("the minimisers disagree on {pattern}").into());
        }
        let times = race(3, 3, |contestant| match contestant {
            0 => drop(black_box(minimize::hopcroft(&ours).quotient(&ours))),
            _ => drop(black_box(build(contestant == 1))),
        });
        let own = times[0] * 1e3;
        let theirs = (times[1] - times[2]) * 1e3;
        table.row([
            format!("`{pattern}`"),
            ours.state_count().to_string(),
            minimal.state_count().to_string(),
            format!("{own:.2}"),
            format!("{theirs:.0}"),
            format!("{:.0}", theirs / own),
        ]);
    }
    Ok(())
}

pub fn run() -> Outcome {
    say!(
        "Moves are the states that splits put into new blocks: the algorithm's work, apart from the caches.\n"
    );
    let table = Table::new(&[
        "automaton",
        "states",
        "ms",
        "ns / (n log₂ n)",
        "moves / (n log₂ n)",
    ]);
    let families = [
        ("Fibonacci cycle", fibonacci as fn(usize) -> Dfa),
        ("de Bruijn cycle", de_bruijn),
        ("random, 4 symbols", random),
    ];
    for (name, family) in families {
        let dfas = [1 << 14, 1 << 17, 1 << 20].map(family);
        let times = race(5, dfas.len(), |index| {
            black_box(minimize::minimal(&dfas[index]));
        });
        for (dfa, time) in dfas.iter().zip(times) {
            let states = dfa.state_count() as f64;
            let mut moves = 0;
            minimize::hopcroft_traced(dfa, |split| moves += split.smaller.len());
            let [time_share, move_share] = [time * 1e9, moves as f64]
                .map(|cost| format!("{:.2}", cost / (states * states.log2())));
            table.row([
                name.to_owned(),
                states.to_string(),
                format!("{:.1}", time * 1e3),
                time_share,
                move_share,
            ]);
        }
    }
    beside_regex_automata()
}
