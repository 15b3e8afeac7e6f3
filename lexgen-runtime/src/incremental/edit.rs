//! An edit: what is asked for, what comes of it, and why it may be refused.

use core::fmt;
use core::ops::Range;

use super::store::Extent;
use crate::Span;
use crate::source::BYTE_ORDER_MARK;

/// The tokens that an edit replaced, by their indices.
///
/// The tokens before them are as they were. Those after them are too, except that their spans have moved with the
/// text. Some of the new tokens may equal the old ones: these are the tokens that had to be lexed again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change {
    /// The tokens that are gone, as they were numbered before the edit.
    pub old: Range<usize>,
    /// The tokens that stand in their place. It starts where `old` does.
    pub new: Range<usize>,
}

pub(super) const CALLBACK_LEFT: &str =
    "a callback moved its lexer back or to another source, which an `Incremental` cannot follow";

/// Why an edit was refused. The tokens are then as they were.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditError {
    /// The range is reversed, or passes the end of the text as it was.
    OutOfRange {
        /// The range that was to be replaced.
        range: Span,
        /// The length of the text before the edit.
        len: usize,
    },
    /// The new text is not as long as the edit would make it.
    WrongLength {
        /// The length that the edit gives.
        expected: usize,
        /// The length of the text.
        found: usize,
    },
    /// An end of the edit is inside a character, of the old text or of the new.
    InsideCharacter {
        /// That end.
        offset: usize,
    },
    /// The text has also changed outside the edit. This is noticed only where it matters to safety.
    OtherText {
        /// Where a token used to start, and which is now inside a character.
        offset: usize,
    },
    /// A callback gave its lexer another source, or moved it back to before the last token's end.
    CallbackLeft {
        /// That end, in the new text.
        offset: usize,
    },
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange { range, len } => {
                write!(
                    f,
                    "the edit's range {range:?} is not within the old text of {len} bytes"
                )
            }
            Self::WrongLength { expected, found } => {
                write!(
                    f,
                    "the edit makes the text {expected} bytes long, but the new text has {found}"
                )
            }
            Self::InsideCharacter { offset } => {
                write!(f, "the edit splits a character at byte {offset}")
            }
            Self::OtherText { offset } => {
                write!(f, "the text has changed outside the edit, at byte {offset}")
            }
            Self::CallbackLeft { offset } => write!(f, "{CALLBACK_LEFT}, after byte {offset}"),
        }
    }
}

impl core::error::Error for EditError {}

/// The bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edit {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
    /// How far a match can see past its end.
    character_width: usize,
    /// Likewise before its start.
    look_back: usize,
}

impl Edit {
    /// Checks that the edit turns a text of `old_text_len` bytes into one of `new_text_len`.
    pub(super) fn new(
        range: Span,
        new_len: usize,
        old_text_len: usize,
        new_text_len: usize,
        character_width: usize,
    ) -> Result<Self, EditError> {
        if range.start > range.end || range.end > old_text_len {
            return Err(EditError::OutOfRange {
                range,
                len: old_text_len,
            });
        }
        let expected = (old_text_len - range.len()).saturating_add(new_len);
        if expected != new_text_len {
            return Err(EditError::WrongLength {
                expected,
                found: new_text_len,
            });
        }
        Ok(Self {
            start: range.start,
            old_end: range.end,
            new_end: range.start + new_len,
            character_width,
            look_back: character_width,
        })
    }

    /// To be called if it may have made a byte-order mark of a U+FEFF, or the reverse. The match after that sees it.
    pub(super) fn reach_past_mark(&mut self) {
        self.look_back = BYTE_ORDER_MARK.len() + 1;
    }

    /// Whether it can change what was lexed from the old offset `start`, over `extent`.
    #[inline]
    pub(super) fn touches(&self, start: usize, extent: Extent) -> bool {
        let reads_until = start + extent.furthest + self.character_width;
        if reads_until <= self.start {
            return false;
        }
        start < self.old_end + self.look_back || extent.depends_on_place
    }

    /// Where the old `offset`, which is not inside the edit, now is.
    #[inline]
    pub(super) fn to_new(self, offset: usize) -> usize {
        if offset <= self.start {
            return offset;
        }
        offset - self.old_end + self.new_end
    }

    /// Where the new `offset` used to be. `None` inside the edit.
    #[inline]
    pub(super) fn to_old(self, offset: usize) -> Option<usize> {
        if offset < self.start {
            return Some(offset);
        }
        Some(offset.checked_sub(self.new_end)? + self.old_end)
    }
}
