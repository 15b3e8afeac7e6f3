//! Inclusion of published tree automata: antichains beside the subset construction.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use automata_core::format::TreeFile;
use automata_core::tree::{self, Term, TreeAutomaton};

use crate::{Arguments, Outcome};
use lexgen_measure::{Table, median, race};

/// What the command's default `--limit` allows a search.
const LIMIT: usize = 1_000_000;

/// The seconds that one pair takes.
struct Times {
    antichains: f64,
    /// Until its answer or its refusal.
    subsets: f64,
    subsets_refused: bool,
}

fn time_pair(a: &TreeAutomaton, b: &TreeAutomaton, is_included: bool) -> Outcome<Times> {
    let mut results = [Ok(None), Ok(None)];
    let times = race(1, 2, |contestant| {
        results[contestant] = match contestant {
            0 => tree::inclusion_witness(a, b, LIMIT),
            _ => tree::inclusion_witness_by_subsets(a, b, LIMIT),
        };
    });
    let [witness, other] = results;
    let witness = witness?;
    if witness.is_none() != is_included {
        return Err("the answer differs from the published one".into());
    }
    if let Some(term) = &witness
        && (!a.accepts(term) || b.accepts(term))
    {
        return Err("the witness is wrong".into());
    }
    if let Ok(other) = &other
        && other.as_ref().map(Term::size) != witness.as_ref().map(Term::size)
    {
        return Err("the witness is not a smallest one".into());
    }
    Ok(Times {
        antichains: times[0],
        subsets: times[1],
        subsets_refused: other.is_err(),
    })
}

fn read(path: &Path) -> Outcome<String> {
    fs::read_to_string(path)
        .map_err(|error| format!("cannot read {}: {error}", path.display()).into())
}

pub fn run(arguments: &Arguments) -> Outcome {
    let [folder] = &arguments.paths[..] else {
        return Err(
            "name one folder of Timbuk files, with lines `A B 0|1` in its inclusions.txt".into(),
        );
    };
    let mut by_answer = BTreeMap::<&str, Vec<Times>>::new();
    for line in read(&folder.join("inclusions.txt"))?.lines() {
        if line.trim().is_empty() || !line.contains(&arguments.only) {
            continue;
        }
        let [first, second, answer @ ("0" | "1")] = Vec::from_iter(line.split_whitespace())[..]
        else {
            return Err(format!("expected `A B 0|1` in inclusions.txt, found `{line}`").into());
        };
        let first: TreeFile = read(&folder.join(first))?.parse()?;
        let second: TreeFile = read(&folder.join(second))?.parse()?;
        let [a, b] = first.align(&second);
        let is_included = answer == "1";
        let times = time_pair(a.automaton(), b.automaton(), is_included)
            .map_err(|error| format!("{line}: {error}"))?;
        let answer = if is_included {
            "included"
        } else {
            "not included"
        };
        by_answer.entry(answer).or_default().push(times);
    }

    let table = Table::new(&[
        "answer",
        "pairs",
        "median ms",
        "most ms",
        "subsets: median ms",
        "subsets: refused",
        "times faster: median",
        "least",
    ]);
    for (answer, pairs) in &by_answer {
        print_row(&table, answer, &Vec::from_iter(pairs));
    }
    let all = Vec::from_iter(by_answer.values().flatten());
    if !all.is_empty() {
        print_row(&table, "all", &all);
    }
    Ok(())
}

fn print_row(table: &Table, name: &str, pairs: &[&Times]) {
    let mut own = Vec::from_iter(pairs.iter().map(|pair| pair.antichains * 1e3));
    let mut other = Vec::from_iter(pairs.iter().map(|pair| pair.subsets * 1e3));
    let mut ratios = Vec::from_iter(pairs.iter().map(|pair| pair.subsets / pair.antichains));
    let refused = pairs.iter().filter(|pair| pair.subsets_refused).count();
    table.row([
        name.to_owned(),
        pairs.len().to_string(),
        format!("{:.2}", median(&mut own)),
        format!("{:.1}", own.iter().copied().fold(0.0, f64::max)),
        format!("{:.0}", median(&mut other)),
        refused.to_string(),
        format!("{:.0}", median(&mut ratios)),
        format!("{:.1}", ratios.iter().copied().fold(f64::MAX, f64::min)),
    ]);
}
