//! Patterns. They are exact: whatever ignores case says so itself.

use std::rc::Rc;

use super::Class;
use crate::Place;

/// The most parts that a pattern may have with its definitions written out, and the deepest that they may nest.
/// Every walk of a pattern is bounded by these.
const MOST_PARTS: usize = 200_000;
const MOST_DEPTH: usize = 400;

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Letter(Letter),
    Class(Class),
    Name(Rc<Definition>),
    /// A rule of ANTLR's that is not yet resolved, and where it is mentioned.
    Call(String, Place),
    /// With no parts, it is the empty text.
    Sequence(Vec<Pattern>),
    /// With no parts, it matches nothing.
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        min: u32,
        max: Option<u32>,
        is_lazy: bool,
    },
    LineStart,
    EndOfInput,
    /// A look-ahead or a look-behind.
    Look {
        body: Box<Pattern>,
        is_behind: bool,
        is_negated: bool,
    },
}

/// One character.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Letter {
    pub value: char,
    /// Only for an ASCII letter.
    pub in_either_case: bool,
}

#[derive(Debug, PartialEq)]
pub struct Definition {
    /// As the source spells it.
    pub name: String,
    pub place: Place,
    pub comments: Vec<String>,
    pub pattern: Pattern,
    /// For a recursive rule, its body with the calls of itself. `pattern` follows those to a fixed depth.
    pub recursion: Option<Pattern>,
    /// Whether it was recursive, and has the same matches now but prefers them in another order.
    pub is_reordered: bool,
    size: Size,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Size {
    pub parts: usize,
    depth: usize,
}

impl Definition {
    pub fn new(name: &str, place: &Place, comments: &[String], pattern: Pattern) -> Self {
        Self {
            name: name.to_owned(),
            place: place.clone(),
            comments: comments.to_vec(),
            size: pattern.size(),
            pattern,
            recursion: None,
            is_reordered: false,
        }
    }
}

impl Pattern {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NOTHING: Self = Self::Choice(Vec::new());

    pub fn letter(value: char, ignores_case: bool) -> Self {
        let in_either_case = ignores_case && value.is_ascii_alphabetic();
        Self::Letter(Letter {
            value,
            in_either_case,
        })
    }

    pub fn text(letters: &[Letter]) -> Self {
        Self::sequence(letters.iter().copied().map(Self::Letter))
    }

    pub fn class(class: Class) -> Self {
        match class.ranges[..] {
            _ if class.is_negated || !class.properties.is_empty() => Self::Class(class),
            [] => Self::NOTHING,
            [(low, high)] if low == high => Self::letter(low, false),
            _ => Self::Class(class),
        }
    }

    /// A reference to `definition`, unless that matches nothing or only the empty text.
    pub fn name(definition: Definition) -> Self {
        if definition.pattern.is_nothing() || definition.pattern == Self::EMPTY {
            return definition.pattern;
        }
        Self::Name(Rc::new(definition))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Sequence(inner) => flat.extend(inner),
                _ if part.is_nothing() => return Self::NOTHING,
                _ => flat.push(part),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ => Self::Sequence(flat),
        }
    }

