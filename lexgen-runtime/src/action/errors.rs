//! The actions whose match is no token of its own.

use crate::error::Label;
use crate::lexer::Outcome;
use crate::{Error, ErrorKind, Lex, Lexer};
use lexgen_tables::layout::LayoutFault;

/// The error of a `reject`. `outcome` is that of the same rule as a skip, which has made its move and run its callback.
#[inline(always)]
pub fn reject<T, E>(outcome: Outcome<T, E>, label: &'static Label) -> Outcome<T, E> {
    match outcome {
        Outcome::Skip => Outcome::Fault(Error::new(ErrorKind::Rejected).labelled(Some(label))),
        failure => failure,
    }
}

/// The outcome of a `more`, given that of the same rule as a skip.
#[inline(always)]
pub fn gather<T, E>(outcome: Outcome<T, E>) -> Outcome<T, E> {
    match outcome {
        Outcome::Skip => Outcome::More,
        failure => failure,
    }
}

/// The error for a line's indentation.
#[inline]
pub fn misindented<T, E>(fault: LayoutFault) -> Outcome<T, E> {
    const TOO_DEEP: Label = Label {
        rule: None,
        text: Some("indentation deeper than the lexer's `indent_depth` limit"),
    };
    Outcome::Fault(match fault {
        LayoutFault::InconsistentDedent => Error::new(ErrorKind::InconsistentDedent),
        LayoutFault::AmbiguousTabs => Error::new(ErrorKind::AmbiguousTabs),
        LayoutFault::TooDeep => Error::new(ErrorKind::TooDeep).labelled(Some(&TOO_DEEP)),
    })
}

/// The error for a current token that began and did not end.
#[inline(always)]
pub fn unterminated<'s, T: Lex<'s>>(
    lexer: &Lexer<'s, T>,
    label: &'static Label,
) -> Outcome<T, T::Error> {
    let stopper = lexer.stopper_at(lexer.token.end);
    Outcome::Fault(Error::stopped(ErrorKind::Unterminated, stopper).labelled(Some(label)))
}
