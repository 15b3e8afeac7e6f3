//! A grammar's minimal DFA as data, and the algorithms that read it.
//!
//! The derive emits the DFA twice: as code, for speed, and as these tables. The tables serve the
//! cases that the code leaves out to stay small and fast. lexgen-compiler's `emit::tables` writes them.

pub(crate) mod classes;
pub(crate) mod folding;
mod found;
pub(crate) mod keywords;
pub(crate) mod look;
pub(crate) mod memo;
pub(crate) mod nested;
mod row;
pub(crate) mod steps;
pub(crate) mod walk;

use classes::CharClasses;
pub use found::Found;
use keywords::{Keyword, Keywords};
use look::Look;
use row::{NONE, Row};

/// Marks a path as rare, so that the compiler spends its registers on the others.
#[cold]
#[inline(always)]
pub fn rarely() {}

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
    /// An anchor or a word boundary.
    Look(Look),
    /// `(?=…)`, or if negated `(?!…)`.
    Ahead {
        /// The state where the look-ahead's own DFA starts.
        start: u16,
        /// Whether it must not match.
        negated: bool,
    },
}

/// The delimiters of a nested rule.
#[derive(Clone, Copy, Debug)]
pub struct Nested {
    /// The opener.
    pub open: &'static [u8],
    /// The closer.
    pub close: &'static [u8],
}

/// A grammar's tables. Numbers in byte strings are 16 bits wide, the low byte first.
#[derive(Debug)]
pub struct Machine {
    /// Whether it reads characters rather than bytes.
    pub utf8: bool,
    /// The classes of the alphabet.
    pub classes: CharClasses,
    /// The classes that have a member outside ASCII, if it reads characters.
    pub wide_classes: &'static [u16],
    /// The numbers in one row: a header, then the target for each class.
    pub row_len: usize,
    /// A row for each state, as `Row` reads it.
    pub rows: &'static [u8],
    /// The start state of each mode.
    pub starts: &'static [u16],
    /// The tests.
    pub tests: &'static [Test],
    /// Unicode's word characters as class 1, if a test needs them.
    pub word: CharClasses,
    /// The keywords lifted out of each rule that has any.
    pub keywords: &'static [Keywords],
    /// The lifted keywords that may also be spelt with `ſ` or the Kelvin sign.
    pub folding_keywords: &'static [Keyword],
    /// Actions below this make a token with no field and do nothing else.
    pub plain_actions: u16,
    /// The actions that follow the plain ones are these nested rules.
    pub nested: &'static [Nested],
    /// The actions that run a callback: from the first of these, up to the second.
    pub callback_actions: (u16, u16),
    /// Whether a byte-order mark that no rule takes is skipped.
    pub skips_byte_order_mark: bool,
}

impl Machine {
    /// How far the scanner may read past the end of a token. Beyond that, it leaves the token to the
    /// table walk, which remembers what failed and so keeps time linear.
    pub(crate) const SHORT: usize = if cfg!(feature = "__testing") { 8 } else { 128 };

    /// The scanner's last match, as a state and a position, before it has had one.
    pub const NO_MATCH_YET: (u16, usize) = (NONE, 0);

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
        folding_keywords: &[],
        plain_actions: 0,
        nested: &[],
        callback_actions: (0, 0),
        skips_byte_order_mark: false,
    };

    /// For the scanner, when it is stuck at `pos` in a state that does not accept: its last match.
    #[inline(always)]
    pub fn fall_back(&self, bytes: &[u8], start: usize, pos: usize, (state, end): (u16, usize)) -> Found {
        rarely();
        if state == NONE && start < bytes.len() {
            steps::add(pos - start);
            return Found::no_match(start, pos);
        }
        // A pair comes back in registers. A `Found` would drag the scanner's other exits through memory.
        let (end, action) = self.last_match(bytes, start, pos, state, end);
        Found::new(start, end, action)
    }

    #[cold]
    fn last_match(&self, bytes: &[u8], start: usize, pos: usize, state: u16, end: usize) -> (usize, u16) {
        steps::add(pos - start);
        match state {
            NONE => (start, Found::END),
            _ if pos - end > Self::SHORT => (start, Found::WALK),
            _ => (end, self.action_for(self.row(state), bytes, start, end)),
        }
    }

    #[inline]
    pub(crate) fn row(&self, state: u16) -> Row {
        Row(&self.rows[usize::from(state) * self.row_len * 2..])
    }

    /// The class and width of the character at `pos`.
    #[inline]
    pub(crate) fn read(&self, bytes: &[u8], pos: usize) -> Option<(u16, usize)> {
        (pos < bytes.len()).then(|| self.classes.read(bytes, pos, self.utf8))
    }

    /// The action for a match that ends in the accepting state `row`.
    #[inline]
    pub(crate) fn action_for(&self, row: Row, bytes: &[u8], start: usize, end: usize) -> u16 {
        let action = row.action().unwrap_or(Found::NO_MATCH);
        row.keywords().map_or(action, |table| self.keywords[usize::from(table)].find(bytes, start, end))
    }

    #[inline(always)]
    pub(crate) fn is_nested(&self, action: u16) -> bool {
        usize::from(action.wrapping_sub(self.plain_actions)) < self.nested.len()
    }

    #[inline(always)]
    pub(crate) fn nested_for(&self, action: u16) -> &Nested {
        &self.nested[usize::from(action - self.plain_actions)]
    }

    #[inline(always)]
    pub(crate) fn calls_back(&self, action: u16) -> bool {
        (self.callback_actions.0..self.callback_actions.1).contains(&action)
    }

    /// For the scanner: whether a test holds at `pos`, or `None` if the table walk must decide.
    #[inline(always)]
    pub fn test(&self, test: usize, bytes: &[u8], pos: usize, partial: bool) -> Option<bool> {
        let input = Input { bytes, partial };
        match self.tests[test] {
            Test::Look(look) => look.holds(self, input, pos),
            Test::Ahead { start, negated } => Some(walk::glance(self, input, start, pos)? != negated),
        }
    }
}
