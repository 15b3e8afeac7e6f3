//! Finds a `.` that was most likely meant to match a point.

use regex_syntax::ast::{
    Ast, ClassAsciiKind, ClassPerlKind, ClassSet, ClassSetItem, RepetitionKind, Span,
};

use crate::grammar::references::own_parts;

/// Whether it is spelt as an operator such as `..` or `..=` is.
pub(super) fn spell_an_operator(ast: &Ast) -> bool {
    let is_sign = |part: &Ast| match part {
        Ast::Literal(literal) => "=<".contains(literal.c),
        _ => matches!(part, Ast::Dot(_)),
    };
    let Ast::Concat(concat) = ast else {
        return false;
    };
    matches!(&concat.asts[..], [Ast::Dot(_), Ast::Dot(_), rest @ ..] if rest.iter().all(is_sign))
}

/// A dot with digits on both sides, as in `[0-9]+.[0-9]+` or `[0-9]+(.[0-9]+)?`.
pub(super) fn between_digits(ast: &Ast, mut follows_digits: bool) -> Option<Span> {
    let parts = own_parts(ast);
    let is_sequence = matches!(ast, Ast::Concat(_));
    for (index, part) in parts.iter().enumerate() {
        let precedes_digits = is_sequence && parts.get(index + 1).is_some_and(is_digits);
        if follows_digits && precedes_digits && is_one_dot(part) {
            return Some(*part.span());
        }
        if let Some(dot) = between_digits(part, follows_digits) {
            return Some(dot);
        }
        if is_sequence {
            follows_digits = is_digits(part);
        }
    }
    None
}

fn is_one_dot(ast: &Ast) -> bool {
    match ast {
        Ast::Repetition(repeat) => {
            repeat.op.kind == RepetitionKind::ZeroOrOne && is_one_dot(&repeat.ast)
        }
        _ => matches!(ast, Ast::Dot(_)),
    }
}

fn is_digits(ast: &Ast) -> bool {
    match ast {
        Ast::Repetition(repeat) => is_digits(&repeat.ast),
        Ast::Group(group) => is_digits(&group.ast),
        Ast::Concat(parts) => parts.asts.iter().all(is_digits),
        Ast::ClassPerl(class) => class.kind == ClassPerlKind::Digit && !class.negated,
        Ast::ClassBracketed(class) if !class.negated => match &class.kind {
            ClassSet::Item(item) => has_only_digits(item),
            ClassSet::BinaryOp(_) => false,
        },
        _ => false,
    }
}

fn has_only_digits(item: &ClassSetItem) -> bool {
    match item {
        ClassSetItem::Union(union) => union.items.iter().all(has_only_digits),
        ClassSetItem::Range(range) => {
            range.start.c.is_ascii_digit() && range.end.c.is_ascii_digit()
        }
        ClassSetItem::Literal(literal) => literal.c == '_' || literal.c.is_ascii_digit(),
        ClassSetItem::Perl(class) => class.kind == ClassPerlKind::Digit && !class.negated,
        ClassSetItem::Ascii(class) => class.kind == ClassAsciiKind::Digit && !class.negated,
        _ => false,
    }
}
