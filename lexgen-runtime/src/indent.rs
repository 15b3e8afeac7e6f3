//! Turns indentation into tokens, by Python's rules.

use alloc::vec::Vec;
use core::fmt;

use crate::lexer::history::Ending;
use crate::lexer::modes::Modes;
use crate::source::BYTE_ORDER_MARK;
use crate::{Grammar, Lex, Lexer, Source, Span};

/// What a token means to [`Indented`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A line break. It may take the indentation of the next line with it.
    Newline,
    /// An opening bracket. Until it is closed, line breaks and indentation mean nothing.
    Open,
    /// A closing bracket.
    Close,
    /// A comment or the like. It is passed on, but a line with nothing else is blank. If it ends in a
    /// line break, it ends its line, unless it is only a backslash before that.
    Trivia,
    /// Any other token.
    Other,
}

/// What [`Indented`] yields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout<T> {
    /// A token of the grammar, other than a line break.
    Token(T),
    /// The end of a line that is not blank. Its span is empty at the end of the input, and after
    /// trivia that took the line break.
    Newline,
    /// A block opens. The span is the indentation, less any that an earlier item covers.
    Indent,
    /// A block closes. The span is empty.
    Dedent,
}

/// An error of [`Indented`]. Lexing goes on after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LayoutError<E> {
    /// The lexer's own error.
    Token(E),
    /// A line is indented less than its block, but not as any enclosing block is.
    InconsistentDedent,
    /// Which block a line belongs to depends on how wide a tab is.
    AmbiguousTabs,
}

impl<E: fmt::Display> fmt::Display for LayoutError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(error) => error.fmt(f),
            Self::InconsistentDedent => {
                f.write_str("this dedent does not match the indentation of any enclosing block")
            }
            Self::AmbiguousTabs => {
                f.write_str("this indentation mixes tabs and spaces differently from its block")
            }
        }
    }
}

impl<E: core::error::Error> core::error::Error for LayoutError<E> {}

/// An indentation, measured with tab stops every 8 columns and with a tab as 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Level {
    width: usize,
    length: usize,
}

type SpannedLayout<T, E> = (Result<Layout<T>, LayoutError<E>>, Span);

/// Tokens with [`Layout::Indent`], [`Layout::Dedent`] and [`Layout::Newline`] among them. See
/// [`Lexer::indented`].
///
/// *Needs the feature `alloc`.*
#[must_use = "nothing is lexed until this is iterated"]
pub struct Indented<'s, T: Lex<'s>, F> {
    pub(crate) lexer: Lexer<'s, T>,
    role: F,
    /// That of the last token that was read. No earlier token is still to be yielded.
    pub(crate) last_role: Role,
    levels: Vec<Level>,
    brackets: usize,
    /// Where the current line starts, for as long as it is blank.
    blank_from: Option<usize>,
    /// Where the last token or newline that was yielded ends. No later span starts before that.
    covered: usize,
    /// What to yield next, the last first.
    queue: Vec<SpannedLayout<T, T::Error>>,
}

impl<'s, T: Grammar<'s>> Lexer<'s, T> {
    /// An iterator that adds tokens for indentation. `role` points out line breaks, brackets and
    /// comments, so the grammar needs a token for line breaks, and may skip other white space.
    ///
    /// *Needs the feature `alloc`.*
    ///
    /// ```
    /// use lexgen::{Layout, Lexer, Role};
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[lexer(skip " +")]
    /// enum Token {
    ///     #[regex(r"\r?\n")]
    ///     Break,
    ///     #[regex("[a-z]+")]
    ///     Word,
    /// }
    ///
    /// let role = |token: &Token| if *token == Token::Break { Role::Newline } else { Role::Other };
    /// let layout: Vec<_> = Token::lexer("a\n  b").indented(role).map(|(item, _)| item.unwrap()).collect();
    /// use Layout::{Dedent, Indent, Newline};
    /// assert_eq!(layout, [Layout::Token(Token::Word), Newline, Indent, Layout::Token(Token::Word), Newline, Dedent]);
    /// ```
    pub fn indented<F: FnMut(&T) -> Role>(self, role: F) -> Indented<'s, T, F> {
        self.watcher.note_everything();
        let marked = self.token.end == 0 && self.source.__bytes().starts_with(BYTE_ORDER_MARK);
        let blank_from = Some(if marked {
            BYTE_ORDER_MARK.len()
        } else {
            self.token.end
        });
        Indented {
            lexer: self,
            role,
            last_role: Role::Other,
            levels: Vec::new(),
            brackets: 0,
            blank_from,
            covered: 0,
            queue: Vec::new(),
        }
    }
}

