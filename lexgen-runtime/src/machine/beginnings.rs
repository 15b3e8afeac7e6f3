//! Which variant's match was under way in the text of an error.

use super::classes::{CharClasses, number_at};
use super::row::Row;
use super::{Input, Machine, State, Test, look_ahead};
use crate::Span;
use crate::error::Label;

/// A DFA with the machine's modes and tests, which ends at an action if only one variant can still match.
#[derive(Debug)]
pub struct Beginnings {
    /// Its own classes.
    pub classes: CharClasses,
    /// As in [`Machine`].
    pub row_len: usize,
    /// Likewise. An action is an index in `labels`.
    pub rows: &'static [u8],
    /// The start state of each mode.
    pub starts: &'static [u8],
    /// The variants.
    pub labels: &'static [Label],
}

impl Beginnings {
    /// The label for an attempt in `mode` that read `span` and had no match.
    #[inline(never)]
    pub(crate) fn label(
        &self,
        machine: &Machine,
        bytes: &[u8],
        span: Span,
        mode: u16,
    ) -> Option<&'static Label> {
        let input = Input {
            bytes,
            partial: false,
        };
        let mut state = State(number_at(self.starts, mode.into()));
        let mut pos = span.start;
        loop {
            let row = Row(&self.rows[state.index() * self.row_len * 2..]);
            if pos >= span.end {
                return self.labels.get(usize::from(row.action()?.0));
            }
            state = match row.test().map(|test| machine.tests[usize::from(test)]) {
                // Such a look-ahead ends its rule, so had it held, the attempt would not have failed.
                Some(Test::Ahead {
                    is_bounded: false, ..
                }) => row.after_test(false)?,
                Some(test) => row.after_test(look_ahead::holds(machine, input, test, pos)?)?,
                None => {
                    let (class, width) = self.classes.read(bytes, pos, machine.utf8);
                    pos += width;
                    row.next(class)?
                }
            };
        }
    }
}
