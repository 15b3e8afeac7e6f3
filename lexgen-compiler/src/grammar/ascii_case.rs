//! `ignore(ascii_case)` for patterns. It works on the syntax tree, so that `[^a]` leaves out `A` too.

use regex_syntax::ast::{
    Ast, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetItem, ClassSetRange, ClassSetUnion,
    Literal, LiteralKind,
};

/// Gives each ASCII letter that `ast` spells out its other case too.
pub(super) fn fold(ast: &mut Ast) {
    match ast {
        Ast::Literal(literal) if literal.c.is_ascii_alphabetic() => {
            let span = literal.span;
            let mut item = ClassSetItem::Literal((**literal).clone());
            fold_item(&mut item);
            *ast = Ast::class_bracketed(ClassBracketed {
                span,
                negated: false,
                kind: ClassSet::Item(item),
            });
        }
        Ast::ClassBracketed(class) => fold_set(&mut class.kind),
        Ast::Repetition(repeat) => fold(&mut repeat.ast),
        Ast::Group(group) => fold(&mut group.ast),
        Ast::Alternation(choices) => choices.asts.iter_mut().for_each(fold),
        Ast::Concat(parts) => parts.asts.iter_mut().for_each(fold),
        _ => {}
    }
}

fn fold_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => fold_item(item),
        ClassSet::BinaryOp(operation) => {
            fold_set(&mut operation.lhs);
            fold_set(&mut operation.rhs);
        }
    }
}

fn fold_item(item: &mut ClassSetItem) {
    let (low, high) = match item {
        ClassSetItem::Literal(literal) => (literal.c, literal.c),
        ClassSetItem::Range(range) => (range.start.c, range.end.c),
        ClassSetItem::Ascii(class)
            if matches!(class.kind, ClassAsciiKind::Lower | ClassAsciiKind::Upper) =>
        {
            return class.kind = ClassAsciiKind::Alpha;
        }
        ClassSetItem::Bracketed(class) => return fold_set(&mut class.kind),
        ClassSetItem::Union(union) => return union.items.iter_mut().for_each(fold_item),
        _ => return,
    };
    let span = *item.span();
    let other_case = |letter: char| Literal {
        span,
        kind: LiteralKind::Verbatim,
        c: char::from(letter as u8 ^ 0x20),
    };
    let mut items = vec![item.clone()];
    for (low, high) in
        [('a', 'z'), ('A', 'Z')].map(|(first, last)| (low.max(first), high.min(last)))
    {
        if low <= high {
            items.push(ClassSetItem::Range(ClassSetRange {
                span,
                start: other_case(low),
                end: other_case(high),
            }));
        }
    }
    *item = ClassSetItem::Union(ClassSetUnion { span, items });
}
