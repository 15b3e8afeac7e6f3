//! Plans the front: the tables by which the runtime finishes the commonest tokens without the scanner.
//!
//! A token qualifies if its first byte says how to find its end, and the byte after that end shows that no longer
//! match is possible. In C, `=` is a token of one byte unless `=` follows, and a letter begins a run of letters
//! and digits. Whatever does not qualify is left to the scanner, so leaving something out is always right.

mod followers;
mod shapes;

use automata_core::State;
pub use followers::Followers;
use shapes::{Shapes, Start};

use super::actions::{Action, Actions};
use super::byte_set::ByteSet;
use super::byte_view::ByteView;
use super::scanner::Accept;
use crate::grammar::Grammar;
use crate::machine::Machine;

pub struct Front {
    /// For each mode, an entry for each first byte.
    pub entries: Vec<Vec<Entry>>,
    pub followers: Followers,
    /// The bytes that are dropped before a token, in the modes that drop them all.
    pub blanks: Option<ByteSet>,
    /// The token that letters begin.
    pub word: Option<RunToken>,
    /// The token that a space begins.
    pub space: Option<RunToken>,
    /// The token that a double quote begins. The front is inlined, and must stay small. So only a grammar with no
    /// words, which is one of data, has this and `number`.
    pub string: Option<RunToken>,
    pub number: Option<Number>,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub begins: Begins,
    /// The bytes that could make the token longer.
    pub continued_by: ByteSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Begins {
    /// A token for the scanner.
    Other,
    /// A token of one byte.
    Single(Action),
    Blank,
    Word,
    Space,
    String,
    Number,
    /// A number, if the next byte begins one.
    Sign,
}

/// A token that is one byte and then a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunToken {
    pub run: ByteSet,
    /// The byte that must follow the run and end the token, if there is one.
    pub closer: Option<u8>,
    pub accept: Accept,
}

/// A run of digits, which may go on with a point and another run.
#[derive(Clone, Copy)]
pub struct Number {
    /// The state in the first run.
    state: State,
    pub whole: Ending,
    pub fraction: Option<Ending>,
}

/// One way for a token to end.
#[derive(Clone, Copy)]
pub struct Ending {
    pub action: Action,
    /// The bytes that could make the token longer.
    pub continued_by: ByteSet,
}

impl Front {
    pub(super) fn new(grammar: &Grammar, machine: &Machine, actions: &Actions) -> Self {
        let shapes = Shapes::new(ByteView::new(grammar, machine, actions));
        let word = shapes.word();
        let mut front = Self {
            entries: Vec::new(),
            followers: Followers::new(&[]),
            blanks: shapes.common_blanks(),
            word,
            space: shapes.run_token(b' '),
            string: shapes.run_token(b'"').filter(|_| word.is_none()),
            number: shapes.number().filter(|_| word.is_none()),
        };
        let mut continuations = Vec::new();
        for start in &shapes.starts {
            let dropped = front
                .blanks
                .filter(|&blanks| shapes.blanks(start).includes(blanks));
            let mut row = vec![Entry::new(Begins::Other); 256];
            for (byte, entry) in (0..0x80).zip(&mut row) {
                if dropped.is_some_and(|blanks| blanks.contains(byte)) {
                    *entry = Entry::new(Begins::Blank);
                } else if let Some(found) = front.entry(&shapes, start, byte) {
                    *entry = found;
                    continuations.push(found.continued_by);
                }
            }
            front.entries.push(row);
        }
        if let Some(number) = front.number {
            continuations.push(number.whole.continued_by);
            continuations.extend(number.fraction.map(|fraction| fraction.continued_by));
        }
        front.followers = Followers::new(&continuations);
        front
    }

    /// The entry for a token that `byte` begins at `start`, if it qualifies.
    fn entry(&self, shapes: &Shapes<'_>, start: &Start, byte: u8) -> Option<Entry> {
        let state = shapes.first_target(start, byte)?;
        for (begins, token) in self.run_tokens() {
            if let Some(continued_by) = token.and_then(|token| shapes.fits(byte, state, token)) {
                return Some(Entry {
                    begins,
                    continued_by,
                });
            }
        }
        if let Some(number) = self.number {
            if state == number.state {
                return Some(Entry::new(Begins::Number));
            }
            if byte == b'-' && shapes.is_sign(start, state, number.state) {
                return Some(Entry::new(Begins::Sign));
            }
        }
        let Ending {
            action,
            continued_by,
        } = shapes.ending(state)?;
        Some(Entry {
            begins: Begins::Single(action),
            continued_by,
        })
    }

    pub fn run_tokens(&self) -> [(Begins, Option<RunToken>); 3] {
        [
            (Begins::Word, self.word),
            (Begins::Space, self.space),
            (Begins::String, self.string),
        ]
    }

    /// Whether any byte could continue a token of this kind.
    pub fn can_go_on(&self, begins: Begins) -> bool {
        self.entries
            .iter()
            .flatten()
            .any(|entry| entry.begins == begins && !entry.continued_by.is_empty())
    }
}

impl Entry {
    fn new(begins: Begins) -> Self {
        Self {
            begins,
            continued_by: ByteSet::EMPTY,
        }
    }
}
