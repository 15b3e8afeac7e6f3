//! Holds an `Incremental` equal to a fresh lexing, edit after edit.

use std::ops::Range;

use lexgen::{
    Change, ColumnUnit, EditError, Error, Incremental, LexOwned, Lexer, Lines, Position, Span, Text,
};
use lexgen_oracle::Described;

use crate::model::Count;
use crate::{Describe, FromBytes, describe};

/// A token as the oracle gives it, and the error if it is one.
pub type Shown = (Described, Option<Error>);

/// Text for a lexer of either source.
pub trait EitherText: Text<str> + Text<[u8]> {}

impl<X: Text<str> + Text<[u8]>> EitherText for X {}

/// A lexer's source, which picks its view of an [`EitherText`].
pub trait PickText: FromBytes {
    /// The text as chunks of this type.
    fn pick(text: &dyn EitherText) -> &dyn Text<Self>;
}

impl PickText for str {
    fn pick(text: &dyn EitherText) -> &dyn Text<str> {
        text
    }
}

impl PickText for [u8] {
    fn pick(text: &dyn EitherText) -> &dyn Text<[u8]> {
        text
    }
}

/// Bytes that are given in chunks of about `size`. Those of `str` are moved to the boundaries of characters.
pub struct Chunks {
    /// The whole text.
    pub bytes: Vec<u8>,
    /// At least 1.
    pub size: usize,
}

impl Chunks {
    fn span_at(&self, offset: usize) -> Span {
        let start = offset - offset % self.size;
        start..self.bytes.len().min(start.saturating_add(self.size))
    }

    fn is_inside_character(&self, offset: usize) -> bool {
        self.bytes
            .get(offset)
            .is_some_and(|byte| byte & 0xC0 == 0x80)
    }
}

impl Text<[u8]> for Chunks {
    fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    fn chunk_at(&self, offset: usize) -> (&[u8], usize) {
        let span = self.span_at(offset);
        (&self.bytes[span.clone()], span.start)
    }
}

impl Text<str> for Chunks {
    fn byte_len(&self) -> usize {
        self.bytes.len()
    }

    fn chunk_at(&self, offset: usize) -> (&str, usize) {
        let mut span = self.span_at(offset);
        while self.is_inside_character(span.start) {
            span.start -= 1;
        }
        while self.is_inside_character(span.end) {
            span.end += 1;
        }
        (str::from_bytes(&self.bytes[span.clone()]), span.start)
    }
}

/// An `Incremental` of any enum. The checks go through this, so that they are compiled once.
pub trait Edited {
    /// `Incremental::edit`.
    fn edit(&mut self, range: Span, len: usize, text: &dyn EitherText)
    -> Result<Change, EditError>;
    /// `Incremental::at_indices`.
    fn at_indices(&self, indices: Range<usize>) -> Vec<Shown>;
    /// The indices of `Incremental::in_span`.
    fn in_span(&self, span: Span) -> Range<usize>;
    /// `Incremental::position`.
    fn position(&self, offset: usize, unit: ColumnUnit) -> Position;
    /// `Incremental::offset`.
    fn offset(&self, position: Position, unit: ColumnUnit) -> Option<usize>;
    /// The tokens that the iterator gives for `text`.
    fn lex_afresh(&self, text: &[u8]) -> Vec<Shown>;
}

/// Makes an `Incremental`, with a promise about its callbacks or without.
pub type Open = fn(&dyn EitherText, Option<usize>) -> Box<dyn Edited>;

/// The [`Open`] for an enum.
pub fn open<T>(text: &dyn EitherText, window: Option<usize>) -> Box<dyn Edited>
where
    T: LexOwned<OwnedSource: PickText, OwnedExtras: Count, OwnedError: Into<Error>> + Describe,
{
    let text = T::OwnedSource::pick(text);
    Box::new(match window {
        Some(bytes) => Incremental::<T>::with_callback_window(text, Default::default(), bytes),
        None => Incremental::<T>::new(text),
    })
}

fn show<T: Describe, E: Clone + Into<Error>>(item: (Result<T, E>, Span)) -> Shown {
    let error = item.0.as_ref().err().cloned().map(E::into);
    let (token, span) = item;
    (describe((token.map_err(E::into), span)), error)
}

