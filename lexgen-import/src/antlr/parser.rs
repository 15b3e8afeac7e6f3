//! A place among the tokens of a `.g4` file.

use lexgen::Span;

use super::tokens::{Token, tokens};
use crate::source::Parsed;
use crate::source::comment_lines;
use crate::{File, Place, Problem};

pub(super) struct Parser<'a> {
    pub(super) file: &'a File,
    /// The next is last. None is a comment.
    tokens: Vec<(Token, Span)>,
    /// Those that have not been taken. The next is last.
    comments: Vec<Span>,
    /// Where the last token that was taken ends.
    end: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(file: &'a File, part: Span) -> Parsed<Self> {
        let end = part.start;
        let all = tokens(file, part)?.into_iter().rev();
        let (comments, tokens): (Vec<_>, _) = all.partition(|token| token.0 == Token::Comment);
        let comments = comments.into_iter().map(|comment| comment.1).collect();
        Ok(Self {
            file,
            tokens,
            comments,
            end,
        })
    }

    pub(super) fn kind(&self) -> Option<Token> {
        Some(self.tokens.last()?.0)
    }

    /// The text of the token that comes `n` after the next, or nothing.
    pub(super) fn ahead(&self, n: usize) -> &'a str {
        let token = self.tokens.iter().nth_back(n);
        token.map_or("", |token| &self.file.text()[token.1.clone()])
    }

    fn offset(&self) -> usize {
        self.tokens.last().map_or(self.end, |token| token.1.start)
    }

    pub(super) fn place(&self) -> Place {
        self.file.place(self.offset())
    }

    pub(super) fn bump(&mut self) -> &'a str {
        let text = self.ahead(0);
        if let Some((_, span)) = self.tokens.pop() {
            self.end = span.end;
        }
        text
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.ahead(0) == text;
        if is_next {
            self.bump();
        }
        is_next
    }

    pub(super) fn expect(&mut self, text: &str) -> Parsed {
        if self.eat(text) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{text}`")))
        }
    }

    /// The next token, which must be of this kind.
    pub(super) fn take(&mut self, kind: Token, description: &str) -> Parsed<&'a str> {
        if self.kind() == Some(kind) {
            Ok(self.bump())
        } else {
            Err(self.expected(description))
        }
    }

    pub(super) fn expected(&self, description: &str) -> Problem {
        let found = match self.ahead(0).lines().next() {
            Some(text) => format!("`{}`", lexgen_compiler::diagnostic::clip(text, 30)),
            None => "the end".to_owned(),
        };
        self.place()
            .problem(format!("expected {description}, found {found}"))
    }

    /// A parser for the inside of the next token, which must be braces.
    pub(super) fn enter_braces(&mut self) -> Parsed<Self> {
        let start = self.offset();
        self.take(Token::Braces, "`{`")?;
        Self::new(self.file, start + 1..self.end - 1)
    }

    /// The comments before the next token, a paragraph each.
    pub(super) fn comments_before(&mut self) -> Vec<Vec<String>> {
        let offset = if self.tokens.is_empty() {
            usize::MAX
        } else {
            self.offset()
        };
        self.comments_until(offset)
    }

    /// The comments up to the end of the line of the last token.
    pub(super) fn comments_on_line(&mut self) -> Vec<Vec<String>> {
        let line_end = self.end + self.file.text()[self.end..].find('\n').unwrap_or(0);
        let next = if self.tokens.is_empty() {
            line_end
        } else {
            self.offset()
        };
        self.comments_until(line_end.min(next))
    }

    fn comments_until(&mut self, offset: usize) -> Vec<Vec<String>> {
        let mut paragraphs: Vec<Vec<String>> = Vec::new();
        let mut last_line = None;
        while let Some(span) = self.comments.pop_if(|span| span.start < offset) {
            let mut lines = comment_lines(&self.file.text()[span.clone()]);
            // These are for a formatter of `.g4` files.
            lines.retain(|line| !line.starts_with("$antlr-format"));
            let line = self.file.line(span.start);
            match paragraphs.last_mut() {
                Some(paragraph) if last_line == Some(line - 1) => paragraph.extend(lines),
                _ => paragraphs.push(lines),
            }
            last_line = Some(self.file.line(span.end));
        }
        paragraphs
    }
}
