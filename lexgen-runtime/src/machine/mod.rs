//! A grammar's minimal DFA as data, and the lookups in it that the scanner and the table walk share.
//!
//! The derive emits the DFA twice: as code, for speed, and as these tables. The tables serve the
//! cases that the code leaves out to stay small and fast. lexgen-compiler's `emit::tables` writes them.

mod attempt;
pub(crate) mod beginnings;
pub(crate) mod classes;
pub(crate) mod contexts;
mod ends;
pub(crate) mod extension;
mod found;
pub(crate) mod guard;
mod ids;
pub(crate) mod keywords;
pub(crate) mod lanes;
pub(crate) mod layout;
pub(crate) mod look;
pub(crate) mod look_ahead;
pub(crate) mod moves;
mod row;
pub mod scanner;
pub(crate) mod steps;

use core::ops::Range;

use beginnings::Beginnings;
use classes::{CharClasses, class_at};
use contexts::Contexts;
pub use ends::Ends;
use extension::Extension;
pub use found::Found;
use guard::Guard;
pub use ids::{Action, Class, State};
use keywords::{FoldingKeyword, Keywords};
use layout::LayoutTables;
use look::Look;
use moves::SimpleMove;
use row::Row;
use scanner::{Scanned, Scanner};

use crate::error::Label;
use crate::source::{BYTE_ORDER_MARK, is_continuation};
use crate::vector::find_either;

/// The input so far.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'a> {
    pub(crate) bytes: &'a [u8],
    /// Whether more may follow.
    pub(crate) partial: bool,
}

/// The question that a test state asks.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// An anchor, a word boundary or a look-behind.
    Look(Look),
    /// `(?=…)`, or if negated `(?!…)`.
    Ahead {
        /// The state where the look-ahead's own DFA starts.
        start: State,
        /// Whether it must not match.
        negated: bool,
        /// Whether it reads at most a fixed number of characters. If not, it ends its rule.
        is_bounded: bool,
    },
}

/// A grammar's tables. Numbers in byte strings are 16 bits wide, the low byte first.
#[derive(Debug)]
pub struct Machine {
    /// Whether it reads characters rather than bytes.
    pub utf8: bool,
    /// The classes of the alphabet.
    pub classes: CharClasses,
    /// The classes that have a member outside ASCII, if it reads characters.
    pub wide_classes: &'static [Class],
    /// The numbers in one row: a header, then the target for each class.
    pub row_len: usize,
    /// A row for each state, as `Row` reads it.
    pub rows: &'static [u8],
    /// The start state of each mode.
    pub starts: &'static [State],
    /// The tests.
    pub tests: &'static [Test],
    /// Unicode's word characters as class 1, if a test needs them.
    pub word: CharClasses,
    /// The DFA as code.
    pub scanner: Scanner,
    /// The keywords lifted out of each rule that has any.
    pub keywords: &'static [Keywords],
    /// The length of the longest of them that the machine may read with no match at its end, or 0.
    pub longest_passed_keyword: usize,
    /// From this number on, an action in a table of keywords stands for a guard.
    pub first_guard: u16,
    /// Those guards.
    pub guards: &'static [Guard],
    /// The lifted keywords that may also be spelt with `ſ` or the Kelvin sign.
    pub folding_keywords: &'static [FoldingKeyword],
    /// How many actions are fieldless.
    pub fieldless_actions: u16,
    /// How many are simple, which includes those.
    pub simple_actions: u16,
    /// The actions that follow the simple ones have these extensions.
    pub extensions: &'static [Extension],
    /// The first of the rules' last actions, which only make a move and a simple token.
    pub first_move: u16,
    /// What each of those does.
    pub moves: &'static [SimpleMove],
    /// The first of the actions that only give an error. They begin with one for each extension that is left open.
    pub first_error: u16,
    /// What an error says of each action that follows the simple ones. It is empty if nothing can see that.
    pub labels: &'static [Label],
    /// Likewise for an attempt with no match.
    pub beginnings: Option<Beginnings>,
    /// What the previous token decides.
    pub contexts: Contexts,
    /// What indentation decides.
    pub layout: LayoutTables,
    /// Whether the user's code is ever given the lexer.
    pub has_callbacks: bool,
    /// Whether some rule is a `more`.
    pub has_more: bool,
    /// Whether that is so for each action after the simple ones, and then for any other. It is empty unless there are both
    /// callbacks and extras.
    pub may_change_extras: &'static [bool],
    /// The actions whose callback may read past its match.
    pub reading_ahead: Range<u16>,
    /// Whether the callback that makes errors may do that.
    pub errors_read_ahead: bool,
    /// The actions of `unterminated`, on rules with no closer.
    pub unfinished: Range<u16>,
    /// Whether a byte-order mark that no rule takes is skipped.
    pub skips_byte_order_mark: bool,
    /// Whether assertions take the input to begin after such a mark.
    pub begins_after_byte_order_mark: bool,
}

