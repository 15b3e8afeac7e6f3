//! Replaces the references in a pattern's tree by their definitions, and names its special groups.

use std::cell::Cell;
use std::ops::Range;

use regex_syntax::ast::{
    Ast, CaptureName, ClassSet, ClassSetItem, Flag, Flags, FlagsItem, FlagsItemKind, Group,
    GroupKind, Literal, LiteralKind, RepetitionKind, RepetitionRange, Span,
};

use super::syntax::{BACKREFERENCE, Fault, Special, Specials, too_deep};
use crate::diagnostic::suggest;
use crate::parse::Limits;

/// A pattern with no references left in it.
#[derive(Clone)]
pub(super) struct Resolved {
    pub(super) ast: Ast,
    /// The runs of word characters that refer to nothing, outside the definitions that it uses.
    pub(super) words: Vec<Word>,
    depth: usize,
    size: usize,
}

#[derive(Clone)]
pub(super) struct Word {
    pub(super) place: Range<usize>,
    /// Whether a repeat follows it.
    pub(super) is_repeated: bool,
}

pub(super) struct Defined {
    pub(super) name: String,
    pub(super) bare: bool,
    pub(super) is_byte_string: bool,
    /// `None` if it had an error, which has been reported.
    pub(super) pattern: Option<Resolved>,
    /// What it means where the `x` flag is set, if it takes that flag from where it is used.
    pub(super) verbose_pattern: Option<Resolved>,
    pub(super) is_used: Cell<bool>,
}

/// `Err(None)` means that a definition in use had an error of its own.
type Outcome<T> = Result<T, Option<Fault>>;

pub(super) struct NameResolver<'a> {
    pub(super) text: &'a str,
    pub(super) specials: &'a Specials,
    pub(super) definitions: &'a [Defined],
    /// How many of the definitions a bare name can refer to.
    pub(super) earlier: usize,
    pub(super) limits: Limits,
    /// The greatest depth and the number of nodes so far.
    pub(super) depth: usize,
    pub(super) size: usize,
    /// Whether the `x` flag is set at the node that is being visited.
    pub(super) verbose: bool,
    pub(super) words: Vec<Word>,
}