    pub fn choice(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Choice(inner) => flat.extend(inner),
                _ => flat.push(part),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ => Self::Choice(flat),
        }
    }

    pub fn repeat(self, min: u32, max: Option<u32>, is_lazy: bool) -> Self {
        if max == Some(0) || self == Self::EMPTY || self.is_nothing() && min == 0 {
            return Self::EMPTY;
        }
        if self.is_nothing() || (min, max) == (1, Some(1)) {
            return self;
        }
        Self::Repeat {
            body: Box::new(self),
            min,
            max,
            is_lazy,
        }
    }

    pub fn ahead(body: Self, is_negated: bool) -> Self {
        Self::Look {
            body: Box::new(body),
            is_behind: false,
            is_negated,
        }
    }

    pub fn is_nothing(&self) -> bool {
        *self == Self::NOTHING
    }

    /// The patterns directly inside it. That of a definition is not.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Repeat { body, .. } | Self::Look { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// The same shape, with each of its [parts](Self::parts) replaced.
    pub fn map_parts<E>(
        &self,
        replace: &mut impl FnMut(&Self) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let mut parts: Vec<Self> = self.parts().iter().map(replace).collect::<Result<_, E>>()?;
        Ok(match *self {
            Self::Sequence(_) => Self::sequence(parts),
            Self::Choice(_) => Self::choice(parts),
            Self::Repeat {
                min, max, is_lazy, ..
            } => parts.remove(0).repeat(min, max, is_lazy),
            Self::Look {
                is_behind,
                is_negated,
                ..
            } => Self::Look {
                body: Box::new(parts.remove(0)),
                is_behind,
                is_negated,
            },
            _ => self.clone(),
        })
    }

    /// Whether `test` holds for it or for anything in it, its definitions included.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        match self {
            _ if test(self) => true,
            Self::Name(definition) => definition.pattern.has(test),
            _ => self.parts().iter().any(|part| part.has(test)),
        }
    }

    pub fn is_lazy(&self) -> bool {
        self.has(&|part| matches!(part, Self::Repeat { is_lazy: true, .. }))
    }

    pub fn size(&self) -> Size {
        let mut size = match self {
            Self::Name(definition) => definition.size,
            _ => Size { parts: 0, depth: 0 },
        };
        for part in self.parts().iter().map(Self::size) {
            size.parts = size.parts.saturating_add(part.parts);
            size.depth = size.depth.max(part.depth);
        }
        Size {
            parts: size.parts.saturating_add(1),
            depth: size.depth + 1,
        }
    }

    /// The error continues a sentence whose subject is the pattern.
    pub fn check_size(&self) -> Result<(), String> {
        let Size { parts, depth } = self.size();
        if parts > MOST_PARTS {
            return Err(format!(
                "has more than {MOST_PARTS} parts when it is written out"
            ));
        }
        if depth > MOST_DEPTH {
            return Err(format!("nests more than {MOST_DEPTH} deep"));
        }
        Ok(())
    }

    /// Its alternatives, or itself if it has none.
    pub fn choices(&self) -> Vec<&Self> {
        match self {
            Self::Choice(_) if self.as_letter().is_some() => vec![self],
            Self::Choice(parts) => parts.iter().collect(),
            _ => vec![self],
        }
    }

    /// The one character that it matches, perhaps in either case.
    fn as_letter(&self) -> Option<Letter> {
        let values = match self {
            Self::Letter(letter) => return Some(*letter),
            Self::Name(definition) => return definition.pattern.as_letter(),
            Self::Class(class) if !class.is_negated && class.properties.is_empty() => {
                match class.ranges[..] {
                    [(a, a_end), (b, b_end)] if a == a_end && b == b_end => [a, b],
                    _ => return None,
                }
            }
            Self::Choice(parts) if parts.len() == 2 => {
                [parts[0].as_letter()?.value, parts[1].as_letter()?.value]
            }
            _ => return None,
        };
        let [a, b] = values;
        (a != b && a.eq_ignore_ascii_case(&b)).then_some(Letter {
            value: a.to_ascii_lowercase(),
            in_either_case: true,
        })
    }

    /// The one text that it matches, if it matches all its letters in either case or none of them.
    pub fn fixed_text(&self) -> Option<Vec<Letter>> {
        let mut text = Vec::new();
        self.append_text(&mut text)?;
        let mut letters = text
            .iter()
            .filter(|letter| letter.value.is_ascii_alphabetic());
        let first = letters.next().map(|letter| letter.in_either_case);
        letters
            .all(|letter| Some(letter.in_either_case) == first)
            .then_some(text)
    }

    fn append_text(&self, text: &mut Vec<Letter>) -> Option<()> {
        match self {
            Self::Name(definition) => definition.pattern.append_text(text)?,
            Self::Sequence(parts) => {
                for part in parts {
                    part.append_text(text)?;
                }
            }
            _ => text.push(self.as_letter()?),
        }
        Some(())
    }

    pub fn can_be_empty(&self) -> bool {
        !self.only_empty().is_nothing()
    }

    /// What must hold for it to match the empty text: nothing, or some assertions.
    pub fn only_empty(&self) -> Self {
        match self {
            Self::LineStart | Self::EndOfInput | Self::Look { .. } => self.clone(),
            Self::Name(definition) => definition.pattern.only_empty(),
            Self::Sequence(parts) => Self::sequence(parts.iter().map(Self::only_empty)),
            Self::Choice(parts) => {
                let choices = Vec::from_iter(parts.iter().map(Self::only_empty));
                if choices.contains(&Self::EMPTY) {
                    Self::EMPTY
                } else {
                    Self::choice(choices)
                }
            }
            Self::Repeat { min: 0, .. } => Self::EMPTY,
            Self::Repeat { body, .. } => body.only_empty(),
            Self::Letter(_) | Self::Class(_) | Self::Call(..) => Self::NOTHING,
        }
    }

    /// The pattern for its matches other than the empty text. `None` if that would be too large.
    pub fn without_empty(&self) -> Option<Self> {
        let pattern = match self {
            _ if !self.can_be_empty() => return Some(self.clone()),
            Self::Name(definition) => definition.pattern.without_empty()?,
            Self::Choice(parts) => Self::choice(Option::<Vec<_>>::from_iter(
                parts.iter().map(Self::without_empty),
            )?),
            // One part is the first to take any text.
            Self::Sequence(parts)
                if self.size().parts.saturating_mul(parts.len()) <= MOST_PARTS =>
            {
                let mut choices = Vec::new();
                for (index, part) in parts.iter().enumerate() {
                    let before = parts[..index].iter().map(Self::only_empty);
                    let rest = parts[index + 1..].iter().cloned();
                    choices.push(Self::sequence(
                        before.chain([part.without_empty()?]).chain(rest),
                    ));
                }
                Self::choice(choices)
            }
            Self::Sequence(_) => return None,
            &Self::Repeat {
                ref body,
                max,
                is_lazy,
                ..
            } => body.without_empty()?.repeat(1, max, is_lazy),
            _ => Self::NOTHING,
        };
        pattern.check_size().is_ok().then_some(pattern)
    }
}
