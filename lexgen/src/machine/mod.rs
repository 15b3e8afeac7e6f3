//! A grammar's minimal DFA as data, and the algorithms that read it.
//!
//! The derive emits the DFA twice: as code, for speed, and as these tables. The tables serve the
//! cases that the code leaves out to stay small and fast. lexgen-compiler's `emit::tables` writes them.

pub(crate) mod classes;
pub(crate) mod keywords;
pub(crate) mod look;
pub(crate) mod memo;
pub(crate) mod nested;
pub(crate) mod steps;
pub(crate) mod walk;

use classes::{CharClasses, number_at};
use keywords::{Keyword, Keywords};
use look::Look;

/// A match, or the reason why there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// Where the match starts.
    pub start: usize,
    /// Where it ends, or where the machine stopped.
    pub end: usize,
    /// What to do with it: a number that the derive chose, or one of the constants.
    pub action: u16,
}

impl Found {
    /// Drop the match.
    pub const SKIP: u16 = 0xFFFC;
    /// No rule matches.
    pub const NO_MATCH: u16 = 0xFFFD;
    /// The scanner leaves this token to the table walk.
    pub const WALK: u16 = 0xFFFE;
    /// There is no more input, or not enough to decide.
    pub const END: u16 = 0xFFFF;

    /// A match.
    #[inline(always)]
    pub fn new(start: usize, end: usize, action: u16) -> Self {
        Self { start, end, action }
    }

    /// A match of the one `byte` at `start`, whose action is in `actions`.
    #[inline(always)]
    pub fn single(start: usize, byte: u8, actions: &[u8; 512]) -> Self {
        Self::new(start, start + 1, number_at(actions, byte.into()))
    }

    /// See [`NO_MATCH`](Self::NO_MATCH).
    #[inline(always)]
    pub fn no_match(start: usize, stop: usize) -> Self {
        Self::new(start, stop, Self::NO_MATCH)
    }

    /// See [`WALK`](Self::WALK).
    #[inline(always)]
    pub fn walk(start: usize) -> Self {
        Self::new(start, start, Self::WALK)
    }

    /// See [`END`](Self::END).
    #[inline(always)]
    pub fn end(at: usize) -> Self {
        Self::new(at, at, Self::END)
    }
}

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

/// Stands for no state, no action, no test and no keywords in a row.
pub(crate) const NONE: u16 = 0xFFFF;

/// One state.
#[derive(Clone, Copy)]
pub(crate) struct Row(&'static [u8]);

impl Row {
    const HEADER: usize = 4;
    /// In place of a test: the state has no edge at all.
    const FINAL: u16 = 0xFFFE;

    #[inline]
    fn field(self, index: usize) -> Option<u16> {
        Some(number_at(self.0, index)).filter(|&number| number != NONE)
    }

    /// The action of the rule that the state accepts.
    #[inline]
    pub(crate) fn action(self) -> Option<u16> {
        self.field(0)
    }

    /// Where that rule's priority stands among all. Higher wins.
    pub(crate) fn rank(self) -> u16 {
        number_at(self.0, 1)
    }

    /// The number of the keyword table for that rule.
    #[inline]
    pub(crate) fn keywords(self) -> Option<u16> {
        self.field(2)
    }

    /// The number of the test, in a test state. Its first two targets are for failing and holding.
    #[inline]
    pub(crate) fn test(self) -> Option<u16> {
        self.field(3).filter(|&test| test != Self::FINAL)
    }

    #[inline]
    pub(crate) fn has_edges(self) -> bool {
        number_at(self.0, 3) != Self::FINAL
    }

    #[inline]
    pub(crate) fn next(self, class: u16) -> Option<u16> {
        self.field(Self::HEADER + usize::from(class))
    }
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
        // A pair comes back in registers. A `Found` would drag the scanner's other exits through memory.
        let (end, action) = self.last_match(bytes, start, pos, state, end);
        Found::new(start, end, action)
    }

    #[cold]
    fn last_match(&self, bytes: &[u8], start: usize, pos: usize, state: u16, end: usize) -> (usize, u16) {
        steps::add(pos - start);
        match state {
            NONE if start == bytes.len() => (start, Found::END),
            NONE => (pos, Found::NO_MATCH),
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
