//! Finds named groups by cutting the match, where the pattern leaves only one place for each cut.
//!
//! The DFA has already shown that the text matches. So where a pattern is `A B`, the cut between them is
//! forced if either has a fixed width, or if no byte of `A` can begin `B`, or no byte of `B` can end `A`.
//! Since every way to match has that cut, laziness and the order of alternatives do not matter.
//!
//! In `<(?<key>\w+)=(?<value>[^>]*)>`, the brackets are cut off by their width, `key` is the run of its
//! bytes, and after the `=` the rest is `value`, which is never read.

use regex_syntax::hir::{Hir, HirKind};

use super::outline::Outline;
use crate::grammar::Rule;
use crate::grammar::shape::is_look_around;
use crate::plan::byte_set::ByteSet;

/// Trying every place to cut a sequence takes time cubic in its length.
const MOST_PARTS: usize = 64;

/// The index of a position: 0 and 1 are the ends of the match, and each [`Cut`] adds the next.
pub type CutIndex = usize;

/// The text between two positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Segment {
    pub start: CutIndex,
    pub end: CutIndex,
}

/// A position in a piece. It never lies outside it, so all cuts of an empty piece are empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cut {
    pub piece: Segment,
    pub place: CutPlace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CutPlace {
    /// This many bytes after the start.
    FromStart(usize),
    /// This many bytes before the end.
    FromEnd(usize),
    /// After the run of these bytes at the start.
    AfterRun(ByteSet),
    /// Before the run of these bytes at the end.
    BeforeRun(ByteSet),
    /// At the end if the piece starts with one of these bytes, and otherwise at the start.
    EndIfFirstIn(ByteSet),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    pub piece: Segment,
    /// The group takes part in the match only if this piece is not empty.
    pub condition: Option<Segment>,
}

pub struct Cuts {
    pub cuts: Vec<Cut>,
    /// For each field, its group, if the pattern has one.
    pub groups: Vec<Option<Group>>,
}

impl Cuts {
    /// `None` if some cut is not forced.
    pub(super) fn new(rule: &Rule) -> Option<Self> {
        let mut plan = Self {
            cuts: Vec::new(),
            groups: vec![None; rule.groups.len()],
        };
        plan.pattern(&rule.pattern, Segment { start: 0, end: 1 }, None)?;
        Some(plan)
    }

    fn cut(&mut self, piece: Segment, place: CutPlace) -> CutIndex {
        self.cuts.push(Cut { piece, place });
        self.cuts.len() + 1
    }

    /// Finds the groups of `pattern`, which matches `piece` if `condition` is not empty.
    fn pattern(&mut self, pattern: &Hir, piece: Segment, condition: Option<Segment>) -> Option<()> {
        if !has_group(pattern) {
            return Some(());
        }
        match pattern.kind() {
            HirKind::Capture(group) => {
                if group.name.is_some() {
                    let earlier =
                        self.groups[group.index as usize].replace(Group { piece, condition });
                    // A definition can bring the same group in twice.
                    if earlier.is_some() {
                        return None;
                    }
                }
                self.pattern(&group.sub, piece, condition)
            }
            HirKind::Concat(parts) if parts.len() <= MOST_PARTS => {
                self.sequence(parts, piece, condition)
            }
            HirKind::Repetition(repeat)
                if repeat.max == Some(1) && !Outline::of(&repeat.sub).can_be_empty =>
            {
                self.pattern(&repeat.sub, piece, Some(piece))
            }
            HirKind::Alternation(choices) => self.choices(choices, piece),
            _ => None,
        }
    }

    fn sequence(
        &mut self,
        parts: &[Hir],
        piece: Segment,
        condition: Option<Segment>,
    ) -> Option<()> {
        if let [only] = parts {
            return self.pattern(only, piece, condition);
        }
        if !parts.iter().any(has_group) {
            return Some(());
        }
        let (count, place) = forced_cut(parts)?;
        let middle = self.cut(piece, place);
        self.sequence(
            &parts[..count],
            Segment {
                end: middle,
                ..piece
            },
            condition,
        )?;
        self.sequence(
            &parts[count..],
            Segment {
                start: middle,
                ..piece
            },
            condition,
        )
    }

    /// The first byte must tell which alternative matched.
    fn choices(&mut self, choices: &[Hir], piece: Segment) -> Option<()> {
        let mut taken = ByteSet::EMPTY;
        for choice in choices {
            let Outline {
                first,
                can_be_empty,
                ..
            } = Outline::of(choice);
            if can_be_empty || first.meets(taken) {
                return None;
            }
            taken = taken.union(first);
            if has_group(choice) {
                let own = Segment {
                    end: self.cut(piece, CutPlace::EndIfFirstIn(first)),
                    ..piece
                };
                self.pattern(choice, own, Some(own))?;
            }
        }
        Some(())
    }
}

/// How many of `parts` come before some forced cut, and where that is. One that reads no text is best.
fn forced_cut(parts: &[Hir]) -> Option<(usize, CutPlace)> {
    let last = parts.len() - 1;
    if let Some(width) = Outline::of(&parts[0]).width {
        return Some((1, CutPlace::FromStart(width)));
    }
    if let Some(width) = Outline::of(&parts[last]).width {
        return Some((last, CutPlace::FromEnd(width)));
    }
    for count in 1..=last {
        let head = Outline::of_sequence(&parts[..count]);
        let tail = Outline::of_sequence(&parts[count..]);
        if !head.all.meets(tail.first) {
            return Some((count, CutPlace::AfterRun(head.all)));
        }
        if !tail.all.meets(head.last) {
            return Some((count, CutPlace::BeforeRun(tail.all)));
        }
    }
    None
}

fn has_group(pattern: &Hir) -> bool {
    match pattern.kind() {
        _ if is_look_around(pattern) => false,
        HirKind::Capture(group) if group.name.is_some() => true,
        kind => kind.subs().iter().any(has_group),
    }
}
