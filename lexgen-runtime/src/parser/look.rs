//! What a parser can ask of the tokens ahead.

use alloc::collections::VecDeque;

use super::ParseCursor;
use crate::traits::Item;
use crate::{HasKind, Lex, Source, Span};

/// Which of the cursor's later items the parser sees, so that [`ParseCursor::peek_nth`] takes constant time. Items are
/// numbered in the order in which they are queued.
#[derive(Default)]
pub(super) struct Visible {
    numbers: VecDeque<usize>,
    /// The first that has not been looked at.
    searched: usize,
}

impl Visible {
    pub(super) fn clear(&mut self) {
        self.numbers.clear();
        self.searched = 0;
    }
}

fn visible<'a, 's, T: Lex<'s> + HasKind>(item: &'a Item<'s, T>) -> Option<&'a T> {
    item.as_ref().ok().filter(|token| !token.__is_trivia())
}

impl<'s, T: Lex<'s> + HasKind> ParseCursor<'s, T> {
    /// The kind of the next token, or `None` at the end. This does not count as trying a kind.
    #[inline(always)]
    pub fn peek_kind(&mut self) -> Option<T::Kind> {
        self.next.kind().or_else(|| self.look())
    }

    /// The next token.
    #[inline]
    pub fn peek(&mut self) -> Option<&T> {
        self.peek_kind()?;
        let Some(action) = self.cursor.peeked.ahead.simple_action(T::__MACHINE) else {
            return self.made.as_ref();
        };
        let token = T::__simple::<false>(&self.cursor.lexer, action)?;
        Some(self.lent.insert(token))
    }

    /// Where the next token is.
    #[inline]
    pub fn peek_span(&mut self) -> Option<Span> {
        self.peek_kind()?;
        Some(self.cursor.first_span())
    }

    /// The text of the next token. It tells a soft keyword from any other name.
    #[inline]
    pub fn peek_slice(&mut self) -> Option<<T::Source as Source>::Slice<'s>> {
        self.peek_kind()?;
        Some(self.cursor.first_slice())
    }

    /// The token that comes `n` after the next. All tokens up to it are kept until they are taken.
    pub fn peek_nth(&mut self, n: usize) -> Option<&T> {
        let Some(index) = n.checked_sub(1) else {
            return self.peek();
        };
        self.peek_kind()?;
        self.make_match();
        let Visible { numbers, searched } = &mut self.visible;
        let second = self.cursor.peeked.moved_up();
        while numbers.front().is_some_and(|&number| number < second) {
            numbers.pop_front();
        }
        *searched = second.max(*searched);
        while numbers.len() <= index {
            if visible(self.cursor.peek_later(*searched - second)?).is_some() {
                numbers.push_back(*searched);
            }
            *searched += 1;
        }
        visible(self.cursor.peek_later(numbers[index] - second)?)
    }

    /// The kind of that token.
    pub fn peek_nth_kind(&mut self, n: usize) -> Option<T::Kind> {
        self.peek_nth(n).map(T::kind)
    }

    /// The trivia between the last token that was taken and the next, with their spans. Those are the variants that
    /// `#[lexer(trivia(…))]` lists, and a layout's `blank`.
    #[inline]
    pub fn trivia(&mut self) -> &[(T, Span)] {
        self.peek_kind();
        &self.trivia
    }
}
