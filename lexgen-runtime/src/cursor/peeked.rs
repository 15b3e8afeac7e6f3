//! The one peek buffer: what a cursor has read beyond the token that was last taken.

use alloc::boxed::Box;

use lexgen_tables::action::FIRST_UNUSED;

use super::Cursor;
use super::later::Later;
use super::mark::{Mark, Place};
use crate::lexer::next::Finder;
use crate::machine::{Action, Machine};
use crate::traits::{Item, Slice};
use crate::{Lex, Lexer, Source, Span};

/// How far the lexer has gone beyond that token. It is one number, so that one comparison finds a simple match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ahead(Action);

impl Ahead {
    pub(crate) const NOTHING: Self = Self(Action(FIRST_UNUSED));
    /// It has made the first item, and any later ones.
    pub(crate) const ITEMS: Self = Self(Action(FIRST_UNUSED + 1));

    /// Its current token is a match with this action, of which no item has been made. Only a parse cursor stops here.
    #[inline(always)]
    pub(crate) fn at_match(action: Action) -> Self {
        Self(action)
    }

    #[inline(always)]
    pub(crate) fn action(self) -> Option<Action> {
        (self != Self::NOTHING && self != Self::ITEMS).then_some(self.0)
    }

    #[inline(always)]
    pub(crate) fn simple_action(self, machine: &Machine) -> Option<Action> {
        machine.is_simple(self.0).then_some(self.0)
    }
}

pub(crate) struct Peeked<'s, T: Lex<'s>> {
    pub(crate) ahead: Ahead,
    /// Where the lexer was after that token, if it has gone on.
    pub(crate) mark: Mark<'s, T>,
    /// `None` at the end of the tokens, and unless it has made items.
    pub(crate) first: Option<Item<'s, T>>,
    /// Most parsers peek at one token, which needs no allocation.
    later: Option<Box<Later<'s, T>>>,
}