impl NameResolver<'_> {
    pub(super) fn resolve(mut self, mut ast: Ast) -> Outcome<Resolved> {
        self.visit(&mut ast, 0)?;
        Ok(Resolved {
            ast,
            words: self.words,
            depth: self.depth,
            size: self.size,
        })
    }

    fn visit(&mut self, ast: &mut Ast, depth: usize) -> Outcome<()> {
        self.grow(depth, 1)?;
        match ast {
            Ast::Literal(literal) => {
                let span = literal.span;
                if let Some(definition) = word_character(ast).and_then(|_| self.bare(&span)) {
                    *ast = self.group(definition, span, depth)?;
                }
            }
            Ast::Concat(concat) => {
                concat.asts = self.sequence(std::mem::take(&mut concat.asts), depth + 1)?
            }
            Ast::Alternation(choices) => choices
                .asts
                .iter_mut()
                .try_for_each(|choice| self.visit(choice, depth + 1))?,
            Ast::Repetition(_) => {
                let (operand, depth) = self.operand(ast, depth)?;
                self.visit(operand, depth)?;
            }
            Ast::ClassBracketed(class) => self.class(&mut class.kind, depth + 1)?,
            Ast::Flags(set) => self.set_flags(&set.flags),
            Ast::Group(group) => match self.special(group) {
                Some(Special::Reference) => {
                    *ast = self.group(self.named(&group.span)?, group.span, depth)?
                }
                Some(Special::LookAround(name)) => {
                    give_name(group, name.to_owned());
                    self.visit_group(group, depth)?;
                }
                Some(Special::Backreference(length)) => {
                    let name = &self.text[group.span.start.offset + "\\k<".len()..][..length];
                    give_name(group, format!("{BACKREFERENCE}{name}"));
                    *group.ast = Ast::literal(Literal {
                        span: group.span,
                        kind: LiteralKind::Verbatim,
                        c: 'k',
                    });
                }
                None => self.visit_group(group, depth)?,
            },
            _ => {}
        }
        Ok(())
    }

    /// A flag lasts to the end of the group in which it is set.
    fn visit_group(&mut self, group: &mut Group, depth: usize) -> Outcome<()> {
        let outside = self.verbose;
        if let Some(flags) = group.flags() {
            self.set_flags(flags);
        }
        self.visit(&mut group.ast, depth + 1)?;
        self.verbose = outside;
        Ok(())
    }

    fn set_flags(&mut self, flags: &Flags) {
        self.verbose = flags
            .flag_state(Flag::IgnoreWhitespace)
            .unwrap_or(self.verbose);
    }

    /// The parser gives `digit+` as four letters and a repeated `t`, so a run of word characters ends
    /// at the first that is repeated, and the repeat then applies to the whole definition.
    fn sequence(&mut self, parts: Vec<Ast>, depth: usize) -> Outcome<Vec<Ast>> {
        let continues = |a: &Ast, b: &Ast| {
            matches!(a, Ast::Literal(_))
                && word_character(a)
                    .zip(word_character(b))
                    .is_some_and(|(a, b)| a.end == b.start)
        };
        let lengths: Vec<usize> = parts.chunk_by(continues).map(<[Ast]>::len).collect();
        let mut parts = parts.into_iter();
        let mut resolved = Vec::new();
        for length in lengths {
            let mut run: Vec<Ast> = parts.by_ref().take(length).collect();
            let ends = word_character(&run[0]).zip(word_character(&run[length - 1]));
            let Some(span) = ends.map(|(first, last)| Span::new(first.start, last.end)) else {
                self.visit(&mut run[0], depth)?;
                resolved.append(&mut run);
                continue;
            };
            let is_repeated = matches!(run[length - 1], Ast::Repetition(_));
            let (operand, depth) = self.operand(&mut run[length - 1], depth)?;
            if let Some(definition) = self.bare(&span) {
                *operand = self.group(definition, span, depth)?;
                run.drain(..length - 1);
            } else {
                self.words.push(Word {
                    place: span.start.offset..span.end.offset,
                    is_repeated,
                });
            }
            self.grow(depth, run.len())?;
            resolved.append(&mut run);
        }
        Ok(resolved)
    }

    /// What is under any repeats, whose counts it checks, and its depth.
    fn operand<'t>(&self, ast: &'t mut Ast, depth: usize) -> Outcome<(&'t mut Ast, usize)> {
        let Ast::Repetition(repeat) = ast else {
            return Ok((ast, depth));
        };
        use RepetitionRange::{AtLeast, Bounded, Exactly};
        match repeat.op.kind {
            RepetitionKind::Range(Exactly(count) | AtLeast(count) | Bounded(_, count))
                if count as usize > self.limits.repeat =>
            {
                let message = format!(
                    "this repeat count is above the limit of {}",
                    self.limits.repeat
                );
                let help = "use `+` and check the length in a callback, or raise the limit with `limits(repeat = …)`";
                Err(Some(Fault::new(&repeat.op.span, message, help)))
            }
            _ => self.operand(&mut repeat.ast, depth + 1),
        }
    }

    /// In a class the parser takes `(?&name)` for so many characters.
    fn class(&mut self, set: &mut ClassSet, depth: usize) -> Outcome<()> {
        let items = match set {
            ClassSet::BinaryOp(operation) => {
                self.class(&mut operation.lhs, depth + 1)?;
                return self.class(&mut operation.rhs, depth + 1);
            }
            ClassSet::Item(ClassSetItem::Union(union)) => &mut union.items,
            ClassSet::Item(ClassSetItem::Bracketed(inner)) => {
                return self.class(&mut inner.kind, depth + 1);
            }
            ClassSet::Item(_) => return Ok(()),
        };
        self.grow(depth, items.len())?;
        let mut index = 0;
        while index < items.len() {
            if let ClassSetItem::Bracketed(inner) = &mut items[index] {
                self.class(&mut inner.kind, depth + 1)?;
            } else if let Some((length, span)) = self.reference_in_class(&items[index..]) {
                let member = class_member(self.copy(self.named(&span)?, depth)?).ok_or_else(|| {
                    let help = "only a definition that is one class or character can; write `(?:[…]|(?&name))` instead";
                    Fault::new(&span, "this definition cannot be used inside a class", help)
                })?;
                items.splice(index..index + length, [member]);
            }
            index += 1;
        }
        Ok(())
    }

    /// If `items` start with a reference, how many of them spell it, and where.
    fn reference_in_class(&self, items: &[ClassSetItem]) -> Option<(usize, Span)> {
        let start = items[0].span().start;
        let rest = self.text[start.offset..].strip_prefix("(?&")?;
        let (name, rest) = rest.split_at(rest.find(|c| !regex_syntax::is_word_character(c))?);
        if name.is_empty() || !rest.starts_with(')') {
            return None;
        }
        let length = name.chars().count() + "(?&)".len();
        let end = items.get(length - 1)?.span().end;
        (end.offset - start.offset == name.len() + "(?&)".len())
            .then_some((length, Span::new(start, end)))
    }

    fn special(&self, group: &Group) -> Option<Special> {
        let index = self
            .specials
            .binary_search_by_key(&group.span.start.offset, |special| special.0)
            .ok()?;
        Some(self.specials[index].1)
    }

    fn bare(&self, span: &Span) -> Option<usize> {
        let name = &self.text[span.start.offset..span.end.offset];
        self.definitions
            .iter()
            .take(self.earlier)
            .position(|definition| definition.bare && definition.name == name)
    }

    /// The definition that the `(?&name)` at `span` refers to.
    fn named(&self, span: &Span) -> Outcome<usize> {
        let name = &self.text[span.start.offset + "(?&".len()..span.end.offset - 1];
        self.definitions
            .iter()
            .position(|definition| definition.name == name)
            .ok_or_else(|| {
                let known: Vec<&str> = self
                    .definitions
                    .iter()
                    .map(|definition| &*definition.name)
                    .collect();
                let help = match suggest(name, &known) {
                    near if near.ends_with('?') => near,
                    _ => "define it first, with the option `define(name = \"…\")`".to_owned(),
                };
                Some(Fault::new(span, "this name is not defined", help))
            })
    }

    /// A definition as one group. It is a capturing one, or regex-syntax would merge `letter|digit`
    /// into one class, and the NFA would not be the textbook's.
    fn group(&mut self, definition: usize, span: Span, depth: usize) -> Outcome<Ast> {
        let negation = self.definitions[definition]
            .is_byte_string
            .then_some(FlagsItemKind::Negation);
        let items = negation
            .into_iter()
            .chain([FlagsItemKind::Flag(Flag::Unicode)])
            .map(|kind| FlagsItem { span, kind });
        let kind = GroupKind::NonCapturing(Flags {
            span,
            items: items.collect(),
        });
        let flagged = Ast::group(Group {
            span,
            kind,
            ast: Box::new(self.copy(definition, depth + 2)?),
        });
        Ok(Ast::group(Group {
            span,
            kind: GroupKind::CaptureIndex(0),
            ast: Box::new(flagged),
        }))
    }

    fn copy(&mut self, definition: usize, depth: usize) -> Outcome<Ast> {
        let definition = &self.definitions[definition];
        definition.is_used.set(true);
        let mut pattern = definition.pattern.as_ref().ok_or(None)?;
        if self.verbose {
            pattern = definition.verbose_pattern.as_ref().unwrap_or(pattern);
        }
        self.grow(depth + pattern.depth, pattern.size)?;
        Ok(pattern.ast.clone())
    }

    /// Definitions in terms of definitions can double a pattern at each step.
    fn grow(&mut self, depth: usize, nodes: usize) -> Outcome<()> {
        self.depth = self.depth.max(depth);
        self.size += nodes;
        if self.depth > self.limits.nesting {
            return Err(Some(too_deep(self.limits.nesting)));
        }
        if self.size > self.limits.nfa_states {
            let message = format!(
                "this pattern, written out, has more than {} parts",
                self.limits.nfa_states
            );
            return Err(Some(Fault::whole(
                message,
                "simplify it, or raise the limit with `limits(nfa_states = …)`",
            )));
        }
        Ok(())
    }
}

