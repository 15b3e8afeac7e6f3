//! Reads the closer of an `until`, which may repeat groups of its opener.

use lexgen_tables::MOST_GROUPS;
use proc_macro2::Span;
use regex_syntax::hir::{ClassUnicode, Hir};

use super::folding::Folding;
use super::groups::{group_names, keep_groups};
use super::literal::literal;
use super::shape;
use crate::diagnostic::{Diagnostics, printable, suggest};
use crate::parse::{Case, Text};

#[derive(Clone, Debug, PartialEq)]
pub struct Until {
    pub closer: Closer,
    /// For all of a closer of text, and for the group that a pattern repeats.
    pub folding: Folding,
    /// The names of the groups that it repeats.
    pub groups: Vec<String>,
    /// The rule's pattern, in which only those groups are named, and each has its index in `groups`.
    pub opener: Hir,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Closer {
    Text(Vec<Part>),
    Pattern(CloserPattern),
}

#[derive(Clone, Debug, PartialEq)]
pub struct CloserPattern {
    /// What comes before the group's text. If it repeats none, this is empty.
    pub before: Hir,
    pub after: Hir,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Text(Vec<u8>),
    Group(usize),
}

impl Until {
    pub(super) fn new(
        closer: &Text,
        case: Option<Case>,
        pattern: &Hir,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut template = Template::default();
        if let Err((message, help)) = template.read(&closer.bytes, &group_names(pattern)) {
            diagnostics.error(closer.span, message, help);
            return None;
        }
        let mut characters = ClassUnicode::empty();
        for part in &template.parts {
            characters.union(&match part {
                Part::Text(text) => shape::characters(&Hir::literal(&text[..])),
                Part::Group(index) => shape::characters_of_group(pattern, &template.groups[*index]),
            });
        }
        // As in a pattern, a byte string has only ASCII's letters.
        let case = case.map(|case| {
            if closer.is_byte_string {
                Case::Ascii
            } else {
                case
            }
        });
        Some(Self {
            folding: Folding::new(case, &characters),
            closer: Closer::Text(template.parts),
            opener: keep_groups(pattern, &template.groups),
            groups: template.groups,
        })
    }

    /// The pattern for its closer, with the text of each group taken as empty.
    pub fn without_groups(&self) -> Hir {
        if let Closer::Pattern(closer) = &self.closer {
            return Hir::concat(vec![closer.before.clone(), closer.after.clone()]);
        }
        let text = Text {
            bytes: self.spell(|_| b"").unwrap_or_default(),
            is_byte_string: false,
            span: Span::call_site(),
        };
        let case = match self.folding {
            Folding::None => None,
            Folding::Ascii => Some(Case::Ascii),
            Folding::Unicode(_) => Some(Case::Unicode),
        };
        literal(&text, case)
    }

    /// The closer, where `group` gives the text of each group. `None` if it is a pattern.
    pub fn spell<'t>(&self, group: impl Fn(usize) -> &'t [u8]) -> Option<Vec<u8>> {
        let Closer::Text(parts) = &self.closer else {
            return None;
        };
        let mut closer = Vec::new();
        for part in parts {
            match part {
                Part::Text(text) => closer.extend_from_slice(text),
                Part::Group(index) => closer.extend_from_slice(group(*index)),
            }
        }
        Some(closer)
    }
}

/// A closer of text, as far as it has been read.
#[derive(Default)]
struct Template {
    parts: Vec<Part>,
    groups: Vec<String>,
}

impl Template {
    /// The error is a message and its help.
    fn read(&mut self, mut rest: &[u8], known: &[String]) -> Result<(), (String, String)> {
        let lone_brace = || {
            (
                "the closer has a lone brace".to_owned(),
                "write `{name}` for the text of a group, and `{{` or `}}` for a brace".to_owned(),
            )
        };
        if rest.is_empty() {
            return Err((
                "the closer is empty".to_owned(),
                "give it at least one character".to_owned(),
            ));
        }
        loop {
            rest = match rest {
                [] => return Ok(()),
                [brace @ b'{', b'{', after @ ..] | [brace @ b'}', b'}', after @ ..] => {
                    self.push_byte(*brace);
                    after
                }
                [b'{', after @ ..] => {
                    let end = after
                        .iter()
                        .position(|&byte| byte == b'}')
                        .ok_or_else(lone_brace)?;
                    self.push_group(&String::from_utf8_lossy(&after[..end]), known)?;
                    &after[end + 1..]
                }
                [b'}', ..] => return Err(lone_brace()),
                [byte, after @ ..] => {
                    self.push_byte(*byte);
                    after
                }
            };
        }
    }

    fn push_byte(&mut self, byte: u8) {
        match self.parts.last_mut() {
            Some(Part::Text(text)) => text.push(byte),
            _ => self.parts.push(Part::Text(vec![byte])),
        }
    }

    fn push_group(&mut self, name: &str, known: &[String]) -> Result<(), (String, String)> {
        if !known.iter().any(|group| group == name) {
            let help = match known {
                [] => "name one in the pattern, as in `(?<level>=*)`, or write `{{` and `}}` for braces".to_owned(),
                _ => suggest(name, known),
            };
            return Err((
                format!("the opener has no group `{}`", printable(name)),
                help,
            ));
        }
        let known_index = self.groups.iter().position(|group| group == name);
        let index = known_index.unwrap_or(self.groups.len());
        if index == MOST_GROUPS {
            return Err((
                format!("the closer repeats more than {MOST_GROUPS} groups"),
                "put neighbouring groups in one".to_owned(),
            ));
        }
        if index == self.groups.len() {
            self.groups.push(name.to_owned());
        }
        self.parts.push(Part::Group(index));
        Ok(())
    }
}
