//! What the bytes of any match of a pattern can be. Each set may have more members than occur, never fewer.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::shape::is_look_around;
use crate::plan::byte_set::ByteSet;

#[derive(Clone, Copy)]
pub(super) struct Outline {
    /// The length in bytes, if that is always the same.
    pub(super) width: Option<usize>,
    pub(super) can_be_empty: bool,
    pub(super) first: ByteSet,
    pub(super) last: ByteSet,
    pub(super) all: ByteSet,
}

impl Outline {
    const EMPTY: Self = Self {
        width: Some(0),
        can_be_empty: true,
        first: ByteSet::EMPTY,
        last: ByteSet::EMPTY,
        all: ByteSet::EMPTY,
    };

    pub(super) fn of(pattern: &Hir) -> Self {
        match pattern.kind() {
            _ if is_look_around(pattern) => Self::EMPTY,
            HirKind::Empty | HirKind::Look(_) => Self::EMPTY,
            HirKind::Literal(literal) => {
                let mut outline = Self::EMPTY;
                for &byte in &literal.0 {
                    outline = outline.then(Self::one_of(ByteSet::from_iter([byte]), Some(1)));
                }
                outline
            }
            HirKind::Class(class) => {
                let width = class
                    .minimum_len()
                    .filter(|&least| Some(least) == class.maximum_len());
                Self::one_of(bytes_of(class), width)
            }
            HirKind::Repetition(repeat) => {
                let mut outline = Self::of(&repeat.sub);
                outline.can_be_empty |= repeat.min == 0;
                outline.width = match outline.width {
                    Some(width) if repeat.max == Some(repeat.min) => {
                        width.checked_mul(repeat.min as usize)
                    }
                    _ => None,
                };
                outline
            }
            HirKind::Capture(group) => Self::of(&group.sub),
            HirKind::Concat(parts) => Self::of_sequence(parts),
            HirKind::Alternation(choices) => choices
                .iter()
                .map(Self::of)
                .reduce(Self::or)
                .unwrap_or(Self::EMPTY),
        }
    }

    pub(super) fn of_sequence(parts: &[Hir]) -> Self {
        parts.iter().map(Self::of).fold(Self::EMPTY, Self::then)
    }

    fn one_of(bytes: ByteSet, width: Option<usize>) -> Self {
        Self {
            width,
            can_be_empty: false,
            first: bytes,
            last: bytes,
            all: bytes,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            width: self
                .width
                .zip(next.width)
                .and_then(|(own, next)| own.checked_add(next)),
            can_be_empty: self.can_be_empty && next.can_be_empty,
            first: if self.can_be_empty {
                self.first.union(next.first)
            } else {
                self.first
            },
            last: if next.can_be_empty {
                self.last.union(next.last)
            } else {
                next.last
            },
            all: self.all.union(next.all),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            width: if self.width == other.width {
                self.width
            } else {
                None
            },
            can_be_empty: self.can_be_empty || other.can_be_empty,
            first: self.first.union(other.first),
            last: self.last.union(other.last),
            all: self.all.union(other.all),
        }
    }
}

/// Any character outside ASCII counts as all the bytes outside it.
fn bytes_of(class: &Class) -> ByteSet {
    match class {
        Class::Bytes(class) => class
            .iter()
            .flat_map(|range| range.start()..=range.end())
            .collect(),
        Class::Unicode(class) => {
            let ascii = class
                .iter()
                .flat_map(|range| range.start()..=range.end().min('\x7F'));
            let bytes: ByteSet = ascii.map(|character| character as u8).collect();
            if class.is_ascii() {
                bytes
            } else {
                bytes.union(ByteSet::NON_ASCII)
            }
        }
    }
}
