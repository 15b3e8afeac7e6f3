//! Timing and tables.

use std::time::Instant;

/// The typical time of each contestant, in seconds. They take turns, and a shared machine is faster in some
/// rounds than in others. So each time counts as a share of its round, and the median share is scaled by the
/// median round.
pub fn race(rounds: u32, contestants: usize, mut run: impl FnMut(usize)) -> Vec<f64> {
    let mut time = |contestant| {
        let start = Instant::now();
        run(contestant);
        start.elapsed().as_secs_f64()
    };
    let rounds =
        Vec::from_iter((0..rounds).map(|_| Vec::from_iter((0..contestants).map(&mut time))));
    let mut paces = Vec::from_iter(rounds.iter().map(|times| geometric_mean(times)));
    let share = |contestant: usize| {
        median(&mut Vec::from_iter(
            rounds
                .iter()
                .zip(&paces)
                .map(|(times, pace)| times[contestant] / pace),
        ))
    };
    let shares = Vec::from_iter((0..contestants).map(share));
    let pace = median(&mut paces);
    shares.into_iter().map(|share| share * pace).collect()
}

pub fn median(values: &mut [f64]) -> f64 {
    *values
        .select_nth_unstable_by(values.len() / 2, f64::total_cmp)
        .1
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

pub fn megabytes_a_second(bytes: usize, seconds: f64) -> String {
    format!("{:.0}", bytes as f64 / seconds / 1e6)
}

/// A table in Markdown that prints each row as it comes.
pub struct Table(Vec<usize>);

impl Table {
    pub fn new(headings: &[&str]) -> Self {
        let table = Self(
            headings
                .iter()
                .enumerate()
                .map(|(column, heading)| heading.len().max(if column == 0 { 28 } else { 7 }))
                .collect(),
        );
        table.row(headings.iter().map(|&heading| heading.to_owned()));
        table.row(
            table.0.iter().enumerate().map(|(column, &width)| {
                "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }
            }),
        );
        table
    }

    pub fn row(&self, cells: impl IntoIterator<Item = String>) {
        let pad = |(column, (cell, width)): (usize, (String, &usize))| {
            if column == 0 {
                format!("{cell:<width$}")
            } else {
                format!("{cell:>width$}")
            }
        };
        println!(
            "| {} |",
            Vec::from_iter(cells.into_iter().zip(&self.0).enumerate().map(pad)).join(" | ")
        );
    }
}
