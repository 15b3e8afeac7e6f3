//! Lines and columns without the text. It gives the answers of [`Lines`](crate::Lines), and follows edits.

mod bits;
mod page;

use alloc::vec::Vec;

use super::chunks::Chunks;
use super::edit::Edit;
use super::tree::{Leaf, Summary, Tree};
use crate::source::BYTE_ORDER_MARK;
use crate::{ColumnUnit, Position, Source, Span};
use page::{Lengths, Page};

/// The bytes in a page. An edit reads a page or two again, and each page costs about 150 bytes of its own.
const LONGEST_PAGE: usize = if cfg!(feature = "__testing") {
    16
} else {
    2048
};
const SHORTEST_PAGE: usize = LONGEST_PAGE / 2;

#[derive(Clone)]
pub(super) struct LineIndex {
    pages: Tree<Page>,
    has_byte_order_mark: bool,
}

impl LineIndex {
    pub(super) fn new<S: Source + ?Sized>(text: &Chunks<'_, S>) -> Self {
        Self {
            pages: Tree::new(read_pages(text, 0..text.len())),
            has_byte_order_mark: has_byte_order_mark(text),
        }
    }

    /// `text` is as the edit left it.
    pub(super) fn edit<S: Source + ?Sized>(&mut self, edit: Edit, text: &Chunks<'_, S>) {
        // A CR or an LF next to the edit may gain or lose its partner.
        let first = self.pages.seek(|total| total.bytes >= edit.start);
        let mut last = self.pages.seek(|total| total.bytes > edit.old_end);
        let start = first.before.bytes;
        let mut end = last.before.bytes + last.leaf.summary().bytes - edit.old_end + edit.new_end;
        if end - start < SHORTEST_PAGE
            && let Some(next) = self.pages.get(last.index + 1)
        {
            end += next.leaf.summary().bytes;
            last = next;
        }
        let old_pages = first.index..last.index + 1;
        self.pages.splice(old_pages, read_pages(text, start..end));
        if edit.start < BYTE_ORDER_MARK.len() {
            self.has_byte_order_mark = has_byte_order_mark(text);
        }
    }

    /// Whether the old text or the new `text` has a byte-order mark.
    pub(super) fn has_mark_before_or_in<S: Source + ?Sized>(&self, text: &Chunks<'_, S>) -> bool {
        self.has_byte_order_mark || has_byte_order_mark(text)
    }

    pub(super) fn text_len(&self) -> usize {
        self.pages.summary().bytes
    }

    pub(super) fn line_count(&self) -> usize {
        self.pages.summary().line_breaks + 1
    }

    pub(super) fn is_inside_character(&self, offset: usize) -> bool {
        let page = self.pages.seek(|total| total.bytes > offset);
        page.leaf.is_inside_character(offset - page.before.bytes)
    }

    pub(super) fn position(&self, offset: usize, unit: ColumnUnit) -> Position {
        let mut offset = offset.min(self.text_len());
        if unit != ColumnUnit::Bytes {
            let mut nearby = (offset.saturating_sub(3)..=offset).rev();
            offset = nearby
                .find(|&at| !self.is_inside_character(at))
                .unwrap_or(offset);
        }
        let lengths = self.lengths_before(offset);
        let line_start = self.first_column(lengths.line_breaks, unit).min(offset);
        let before_line = self.lengths_before(line_start);
        Position {
            line: lengths.line_breaks + 1,
            column: lengths.in_unit(unit) - before_line.in_unit(unit) + 1,
        }
    }

    pub(super) fn offset(&self, position: Position, unit: ColumnUnit) -> Option<usize> {
        if position.line > self.line_count() {
            return None;
        }
        let line = position.line.checked_sub(1)?;
        let column = position.column.checked_sub(1)?;
        let mut low = self.first_column(line, unit);
        let mut high = self
            .line_break(line)
            .map_or(self.text_len(), |line_break| line_break.start);
        let wanted = self
            .lengths_before(low)
            .in_unit(unit)
            .saturating_add(column);
        // The answer is the last offset from `low` to `high` that has no more units before it than are wanted.
        while low < high {
            let middle = high - (high - low) / 2;
            if self.lengths_before(middle).in_unit(unit) <= wanted {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        Some(low)
    }

    fn lengths_before(&self, offset: usize) -> Lengths {
        let page = self.pages.seek(|total| total.bytes > offset);
        page.before
            .then(page.leaf.lengths_before(offset - page.before.bytes))
    }

    /// The break that ends `line`, which counts from 0. The last line has none.
    fn line_break(&self, line: usize) -> Option<Span> {
        let page = self.pages.seek(|total| total.line_breaks > line);
        page.leaf
            .line_break(line - page.before.line_breaks, page.before.bytes)
    }

    /// The offset from which the columns of `line` count.
    fn first_column(&self, line: usize, unit: ColumnUnit) -> usize {
        if line > 0 {
            return self.line_break(line - 1).expect("the line exists").end;
        }
        if self.has_byte_order_mark && unit != ColumnUnit::Bytes {
            return BYTE_ORDER_MARK.len();
        }
        0
    }
}

/// One or more pages of about the same length, for the text at `span`.
fn read_pages<S: Source + ?Sized>(text: &Chunks<'_, S>, span: Span) -> Vec<Page> {
    let count = span.len().div_ceil(LONGEST_PAGE).max(1);
    let mut pages = Vec::with_capacity(count);
    let mut bytes = Vec::with_capacity(span.len().min(LONGEST_PAGE));
    let mut start = span.start;
    for pages_left in (1..=count).rev() {
        let end = start + (span.end - start) / pages_left;
        let before = start.checked_sub(1).and_then(|at| text.byte_at(at));
        bytes.clear();
        text.for_each(start..end, |chunk, part| {
            bytes.extend_from_slice(&chunk.__bytes()[part]);
        });
        pages.push(Page::new(before, &bytes, text.byte_at(end)));
        start = end;
    }
    pages
}

fn has_byte_order_mark<S: Source + ?Sized>(text: &Chunks<'_, S>) -> bool {
    let mut mark = BYTE_ORDER_MARK.iter().enumerate();
    mark.all(|(offset, &byte)| text.byte_at(offset) == Some(byte))
}
