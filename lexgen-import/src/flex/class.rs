//! flex's classes of bytes.

use super::pattern::escape;
use crate::spec::Class;

const POSIX: [(&str, &[(char, char)]); 12] = [
    ("alnum", &[('a', 'z'), ('A', 'Z'), ('0', '9')]),
    ("alpha", &[('a', 'z'), ('A', 'Z')]),
    ("blank", &[(' ', ' '), ('\t', '\t')]),
    ("cntrl", &[('\0', '\x1F'), ('\x7F', '\x7F')]),
    ("digit", &[('0', '9')]),
    ("graph", &[('!', '~')]),
    ("lower", &[('a', 'z')]),
    ("print", &[(' ', '~')]),
    ("punct", &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')]),
    ("space", &[(' ', ' '), ('\t', '\r')]),
    ("upper", &[('A', 'Z')]),
    ("xdigit", &[('0', '9'), ('a', 'f'), ('A', 'F')]),
];

/// Reads a class with its brackets.
pub(super) fn read(bracketed: &[u8], ignores_case: bool) -> Result<Class, String> {
    let inside = &bracketed[1..bracketed.len() - 1];
    let mut rest = inside.strip_prefix(b"^").unwrap_or(inside);
    let mut class = Class {
        is_negated: rest.len() < inside.len(),
        ..Class::default()
    };
    while !rest.is_empty() {
        if let Some(name) = take_posix_name(&mut rest) {
            class.ranges.extend(posix(&name, ignores_case)?.ranges);
            continue;
        }
        let low = take_byte(&mut rest);
        let mut high = low;
        if let [b'-', _, ..] = rest {
            rest = &rest[1..];
            high = take_byte(&mut rest);
        }
        if low > high {
            return Err("this class has a range that runs backwards".into());
        }
        class.add(low.into(), high.into());
        let have_one_case = [u8::is_ascii_lowercase, u8::is_ascii_uppercase]
            .iter()
            .any(|has| has(&low) && has(&high));
        if ignores_case && have_one_case {
            class.add((low ^ 0x20).into(), (high ^ 0x20).into());
        }
    }
    Ok(class)
}

pub(super) fn take_byte(rest: &mut &[u8]) -> u8 {
    let (byte, length) = match rest {
        [b'\\', escaped @ ..] if !escaped.is_empty() => escape(escaped),
        _ => (rest[0], 0),
    };
    *rest = &rest[1 + length..];
    byte
}

fn take_posix_name(rest: &mut &[u8]) -> Option<String> {
    let after = rest.strip_prefix(b"[:")?;
    let length = after
        .iter()
        .position(|&byte| !byte.is_ascii_alphabetic() && byte != b'^')?;
    *rest = after[length..].strip_prefix(b":]")?;
    Some(String::from_utf8_lossy(&after[..length]).to_lowercase())
}

fn posix(name: &str, ignores_case: bool) -> Result<Class, String> {
    let positive = name.strip_prefix('^').unwrap_or(name);
    let is_negated = positive.len() < name.len();
    let wanted = match positive {
        // flex calls these ambiguous, and adds nothing.
        "lower" | "upper" if ignores_case && is_negated => return Ok(Class::default()),
        "lower" | "upper" if ignores_case => "alpha",
        _ => positive,
    };
    let Some((_, ranges)) = POSIX.iter().find(|(known, _)| *known == wanted) else {
        return Err(format!("there is no class `[:{name}:]`"));
    };
    let class = Class::of(ranges);
    Ok(if is_negated {
        difference(&Class::any(), &class)
    } else {
        class
    })
}

/// `a{-}b`
pub(super) fn difference(a: &Class, b: &Class) -> Class {
    let mut members = a.members();
    members.difference(&b.members());
    let mut class = Class::default();
    for range in members.iter() {
        class.add(range.start().into(), u32::from(range.end()).min(0xFF));
    }
    class
}

/// `a{+}b`
pub(super) fn union(a: &Class, b: &Class) -> Class {
    let [mut a, b] = [a, b].map(|class| difference(class, &Class::default()));
    a.ranges.extend(b.ranges);
    a
}
