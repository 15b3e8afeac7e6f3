//! Rewrites lazy loops, which no peer has.

use regex_syntax::hir::{
    Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};

/// Writes the usual ones as the peers' users do. The check of the tokens finds any that are left or changed, and matter.
pub fn without_lazy_loops(pattern: &Hir) -> Hir {
    let mut parts = Vec::from_iter(pattern.kind().subs().iter().map(without_lazy_loops));
    match pattern.kind() {
        HirKind::Alternation(_) => Hir::alternation(parts),
        HirKind::Repetition(repeat) => Hir::repetition(repeat.with(grouped(parts.remove(0)))),
        HirKind::Concat(_) => {
            for index in (0..parts.len()).rev() {
                let closer = Hir::concat(parts[index + 1..].to_vec());
                if let Some(both) = up_to_closer(&parts[index], &closer) {
                    parts.truncate(index);
                    parts.push(both);
                }
            }
            Hir::concat(parts)
        }
        _ => pattern.clone(),
    }
}

/// regex-syntax would print `(a+)?` as `a+?`.
fn grouped(sub: Hir) -> Hir {
    if !matches!(sub.kind(), HirKind::Repetition(_)) {
        return sub;
    }
    Hir::capture(Capture {
        index: 1,
        name: None,
        sub: Box::new(sub),
    })
}

/// The characters with which a match may begin.
fn first_characters(pattern: &Hir) -> Option<ClassUnicode> {
    let mut firsts = ClassUnicode::empty();
    match pattern.kind() {
        HirKind::Class(Class::Unicode(class)) => firsts.union(class),
        HirKind::Literal(text) => {
            let first = str::from_utf8(&text.0).ok()?.chars().next()?;
            firsts.push(ClassUnicodeRange::new(first, first));
        }
        kind => {
            for part in kind.subs() {
                firsts.union(&first_characters(part)?);
                if matches!(kind, HirKind::Concat(_)) && part.properties().minimum_len() > Some(0) {
                    break;
                }
            }
        }
    }
    Some(firsts)
}

/// A class, repeated lazily, and then a closer. Unless that is two different characters, its first ends the loop.
fn up_to_closer(body: &Hir, closer: &Hir) -> Option<Hir> {
    let HirKind::Repetition(repeat) = body.kind() else {
        return None;
    };
    let HirKind::Class(Class::Unicode(class)) = repeat.sub.kind() else {
        return None;
    };
    if repeat.greedy || repeat.min > 0 || repeat.max.is_some() {
        return None;
    }
    let except = |characters: &[char]| {
        let mut rest = class.clone();
        rest.difference(&ClassUnicode::new(
            characters.iter().map(|&c| ClassUnicodeRange::new(c, c)),
        ));
        Hir::class(Class::Unicode(rest))
    };
    let many = |min, sub| {
        Hir::repetition(Repetition {
            min,
            max: None,
            greedy: true,
            sub: Box::new(sub),
        })
    };
    let letter = |character: char| Hir::literal(character.to_string().into_bytes());
    if let HirKind::Literal(text) = closer.kind()
        && let [first, last] = Vec::from_iter(str::from_utf8(&text.0).ok()?.chars())[..]
        && first != last
    {
        let firsts = many(1, letter(first));
        let others = many(0, except(&[first]));
        let false_start = Hir::concat(vec![except(&[first, last]), others.clone(), firsts.clone()]);
        return Some(Hir::concat(vec![
            others,
            firsts,
            many(0, false_start),
            letter(last),
        ]));
    }
    let mut rest = class.clone();
    rest.difference(&first_characters(closer)?);
    let inside = many(0, Hir::class(Class::Unicode(rest)));
    Some(Hir::concat(vec![inside, closer.clone()]))
}
