//! One block of input, the tokens that the lanes guess in it, and how far they have been read.
//!
//! A lane starts blind, so its first guesses may be wrong. They are repaired at such a *seam* with no second walk.
//! Invariant: a lane restarts at each end of a token, with no memory of the text before. So once the true lexer ends a
//! token where a guess ends, the guesses after it are the lexer's own matches, up to the next that is left to the
//! scanner. The last token of each lane is one of those, since the lane's end may have cut it.
//!
//! Take `x = "a b"; y`, with a lane that starts at the `b`. It guesses a name, and then a string that the second quote
//! opens. The scanner takes the true string `"a b"`, at whose end no guess ends, and so goes on to `;` and `y`. It goes
//! on until one of its tokens ends with a guess, which for a false string is mostly at the end of the line.

use alloc::boxed::Box;
use core::cell::Cell;

use lexgen_tables::lanes::{BY_KEYWORD, BY_NEXT, BY_TEST};

use super::Guesser;
use super::table::zeros;
use super::walk::{self, MARGIN};
use crate::machine::classes::number_at;
use crate::machine::lanes::LaneTables;
use crate::machine::{Ends, Input};
use crate::vector::compact::{Column, Columns, Compactor, INDEX, Trace};
use crate::vector::permute::LANES;
use crate::{Lex, Span};

const _: () = assert!(Block::MOST + MARGIN <= INDEX);

/// Offsets count from `base`, so they fit in 16 bits. After the last guess comes a code that is for the scanner.
pub(crate) struct Block {
    pub(crate) base: usize,
    pub(super) len: usize,
    pub(crate) starts: Box<Column>,
    pub(crate) ends: Box<Column>,
    pub(crate) codes: Box<Column>,
    pub(super) count: usize,
    /// The indices of the codes that are no simple action, up to the one after the last guess. They are listed
    /// only for a reader that takes runs.
    stops: Box<Column>,
    trace: Box<Trace>,
    /// For the walk's own use.
    scratch: Box<[u8; Self::MOST]>,
    /// The text as [`wide`](super::wide) rewrites it.
    classified: Box<[u8; Self::MOST + MARGIN]>,
    /// The first guess that has not been taken or passed.
    pub(crate) next: usize,
    /// An index in `stops`. The stops before it are before `next`.
    pub(crate) next_stop: usize,
    /// How many guesses were passed.
    pub(super) missed: usize,
    /// How many guesses were looked up among the keywords.
    pub(super) names: usize,
    /// How often the lexer was out of step.
    pub(super) repairs: usize,
}

/// What to do next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Advice {
    /// The lexer is in step with the block: the next guess is its next match, in the modes that the code names.
    Take,
    /// Use the scanner, until a token ends at this offset or after it.
    ScanUntil(usize),
}

std::thread_local!(static SPARE: Cell<Option<Block>> = const { Cell::new(None) });

impl Block {
    pub(crate) const MOST: usize = walk::MOST;
    pub(crate) const LEAST: usize = walk::LEAST + MARGIN;

    /// An empty block at `base`: the one that this thread last gave back, or a new one.
    pub(super) fn take_spare(base: usize) -> Self {
        let spare = SPARE.try_with(Cell::take).ok().flatten();
        let mut block = spare.unwrap_or_else(Self::new);
        block.clear(base);
        block
    }

    /// Keeps its memory for this thread's next input.
    pub(crate) fn give_back(self) {
        // A thread that is ending just frees it.
        let _ = SPARE.try_with(|spare| spare.set(Some(self)));
    }

    pub(super) fn new() -> Self {
        Self {
            base: 0,
            len: 0,
            starts: zeros(),
            ends: zeros(),
            codes: zeros(),
            count: 0,
            stops: zeros(),
            trace: zeros(),
            scratch: zeros(),
            classified: zeros(),
            next: 0,
            next_stop: 0,
            missed: 0,
            names: 0,
            repairs: 0,
        }
    }

    /// Makes it an empty block at `base`.
    pub(super) fn clear(&mut self, base: usize) {
        self.base = base;
        self.len = 0;
        self.count = 0;
        self.missed = 0;
        self.names = 0;
        self.repairs = 0;
        self.next = 0;
        self.next_stop = 0;
    }

    /// Offers the guesses after `pos` again. Their codes must be as the lanes left them.
    pub(crate) fn rewind(&mut self, pos: usize) {
        self.next = 0;
        self.next = self.count_passed(pos);
    }

    /// See [`Guesser::guess`].
    pub(super) fn guess<'s, T: Lex<'s>>(
        &mut self,
        guesser: &Guesser,
        bytes: &[u8],
        base: usize,
        most: usize,
    ) {
        let text = &bytes[base..];
        self.clear(base);
        self.len = (text.len() - MARGIN).min(most) / LANES * LANES;
        self.find_tokens(guesser, T::__LANE_TABLES, text);
        self.ask_tests::<T>(guesser.compactor, bytes);
        self.find_keywords::<T>(guesser.compactor, text);
        self.codes[self.count] = T::__LANE_TABLES.scan;
        if guesser.settings.takes_runs {
            let codes = &self.codes[..=self.count];
            guesser
                .compactor
                .at_least(codes, T::__MACHINE.simple_actions, &mut self.stops);
        }
    }