fn give_name(group: &mut Group, name: String) {
    let name = CaptureName {
        span: group.span,
        name,
        index: 0,
    };
    group.kind = GroupKind::CaptureName {
        starts_with_p: false,
        name,
    };
}

/// Whether `ast` is the group that a reference to a definition became.
pub(super) fn is_definition(ast: &Ast) -> bool {
    matches!(ast, Ast::Group(group) if group.kind == GroupKind::CaptureIndex(0))
}

/// Where the unescaped word character is that `ast` is or repeats.
fn word_character(ast: &Ast) -> Option<Span> {
    match ast {
        Ast::Literal(literal)
            if literal.kind == LiteralKind::Verbatim
                && regex_syntax::is_word_character(literal.c) =>
        {
            Some(literal.span)
        }
        Ast::Repetition(repeat) => word_character(&repeat.ast),
        _ => None,
    }
}

fn class_member(mut ast: Ast) -> Option<ClassSetItem> {
    match &mut ast {
        Ast::Literal(literal) => Some(ClassSetItem::Literal((**literal).clone())),
        Ast::ClassUnicode(class) => Some(ClassSetItem::Unicode((**class).clone())),
        Ast::ClassPerl(class) => Some(ClassSetItem::Perl((**class).clone())),
        Ast::ClassBracketed(class) => Some(ClassSetItem::Bracketed(class.clone())),
        // The two groups that a reference to another definition became.
        Ast::Group(outer) if outer.kind == GroupKind::CaptureIndex(0) => match &*outer.ast {
            Ast::Group(inner) => class_member((*inner.ast).clone()),
            _ => None,
        },
        _ => None,
    }
}

/// The parts of `ast` that are written in its own text.
pub(super) fn own_parts(ast: &Ast) -> &[Ast] {
    match ast {
        _ if is_definition(ast) => &[],
        Ast::Repetition(repeat) => std::slice::from_ref(&repeat.ast),
        Ast::Group(group) => std::slice::from_ref(&group.ast),
        Ast::Alternation(choices) => &choices.asts,
        Ast::Concat(parts) => &parts.asts,
        _ => &[],
    }
}
