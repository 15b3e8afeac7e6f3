//! Reads the names and punctuation of terms and of Timbuk's transitions.

use super::{ParseError, is_space, quote};

pub(super) struct Cursor<'t> {
    /// The whole text, for the places of errors.
    text: &'t str,
    rest: &'t str,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t str, part: &'t str) -> Self {
        Self {
            text,
            rest: part.trim_start_matches(is_space),
        }
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    fn take(&mut self, length: usize) -> &'t str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(is_space);
        taken
    }

    pub(super) fn eat(&mut self, punctuation: &str) -> bool {
        self.rest.starts_with(punctuation) && !self.take(punctuation.len()).is_empty()
    }

    pub(super) fn name(&mut self, what: &str) -> Result<&'t str, ParseError> {
        let end = self
            .rest
            .find(|c| is_space(c) || "(),".contains(c))
            .unwrap_or(self.rest.len());
        match self.rest[..end].find("->").unwrap_or(end) {
            0 => Err(self.expected(what)),
            end => Ok(self.take(end)),
        }
    }

    pub(super) fn expected(&self, what: &str) -> ParseError {
        let found = if self.is_done() {
            "the end of the line".to_owned()
        } else {
            quote(self.rest)
        };
        ParseError::new(
            self.text,
            self.rest,
            format!("expected {what}, found {found}"),
        )
    }
}
