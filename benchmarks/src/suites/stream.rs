//! A gigabyte through a stream, beside the same text in memory.

use std::io::Read;
use std::time::Instant;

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
    let mut memory_sum = 0;
    let mut stream_sum = 0;
    let mut memory_seconds = 0.0;
    let mut stream_seconds = 0.0;
    for copy in 1..=copies {
        let start = Instant::now();
        memory_sum += in_memory(&text);
        memory_seconds += start.elapsed().as_secs_f64();

        let start = Instant::now();
        stream_sum += streamed(&mut stream, text.as_bytes(), copy == copies)?;
        stream_seconds += start.elapsed().as_secs_f64();
    }
    if memory_sum != stream_sum {
        return Err("the stream gave other tokens than the iterator".into());
    }
    let added = watch.peak_added();
    let bytes = copies * text.len();
    let table = Table::new(&[
        "input",
        "in memory, MB/s",
        "streamed, MB/s",
        "ratio",
        "peak memory added, kB",
    ]);
    table.row([
        format!("sqlite3.c, {copies} times"),
        megabytes_a_second(bytes, memory_seconds),
        megabytes_a_second(bytes, stream_seconds),
        format!("{:.2}", memory_seconds / stream_seconds),
        added,
    ]);
    Ok(())
}
