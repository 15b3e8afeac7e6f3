//! A gigabyte through a stream, beside the same text in memory.

use std::io::Read;
use std::time::{Duration, Instant};

use lexgen::{Span, Stream};
use lexgen_examples::c::Token;

use crate::measure::{Table, megabytes_a_second};
use crate::memory::Watch;
use crate::{Outcome, inputs};

const TOTAL: usize = 1_000_000_000;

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
    let watch = Watch::start();

    let mut stream = Stream::new();
    let mut sums = [0; 2];
    let mut times = [Duration::ZERO; 2];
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
    let added = watch.peak_added();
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
        added,
    ]);
    Ok(())
}
