//! The front: finishes the commonest tokens in a few instructions, with no call and no jump through a table.
//!
//! It drops blanks, and looks up the token's first byte. That says whether the token is that byte alone, or goes
//! on to the end of a run, which a vector finds. The byte after the token must then be one that cannot continue
//! it. Anything else, and the last bytes of the input, are left to the scanner, which gives the same matches.
//!
//! All of it is inlined with a constant machine, so a grammar gets only the code for the shapes that it has.

use crate::machine::front::{Front, Number, Run, RunToken};
use crate::machine::{Action, Found, Machine, steps};
use crate::vector::{Probe, first_in, rarely};

/// The bytes that a vector tests.
const BLOCK: usize = 16;

/// The first match at or after `from`. The error says where the scanner is to look for it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn find(
    machine: &Machine,
    bytes: &[u8],
    from: usize,
    mode: u16,
) -> Result<Found, usize> {
    // Unoptimised, nothing is folded away, and the scanner alone is faster.
    let is_optimised = cfg!(any(not(debug_assertions), feature = "__testing"));
    let Some(front) = machine.front.as_ref().filter(|_| is_optimised) else {
        return Err(from);
    };
    steps::add_scan();
    let Some(&byte) = bytes.get(from) else {
        return Ok(Found::end(from));
    };
    let (start, first) = skip_blanks(front, bytes, from, byte, mode).ok_or(from)?;
    let entry = front.entry(mode, first);
    let token = Token {
        machine,
        front,
        bytes,
        start,
        mode,
        continued_by: entry.continued_by,
    };
    let found = match (entry.begins, &front.word, &front.space, &front.string) {
        (Front::WORD, Some(word), _, _) => token.finish(word),
        (Front::SPACE, _, Some(space), _) => token.finish(space),
        (Front::STRING, _, _, Some(string)) => token.finish(string),
        (begins, ..) => match (begins, &front.number) {
            (Front::NUMBER, Some(number)) => token.number(number, start),
            (Front::SIGN, Some(number)) => token.signed_number(number),
            _ => token.single(Action(begins)),
        },
    };
    found.ok_or(start)
}

/// The first byte that is no blank and where it is, unless that is near the end. `byte` is the one at `pos`.
#[inline(always)]
fn skip_blanks(
    front: &Front,
    bytes: &[u8],
    pos: usize,
    byte: u8,
    mode: u16,
) -> Option<(usize, u8)> {
    // The comparison settles most bytes sooner than the lookup could.
    let is_blank =
        |byte: u8| byte <= front.highest_blank && front.entry(mode, byte).begins == Front::BLANK;
    let Some(blanks) = front.blanks.as_ref().filter(|_| is_blank(byte)) else {
        return Some((pos, byte));
    };
    // A branch that is predicted costs nothing, while the token would have to wait for a vector's answer.
    let second = *bytes.get(pos + 1)?;
    if !is_blank(second) {
        return Some((pos + 1, second));
    }
    let end = pos + 2 + first_stop(blanks, &bytes[pos + 2..])?;
    Some((end, *bytes.get(end)?))
}

/// The index of the first byte that is not in `run`, unless that is in the last, short block.
#[inline(always)]
fn first_stop(run: &Run, bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    loop {
        let (block, after) = rest.split_first_chunk()?;
        if let Some(index) = first_in(block, run.probes, run.inverted) {
            return Some(bytes.len() - rest.len() + index);
        }
        rest = after;
    }
}

/// A token whose first byte is known.
struct Token<'a> {
    machine: &'a Machine,
    front: &'a Front,
    bytes: &'a [u8],
    start: usize,
    mode: u16,
    continued_by: u16,
}

impl Token<'_> {
    #[inline(always)]
    fn ends_before(&self, byte: u8) -> bool {
        !self.front.is_among(byte, self.continued_by)
    }

    #[inline(always)]
    fn single(&self, action: Action) -> Option<Found> {
        let ends = self.continued_by == 0 || self.ends_before(*self.bytes.get(self.start + 1)?);
        ends.then_some(Found::new(self.start, self.start + 1, action))
    }

    #[inline(always)]
    fn signed_number(&self, shape: &Number) -> Option<Found> {
        let first = self
            .front
            .entry(self.mode, *self.bytes.get(self.start + 1)?);
        if first.begins != Front::NUMBER {
            return None;
        }
        self.number(shape, self.start + 1)
    }

    /// The number whose first digit is at `first`.
    #[inline(always)]
    fn number(&self, shape: &Number, first: usize) -> Option<Found> {
        const DIGITS: Run = Run {
            probes: &[Probe::range(b'0', b'9')],
            inverted: false,
        };
        let mut end = first + 1;
        // Most whole parts are short.
        if self.bytes.get(end)?.is_ascii_digit() {
            end += 1;
            if self.bytes.get(end)?.is_ascii_digit() {
                end += first_stop(&DIGITS, &self.bytes[end..])?;
            }
        }
        let mut ending = shape.whole;
        if let Some(fraction) = shape.fraction
            && *self.bytes.get(end)? == b'.'
            && self.bytes.get(end + 1)?.is_ascii_digit()
        {
            end += 2 + first_stop(&DIGITS, &self.bytes[end + 2..])?;
            ending = fraction;
        }
        let ends = !self
            .front
            .is_among(*self.bytes.get(end)?, ending.continued_by);
        ends.then_some(Found::new(self.start, end, ending.action))
    }

    #[inline(always)]
    fn finish(&self, shape: &RunToken) -> Option<Found> {
        let rest = self.bytes.get(self.start..)?;
        // A token with no closer begins with a byte of its run.
        let skipped = usize::from(shape.closer.is_some());
        let block: &[u8; BLOCK] = rest.get(skipped..)?.first_chunk()?;
        if let Some(index) = first_in(block, shape.run.probes, shape.run.inverted) {
            let read = |word: usize| u64::from_le_bytes(block.as_chunks().0[word]);
            return self.end_run(shape, skipped + index, block[index], read);
        }
        if shape.closer.is_none() {
            rarely();
        }
        let len = skipped + BLOCK + first_stop(&shape.run, &rest[skipped + BLOCK..])?;
        // No short keyword is this long, so its words need not be read.
        self.end_run(shape, len, *rest.get(len)?, |_| 0)
    }

    /// The match whose run ends after `len` bytes, before `next`. `read` gives its first two words.
    #[inline(always)]
    fn end_run(
        &self,
        shape: &RunToken,
        len: usize,
        next: u8,
        read: impl Fn(usize) -> u64,
    ) -> Option<Found> {
        let end = self.start + len;
        if let Some(closer) = shape.closer {
            return (next == closer).then_some(Found::new(self.start, end + 1, shape.action));
        }
        if shape.can_go_on && !self.ends_before(next) {
            return None;
        }
        let action = match shape.keywords.map(|table| &self.machine.keywords[table]) {
            None => shape.action,
            Some(keywords) if self.machine.is_fieldless(keywords.identifier_action) => {
                keywords.find_by(self.bytes, self.start, end, self.mode, read)
            }
            Some(keywords) => keywords.find_branching(self.bytes, self.start, end, self.mode, read),
        };
        Some(Found::new(self.start, end, action))
    }
}
