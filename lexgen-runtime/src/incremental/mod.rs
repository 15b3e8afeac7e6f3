//! Tokens that follow the edits to a text.
//!
//! [`store`] keeps a record of each segment of the lexer, and [`relex`] finds and replaces those that an edit touches.
//! [`run`] and [`segment`] do the lexing, over a [`window`] on the [`chunks`] of the [`text`]. [`lines`] is an index
//! apart.

mod chunks;
mod edit;
mod iter;
mod lines;
mod owned;
mod relex;
mod run;
mod segment;
mod store;
mod text;
mod tree;
mod window;

use core::fmt;
use core::ops::Range;

pub use edit::{Change, EditError};
pub use iter::IncrementalIter;
pub use owned::LexOwned;
pub use text::Text;

use crate::lexer::flags;
use crate::lexer::modes::Modes;
use crate::{ColumnUnit, HasFlags, Position, Span};
use chunks::Chunks;
use edit::Edit;
use lines::LineIndex;
use run::Runner;
use store::{RecordBlock, RecordReader, Writer};
use tree::Tree;

/// The tokens of a text that is being edited. After each edit they are those of a fresh lexing, but only the ones
/// that the edit can have changed are lexed again.
///
/// *Needs the feature `alloc`.*
///
/// ```
/// use lexgen::{Incremental, Lexer};
///
/// #[derive(Lexer, Clone, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// let mut text = String::from("take 12 steps back");
/// let mut tokens = Incremental::<Token>::new(&text);
///
/// text.replace_range(5..6, "40");
/// let change = tokens.edit(5..6, 2, &text)?;
/// assert_eq!((change.old, change.new), (1..2, 1..2));
/// assert_eq!(tokens.get(1), Some((Ok(Token::Number(402)), 5..8)));
/// assert!(tokens.iter().eq(Token::lexer(&text).spanned()));
/// # Ok::<(), lexgen::EditError>(())
/// ```
///
/// It keeps no text, and borrows none between calls. Each query costs a logarithm of the text's length.
///
/// # Callbacks and extras
///
/// A callback's result must depend only on its lexer, since it may run again or not at all after an edit. A clone
/// of the extras is kept after each token that changes them. Clones must share nothing that changes, and equal extras
/// must make callbacks do the same.
///
/// The lexer notes what a callback asks it for. One that takes `remainder` runs again after each edit past it, unless
/// you [promise](Self::with_callback_window) how far it reads. One that takes `span` runs again after each edit before
/// it. One that takes `source` does both. One that clones the lexer counts as taking `remainder`.
///
/// Tokens must follow each other through the text. If a callback gives its lexer another source, or moves it back to
/// before the last token's end, an edit fails with [`EditError::CallbackLeft`]. Where all of a text is lexed, the rest of
/// it becomes one error token that says so.
#[derive(Clone)]
pub struct Incremental<T: LexOwned> {
    blocks: Tree<RecordBlock<T>>,
    lines: LineIndex,
    promised_window: Option<usize>,
}

impl<T: LexOwned> Incremental<T> {
    /// Lexes all of `text`.
    pub fn new(text: &(impl Text<T::OwnedSource> + ?Sized)) -> Self
    where
        T::OwnedExtras: Default,
    {
        Self::with_extras(text, Default::default())
    }

    /// [`new`](Self::new), starting with these extras.
    pub fn with_extras(
        text: &(impl Text<T::OwnedSource> + ?Sized),
        extras: T::OwnedExtras,
    ) -> Self {
        Self::lex_all(&Chunks::new(&text), Modes::START, extras, None)
    }

    /// [`with_extras`](Self::with_extras), with your promise that no callback reads the text before its token, or more
    /// than `bytes` past the end to which it bumps its token. A callback that gives an error may have read any
    /// distance ahead.
    ///
    /// With it, a callback that reads ahead runs again only for an edit near it, and no rope is copied whole for one.
    /// As in a stream, its `source` may then be only a part of the text.
    pub fn with_callback_window(
        text: &(impl Text<T::OwnedSource> + ?Sized),
        extras: T::OwnedExtras,
        bytes: usize,
    ) -> Self {
        Self::lex_all(&Chunks::new(&text), Modes::START, extras, Some(bytes))
    }

    fn lex_all(
        text: &Chunks<'_, T::OwnedSource>,
        modes: T::__OwnedModes,
        extras: T::OwnedExtras,
        promised_window: Option<usize>,
    ) -> Self {
        let mut writer = Writer::new(modes, extras);
        Runner::new(text, promised_window).run_over_all(&mut writer);
        Self {
            blocks: Tree::new(writer.finish()),
            lines: LineIndex::new(text),
            promised_window,
        }
    }

    /// Follows an edit that replaced the bytes at `range` with `new_len` others. `text` is the whole text after it.
    ///
    /// # Errors
    ///
    /// If the edit does not fit the old text or the new, or splits a character, or if a callback leaves its place. The
    /// tokens are then as they were, as they are if a callback panics.
    pub fn edit(
        &mut self,
        range: Span,
        new_len: usize,
        text: &(impl Text<T::OwnedSource> + ?Sized),
    ) -> Result<Change, EditError> {
        let text = &Chunks::new(&text);
        let width = owned::character_width::<T>();
        let mut edit = Edit::new(range, new_len, self.text_len(), text.len(), width)?;
        if owned::is_text::<T>() {
            self.check_boundaries(edit, text)?;
        }
        if edit.start == 0 && self.lines.has_mark_before_or_in(text) {
            edit.reach_past_mark();
        }
        self.apply(edit, text)
    }

