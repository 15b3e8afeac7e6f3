//! The state of a layout: the open blocks, the open brackets, and how far the current line has come. The rules are
//! Python's. The runtime and the compiler's direct run share it.
//!
//! It holds no offset, and is fed each piece of text once, as the lexer passes it. So it means the same after an edit
//! has moved the text, or a stream has dropped it.

use crate::role::Role;

/// The bytes that indent a line. Under a layout no others are dropped as blanks.
pub const INDENTING: &[u8] = b" \t\x0C";

const TAB_STOP: u32 = 8;

/// An indentation, measured with tab stops and with a tab as one column. Two lines agree only if both measures do.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Level {
    /// In columns.
    pub width: u32,
    /// In bytes.
    pub length: u32,
}

impl Level {
    /// No indentation.
    pub const ZERO: Self = Self {
        width: 0,
        length: 0,
    };
}

/// How far a line has come. Until it has begun, it is blank.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LineStage {
    /// It has had a token that is not trivia.
    Begun,
    /// Trivia has taken the break after such a line, so a newline is due.
    Ended,
    /// It has had only indentation.
    #[default]
    Measuring,
    /// Something else has followed that.
    Measured,
    /// Its first token has been found, and any error in its indentation has been given.
    Checked,
}

/// All the state but the levels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Line {
    /// How far it has come.
    pub stage: LineStage,
    /// Its indentation, while it is blank.
    pub margin: Level,
    /// How many brackets are open.
    pub brackets: usize,
    /// How many blocks are open.
    pub depth: usize,
}

/// A lexer holds this with an array. With a slice, its code is compiled once for all grammars.
#[derive(Clone, Copy, Debug)]
pub struct Blocks<Levels: ?Sized = [Level]> {
    /// The current line.
    pub line: Line,
    /// Room for the blocks' levels, the outermost first. The widths of those in use increase.
    pub levels: Levels,
}

/// An item that a layout adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addition {
    /// The end of a line whose break is no token.
    Newline,
    /// A block opens.
    Indent,
    /// One closes.
    Dedent,
    /// An error.
    Fault(LayoutFault),
}

/// An error of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutFault {
    /// A line is indented as no enclosing block is.
    InconsistentDedent,
    /// Its block depends on how wide a tab is.
    AmbiguousTabs,
    /// It would open one block too many.
    TooDeep,
}

impl<Levels> Blocks<Levels> {
    /// The state at the start of the input. As many blocks can be open as there are `levels`.
    pub const fn new(levels: Levels) -> Self {
        Self {
            line: Line {
                stage: LineStage::Measuring,
                margin: Level::ZERO,
                brackets: 0,
                depth: 0,
            },
            levels,
        }
    }
}

impl<Levels: ?Sized + AsRef<[Level]> + AsMut<[Level]>> Blocks<Levels> {
    /// The levels of the open blocks.
    #[inline]
    pub fn open_levels(&self) -> &[Level] {
        &self.levels.as_ref()[..self.line.depth]
    }

