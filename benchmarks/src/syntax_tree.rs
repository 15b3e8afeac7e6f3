//! tree-sitter's tree for a rope, kept up with its edits.

use lexgen::Span;
use ropey::Rope;
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

use crate::Outcome;

pub struct SyntaxTree {
    parser: Parser,
    tree: Tree,
}

impl SyntaxTree {
    pub fn new(language: &Language, text: &Rope) -> Outcome<Self> {
        let mut parser = Parser::new();
        parser.set_language(language)?;
        let tree = parse(&mut parser, text, None);
        Ok(Self { parser, tree })
    }

    /// Follows an edit that has no line break in its old text or its new.
    pub fn edit(&mut self, range: Span, new_len: usize, text: &Rope) {
        let row = text.byte_to_line(range.start);
        let column = range.start - text.line_to_byte(row);
        self.tree.edit(&InputEdit {
            start_byte: range.start,
            old_end_byte: range.end,
            new_end_byte: range.start + new_len,
            start_position: Point::new(row, column),
            old_end_position: Point::new(row, column + range.len()),
            new_end_position: Point::new(row, column + new_len),
        });
        self.tree = parse(&mut self.parser, text, Some(&self.tree));
    }
}

fn parse(parser: &mut Parser, text: &Rope, old: Option<&Tree>) -> Tree {
    let mut read = |offset: usize, _| {
        let offset = offset.min(text.len_bytes());
        let (chunk, start, _, _) = text.chunk_at_byte(offset);
        &chunk.as_bytes()[offset - start..]
    };
    let tree = parser.parse_with_options(&mut read, old, None);
    tree.expect("the parser has a language, and nothing cancels it")
}