impl<'s, T: Lex<'s>, F> Indented<'s, T, F> {
    /// The lexer, which may be one token ahead.
    pub fn lexer(&self) -> &Lexer<'s, T> {
        &self.lexer
    }

    /// The same iterator, with what `wrap` makes of its function for roles.
    pub(crate) fn map_role<G>(self, wrap: impl FnOnce(F) -> G) -> Indented<'s, T, G> {
        Indented {
            lexer: self.lexer,
            role: wrap(self.role),
            last_role: self.last_role,
            levels: self.levels,
            brackets: self.brackets,
            blank_from: self.blank_from,
            covered: self.covered,
            queue: self.queue,
        }
    }

    /// Notes that a line ends with the current token, and that the next starts at `next`. Returns whether the
    /// line had anything in it.
    fn end_line(&mut self, next: usize) -> bool {
        self.blank_from.replace(next).is_none()
    }

    /// Where the next line starts, if `range` of the source ends in a line break and any indentation.
    fn next_line(&self, range: Span) -> Option<usize> {
        let text = self.lexer.source.__bytes().get(range.clone())?;
        let last = text
            .iter()
            .rposition(|byte| !matches!(byte, b' ' | b'\t' | b'\x0C'))?;
        let is_continuation = text.trim_ascii() == b"\\";
        if !matches!(text[last], b'\n' | b'\r') || is_continuation {
            return None;
        }
        Some(range.start + last + 1)
    }

    /// Queues what the indentation of the line that starts at `start` means. The current token is its first.
    fn begin_line(&mut self, start: usize) {
        let mut level = Level::default();
        let mut end = start;
        for byte in self.lexer.source.__bytes().iter().skip(start) {
            level = match byte {
                b' ' => Level {
                    width: level.width + 1,
                    length: level.length + 1,
                },
                b'\t' => Level {
                    width: (level.width / 8 + 1) * 8,
                    length: level.length + 1,
                },
                b'\x0C' => Level::default(),
                _ => break,
            };
            end += 1;
        }
        let in_order =
            |offset: usize| self.lexer.base + offset.max(self.covered).min(self.lexer.token.start);
        let span = in_order(start)..in_order(end);
        let enclosing = self
            .levels
            .partition_point(|outer| outer.width < level.width);
        let same = if level.width == 0 {
            Some(Level::default())
        } else {
            self.levels.get(enclosing).copied()
        };
        let error = match same {
            None => {
                let deeper = self
                    .levels
                    .last()
                    .is_none_or(|outer| outer.length < level.length);
                self.levels.push(level);
                self.queue.push((Ok(Layout::Indent), span.clone()));
                (!deeper).then_some(LayoutError::AmbiguousTabs)
            }
            Some(same) if same.width == level.width => {
                (same != level).then_some(LayoutError::AmbiguousTabs)
            }
            // The line stays in the block that it is nearest to leaving, so that indents and dedents
            // still pair up and the lines below it give no more errors.
            Some(_) => {
                self.levels[enclosing] = level;
                Some(LayoutError::InconsistentDedent)
            }
        };
        self.dedent_to(enclosing + usize::from(level.width > 0), span.end);
        self.queue.extend(error.map(|error| (Err(error), span)));
    }

    /// Queues the current token, and what it does to the layout.
    fn take(&mut self, token: Result<T, T::Error>, role: Role) {
        let span = self.lexer.token_span();
        let text = self.lexer.token.start..self.lexer.token.end;
        if role == Role::Newline {
            if self.brackets == 0 && self.end_line(self.next_line(text.clone()).unwrap_or(text.end))
            {
                self.queue.push((Ok(Layout::Newline), span));
                self.covered = text.end;
            }
            return;
        }
        if role == Role::Trivia
            && self.brackets == 0
            && let Some(next) = self.next_line(text.clone())
            && self.end_line(next)
        {
            self.queue.push((Ok(Layout::Newline), span.end..span.end));
        }
        self.queue
            .push((token.map(Layout::Token).map_err(LayoutError::Token), span));
        if role != Role::Trivia
            && let Some(start) = self.blank_from.take()
        {
            self.begin_line(start);
        }
        match role {
            Role::Open => self.brackets += 1,
            Role::Close => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        self.covered = text.end;
    }

    /// Queues what the end of the input means: the end of the line and of each block, and last of all the grammar's
    /// own token for it.
    fn finish(&mut self, end_token: Option<Result<T, T::Error>>, span: Span) {
        if let Some(Ok(token)) = end_token {
            self.last_role = Role::Other;
            self.queue.push((Ok(Layout::Token(token)), span.clone()));
        }
        self.dedent_to(0, span.end);
        if self.end_line(self.lexer.token.end) {
            self.queue.push((Ok(Layout::Newline), span));
        }
    }

    fn dedent_to(&mut self, depth: usize, at: usize) {
        self.queue.extend(
            self.levels
                .drain(depth..)
                .map(|_| (Ok(Layout::Dedent), at..at)),
        );
    }
}

impl<'s, T: Lex<'s>, F: FnMut(&T) -> Role> Iterator for Indented<'s, T, F> {
    type Item = SpannedLayout<T, T::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.queue.is_empty() {
            let previous_end = self.lexer.token.end;
            let token = self.lexer.next();
            let span = self.lexer.token_span();
            let ending = self.lexer.modes.history().ending;
            let token = match token {
                Some(token) if ending != Ending::Token => token,
                end_token => {
                    self.finish(end_token, span);
                    break;
                }
            };
            // A skip may take a whole line that is blank, such as a comment with its line break.
            if self.blank_from.is_some() {
                self.blank_from = self
                    .next_line(previous_end..self.lexer.token.start)
                    .or(self.blank_from);
            }
            let role = match ending {
                // It has no text, so it begins no line.
                Ending::Error => Role::Trivia,
                _ => token.as_ref().map_or(Role::Other, &mut self.role),
            };
            self.last_role = role;
            self.take(token, role);
        }
        self.queue.pop()
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone, F: Clone> Clone for Indented<'s, T, F> {
    fn clone(&self) -> Self {
        Self {
            lexer: self.lexer.clone(),
            role: self.role.clone(),
            levels: self.levels.clone(),
            queue: self.queue.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lex<'s>, F> fmt::Debug for Indented<'s, T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Indented")
            .field("span", &self.lexer.token_span())
            .field("depth", &self.levels.len())
            .finish_non_exhaustive()
    }
}