    /// It copies only the levels in use.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.line = other.line;
        let (own, others) = (self.levels.as_mut(), other.levels.as_ref());
        // A copy of a fixed length needs no call.
        match (own.first_chunk_mut::<8>(), others.first_chunk()) {
            (Some(own), Some(others)) if other.line.depth <= 8 => *own = *others,
            _ => own[..other.line.depth].copy_from_slice(other.open_levels()),
        }
    }

    /// [`copy_from`](Self::copy_from), where `other` is one token further on. Levels are written only while a line is
    /// [`Checked`](LineStage::Checked).
    #[inline(always)]
    pub fn follow(&mut self, other: &Self) {
        if self.line.stage == LineStage::Checked || other.line.stage == LineStage::Checked {
            return self.copy_from(other);
        }
        self.line.stage = other.line.stage;
        self.line.margin = other.line.margin;
        self.line.brackets = other.line.brackets;
        self.line.depth = other.line.depth;
    }

    /// Follows a token or a skip with this `text`. Returns whether it is a line break that ends nothing.
    #[inline(always)]
    pub fn pass(&mut self, role: Role, text: &[u8]) -> bool {
        let line = &mut self.line;
        line.brackets = role.brackets_after(line.brackets);
        let has_begun = line.stage == LineStage::Begun;
        if role.is_newline() {
            if line.brackets == 0 {
                match text {
                    [.., b'\n'] => line.restart(&[]),
                    _ => line.restart(next_indentation(text).unwrap_or_default()),
                }
                return !has_begun;
            }
            return true;
        }
        if !has_begun {
            line.pass_blank(text);
        } else if role.may_end_line()
            && line.brackets == 0
            && let Some(indentation) = next_indentation(text)
        {
            line.restart(indentation);
            line.stage = LineStage::Ended;
        }
        false
    }

    /// The newline that is due if trivia has just taken a line's break.
    #[inline]
    pub fn due_newline(&mut self) -> Option<Addition> {
        let is_due = self.line.stage == LineStage::Ended;
        if is_due {
            self.line.stage = LineStage::Measuring;
        }
        is_due.then_some(Addition::Newline)
    }

    /// The next item that comes before a token that is not trivia. Once there is none, the line has begun.
    #[inline(always)]
    pub fn begin_line(&mut self) -> Option<Addition> {
        if self.line.stage == LineStage::Begun {
            return None;
        }
        let innermost = self.open_levels().last().copied().unwrap_or_default();
        if self.line.margin != innermost
            && let Some(addition) = self.change_block(innermost)
        {
            return Some(addition);
        }
        self.line.stage = LineStage::Begun;
        self.line.margin = Level::ZERO;
        None
    }

    #[inline]
    fn change_block(&mut self, innermost: Level) -> Option<Addition> {
        let Line { margin, depth, .. } = self.line;
        let is_checked =
            core::mem::replace(&mut self.line.stage, LineStage::Checked) == LineStage::Checked;
        let fault = |fault| Some(Addition::Fault(fault));
        if margin.width > innermost.width {
            let Some(slot) = self.levels.as_mut().get_mut(depth) else {
                return fault(LayoutFault::TooDeep).filter(|_| !is_checked);
            };
            if !is_checked && margin.length <= innermost.length {
                return fault(LayoutFault::AmbiguousTabs);
            }
            *slot = margin;
            self.line.depth += 1;
            return Some(Addition::Indent);
        }

        let mut kept = 0;
        if margin.width > 0 {
            let mut levels = self.open_levels().iter();
            kept = 1 + levels
                .rposition(|outer| outer.width < margin.width)
                .map_or(0, |outer| outer + 1);
            let own = &mut self.levels.as_mut()[kept - 1];
            match (own.width == margin.width, is_checked) {
                (true, false) if *own != margin => return fault(LayoutFault::AmbiguousTabs),
                (true, _) => {}
                (false, false) => return fault(LayoutFault::InconsistentDedent),
                // The line stays in the block that it is nearest to leaving. So indents and dedents still pair up, and
                // the lines below it give no more errors.
                (false, true) => *own = margin,
            }
        }
        self.dedent_to(kept)
    }

    /// The next item that comes at the end of the input.
    pub fn end_input(&mut self) -> Option<Addition> {
        if self.line.stage == LineStage::Begun {
            self.line.restart(&[]);
            return Some(Addition::Newline);
        }
        self.dedent_to(0)
    }

    #[inline]
    fn dedent_to(&mut self, depth: usize) -> Option<Addition> {
        let is_deeper = self.line.depth > depth;
        self.line.depth -= usize::from(is_deeper);
        is_deeper.then_some(Addition::Dedent)
    }
}

impl Line {
    /// Starts a new line, whose first bytes are `indentation`.
    #[inline(always)]
    fn restart(&mut self, indentation: &[u8]) {
        self.margin = Level::ZERO;
        self.stage = LineStage::Measuring;
        self.measure(indentation);
    }

    /// Follows one match on a blank line.
    pub fn pass_blank(&mut self, text: &[u8]) {
        if let Some(indentation) = next_indentation(text) {
            return self.restart(indentation);
        }
        let measured = self.measure(text);
        if measured == text.len() || self.stage != LineStage::Measuring {
            return;
        }
        self.stage = LineStage::Measured;
        // Before a backslash that joins lines, CPython takes a tab for the spaces that it is as wide as.
        if let [b'\\', b'\n' | b'\r', ..] = text[measured..] {
            self.margin.length = self.margin.width;
        }
    }

    /// [`measure`](Self::measure), for a text of so many spaces.
    #[inline]
    pub fn measure_spaces(&mut self, count: u32) {
        if self.stage == LineStage::Measuring {
            self.margin.width = self.margin.width.saturating_add(count);
            self.margin.length = self.margin.length.saturating_add(count);
        }
    }

    /// How many bytes of indentation `text` starts with. While it is being measured, they add to the margin.
    #[inline(always)]
    pub fn measure(&mut self, text: &[u8]) -> usize {
        let mut margin = self.margin;
        let mut count = 0;
        for byte in text {
            let columns = match byte {
                b' ' => 1,
                b'\t' => TAB_STOP - margin.width % TAB_STOP,
                b'\x0C' => 0,
                _ => break,
            };
            margin = match columns {
                0 => Level::ZERO,
                _ => Level {
                    width: margin.width.saturating_add(columns),
                    length: margin.length.saturating_add(1),
                },
            };
            count += 1;
        }
        if self.stage == LineStage::Measuring {
            self.margin = margin;
        }
        count
    }
}

/// The indentation after the line break with which `text` ends, if it does. Backslashes that only join lines end none.
#[inline]
fn next_indentation(text: &[u8]) -> Option<&[u8]> {
    let last = text.iter().rposition(|byte| !INDENTING.contains(byte))?;
    let (line, indentation) = text.split_at(last + 1);
    let is_joint = || {
        line.iter()
            .all(|&byte| byte == b'\\' || byte.is_ascii_whitespace())
    };
    match line {
        [.., b'\\', b'\n' | b'\r'] | [.., b'\\', b'\r', b'\n'] if is_joint() => None,
        [.., b'\n' | b'\r'] => Some(indentation),
        _ => None,
    }
}
