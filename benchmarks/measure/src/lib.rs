//! Timing and tables.

use std::io::{self, ErrorKind, Write};
use std::time::Instant;

/// `println!`, except that the program ends quietly once no one reads.
#[macro_export]
macro_rules! say {
    ($($arguments:tt)*) => {
        $crate::print_line(&format!($($arguments)*))
    };
}

/// What [`say`] calls.
pub fn print_line(line: &str) {
    let Err(error) = writeln!(io::stdout(), "{line}") else {
        return;
    };
    if error.kind() == ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
    eprintln!("error: cannot write the results: {error}");
    std::process::exit(1);
}

/// The typical time of each contestant, in seconds. They take turns, and a shared machine is faster in some
/// rounds than in others. So each time counts as a share of its round, and the median share is scaled by the
/// median round.
pub fn race(rounds: u32, contestants: usize, mut run: impl FnMut(usize)) -> Vec<f64> {
    let mut round_means = Vec::new();
    let mut shares = vec![Vec::new(); contestants];
    for _ in 0..rounds {
        let mut times = Vec::with_capacity(contestants);
        for contestant in 0..contestants {
            let start = Instant::now();
            run(contestant);
            times.push(start.elapsed().as_secs_f64());
        }
        let mean = geometric_mean(&times);
        round_means.push(mean);
        for (own, time) in shares.iter_mut().zip(times) {
            own.push(time / mean);
        }
    }
    let typical_mean = median(&mut round_means);
    Vec::from_iter(shares.iter_mut().map(|own| median(own) * typical_mean))
}

/// The middle value. It reorders `values`.
pub fn median(values: &mut [f64]) -> f64 {
    *values
        .select_nth_unstable_by(values.len() / 2, f64::total_cmp)
        .1
}

/// The mean that suits ratios.
pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// A speed, for a table.
pub fn megabytes_a_second(bytes: usize, seconds: f64) -> String {
    format!("{:.0}", bytes as f64 / seconds / 1e6)
}

/// A table in Markdown that prints each row as it comes.
pub struct Table {
    widths: Vec<usize>,
}

impl Table {
    /// Prints the headings.
    pub fn new(headings: &[&str]) -> Self {
        let mut widths = Vec::from_iter(headings.iter().map(|heading| heading.len().max(7)));
        widths[0] = widths[0].max(28);
        // The first column is aligned to the left, and the others to the right.
        let mut rules = Vec::from_iter(widths.iter().map(|width| "-".repeat(width - 1) + ":"));
        rules[0] = "-".repeat(widths[0]);
        let table = Self { widths };
        table.row(headings.iter().map(|&heading| heading.to_owned()));
        table.row(rules);
        table
    }

    /// The columns past the last of `cells` are left empty.
    pub fn row(&self, cells: impl IntoIterator<Item = String>) {
        let mut cells = cells.into_iter();
        let mut padded = Vec::new();
        for &width in &self.widths {
            let cell = cells.next().unwrap_or_default();
            if padded.is_empty() {
                padded.push(format!("{cell:<width$}"));
            } else {
                padded.push(format!("{cell:>width$}"));
            }
        }
        say!("| {} |", padded.join(" | "));
    }
}