impl<'s, T: Lex<'s>> Peeked<'s, T> {
    #[inline]
    pub(super) fn new(lexer: &Lexer<'s, T>) -> Self {
        Self {
            ahead: Ahead::NOTHING,
            mark: Mark::of(lexer),
            first: None,
            later: None,
        }
    }

    /// The mark, if the lexer has gone on.
    #[inline(always)]
    pub(crate) fn mark(&self) -> Option<&Mark<'s, T>> {
        (self.ahead != Ahead::NOTHING).then_some(&self.mark)
    }

    /// How many later items have become the first.
    pub(crate) fn moved_up(&self) -> usize {
        self.later.as_ref().map_or(0, |later| later.popped)
    }

    /// Where the lexer was after the first item, if it has gone on from there.
    #[inline(always)]
    fn after_first(&self) -> Option<&Place<'s, T>> {
        Some(&self.later.as_ref()?.queue.front()?.before)
    }

    /// Takes the first item.
    #[inline(always)]
    pub(super) fn take_first(&mut self) -> Option<Item<'s, T>> {
        let item = self.first.take();
        self.move_up();
        item
    }

    /// Goes on from the first item, which has been taken out. Returns whether a later one has taken its place, in which
    /// case the mark has moved too.
    #[inline(always)]
    pub(crate) fn move_up(&mut self) -> bool {
        self.ahead = Ahead::NOTHING;
        self.later.is_some() && self.move_later_up()
    }

    #[inline(never)]
    fn move_later_up(&mut self) -> bool {
        let Some(later) = &mut self.later else {
            return false;
        };
        let Some(second) = later.pop() else {
            later.clear();
            return false;
        };
        later.catch_up(&mut self.mark.modes);
        self.mark.place = second.before;
        self.first = second.item;
        self.ahead = Ahead::ITEMS;
        true
    }

    pub(crate) fn clear(&mut self) {
        self.ahead = Ahead::NOTHING;
        self.first = None;
        if let Some(later) = &mut self.later {
            later.clear();
        }
    }
}

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// The token that [`next`](Iterator::next) will yield.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<'s, T>> {
        if self.peeked.ahead == Ahead::NOTHING {
            self.mark_here();
            self.peeked.mark.copy_extras(&self.lexer);
            self.peeked.first = self.lexer.next_item(&mut self.finder);
            self.peeked.ahead = Ahead::ITEMS;
        }
        self.peeked.first.as_ref()
    }

    /// The token that comes `n` after that one. All tokens up to it are kept until they are taken.
    pub fn peek_nth(&mut self, n: usize) -> Option<&Item<'s, T>> {
        let Some(index) = n.checked_sub(1) else {
            return self.peek();
        };
        self.peek()?;
        self.peek_later(index)
    }

    /// One of the items after the first, which must have been made and be no end.
    pub(crate) fn peek_later(&mut self, index: usize) -> Option<&Item<'s, T>> {
        let Peeked { mark, later, .. } = &mut self.peeked;
        let later = later.get_or_insert_with(|| Box::new(Later::new()));
        while later.queue.len() <= index
            && later.queue.back().is_none_or(|last| last.item.is_some())
        {
            later.push(mark, &mut self.lexer, |lexer| {
                lexer.next_item(&mut self.finder)
            });
        }
        later.queue.get(index)?.item.as_ref()
    }

    /// Where the token is that [`peek`](Self::peek) gives.
    #[inline]
    pub fn peek_span(&mut self) -> Option<Span> {
        self.peek()?;
        Some(self.first_span())
    }

    /// Drops the peeked tokens, so that their text is read again and their callbacks run again. Call it after a change
    /// to the extras that those callbacks must see, such as a new type name in C.
    ///
    /// Extras that own memory, such as a `Vec`, stay as they are. Any others are restored.
    pub fn drop_peeked(&mut self) {
        if let Some(mark) = self.peeked.mark() {
            mark.restore(&mut self.lexer);
            self.finder.find_again(&self.lexer);
            // This comes last, since to drop a token may panic.
            self.peeked.clear();
        }
    }

    /// Whether a peeked token's callback may have changed the extras for good.
    #[inline]
    pub(crate) fn has_lost_extras(&self) -> bool {
        self.peeked
            .mark()
            .is_some_and(|mark| mark.place.has_lost_extras(&self.lexer))
    }

    /// Notes that the lexer's current token is the one that was last taken.
    #[inline(always)]
    pub(crate) fn mark_here(&mut self) {
        self.peeked.mark.set(&self.lexer);
    }

    /// Puts the next item in the place of the first, which has been removed. The mark stays where it is.
    pub(crate) fn replace_first(&mut self) {
        match self.peeked.later.as_mut().and_then(|later| later.pop()) {
            Some(second) => self.peeked.first = second.item,
            None => self
                .lexer
                .step_until_item(&mut self.finder, None, &mut self.peeked.first),
        }
    }

    /// Where the match or the first item is.
    #[inline]
    pub(crate) fn first_span(&self) -> Span {
        self.peeked
            .after_first()
            .map_or(self.lexer.token_span(), Place::span)
    }

    /// Likewise its text.
    #[inline]
    pub(crate) fn first_slice(&self) -> Slice<'s, T> {
        self.peeked
            .after_first()
            .map_or_else(|| self.lexer.slice(), Place::slice)
    }

    /// Likewise its bytes.
    pub(crate) fn first_bytes(&self) -> &'s [u8] {
        let here = Place::of(&self.lexer);
        let (source, token) = self.peeked.after_first().unwrap_or(&here).token();
        &source.__bytes()[token]
    }
}

impl<'s, T: Lex<'s> + Clone> Clone for Peeked<'s, T> {
    fn clone(&self) -> Self {
        Self {
            ahead: self.ahead,
            mark: Mark {
                place: self.mark.place.clone(),
                modes: self.mark.modes,
            },
            first: self.first.clone(),
            later: self.later.clone(),
        }
    }
}
