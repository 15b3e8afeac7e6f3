//! An open file: its text, its tokens, and where its errors are.

use std::ops::Range;

use lexgen::{Change, ColumnUnit, Incremental, Span};
use lsp_types::{Diagnostic, DiagnosticSeverity, Position, TextDocumentContentChangeEvent};
use ropey::Rope;

use crate::Outcome;
use crate::token::Token;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub struct Document {
    text: Rope,
    pub tokens: Incremental<Token>,
    /// The indices of the tokens that are errors, in order. They spare each edit a pass over all the tokens.
    errors: Vec<usize>,
}

impl Document {
    pub fn new(text: &str) -> Self {
        let text = Rope::from_str(text);
        let tokens = Incremental::new(&text);
        let errors = errors_among(&tokens, 0..tokens.len());
        Self {
            text,
            tokens,
            errors,
        }
    }

    pub fn apply(&mut self, event: &TextDocumentContentChangeEvent) -> Outcome {
        let span = match event.range {
            Some(range) => self.span(range),
            None => 0..self.text.len_bytes(),
        };
        let start = self.text.byte_to_char(span.start);
        let end = self.text.byte_to_char(span.end);
        self.text.remove(start..end);
        self.text.insert(start, &event.text);
        let change = self.tokens.edit(span, event.text.len(), &self.text)?;
        self.update_errors(change);
        Ok(())
    }

    fn update_errors(&mut self, change: Change) {
        let first = self
            .errors
            .partition_point(|&index| index < change.old.start);
        let end = self.errors.partition_point(|&index| index < change.old.end);
        for index in &mut self.errors[end..] {
            *index = *index - change.old.end + change.new.end;
        }
        let new_errors = errors_among(&self.tokens, change.new);
        self.errors.splice(first..end, new_errors);
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for &index in &self.errors {
            let Some((Err(error), _)) = self.tokens.get(index) else {
                unreachable!("`errors` follows each edit");
            };
            // For a bad escape or digit, this is only that part of the token.
            let span = error.span();
            diagnostics.push(Diagnostic {
                range: lsp_types::Range::new(self.position(span.start), self.position(span.end)),
                severity: Some(DiagnosticSeverity::ERROR),
                message: error.message().to_string(),
                ..Diagnostic::default()
            });
        }
        diagnostics
    }

    /// The protocol counts lines and UTF-16 units from 0, and lexgen from 1. It has no position inside a CRLF.
    pub fn position(&self, mut offset: usize) -> Position {
        if self.text.get_byte(offset) == Some(b'\n')
            && offset > 0
            && self.text.byte(offset - 1) == b'\r'
        {
            offset -= 1;
        }
        let position = self.tokens.position(offset, ColumnUnit::Utf16);
        let line = position.line as u32 - 1;
        let counts_mark = offset > 0 && self.starts_with_mark(line);
        Position::new(line, position.column as u32 - 1 + u32::from(counts_mark))
    }

    /// A position past the end of its line, or of the file, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let mut column = position.character as usize + 1;
        if self.starts_with_mark(position.line) {
            column -= 1;
            if column == 0 {
                return 0;
            }
        }
        let position = lexgen::Position {
            line: position.line as usize + 1,
            column,
        };
        let offset = self.tokens.offset(position, ColumnUnit::Utf16);
        offset.unwrap_or(self.text.len_bytes())
    }

    pub fn span(&self, range: lsp_types::Range) -> Span {
        let start = self.offset(range.start);
        let end = self.offset(range.end);
        start.min(end)..start.max(end)
    }

    /// lexgen gives a byte-order mark no column, but a client that sends one counts it.
    fn starts_with_mark(&self, line: u32) -> bool {
        line == 0 && self.text.get_char(0) == Some(BYTE_ORDER_MARK)
    }
}

fn errors_among(tokens: &Incremental<Token>, indices: Range<usize>) -> Vec<usize> {
    let mut errors = Vec::new();
    for (index, (token, _)) in indices.clone().zip(tokens.at_indices(indices)) {
        if token.is_err() {
            errors.push(index);
        }
    }
    errors
}
