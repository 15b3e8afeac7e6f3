//! What ends a stream early.

use core::fmt;

/// A failure of a [`Stream`](super::Stream) as a whole, as opposed to a bad token. Offsets count from
/// the start of the input.
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError {
    /// The reader failed.
    #[cfg(feature = "std")]
    #[non_exhaustive]
    Io {
        /// How many bytes had been read.
        offset: usize,
        /// The reader's error.
        error: std::io::Error,
    },
    /// The input to a lexer of `str` is not UTF-8.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where the first bad sequence starts.
        offset: usize,
    },
    /// A token, or an attempt at one, passed [the limit](super::Stream::limit).
    #[non_exhaustive]
    TooLong {
        /// Where it starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A callback read ahead with no promise of how far, or broke that promise. See
    /// [`callback_window`](super::Stream::callback_window).
    #[non_exhaustive]
    CallbackOutran {
        /// Where its token starts.
        offset: usize,
        /// The window, in bytes.
        window: usize,
    },
    /// The input is longer than a `usize` can count.
    OffsetOverflow,
    /// A callback replaced the lexer with one for another source, which a stream cannot follow.
    #[non_exhaustive]
    SourceReplaced {
        /// Where its token starts.
        offset: usize,
    },
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "std")]
            Self::Io { offset, error } => write!(f, "cannot read past byte {offset}: {error}"),
            Self::InvalidUtf8 { offset } => write!(f, "invalid UTF-8 at byte {offset}"),
            Self::TooLong { offset, limit } => {
                write!(
                    f,
                    "the token at byte {offset} is longer than {limit} bytes; `Stream::limit` raises that"
                )
            }
            Self::CallbackOutran { offset, window } => write!(
                f,
                "the callback for the token at byte {offset} may read past its window of {window} bytes; \
                 say how far it reads with `Stream::callback_window`"
            ),
            Self::OffsetOverflow => {
                f.write_str("the input is too long for this platform's offsets")
            }
            Self::SourceReplaced { offset } => {
                write!(
                    f,
                    "the callback for the token at byte {offset} gave the lexer another source"
                )
            }
        }
    }
}

impl core::error::Error for StreamError {}
