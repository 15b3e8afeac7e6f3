//! Timing and tables.

use std::time::Instant;

/// The median time of each contestant, in seconds. They take turns, so noise falls on all alike. On a
/// shared machine the best time would not do: one contestant may have had the only quiet moment.
pub fn race(rounds: u32, contestants: usize, mut run: impl FnMut(usize)) -> Vec<f64> {
    let mut times = vec![Vec::new(); contestants];
    for _ in 0..rounds {
        for (contestant, times) in times.iter_mut().enumerate() {
            let start = Instant::now();
            run(contestant);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    times.iter_mut().map(|times| median(times)).collect()
}

pub fn median(values: &mut [f64]) -> f64 {
    *values.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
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
            table
                .0
                .iter()
                .enumerate()
                .map(|(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" }),
        );
        table
    }

    pub fn row(&self, cells: impl IntoIterator<Item = String>) {
        let pad = |(column, (cell, width)): (usize, (String, &usize))| {
            if column == 0 { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        println!("| {} |", Vec::from_iter(cells.into_iter().zip(&self.0).enumerate().map(pad)).join(" | "));
    }
}
