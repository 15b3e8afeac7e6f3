//! Copies the lanes' guesses to the buffer. The scanner fills in wherever they are wrong or missing: at
//! the seams between lanes, and at whatever the lanes cannot follow.
//!
//! A method that returns a `bool` says whether the lexer may have more tokens.

use super::Tokens;
use super::fill::has_narrow_spans;
use crate::find::lanes::{Advice, Block, Guesser, Guide, Reader, Settings};
use crate::lexer::View;
use crate::machine::{Action, Found};
use crate::{Lex, Lexer, Source};

/// [`Tokens::copy_from_threads`]. As a pointer, it is compiled only for those who ask for threads.
pub(super) type CopyFromThreads<'s, T> =
    fn(&mut Tokens<T, <T as Lex<'s>>::Error>, &mut Lexer<'s, T>, Guesser) -> bool;

/// Guesses are copied this many at a time, past the end of their run. So a short run takes no loop.
const CHUNK: usize = 16;

impl<'s, T: Lex<'s, Error = E>, E> Tokens<T, E> {
    /// Appends the lexer's tokens, or the first of them, if lanes pay.
    #[inline]
    pub(super) fn copy_from_lanes(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        settings: Settings,
        threads: Option<CopyFromThreads<'s, T>>,
    ) -> bool {
        let guesser = lexer.guesser(settings, Reader::ByRuns);
        let Some(guesser) = guesser.filter(|_| has_narrow_spans(lexer)) else {
            return true;
        };
        let view = lexer.view();
        if threads.is_some_and(|copy_from_threads| !copy_from_threads(self, lexer, guesser)) {
            return false;
        }
        let mut guide = Guide::new(guesser, lexer.token.end);
        let mut has_more = true;
        while has_more && lexer.view() == view {
            let advice = guide.advise(lexer.source.__bytes(), lexer.token.end);
            has_more = self.follow(advice, lexer, view, &mut guide.block);
        }
        guide.finish();
        has_more
    }

    #[cfg(feature = "rayon")]
    pub(super) fn copy_from_threads(&mut self, lexer: &mut Lexer<'s, T>, guesser: Guesser) -> bool {
        let view = lexer.view();
        let bytes = lexer.source.__bytes();
        let mut has_more = true;
        crate::find::lanes::threads::guess_ahead(guesser, bytes, lexer.token.end, &mut |block| {
            while has_more && lexer.view() == view {
                let Some(advice) = block.advise(lexer.token.end) else {
                    return true;
                };
                has_more = self.follow(advice, lexer, view, block);
            }
            false
        });
        has_more
    }

    /// Follows `advice` about `block`, which was guessed in `view`.
    #[inline(never)]
    fn follow(
        &mut self,
        advice: Advice,
        lexer: &mut Lexer<'s, T>,
        view: View,
        block: &mut Block,
    ) -> bool {
        if let Advice::ScanUntil(until) = advice {
            return self.scan(lexer, until);
        }
        loop {
            let stop = lexer.simplify_run(block);
            self.copy_run(lexer, block, stop);
            let Some(action) = lexer.action_for(block.code(stop)) else {
                return self.scan(lexer, lexer.token.end + 1);
            };
            let span = block.span(stop);
            block.next += 1;
            if let Some(item) = lexer.step(Found::new(span.start, span.end, action)) {
                self.push(item, lexer);
            }
            if lexer.token.end != span.end || lexer.view() != view {
                return true;
            }
        }
    }

    /// Appends the guesses before `stop`, whose codes are simple actions, and moves the lexer past them. It leaves
    /// room for one more token.
    #[inline(always)]
    fn copy_run(&mut self, lexer: &mut Lexer<'s, T>, block: &mut Block, stop: usize) {
        let first = block.next;
        let count = stop - first;
        self.make_room(count + CHUNK);
        let base = block.base as u32;
        let is_small = size_of::<Option<T>>() <= 2;
        let len = count.max(1).next_multiple_of(CHUNK);
        let starts = block.starts[first..][..len].as_chunks().0;
        let ends = block.ends[first..][..len].as_chunks().0;
        let codes = block.codes[first..][..len].as_chunks::<CHUNK>().0;
        let new_starts = self.starts[self.len..][..len].as_chunks_mut::<CHUNK>().0;
        let new_ends = self.ends[self.len..][..len].as_chunks_mut::<CHUNK>().0;
        let kinds = self.kinds[self.len..][..len].as_chunks_mut::<CHUNK>().0;
        for chunk in 0..len / CHUNK {
            new_starts[chunk] = widen(starts[chunk], base);
            new_ends[chunk] = widen(ends[chunk], base);
            if is_small {
                // The compiler vectorises this only if it reads a copy.
                let codes = codes[chunk];
                for (kind, code) in kinds[chunk].iter_mut().zip(codes) {
                    *kind = T::__simple::<true>(lexer, Action(code));
                }
            }
        }
        if !is_small {
            for (index, kind) in (first..).zip(&mut self.kinds[self.len..][..count]) {
                let span = block.span(index);
                lexer.token.set(span.start, span.end);
                *kind = T::__simple::<false>(lexer, Action(block.code(index)));
            }
        }
        if count > 0 {
            let span = block.span(stop - 1);
            lexer.token.set(span.start, span.end);
        }
        self.len += count;
        block.next = stop;
    }
}

/// Converts a chunk of offsets in a block to offsets in the source.
#[inline(always)]
fn widen(offsets: [u16; CHUNK], base: u32) -> [u32; CHUNK] {
    offsets.map(|offset| base.wrapping_add(offset.into()))
}