impl Machine {
    /// How far the scanner may read past the end of a token. Beyond that, it leaves the token to the
    /// table walk, which remembers what failed and so keeps time linear.
    pub(crate) const SHORT: usize = if cfg!(feature = "__testing") { 8 } else { 128 };

    /// The machine of the stub that stands in for a grammar with errors.
    pub const EMPTY: Self = Self {
        utf8: true,
        classes: CharClasses::UNUSED,
        wide_classes: &[],
        row_len: 0,
        rows: &[],
        starts: &[],
        tests: &[],
        word: CharClasses::UNUSED,
        keywords: &[],
        longest_passed_keyword: 0,
        first_guard: 0,
        guards: &[],
        folding_keywords: &[],
        fieldless_actions: 0,
        simple_actions: 0,
        scanner: Scanner {
            first_bytes: &[],
            enter: |_, _, ends, _| Scanned {
                end: ends.start,
                action: Action::END,
            },
            blanks: None,
            inlined: None,
        },
        extensions: &[],
        first_move: 0,
        moves: &[],
        first_error: 0,
        labels: &[],
        beginnings: None,
        contexts: Contexts::NONE,
        layout: LayoutTables::NONE,
        has_callbacks: false,
        has_more: false,
        may_change_extras: &[],
        reading_ahead: 0..0,
        errors_read_ahead: false,
        unfinished: 0..0,
        skips_byte_order_mark: false,
        begins_after_byte_order_mark: false,
    };

