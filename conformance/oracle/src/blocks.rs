//! The rules of a layout, as plainly as they can be put.

use crate::spec::INDENT_DEPTH;

/// What a match is to a layout.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Newline,
    Open,
    Close,
    Trivia,
    Skip,
    Other,
}

/// An item with no text.
pub(crate) enum Addition {
    Newline,
    Indent,
    Dedent,
    Error,
}

#[derive(Clone, Default)]
pub(crate) struct Blocks {
    /// The indentation of each open block.
    open: Vec<Vec<u8>>,
    brackets: usize,
    has_begun: bool,
    is_newline_due: bool,
    /// That of the current line.
    indentation: Vec<u8>,
    is_measured: bool,
    is_checked: bool,
}

/// The width of an indentation, with tab stops this far apart.
fn width(indentation: &[u8], tab_stop: usize) -> usize {
    indentation.iter().fold(0, |width, byte| match byte {
        b'\t' => (width / tab_stop + 1) * tab_stop,
        b' ' => width + 1,
        _ => 0,
    })
}

fn is_indenting(byte: &&u8) -> bool {
    b" \t\x0C".contains(byte)
}

/// If `text` ends a line, the indentation of the next.
fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    let (line, indentation) =
        text.split_at(text.len() - text.iter().rev().take_while(is_indenting).count());
    let unbroken = [&b"\r\n"[..], b"\n", b"\r"]
        .iter()
        .find_map(|end| line.strip_suffix(*end))?;
    let only_joins =
        unbroken.ends_with(b"\\") && line.iter().all(|byte| b"\\ \t\r\n\x0C".contains(byte));
    (!only_joins).then_some(indentation)
}

impl Blocks {
    fn start_line(&mut self, indentation: &[u8]) {
        self.indentation = indentation.to_vec();
        self.has_begun = false;
        self.is_measured = false;
        self.is_checked = false;
    }

    /// Follows a match, and says whether it is a line break that ends nothing.
    pub(crate) fn pass(&mut self, role: Role, text: &[u8]) -> bool {
        let is_blank = !self.has_begun || self.brackets > 0;
        match role {
            Role::Open => self.brackets += 1,
            Role::Close => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        match (role, after_line_end(text)) {
            (Role::Newline, _) if self.brackets > 0 => {}
            (Role::Newline, indentation) => self.start_line(indentation.unwrap_or_default()),
            (_, Some(indentation)) if !self.has_begun => self.start_line(indentation),
            (Role::Trivia, Some(indentation)) if !is_blank => {
                self.start_line(indentation);
                self.is_newline_due = true;
            }
            _ if !self.has_begun && !self.is_measured => {
                self.indentation
                    .extend(text.iter().take_while(is_indenting));
                self.is_measured = !text.iter().all(|byte| is_indenting(&byte));
                let rest = &text[text.iter().take_while(is_indenting).count()..];
                if rest.starts_with(b"\\\n") || rest.starts_with(b"\\\r") {
                    self.indentation = vec![b' '; width(&self.indentation, 8)];
                }
            }
            _ => {}
        }
        role == Role::Newline && is_blank
    }

    pub(crate) fn due_newline(&mut self) -> Option<Addition> {
        std::mem::take(&mut self.is_newline_due).then_some(Addition::Newline)
    }

    /// The next item before a token that is not trivia.
    pub(crate) fn before_token(&mut self) -> Option<Addition> {
        if self.has_begun {
            return None;
        }
        self.is_measured = true;
        if !std::mem::replace(&mut self.is_checked, true) && self.is_wrong() {
            return Some(Addition::Error);
        }
        let own = width(&self.indentation, 8);
        let outer = self
            .open
            .iter()
            .filter(|block| width(block, 8) < own)
            .count();
        let depth = if own == 0 { 0 } else { outer + 1 }.min(INDENT_DEPTH);
        if depth > self.open.len() {
            self.open.push(self.indentation.clone());
            return Some(Addition::Indent);
        }
        // A line between two levels takes the place of the inner.
        if own > 0
            && self
                .open
                .get(outer)
                .is_some_and(|block| width(block, 8) > own)
        {
            self.open[outer] = self.indentation.clone();
        }
        if depth < self.open.len() {
            return self.open.pop().map(|_| Addition::Dedent);
        }
        self.has_begun = true;
        None
    }

    fn is_wrong(&self) -> bool {
        let widths = |indentation: &[u8]| (width(indentation, 8), width(indentation, 1));
        let own = widths(&self.indentation);
        let innermost = self.open.last().map_or((0, 0), |block| widths(block));
        if own.0 > innermost.0 {
            return self.open.len() == INDENT_DEPTH || own.1 <= innermost.1;
        }
        own.0 > 0 && self.open.iter().all(|block| widths(block) != own)
    }

    /// The next item at the end of the input.
    pub(crate) fn at_end(&mut self) -> Option<Addition> {
        if std::mem::take(&mut self.has_begun) {
            return Some(Addition::Newline);
        }
        self.open.pop().map(|_| Addition::Dedent)
    }
}