    /// The part that is the same code for all grammars.
    fn find_tokens(&mut self, guesser: &Guesser, tables: &LaneTables, source: &[u8]) {
        let Guesser {
            table, compactor, ..
        } = *guesser;
        let indices = &mut *self.stops;
        let mut text = &source[..self.len + MARGIN];
        if let Some(names) = &table.names
            && !source[..self.len].is_ascii()
        {
            names.copy(compactor, source, &mut self.classified[..self.len], indices);
            text = &self.classified[..self.len + MARGIN];
        }
        let next = &source[self.len..];
        guesser
            .walker
            .walk(text, next, &mut *self.scratch, &mut *self.trace);
        let out = Columns {
            starts: &mut self.starts,
            ends: &mut self.ends,
            codes: &mut self.codes,
        };
        self.count = compactor.tokens(&mut self.trace, self.len, &table.codes, indices, out);

        if !tables.by_next.is_empty() {
            let count = compactor.at_least(&self.codes[..self.count], BY_NEXT, indices);
            for &index in &indices[..count] {
                let index = usize::from(index) & INDEX;
                let row = usize::from(self.codes[index] - BY_NEXT) * tables.symbol_count;
                let next = text[usize::from(self.ends[index])];
                let symbol = usize::from(tables.symbols[usize::from(next)]);
                self.codes[index] = number_at(tables.by_next, row + symbol);
            }
        }
    }

    /// A look-ahead that must read far leaves its token to the scanner.
    fn ask_tests<'s, T: Lex<'s>>(&mut self, compactor: Compactor, bytes: &[u8]) {
        let rows = T::__LANE_TABLES.by_test;
        if rows.is_empty() {
            return;
        }
        // More may follow, as in a stream.
        let input = Input {
            bytes,
            partial: true,
        };
        let count = compactor.at_least(&self.codes[..self.count], BY_TEST, &mut self.stops);
        for &index in &self.stops[..count] {
            let index = usize::from(index) & INDEX;
            let row = 3 * usize::from(self.codes[index] - BY_TEST);
            let test = number_at(rows, row).into();
            self.codes[index] = match T::__MACHINE.ask(test, input, self.span(index).end, &mut 0) {
                Some(holds) => number_at(rows, row + 1 + usize::from(holds)),
                None => T::__LANE_TABLES.scan,
            };
        }
    }

    /// With the names listed first, no branch has to tell them from the other tokens.
    fn find_keywords<'s, T: Lex<'s>>(&mut self, compactor: Compactor, text: &[u8]) {
        let [keywords] = T::__LANE_TABLES.keywords else {
            return;
        };
        self.names = compactor.at_least(&self.codes[..self.count], BY_KEYWORD, &mut self.stops);
        let starts = &*self.starts;
        let ends = &*self.ends;
        let codes = &mut *self.codes;
        for &index in &self.stops[..self.names] {
            let index = usize::from(index) & INDEX;
            // Where there is only one, it is a constant.
            let answers = match T::__LANE_TABLES.by_keyword {
                &[only] => only,
                several => several[usize::from(codes[index] - BY_KEYWORD)],
            };
            let number = keywords.number_of(text, starts[index].into(), ends[index].into());
            codes[index] = number_at(answers, number);
        }
    }

    #[inline(always)]
    pub(crate) fn code(&self, index: usize) -> u16 {
        self.codes[index & INDEX]
    }

    #[inline(always)]
    pub(crate) fn set_code(&mut self, index: usize, code: u16) {
        self.codes[index & INDEX] = code;
    }

    #[inline(always)]
    pub(crate) fn stop(&self, index: usize) -> usize {
        self.stops[index & INDEX].into()
    }

    #[inline(always)]
    pub(crate) fn span(&self, index: usize) -> Span {
        let start = usize::from(self.starts[index & INDEX]);
        let end = usize::from(self.ends[index & INDEX]);
        self.base + start..self.base + end
    }

    /// Where the last guess ends.
    #[cfg(feature = "rayon")]
    pub(crate) fn end(&self) -> usize {
        let last = self.count.checked_sub(1);
        last.map_or(self.base, |last| self.span(last).end)
    }

    /// Makes the next guess the current token.
    #[inline(always)]
    pub(crate) fn take(&mut self, token: &mut Ends) {
        let span = self.span(self.next);
        token.set(span.start, span.end);
        self.next += 1;
    }

    /// How many of the guesses from the next one on end by `pos`.
    #[inline]
    fn count_passed(&self, pos: usize) -> usize {
        let offset = pos.saturating_sub(self.base).min(INDEX) as u16;
        let is_passed = |end: &u16| *end <= offset;
        let ends = &self.ends[self.next..self.count];
        // Mostly it is a few, but a long comment may hide hundreds.
        match ends.first_chunk::<8>() {
            Some(near) if !is_passed(&near[7]) => near.iter().filter(|end| is_passed(end)).count(),
            _ => ends.partition_point(is_passed),
        }
    }

    /// Passes the guesses that end by `pos`, and advises a lexer that is there. `None` if no guess is left.
    ///
    /// Lanes restart at each end of a token. So their guesses are the lexer's matches from any end that it shares.
    #[inline]
    pub(super) fn advise(&mut self, pos: usize) -> Option<Advice> {
        let passed = self.count_passed(pos);
        self.next += passed;
        self.missed += passed;
        self.repairs += 1;
        if self.next == self.count {
            return None;
        }
        let in_step = match self.next.checked_sub(1) {
            Some(last) => pos == self.span(last).end,
            None => pos == self.base,
        };
        Some(if in_step {
            Advice::Take
        } else {
            Advice::ScanUntil(self.span(self.next).end)
        })
    }
}
