//! A pattern for Oniguruma, which is built from parts and kept short.

use std::fmt::{self, Write};

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::class;

const MOST_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub enum Regex {
    Class(ClassUnicode),
    /// Oniguruma's own text for something that reads nothing, or for a repeat of a group.
    Verbatim(String),
    Ahead(Box<Regex>),
    NotAhead(Box<Regex>),
    Sequence(Vec<Regex>),
    /// The first that matches.
    Choice(Vec<Regex>),
    Repeat {
        body: Box<Regex>,
        min: u32,
        max: Option<u32>,
    },
    Capture(Box<Regex>),
    /// It never gives back what it has matched.
    Atomic(Box<Regex>),
}

impl Regex {
    pub const EMPTY: Self = Self::Sequence(Vec::new());
    pub const NEVER: Self = Self::Choice(Vec::new());

    pub fn verbatim(text: &str) -> Self {
        Self::Verbatim(text.to_owned())
    }

    pub fn text(text: &str) -> Self {
        let one = |character| {
            Self::Class(ClassUnicode::new([ClassUnicodeRange::new(
                character, character,
            )]))
        };
        Self::sequence(text.chars().map(one))
    }

    pub fn any_character() -> Self {
        Self::Class(ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<Self> = Vec::new();
        for item in parts.into_iter().flat_map(Self::into_items) {
            match item {
                item if item == Self::NEVER => return item,
                // `xx*` is `x+`.
                Self::Repeat {
                    body,
                    min: 0,
                    max: None,
                } if items.ends_with(body.items()) => {
                    items.truncate(items.len() - body.items().len());
                    items.push(body.repeat(1, None));
                }
                item => items.push(item),
            }
        }
        match items.len() {
            1 => items.remove(0),
            _ => Self::Sequence(items),
        }
    }

    /// The first of `branches` that matches.
    pub fn choice(branches: impl IntoIterator<Item = Self>) -> Self {
        let mut branches = Vec::from_iter(branches.into_iter().flat_map(Self::into_branches));
        match &branches[..] {
            [_] => branches.remove(0),
            [first, second] if first.is_assertion() && *second == first.clone().negated() => {
                Self::EMPTY
            }
            [others @ .., last] if *last == Self::EMPTY => {
                Self::choice(others.to_vec()).repeat(0, Some(1))
            }
            _ => Self::Choice(branches),
        }
    }

    /// A choice among `branches`, of which no text matches two. So their order is free, and they can share their ends.
    pub fn exclusive(branches: Vec<Self>) -> Self {
        let mut class = ClassUnicode::empty();
        let mut by_end: Vec<(Self, Vec<Self>)> = Vec::new();
        let mut is_optional = false;
        for branch in branches.into_iter().flat_map(Self::into_branches) {
            let mut items = branch.into_items();
            match items.pop() {
                None => is_optional = true,
                Some(end) => match by_end.iter_mut().find(|(known, _)| *known == end) {
                    Some((_, heads)) => heads.push(Self::sequence(items)),
                    None => by_end.push((end, vec![Self::sequence(items)])),
                },
            }
        }
        let mut branches = Vec::new();
        for (end, mut heads) in by_end {
            // Words that only end in the same letter read better whole.
            let is_word = |head: &Self| matches!(head.items().first(), Some(Self::Class(_)));
            let joined = match heads.len() {
                1 => vec![heads.remove(0)],
                _ if matches!(end, Self::Class(_)) && heads.iter().all(is_word) => heads,
                _ => vec![Self::exclusive(heads)],
            };
            for head in joined {
                match Self::sequence([head, end.clone()]) {
                    Self::Class(own) => class.union(&own),
                    branch => branches.push(branch),
                }
            }
        }
        if !class.ranges().is_empty() {
            branches.insert(0, Self::Class(class));
        }
        Self::choice(
            branches
                .into_iter()
                .chain(is_optional.then_some(Self::EMPTY)),
        )
    }

    /// [`exclusive`](Self::exclusive) for two, which also share their start.
    pub fn either(self, other: Self) -> Self {
        let pairs = self.items().iter().zip(other.items());
        let shared = pairs.take_while(|(own, other)| own == other).count();
        let [start, own, other] = [
            &self.items()[..shared],
            &self.items()[shared..],
            &other.items()[shared..],
        ]
        .map(|items| Self::sequence(items.to_vec()));
        Self::sequence([start, Self::choice([own, other])])
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        match self {
            Self::Choice(branches) if branches.is_empty() && min == 0 => Self::EMPTY,
            _ if self == Self::EMPTY || self == Self::NEVER => self,
            Self::Repeat {
                body,
                min: 1,
                max: None,
            } if min == 0 && max == Some(1) => body.repeat(0, None),
            // `(xx?)?` is `x{0,2}`.
            Self::Sequence(ref items)
                if (min, max) == (0, Some(1)) && optional_count(items).is_some() =>
            {
                items[0].clone().repeat(0, optional_count(items))
            }
            _ => Self::Repeat {
                body: Box::new(self),
                min,
                max,
            },
        }
    }

    pub fn ahead(self) -> Self {
        Self::Ahead(Box::new(self))
    }

    /// It holds where this does not match.
    pub fn negated(self) -> Self {
        match self {
            Self::Ahead(body) => Self::NotAhead(body),
            Self::NotAhead(body) => Self::Ahead(body),
            _ if self == Self::NEVER => Self::EMPTY,
            _ if self == Self::EMPTY => Self::NEVER,
            _ => Self::NotAhead(Box::new(self)),
        }
    }

    pub fn captured(self) -> Self {
        Self::Capture(Box::new(self))
    }

    pub fn items(&self) -> &[Self] {
        match self {
            Self::Sequence(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    fn into_items(self) -> Vec<Self> {
        match self {
            Self::Sequence(items) => items,
            other => vec![other],
        }
    }

    pub fn into_branches(self) -> Vec<Self> {
        match self {
            Self::Choice(branches) => branches,
            other => vec![other],
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Class(_) | Self::Verbatim(_) => &[],
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            Self::Ahead(body)
            | Self::NotAhead(body)
            | Self::Capture(body)
            | Self::Atomic(body)
            | Self::Repeat { body, .. } => std::slice::from_ref(body),
        }
    }

    /// Whether Oniguruma can compile it. It does so by recursion, and VS Code gives it a small stack.
    pub fn is_shallow(&self) -> bool {
        self.depth() <= MOST_DEPTH
    }

    fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Whether it may match and take nothing.
    pub fn can_be_empty(&self) -> bool {
        match self {
            Self::Class(_) => false,
            Self::Choice(branches) => branches.iter().any(Self::can_be_empty),
            Self::Repeat { min: 0, .. } | Self::Ahead(_) | Self::NotAhead(_) => true,
            _ => self.parts().iter().all(Self::can_be_empty),
        }
    }

    /// The characters that it may read first.
    pub fn first_characters(&self) -> ClassUnicode {
        let mut first = ClassUnicode::empty();
        if let Self::Class(class) = self {
            return class.clone();
        }
        for part in self.parts() {
            first.union(&part.first_characters());
            if matches!(self, Self::Sequence(_)) && !part.can_be_empty() {
                break;
            }
        }
        first
    }

    fn write_item(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Choice(branches) if !branches.is_empty() => write!(f, "(?:{self})"),
            _ => write!(f, "{self}"),
        }
    }

    fn write_atom(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(_) | Self::Capture(_) | Self::Atomic(_) => write!(f, "{self}"),
            // Oniguruma refuses to repeat what is only an assertion.
            _ if self.is_assertion() => write!(f, "(?>{self})"),
            _ => write!(f, "(?:{self})"),
        }
    }

    fn is_assertion(&self) -> bool {
        match self {
            Self::Verbatim(_) | Self::Ahead(_) | Self::NotAhead(_) => true,
            Self::Choice(branches) => branches.iter().any(Self::is_assertion),
            _ => false,
        }
    }
}

/// If `items` are `x` and `x{0,n}`, then `n + 1`.
fn optional_count(items: &[Regex]) -> Option<u32> {
    match items {
        [first @ Regex::Class(_), Regex::Repeat { body, min: 0, max }] if **body == *first => {
            Some((*max)? + 1)
        }
        _ => None,
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Class(class) => f.write_str(&class::write(class)),
            Self::Verbatim(text) => f.write_str(text),
            Self::Ahead(body) => write!(f, "(?={body})"),
            Self::NotAhead(body) => write!(f, "(?!{body})"),
            Self::Capture(body) => write!(f, "({body})"),
            Self::Atomic(body) => write!(f, "(?>{body})"),
            Self::Sequence(items) => {
                for same in items.chunk_by(|a, b| a == b && matches!(a, Self::Class(_))) {
                    match same.len() {
                        count @ 4.. => write!(f, "{}{{{count}}}", same[0])?,
                        _ => same.iter().try_for_each(|item| item.write_item(f))?,
                    }
                }
                Ok(())
            }
            Self::Choice(branches) if branches.is_empty() => f.write_str("(?!)"),
            Self::Choice(branches) => {
                let branches = Vec::from_iter(branches.iter().map(Self::to_string));
                f.write_str(&branches.join("|"))
            }
            Self::Repeat { body, min, max } => {
                body.write_atom(f)?;
                match (min, max) {
                    (0, None) => f.write_char('*'),
                    (1, None) => f.write_char('+'),
                    (0, Some(1)) => f.write_char('?'),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
        }
    }
}
