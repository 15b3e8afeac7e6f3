//! A parse cursor over [`Indented`].

use alloc::boxed::Box;

use super::errors::Errors;
use super::input::{Rewind, TokenSource};
use super::{ParseCursor, ParseToken};
use crate::cursor::Queue;
use crate::kind::DeclaredKind;
use crate::{HasKind, Indented, Layout, LayoutError, Lex, Lexer, Role, Source, Span};

/// A function for roles whose type is erased, so that a parser can name its cursor.
trait Roles<'s, T>: FnMut(&T) -> Role + 's {
    fn clone_in_box(&self) -> Box<dyn Roles<'s, T>>;
}

impl<'s, T, F: FnMut(&T) -> Role + Clone + 's> Roles<'s, T> for F {
    fn clone_in_box(&self) -> Box<dyn Roles<'s, T>> {
        Box::new(self.clone())
    }
}

impl<'s, T: 's> Clone for Box<dyn Roles<'s, T>> {
    fn clone(&self) -> Self {
        (**self).clone_in_box()
    }
}

type LayoutItem<'s, T> = Result<Layout<T>, LayoutError<<T as Lex<'s>>::Error>>;

#[derive(Clone)]
struct Entry<I> {
    item: I,
    span: Span,
    is_trivia: bool,
}

/// An [`Indented`] with look-ahead.
pub struct LayoutInput<'s, T: Lex<'s>> {
    indented: Indented<'s, T, Box<dyn Roles<'s, T>>>,
    peeked: Queue<Entry<LayoutItem<'s, T>>>,
    peeked_len: usize,
    /// These two are of the last item.
    span: Span,
    is_trivia: bool,
}

impl<'s, T: Lex<'s> + HasKind + 's> LayoutInput<'s, T> {
    fn next_entry(&mut self) -> Option<Entry<LayoutItem<'s, T>>> {
        let (item, span) = self.indented.next()?;
        let is_trivia = match &item {
            Ok(Layout::Token(token)) => {
                token.__is_trivia() || self.indented.last_role == Role::Trivia
            }
            _ => false,
        };
        Some(Entry {
            item,
            span,
            is_trivia,
        })
    }
}

impl<'s, T: Lex<'s> + HasKind<Kind: DeclaredKind> + 's> ParseToken<'s> for Layout<T> {
    type Lexed = T;
    type LexicalError = LayoutError<T::Error>;
    type __Input = LayoutInput<'s, T>;
}

impl<'s, T: Lex<'s> + HasKind<Kind: DeclaredKind> + 's> TokenSource<'s, Layout<T>>
    for LayoutInput<'s, T>
{
    type Mark = ();
    type Checkpoint = Self;

    fn read(
        &mut self,
        _: &mut Option<Layout<T>>,
        errors: &mut Errors<LayoutError<T::Error>>,
    ) -> Option<Layout<T>> {
        while let Some(entry) = self.peeked.pop_front().or_else(|| self.next_entry()) {
            self.peeked_len = self.peeked_len.saturating_sub(1);
            self.span = entry.span;
            self.is_trivia = entry.is_trivia;
            match entry.item {
                Ok(token) => return Some(token),
                Err(error) => errors.push(error, self.span.clone()),
            }
        }
        self.span = self.indented.lexer.token_span();
        None
    }

    fn new_mark(&self) {}

    fn mark(&self, (): &mut ()) {}

    fn span(&self) -> Span {
        self.span.clone()
    }

    /// It is empty if a callback has given the lexer a source that lacks the span.
    fn slice(&self, _: Option<&()>, span: Span) -> <T::Source as Source>::Slice<'s> {
        let lexer = &self.indented.lexer;
        let range = span.start.saturating_sub(lexer.base)..span.end.saturating_sub(lexer.base);
        let slice = lexer.source.slice(range);
        slice.unwrap_or_else(|| lexer.part(0..0))
    }

    fn took_trivia(&self, _: &Layout<T>) -> bool {
        self.is_trivia
    }

    fn peek_nth(&mut self, n: usize) -> Option<Option<&Layout<T>>> {
        while self.peeked_len <= n {
            let entry = self.next_entry()?;
            self.peeked.push_back(entry);
            self.peeked_len += 1;
        }
        let entry = self.peeked.get_mut(n)?;
        Some(entry.item.as_ref().ok().filter(|_| !entry.is_trivia))
    }

    fn lexer(&self) -> &Lexer<'s, T> {
        &self.indented.lexer
    }

    fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.indented.lexer.extras
    }
}

impl<'s, T: Lex<'s, Extras: Clone> + Clone + 's> Clone for LayoutInput<'s, T> {
    fn clone(&self) -> Self {
        Self {
            indented: self.indented.clone(),
            peeked: self.peeked.clone(),
            span: self.span.clone(),
            ..*self
        }
    }
}

impl<'s, T> Rewind<'s, Layout<T>> for LayoutInput<'s, T>
where
    T: Lex<'s, Extras: Clone> + HasKind<Kind: DeclaredKind> + Clone + 's,
{
    fn checkpoint(&self) -> Self {
        self.clone()
    }

    fn rewind(&mut self, checkpoint: &Self) {
        *self = checkpoint.clone();
    }
}

/// The cursor takes the grammar's kinds as they are, and `Layout::Newline`, `Layout::Indent` and `Layout::Dedent`.
///
/// A line's indentation is known only once its first token has been read. So the parser cannot change the mode, give
/// back, or drop what was peeked. The grammar's rules can change the mode as always.
impl<'s, T, F> From<Indented<'s, T, F>> for ParseCursor<'s, Layout<T>>
where
    T: Lex<'s> + HasKind<Kind: DeclaredKind> + 's,
    F: FnMut(&T) -> Role + Clone + 's,
{
    fn from(indented: Indented<'s, T, F>) -> Self {
        Self::over(LayoutInput {
            span: indented.lexer.token_span(),
            indented: indented.map_role(|role| Box::new(role) as Box<dyn Roles<'s, T>>),
            peeked: Queue::new(),
            peeked_len: 0,
            is_trivia: false,
        })
    }
}