    fn check_boundaries(
        &self,
        edit: Edit,
        text: &Chunks<'_, T::OwnedSource>,
    ) -> Result<(), EditError> {
        for offset in [edit.start, edit.old_end] {
            if self.lines.is_inside_character(offset) {
                return Err(EditError::InsideCharacter { offset });
            }
        }
        for offset in [edit.start, edit.new_end] {
            if !text.is_boundary(offset) {
                return Err(EditError::InsideCharacter { offset });
            }
        }
        Ok(())
    }

    fn apply(
        &mut self,
        edit: Edit,
        text: &Chunks<'_, T::OwnedSource>,
    ) -> Result<Change, EditError> {
        let mut runner = Runner::new(text, self.promised_window);
        let patch = relex::relex(&self.blocks, edit, &mut runner)?;
        self.lines.edit(edit, text);

        let old = patch.old_tokens;
        let old_len = self.len();
        // Going backwards, no splice moves the blocks of the next.
        for splice in patch.splices.into_iter().rev() {
            self.blocks.splice(splice.old_blocks, splice.new_blocks);
        }
        let tokens_after = old_len - old.end;
        let new = old.start..self.len() - tokens_after;
        Ok(Change { old, new })
    }

    /// The number of tokens, errors included.
    pub fn len(&self) -> usize {
        self.blocks.summary().tokens
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All the tokens: what `Token::lexer(text).spanned()` yields.
    pub fn iter(&self) -> IncrementalIter<'_, T> {
        self.at_indices(0..self.len())
    }

    /// The token with this index.
    pub fn get(&self, index: usize) -> Option<(Result<T, T::OwnedError>, Span)> {
        self.at_indices(index..index.saturating_add(1)).next()
    }

    /// The tokens with these indices, such as those of a [`Change`]. Indices past the last token are left out.
    pub fn at_indices(&self, indices: Range<usize>) -> IncrementalIter<'_, T> {
        let end = indices.end.min(self.len());
        IncrementalIter::new(&self.blocks, indices.start.min(end)..end)
    }

    /// The tokens that end after the start of `span`, and start before its end.
    pub fn in_span(&self, span: Span) -> IncrementalIter<'_, T> {
        let first = self.first_index(span.start, |token| token.end > span.start);
        let end = self.first_index(span.end, |token| token.start >= span.end);
        self.at_indices(first..end)
    }

    /// The token that has the byte at `offset`. `None` if that is skipped, or past the end.
    pub fn token_at(&self, offset: usize) -> Option<(Result<T, T::OwnedError>, Span)> {
        self.get(self.index_at(offset)?)
    }

    /// The index of [`token_at`](Self::token_at).
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        self.in_span(offset..offset.saturating_add(1))
            .indices()
            .next()
    }

    /// The index of the first token whose span `is_past` the `offset`. That must hold for any token that starts after
    /// `offset`, and for none that ends before it.
    fn first_index(&self, offset: usize, is_past: impl Fn(&Span) -> bool) -> usize {
        let block = self.blocks.seek(|total| total.bytes >= offset);
        let mut reader = RecordReader::new(&self.blocks, block);
        while reader.offset <= offset && (reader.steps_left() > 0 || reader.next_block()) {
            let segment = reader.segment();
            if segment.item.is_some() && is_past(&segment.span) {
                return reader.token_index - 1;
            }
        }
        reader.token_index
    }

    /// The length of the text in bytes.
    pub fn text_len(&self) -> usize {
        self.lines.text_len()
    }

    /// The number of lines: one more than the line breaks.
    pub fn line_count(&self) -> usize {
        self.lines.line_count()
    }

    /// The line and column of `offset`, as [`Lines::position`](crate::Lines::position) gives them.
    pub fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        self.lines.position(offset, unit)
    }

    /// The offset of a line and column, both counted from 1. `None` if there is no such line, or the column is 0.
    ///
    /// A column past the end of its line means that end, before the line break. One between the two UTF-16 units of a
    /// character means that character.
    ///
    /// ```
    /// use lexgen::{ColumnUnit, Incremental, Position};
    /// # #[derive(lexgen::Lexer, Clone)]
    /// # enum Token { #[regex("[a-z]")] Letter }
    ///
    /// let tokens = Incremental::<Token>::new("a\r\n🦀 b");
    /// let b = Position { line: 2, column: 4 };
    /// assert_eq!(tokens.offset(b, ColumnUnit::Utf16), Some(8));
    /// assert_eq!(tokens.position(8, ColumnUnit::Utf16), b);
    /// ```
    pub fn offset(&self, position: Position, unit: ColumnUnit) -> Option<usize> {
        self.lines.offset(position, unit)
    }

    /// The extras after the last token.
    pub fn extras(&self) -> &T::OwnedExtras {
        RecordReader::at_end(&self.blocks).extras()
    }
}

impl<T: LexOwned + HasFlags> Incremental<T> {
    /// Turns a flag on or off at the start of the text. If that changes it, all of `text` is lexed again.
    pub fn set_flag(
        &mut self,
        flag: T::Flag,
        on: bool,
        text: &(impl Text<T::OwnedSource> + ?Sized),
    ) {
        let start = RecordReader::new(&self.blocks, self.blocks.seek(|_| true));
        if on != flags::get::<T>(&start.modes, flag) {
            let mut modes = start.modes;
            flags::set::<T>(&mut modes, flag, on);
            *self = Self::lex_all(
                &Chunks::new(&text),
                modes,
                start.extras().clone(),
                self.promised_window,
            );
        }
    }
}

impl<'a, T: LexOwned> IntoIterator for &'a Incremental<T> {
    type Item = (Result<T, T::OwnedError>, Span);
    type IntoIter = IncrementalIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: LexOwned + fmt::Debug> fmt::Debug for Incremental<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
