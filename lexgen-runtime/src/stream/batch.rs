//! The tokens that a stream can give before it needs another chunk.

use core::fmt;
use core::ops::ControlFlow::Break;

use super::buffer::BufferLines;
use super::{Carry, Phase, StreamError};
use crate::lexer::Waiting;
use crate::machine::Found;
use crate::{ColumnUnit, Lex, Lexer, Position, Source, Span};

/// The iterator that [`Stream::tokens`](super::Stream::tokens) returns. Tokens that it has not
/// yielded when it is dropped stay in the stream.
pub struct Batch<'a, T: Lex<'a>> {
    lexer: Option<Lexer<'a, T>>,
    carry: &'a mut Carry<T::Extras, T::__Modes, T::__Memo>,
    lines: BufferLines<'a>,
}

impl<'a, T: Lex<'a>> Batch<'a, T> {
    pub(super) fn new(
        lexer: Option<Lexer<'a, T>>,
        carry: &'a mut Carry<T::Extras, T::__Modes, T::__Memo>,
        lines: BufferLines<'a>,
    ) -> Self {
        Self { lexer, carry, lines }
    }

    /// The text of the token that was yielded last, until the batch runs out.
    pub fn slice(&self) -> Option<<T::Source as Source>::Slice<'a>> {
        self.lexer.as_ref().map(Lexer::slice)
    }

    /// The line and column of an offset in any token of this batch.
    pub fn position(&mut self, offset: usize, unit: ColumnUnit) -> Option<Position> {
        self.lines.position(offset, unit)
    }

    #[inline(always)]
    fn hand_back(&mut self) {
        if let Some(Lexer { extras, end, modes, memo, .. }) = self.lexer.take() {
            (self.carry.extras, self.carry.next, self.carry.modes, self.carry.memo) = (Some(extras), end, modes, memo);
        }
    }
}

impl<X, S, M> Carry<X, S, M> {
    /// The error, if any, with which a batch stops at `offset`. The token there is `too_long`, or else
    /// `undecided` bytes wait for more.
    #[cold]
    fn stop(&mut self, offset: usize, too_long: bool, undecided: usize) -> Option<StreamError> {
        let attempting = matches!(self.pause.waiting, Some(Waiting::Walk(_) | Waiting::Closer(..)));
        match core::mem::replace(&mut self.phase, Phase::Over) {
            _ if too_long || attempting && undecided > self.limit => {
                Some(StreamError::TooLong { offset, limit: self.limit })
            }
            Phase::Failing(error) => Some(error),
            _ if self.pause.outrun => Some(StreamError::CallbackOutran { offset, window: self.pause.window }),
            Phase::Open => {
                self.phase = Phase::Open;
                None
            }
            Phase::Finished | Phase::Over => None,
        }
    }
}

impl<'a, T: Lex<'a>> Iterator for Batch<'a, T> {
    type Item = Result<(Result<T, T::Error>, Span), StreamError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let lexer = self.lexer.as_mut()?;
        let token = loop {
            let found =
                if self.carry.pause.waiting.is_some() { Found::walk(lexer.end) } else { lexer.scan_from(lexer.end) };
            // With a way out of their own, plain tokens reach the caller in registers.
            if found.action < T::__MACHINE.plain_actions && found.end - found.start <= self.carry.limit {
                (lexer.start, lexer.end) = (found.start, found.end);
                return Some(Ok((Ok(T::__plain::<false>(found.action)?), lexer.span())));
            }
            if let Break(token) = lexer.conclude(found, Some(&mut self.carry.pause)) {
                break token;
            }
        };
        let (span, undecided) = (lexer.span(), lexer.source.len() - lexer.end);
        match token {
            Some(token) if lexer.end - lexer.start <= self.carry.limit => Some(Ok((token, span))),
            _ => {
                self.hand_back();
                self.carry.stop(span.start, token.is_some(), undecided).map(Err)
            }
        }
    }
}

impl<'a, T: Lex<'a>> Drop for Batch<'a, T> {
    #[inline]
    fn drop(&mut self) {
        self.hand_back();
    }
}

impl<'a, T: Lex<'a>> fmt::Debug for Batch<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("span", &self.lexer.as_ref().map(Lexer::span)).finish_non_exhaustive()
    }
}