impl<T> Edited for Incremental<T>
where
    T: LexOwned<OwnedSource: PickText, OwnedExtras: Count, OwnedError: Into<Error>> + Describe,
{
    fn edit(
        &mut self,
        range: Span,
        len: usize,
        text: &dyn EitherText,
    ) -> Result<Change, EditError> {
        self.edit(range, len, T::OwnedSource::pick(text))
    }

    fn at_indices(&self, indices: Range<usize>) -> Vec<Shown> {
        let mut tokens = Vec::new();
        for item in self.at_indices(indices) {
            tokens.push(show(item));
        }
        tokens
    }

    fn in_span(&self, span: Span) -> Range<usize> {
        self.in_span(span).indices()
    }

    fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        self.position(offset, unit)
    }

    fn offset(&self, position: Position, unit: ColumnUnit) -> Option<usize> {
        self.offset(position, unit)
    }

    fn lex_afresh(&self, text: &[u8]) -> Vec<Shown> {
        let mut tokens = Vec::new();
        for item in Lexer::<T>::new(FromBytes::from_bytes(text)).spanned() {
            tokens.push(show(item));
        }
        tokens
    }
}

/// A text and its tokens. Each of its methods panics if the tokens are wrong.
pub struct Document {
    /// The text as it is now.
    pub bytes: Vec<u8>,
    tokens: Box<dyn Edited>,
    expected: Vec<Shown>,
}

impl Document {
    /// `tokens` were made from `bytes`.
    pub fn new(bytes: Vec<u8>, tokens: Box<dyn Edited>) -> Self {
        let expected = tokens.lex_afresh(&bytes);
        assert_eq!(tokens.at_indices(0..usize::MAX), expected);
        Self {
            bytes,
            tokens,
            expected,
        }
    }

    /// The nearest place from `offset` on that is not inside a character, or else the end.
    pub fn boundary_from(&self, offset: usize) -> usize {
        let mut offsets = offset..self.bytes.len();
        let boundary = offsets.find(|&offset| self.bytes[offset] & 0xC0 != 0x80);
        boundary.unwrap_or(self.bytes.len())
    }

    /// Replaces the bytes at `range`. `text` is the whole text after that.
    pub fn edit(&mut self, range: Span, inserted: &[u8], text: &dyn EitherText) -> Change {
        self.bytes.splice(range.clone(), inserted.iter().copied());
        let change = self.tokens.edit(range.clone(), inserted.len(), text);
        let change = change.unwrap();
        let before = std::mem::replace(&mut self.expected, self.tokens.lex_afresh(&self.bytes));
        let after = &self.expected;
        let context = || {
            format!(
                "after an edit at {range:?}: \"{}\"",
                self.bytes.escape_ascii()
            )
        };
        assert_eq!(
            &self.tokens.at_indices(0..usize::MAX),
            after,
            "{}",
            context()
        );

        assert_eq!(
            before[..change.old.start],
            after[..change.new.start],
            "{}",
            context()
        );
        let kept = &before[change.old.end..];
        let moved = &after[change.new.end..];
        assert_eq!(kept.len(), moved.len(), "{}", context());
        for (old, new) in kept.iter().zip(moved) {
            let (((variant, span), fields), _) = old.clone();
            let shift = |offset: usize| offset + inserted.len() - range.len();
            let span = shift(span.start)..shift(span.end);
            assert_eq!(((variant, span), fields), new.0, "{}", context());
        }
        change
    }

    /// Checks the tokens that overlap `span`.
    pub fn check_tokens_in(&self, span: Span) {
        let mut overlapping = self.expected.clone();
        overlapping.retain(|(((_, token), _), _)| token.end > span.start && token.start < span.end);
        let found = self.tokens.at_indices(self.tokens.in_span(span.clone()));
        assert_eq!(found, overlapping, "{span:?}");
    }

    /// Checks the line and column of `offset`, and the way back, in text that is UTF-8.
    pub fn check_position(&self, offset: usize) {
        for unit in [ColumnUnit::Bytes, ColumnUnit::Chars, ColumnUnit::Utf16] {
            let position = self.tokens.position(offset, unit);
            assert_eq!(position, Lines::new(&self.bytes).position(offset, unit));

            let is_inside_crlf =
                self.bytes[..offset].ends_with(b"\r") && self.bytes[offset..].starts_with(b"\n");
            // A byte-order mark has no column of its own.
            if offset == self.boundary_from(offset) && offset > 0 && !is_inside_crlf {
                assert_eq!(self.tokens.offset(position, unit), Some(offset));
            }
        }
    }
}
