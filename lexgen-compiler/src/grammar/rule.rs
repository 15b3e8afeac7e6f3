//! One rule, with its pattern translated and its names resolved.

use super::until::{Closer, CloserPattern, Until};
use super::{FlagTest, Situation};
use crate::bit_set::BitSet;
use crate::diagnostic::{clip, printable};
use crate::parse::Move;
use proc_macro2::Span;
use regex_syntax::hir::Hir;

#[derive(Clone, Debug)]
pub struct Rule {
    /// The index of the rule in the declaration. Rules with errors are missing here.
    pub origin: usize,
    /// The origin of the first rule whose matches do the same as this one's.
    pub effect: usize,
    /// The index of the variant. A skip has none, and nor has a `reject`.
    pub variant: Option<usize>,
    /// Its name.
    pub name: Option<String>,
    /// The message, if its match is an error.
    pub rejection: Option<String>,
    /// The message for a token of it that begins and does not end.
    pub unterminated: Option<String>,
    /// The origin of the rule whose unfinished matches it takes. It then has no pattern of its own.
    pub unfinished: Option<usize>,
    /// The literal or pattern as written.
    pub source: String,
    pub span: Span,
    /// For a rule with an extension, this matches the opener.
    pub pattern: Hir,
    pub priority: usize,
    /// The modes that it belongs to.
    pub modes: BitSet,
    pub mode_move: Option<Move<u8>>,
    /// The contexts in which it competes.
    pub contexts: BitSet,
    pub flags: FlagTest,
    /// The context after its token, unless that stays as it was.
    pub next_context: Option<u16>,
    pub extension: Option<Extension>,
    /// Whether its matches are dropped whatever they are.
    pub skips: bool,
    /// Whether they become the start of the next token, error or skip.
    pub gathers: bool,
    pub has_callback: bool,
    pub allow_shadowed: bool,
    /// The fields that named groups fill. The group for field `n` has the index `n`.
    pub groups: Vec<String>,
}

/// How a token goes on past the match with which its rule has won.
#[derive(Clone, Debug, PartialEq)]
pub enum Extension {
    /// To the closer that balances its opener.
    Nested { open: Vec<u8>, close: Vec<u8> },
    /// To the first closer.
    Until(Box<Until>),
    /// Over each next character at which no other rule matches.
    Stray,
    /// Nowhere: the token is empty. The machine matches one character, where no other rule does, and gives that back.
    Empty,
}

impl Rule {
    /// The origin and effect of a rule that only the lanes' machine has.
    pub const STAND_IN: usize = usize::MAX;

    pub fn is_stand_in(&self) -> bool {
        self.origin == Self::STAND_IN
    }

    /// A rule in the first mode that only matches, for a grammar that comes from no enum.
    pub fn plain(name: &str, source: &str, pattern: Hir) -> Self {
        Self {
            origin: 0,
            effect: 0,
            variant: None,
            name: Some(name.to_owned()),
            rejection: None,
            unterminated: None,
            unfinished: None,
            source: source.to_owned(),
            span: Span::call_site(),
            pattern,
            priority: 0,
            modes: BitSet::below(1),
            mode_move: None,
            contexts: BitSet::below(1),
            flags: FlagTest::default(),
            next_context: None,
            extension: None,
            skips: false,
            gathers: false,
            has_callback: false,
            allow_shadowed: false,
            groups: Vec::new(),
        }
    }

    /// What a drawing writes on a state that accepts it.
    pub fn label(&self) -> &str {
        match &self.name {
            _ if self.rejection.is_some() => "error",
            Some(name) => name,
            None if self.gathers => "more",
            None => "skip",
        }
    }

    /// How a message refers to it.
    pub fn describe(&self) -> String {
        let source = printable(&clip(&self.source, 60));
        let is_unfinished = self.unfinished.is_some();
        match &self.name {
            Some(name) if is_unfinished => format!("an unterminated `{name}` (`{source}`)"),
            Some(name) => format!("`{name}` (`{source}`)"),
            None if is_unfinished => format!("an unterminated `{source}`"),
            None if self.rejection.is_some() => format!("the `reject` of `{source}`"),
            None if self.gathers => format!("the `more` of `{source}`"),
            None => format!("the skip `{source}`"),
        }
    }

    pub fn competes_in(&self, situation: Situation) -> bool {
        self.modes.contains(situation.mode.into())
            && self.contexts.contains(situation.context.into())
            && self.flags.holds(situation.flags)
    }

    /// The patterns that the machine runs for it.
    pub fn patterns(&self) -> Vec<&Hir> {
        match self.closer_pattern() {
            Some(closer) => vec![&self.pattern, &closer.before, &closer.after],
            None => vec![&self.pattern],
        }
    }

    /// The closer of its `until_match`.
    pub fn closer_pattern(&self) -> Option<&CloserPattern> {
        match &self.until()?.closer {
            Closer::Pattern(pattern) => Some(pattern),
            Closer::Text(_) => None,
        }
    }

    /// Whether a token of it can be left open.
    pub fn has_closer(&self) -> bool {
        matches!(
            self.extension,
            Some(Extension::Nested { .. } | Extension::Until(_))
        )
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.extension, Some(Extension::Empty))
    }

    /// Of two rules with matches of one length, the greater wins.
    pub fn strength(&self) -> (bool, bool, usize) {
        (!self.is_stray(), !self.is_empty(), self.priority)
    }

    pub fn is_stray(&self) -> bool {
        matches!(self.extension, Some(Extension::Stray))
    }

    pub fn until(&self) -> Option<&Until> {
        match &self.extension {
            Some(Extension::Until(until)) => Some(until),
            _ => None,
        }
    }

    /// The opener as a rule whose groups are those that the closer repeats, if it repeats any.
    pub fn opener(&self) -> Option<Rule> {
        let until = self.until().filter(|until| !until.groups.is_empty())?;
        let mut groups = until.groups.clone();
        groups.resize(lexgen_tables::MOST_GROUPS, String::new());
        Some(Rule {
            pattern: until.opener.clone(),
            groups,
            extension: None,
            ..self.clone()
        })
    }
}
