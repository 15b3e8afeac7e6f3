//! What a run yields.

use lexgen_tables::layout::Addition;

use crate::grammar::layout::Added;
use crate::grammar::{Grammar, Situation};

/// What a stretch of input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A match of the rule with this index, which may be a skip or an error.
    Match(usize),
    ByteOrderMark,
    Unexpected,
    /// A token began and has no match. If only one variant's was under way, this is the index of a rule of it.
    Unterminated(Option<usize>),
    /// The rule with this index won, and its closer never came.
    LeftOpen(usize),
    /// The move of the rule with this index failed.
    UnmatchedPop(usize),
    TooDeep(usize),
    /// The one of the grammar's `ends` with this index. It is empty.
    End(usize),
    /// An item that the layout adds. It is empty.
    Added(Addition),
    /// A match of this rule for a line break, which ends nothing.
    Blank(usize),
}

impl Piece {
    /// The context after it, given the one before.
    pub fn next_context(self, grammar: &Grammar, context: u16) -> u16 {
        let next = match self {
            Piece::Match(rule) => grammar.rules[rule].next_context,
            Piece::End(end) if grammar.ends[end].variant.is_some() => None,
            Piece::ByteOrderMark | Piece::Blank(_) => None,
            Piece::Added(_) if self.added(grammar).is_some() => self
                .added(grammar)
                .and_then(|added| grammar.contexts.after(added.variant)),
            _ => grammar.contexts.after_error,
        };
        next.unwrap_or(context)
    }

    /// A rule of the variant that it is, or whose match it is an error in.
    pub fn rule(self) -> Option<usize> {
        match self {
            Piece::Match(rule)
            | Piece::Blank(rule)
            | Piece::LeftOpen(rule)
            | Piece::UnmatchedPop(rule)
            | Piece::TooDeep(rule) => Some(rule),
            Piece::Unterminated(rule) => rule,
            Piece::ByteOrderMark | Piece::Unexpected | Piece::End(_) | Piece::Added(_) => None,
        }
    }

    /// The variant that the layout yields for it, if any.
    pub fn added(self, grammar: &Grammar) -> Option<&Added> {
        let layout = grammar.layout.as_ref()?;
        match self {
            Piece::Added(Addition::Newline) => Some(&layout.newline),
            Piece::Added(Addition::Indent) => Some(&layout.indent),
            Piece::Added(Addition::Dedent) => Some(&layout.dedent),
            Piece::Blank(_) => layout.blank.as_ref(),
            _ => None,
        }
    }

    /// The error and then the token that come if the input ends in this situation.
    pub fn at_end(grammar: &Grammar, mut situation: Situation) -> [Option<Self>; 2] {
        let error = grammar.end_rejection(situation).map(Piece::End);
        if let Some(error) = error {
            situation.context = error.next_context(grammar, situation.context);
        }
        [error, grammar.end_token(situation).map(Piece::End)]
    }
}