    /// Whether what the lexer yields can depend on the tokens before.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) const fn has_state(&self) -> bool {
        self.starts.len() > 1 || self.contexts.count > 1
    }

    #[inline]
    pub(crate) fn row(&self, state: State) -> Row {
        Row(&self.rows[state.index() * self.row_len * 2..])
    }

    /// The class and width of the character at `pos`.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8], pos: usize) -> Option<(Class, usize)> {
        (pos < bytes.len()).then(|| self.classes.read(bytes, pos, self.utf8))
    }

    /// The action for a match at `span` that ends in an accepting `state`. `None` if more input could change it.
    #[inline]
    pub(crate) fn action_for(
        &self,
        state: State,
        input: Input<'_>,
        span: [usize; 2],
        mode: u16,
        furthest: &mut usize,
    ) -> Option<Action> {
        let row = self.row(state);
        let Some(table) = row.keywords() else {
            return Some(row.action().unwrap_or(Action::NO_MATCH));
        };
        let keywords = &self.keywords[usize::from(table)];
        let action = keywords.find_in_any(input.bytes, span[0], span[1], mode);
        self.past_guard(action, keywords, input, span, furthest)
    }

    /// The action of the keyword that the text at `span` spells, in any table, or else [`Action::NO_MATCH`]. `None` if
    /// more input could change it.
    pub(crate) fn passed_keyword(
        &self,
        input: Input<'_>,
        span: [usize; 2],
        mode: u16,
        furthest: &mut usize,
    ) -> Option<Action> {
        for keywords in self.keywords {
            let action = keywords.find_in_any(input.bytes, span[0], span[1], mode);
            let action = self.past_guard(action, keywords, input, span, furthest)?;
            if action != keywords.identifier_action {
                return Some(action);
            }
        }
        Some(Action::NO_MATCH)
    }

    /// The last boundary between characters that is at most `pos`, and in `bytes`.
    #[inline]
    pub(crate) fn boundary_up_to(&self, bytes: &[u8], pos: usize) -> usize {
        let mut pos = pos.min(bytes.len());
        while self.utf8 && bytes.get(pos).is_some_and(|&byte| is_continuation(byte)) {
            pos -= 1;
        }
        pos
    }

    /// Goes forward from `pos` over text that keeps the machine in `state`. It may stop before that text ends.
    pub(crate) fn end_of_loop(&self, state: State, bytes: &[u8], pos: usize) -> usize {
        let row = self.row(state);
        let stays = |&&byte: &&u8| {
            byte.is_ascii() && row.next(class_at(self.classes.direct, byte.into())) == Some(state)
        };
        let end = match row.exits() {
            Some([a, b]) => find_either(bytes, pos, a, b),
            None if row.test().is_some() => pos,
            None => pos + bytes[pos..].iter().take_while(stays).count(),
        };
        steps::add(end - pos);
        end
    }

    /// Whether `action` makes a token with no field, and does nothing else.
    #[inline(always)]
    pub(crate) fn is_fieldless(&self, action: Action) -> bool {
        action.0 < self.fieldless_actions
    }

    /// Whether `action` is fieldless, or makes a token whose one field is the matched text.
    #[inline(always)]
    pub(crate) fn is_simple(&self, action: Action) -> bool {
        action.0 < self.simple_actions
    }

    #[inline(always)]
    pub(crate) fn extension_of(&self, action: Action) -> Option<&'static Extension> {
        self.extensions
            .get(usize::from(action.0.wrapping_sub(self.simple_actions)))
    }

    /// The action for a token that is left open, given that of its opener.
    #[inline]
    pub(crate) fn left_open(&self, opener: Action) -> Action {
        Action(self.first_error + (opener.0 - self.simple_actions))
    }

    #[inline(always)]
    pub(crate) fn label_of(&self, action: Action) -> Option<&'static Label> {
        self.labels
            .get(usize::from(action.0.wrapping_sub(self.simple_actions)))
    }

    #[inline(always)]
    pub(crate) fn move_of(&self, action: Action) -> Option<&'static SimpleMove> {
        self.moves
            .get(usize::from(action.0.wrapping_sub(self.first_move)))
    }

    /// Whether the step for `action`, which is not simple, may change the extras.
    #[inline(always)]
    pub(crate) fn may_change_extras(&self, action: Action) -> bool {
        let own = self
            .may_change_extras
            .get(usize::from(action.0.wrapping_sub(self.simple_actions)));
        own.or(self.may_change_extras.last()) == Some(&true)
    }

    /// Whether the step for `action` may run a callback that reads past the match. Any action with code may end
    /// in an error.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn may_read_ahead(&self, action: Action) -> bool {
        let may_fail = !self.is_simple(action) && action != Action::SKIP;
        self.reading_ahead.contains(&action.0) || self.errors_read_ahead && may_fail
    }

    /// Whether a match at `start` could be a mark that is skipped. A stream keeps some text before each token but the
    /// first, so there too 0 is the start of the input.
    #[inline(always)]
    pub(crate) fn may_be_byte_order_mark(&self, action: Action, start: usize) -> bool {
        self.skips_byte_order_mark && action == Action::NO_MATCH && start == 0
    }

    /// The text that an assertion at `pos` sees before it. Like offset 0, offset 3 has its meaning in a stream too.
    #[inline(always)]
    pub(crate) fn text_before<'a>(&self, bytes: &'a [u8], pos: usize) -> &'a [u8] {
        let before = &bytes[..pos];
        if self.begins_after_byte_order_mark && before == BYTE_ORDER_MARK {
            return &[];
        }
        before
    }

    /// Whether the error for `found` names the character after it.
    #[inline]
    pub(crate) fn is_cut_short(&self, found: Found) -> bool {
        found.action == Action::NO_MATCH || self.unfinished.contains(&found.action.0)
    }

    /// Whether `action` is a rule's, is no skip, and has no extension.
    #[inline(always)]
    pub(crate) fn is_whole_token(&self, action: Action) -> bool {
        self.is_simple(action) || action.0 < Action::SKIP.0 && self.extension_of(action).is_none()
    }

    /// Whether the scanner has left nothing to do for a match at `start`.
    #[inline(always)]
    pub(crate) fn is_complete(&self, action: Action, start: usize) -> bool {
        self.is_simple(action)
            || action.0 == Action::SKIP.0
            || action.0 != Action::WALK.0
                && action.0 != Action::OVERRAN.0
                && self.extension_of(action).is_none()
                && !self.may_be_byte_order_mark(action, start)
    }
}
