//! A gigabyte through a stream, beside the same text in memory.

use std::io::Read;
use std::time::{Duration, Instant};

use lexgen::{Span, Stream};
use lexgen_examples::c::Token;

use crate::measure::{Table, megabytes_a_second};
use crate::{Outcome, inputs};

const TOTAL: usize = 1_000_000_000;

/// A field of the process's status, in bytes, where the system has `/proc`.
fn memory(field: &str) -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(
        status
            .split_once(field)?
            .1
            .split_whitespace()
            .next()?
            .parse::<usize>()
            .ok()?
            * 1024,
    )
}

#[inline(always)]
fn weigh((token, span): (Result<Token, lexgen::Error>, Span)) -> usize {
    token.map_or(0, |token| token as usize) + span.len()
}

#[inline(never)]
fn in_memory(text: &str) -> usize {
    let mut sum = 0;
    for item in Token::lexer(text).spanned() {
        sum += weigh(item);
    }
    sum
}

/// Lexes what `reader` has, and leaves the stream open unless this is the `last` of the input.
#[inline(never)]
fn streamed(stream: &mut Stream<Token>, mut reader: &[u8], last: bool) -> Outcome<usize> {
    let mut sum = 0;
    while (last || !reader.is_empty()) && stream.read_from(reader.by_ref())? {
        for item in stream.tokens() {
            sum += weigh(item?);
        }
    }
    Ok(sum)
}

pub fn run() -> Outcome {
    let text = inputs::sqlite()?;
    let copies = TOTAL.div_ceil(text.len());
    // This resets the peak, so that it shows what streaming adds to the copy that the reader repeats.
    let before = std::fs::write("/proc/self/clear_refs", "5")
        .ok()
        .and_then(|()| memory("VmRSS:"));

    let (mut stream, mut sums, mut times) = (Stream::new(), [0; 2], [Duration::ZERO; 2]);
    for copy in 1..=copies {
        let start = Instant::now();
        sums[0] += in_memory(&text);
        let middle = Instant::now();
        sums[1] += streamed(&mut stream, text.as_bytes(), copy == copies)?;
        times = [times[0] + (middle - start), times[1] + middle.elapsed()];
    }
    if sums[0] != sums[1] {
        return Err("the stream gave other tokens than the iterator".into());
    }
    let added = before
        .zip(memory("VmHWM:"))
        .map(|(before, peak)| peak.saturating_sub(before) / 1000);
    let [memory, stream] =
        times.map(|time| megabytes_a_second(copies * text.len(), time.as_secs_f64()));
    Table::new(&[
        "input",
        "in memory, MB/s",
        "streamed, MB/s",
        "ratio",
        "peak memory added, kB",
    ])
    .row([
        format!("sqlite3.c, {copies} times"),
        memory,
        stream,
        format!("{:.2}", times[0].div_duration_f64(times[1])),
        added.map_or("unknown".to_owned(), |added| added.to_string()),
    ]);
    Ok(())
}
