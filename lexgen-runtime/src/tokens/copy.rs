//! Copies the lanes' guesses to the buffer. The scanner fills in wherever they are wrong or missing: at
//! the seams between lanes, and at whatever the lanes cannot follow.

use core::ops::ControlFlow::{self, Continue};

use super::Tokens;
use crate::find::lanes::Block;
use crate::lexer::matches::Matches;
use crate::lexer::next::{Finder, Scanning};
use crate::machine::Action;
use crate::{Lex, Lexer};

/// Guesses are copied this many at a time, past the end of their run. So a short run takes no loop.
const CHUNK: usize = 16;
/// Tokens with text are listed among this many at a time.
const LISTED: usize = 256;

impl<'s, T: Lex<'s, Error = E>, E> Tokens<T, E> {
    /// Appends the tokens of the blocks that other threads guess. It breaks if the tokens end.
    #[cfg(feature = "rayon")]
    pub(super) fn copy_from_threads(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        matches: &mut Matches,
    ) -> ControlFlow<()> {
        use crate::Source;
        use crate::find::lanes::threads::guess_ahead;

        let Some(guesser) = matches.guide.as_ref().map(|guide| guide.guesser) else {
            return Continue(());
        };
        let (bytes, start) = (lexer.source.__bytes(), lexer.token.end);
        guess_ahead(guesser, bytes, start, &mut |block| {
            let until = block.end();
            matches.swap_block(block);
            self.copy(lexer, matches, until)
        })
    }

    /// Appends tokens until the lexer has come as far as `until`. It breaks if the tokens end.
    #[inline(never)]
    pub(super) fn copy(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        matches: &mut Matches,
        until: usize,
    ) -> ControlFlow<()> {
        // Each line of a layout would end a run.
        if Lexer::<T>::HAS_LAYOUT {
            return self.take_each(lexer, matches, until);
        }
        let mut with_text = [0; LISTED];
        while lexer.token.end < until {
            let Some(block) = matches.get_in_step(lexer) else {
                self.take_each(lexer, &mut Scanning, matches.scan_until().min(until))?;
                continue;
            };
            let stop = lexer.simplify_run(block);
            self.copy_run(lexer, block, stop, &mut with_text);
            let action = matches.find(lexer);
            // Gathered text must be joined to the next match, whatever that is.
            if action == Action::END || T::__MACHINE.has_more {
                self.step(lexer, matches, action)?;
            } else if let Some(item) = matches.step(lexer, action) {
                self.push(item, lexer);
            }
        }
        Continue(())
    }

    /// Appends the guesses before `stop`, whose codes are simple actions, and moves the lexer past them. It leaves
    /// room for one more token.
    #[inline(always)]
    fn copy_run(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        block: &mut Block,
        stop: usize,
        with_text: &mut [u8; LISTED],
    ) {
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
            self.make_wide_tokens(lexer, block, stop, with_text);
        }
        if count > 0 {
            let span = block.span(stop - 1);
            lexer.token.set(span.start, span.end);
        }
        self.len += count;
        block.next = stop;
    }

    /// Makes the tokens of that run, if they are too large for a vector.
    ///
    /// A branch on whether a token has text would often be mispredicted. So each first gets a token with none, and those
    /// with text are listed and made afterwards.
    #[inline(always)]
    fn make_wide_tokens(
        &mut self,
        lexer: &mut Lexer<'s, T>,
        block: &Block,
        stop: usize,
        with_text: &mut [u8; LISTED],
    ) {
        let fieldless = T::__MACHINE.fieldless_actions;
        let has_text = fieldless < T::__MACHINE.simple_actions;
        let kinds = self.kinds[self.len..][..stop - block.next].chunks_mut(LISTED);
        let codes = block.codes[block.next..stop].chunks(LISTED);
        for ((kinds, codes), first) in kinds.zip(codes).zip((block.next..).step_by(LISTED)) {
            let mut listed = 0;
            for (index, (kind, &code)) in kinds.iter_mut().zip(codes).enumerate() {
                if let Some(highest) = fieldless.checked_sub(1) {
                    *kind = T::__simple::<false>(lexer, Action(code.min(highest)));
                }
                if has_text {
                    with_text[listed % LISTED] = index as u8;
                    listed += usize::from(code >= fieldless);
                }
            }
            for &index in &with_text[..listed] {
                let index = usize::from(index);
                let span = block.span(first + index);
                lexer.token.set(span.start, span.end);
                kinds[index] = T::__simple::<false>(lexer, Action(codes[index].max(fieldless)));
            }
        }
    }
}

/// Converts a chunk of offsets in a block to offsets in the source.
#[inline(always)]
fn widen(offsets: [u16; CHUNK], base: u32) -> [u32; CHUNK] {
    offsets.map(|offset| base.wrapping_add(offset.into()))
}
