//! Literals and sets: their escapes, Unicode properties, and what `caseInsensitive` makes of them.

use crate::spec::{Class, Pattern};

/// ANTLR's own properties, and POSIX's classes as Unicode defines them.
const COMPOSED: [(&str, &[&str]); 11] = [
    (
        "emojinrk",
        &[r"[\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™\u{3030}\u{303D}]]"],
    ),
    (
        "emojipresentation=emojidefault",
        &[r"\p{Emoji_Presentation}"],
    ),
    (
        "emojipresentation=textdefault",
        &[r"[\p{Emoji}--\p{Emoji_Presentation}]"],
    ),
    ("emojipresentation=text", &[r"\P{Emoji}"]),
    (
        "emojirk",
        &[r"[\p{Regional_Indicator}*#0-9©®™\u{3030}\u{303D}]"],
    ),
    ("alnum", &[r"\p{Alphabetic}", r"\p{Nd}"]),
    ("blank", &[r"\p{Zs}", r"\t"]),
    ("control", &[r"\p{C}"]),
    ("graph", &[r"[^\s\p{Cc}\p{Cn}]"]),
    ("print", &[r"[^\s\p{Cc}\p{Cn}]", r"\p{Zs}"]),
    ("xdigit", &[r"\p{Nd}", r"\p{Hex_Digit}"]),
];

enum Item {
    /// It may be a surrogate.
    Value(u32),
    Hyphen,
    Property {
        name: String,
        is_negated: bool,
    },
}

/// The items between a literal's quotes or a set's brackets.
fn items(quoted: &str) -> Result<Vec<Item>, String> {
    let mut rest = &quoted[1..quoted.len() - 1];
    let mut items = Vec::new();
    while let Some(first) = take(&mut rest) {
        items.push(match first {
            '-' => Item::Hyphen,
            '\\' => escape(&mut rest)?,
            _ => Item::Value(first.into()),
        });
    }
    Ok(items)
}

fn take(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

fn take_braced<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (inside, after) = rest.strip_prefix('{')?.split_once('}')?;
    *rest = after;
    Some(inside)
}

fn escape(rest: &mut &str) -> Result<Item, String> {
    let value = match take(rest).unwrap_or('\\') {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\u{8}',
        'f' => '\u{C}',
        'u' => {
            let digits = take_braced(rest).or_else(|| {
                let (digits, after) = rest.split_at_checked(4)?;
                *rest = after;
                Some(digits)
            });
            let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            let value = value.filter(|&value| value <= char::MAX.into());
            return value
                .map(Item::Value)
                .ok_or(r"`\u` needs four hexadecimal digits, or a code point in braces".into());
        }
        letter @ ('p' | 'P') => {
            let name =
                take_braced(rest).ok_or(format!(r"`\{letter}` needs a property in braces"))?;
            return Ok(Item::Property {
                name: name.to_owned(),
                is_negated: letter == 'P',
            });
        }
        mark if mark.is_ascii_punctuation() => mark,
        other => return Err(format!(r"`\{other}` is no escape in ANTLR")),
    };
    Ok(Item::Value(value.into()))
}

/// The code points of a literal. Two surrogates in a row are one.
pub(super) fn code_points(quoted: &str) -> Result<Vec<u32>, String> {
    let mut values: Vec<u32> = Vec::new();
    for item in items(quoted)? {
        match (item, values.last_mut()) {
            (Item::Value(low @ 0xDC00..=0xDFFF), Some(high @ 0xD800..=0xDBFF)) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00);
            }
            (Item::Value(value), _) => values.push(value),
            (Item::Hyphen, _) => values.push('-'.into()),
            (Item::Property { .. }, _) => {
                return Err("a property belongs in a set, not in a literal".into());
            }
        }
    }
    if values.is_empty() {
        return Err("a literal cannot be empty".into());
    }
    Ok(values)
}

pub(super) fn literal(values: &[u32], ignores_case: bool) -> Pattern {
    Pattern::sequence(values.iter().map(|&value| match char::from_u32(value) {
        Some(ascii) if ascii.is_ascii() => Pattern::letter(ascii, ignores_case),
        _ => {
            let mut class = Class::default();
            add_range(&mut class, value, value, ignores_case);
            Pattern::class(class)
        }
    }))
}

/// Adds a set in brackets to `class`. Returns the properties that are not known.
pub(super) fn add_set(
    class: &mut Class,
    bracketed: &str,
    ignores_case: bool,
) -> Result<Vec<String>, String> {
    let items = items(bracketed)?;
    if items.is_empty() {
        return Err("a set cannot be empty".into());
    }
    let value = |item: &Item| match item {
        Item::Value(value) => Some(*value),
        Item::Hyphen => Some('-'.into()),
        Item::Property { .. } => None,
    };
    let mut unknown = Vec::new();
    let mut rest = &items[..];
    while let Some(first) = rest.first() {
        let mut length = 1;
        if let Item::Property { name, is_negated } = first {
            if !add_property(class, name, *is_negated) {
                unknown.push(name.clone());
            }
        } else if let Some(low) = value(first) {
            let mut high = low;
            if let [_, Item::Hyphen, last, ..] = rest {
                high = value(last).ok_or("a property cannot end a range")?;
                length = 3;
            }
            if low > high {
                return Err("this set has a range that runs backwards".into());
            }
            add_range(class, low, high, ignores_case);
        }
        rest = &rest[length..];
    }
    Ok(unknown)
}

/// To ignore case, ANTLR takes the range between the ends in lower case and that between them in upper case. It
/// does so only if the ends have the same case, and the two ranges the same length.
pub(super) fn add_range(class: &mut Class, low: u32, high: u32, ignores_case: bool) {
    let [lower, upper] =
        [false, true].map(|is_upper| [low, high].map(|end| in_case(end, is_upper)));
    let is_mixed = (lower[0] == low) != (lower[1] == high);
    let have_one_length = lower[1].wrapping_sub(lower[0]) == upper[1].wrapping_sub(upper[0]);
    if ignores_case && !is_mixed && have_one_length {
        class.add(lower[0], lower[1]);
        class.add(upper[0], upper[1]);
    } else {
        class.add(low, high);
    }
}

/// The simple mapping, as Java has it.
fn in_case(value: u32, is_upper: bool) -> u32 {
    let mapped: Vec<char> = match char::from_u32(value) {
        Some('İ') if !is_upper => vec!['i'],
        Some(character) if is_upper => character.to_uppercase().collect(),
        Some(character) => character.to_lowercase().collect(),
        None => Vec::new(),
    };
    match mapped[..] {
        [only] => only.into(),
        _ => value,
    }
}

/// Whether the property is known.
fn add_property(class: &mut Class, name: &str, is_negated: bool) -> bool {
    let plain = loosely(name);
    let mut own = Class::default();
    if ["cs", "surrogate"].contains(&plain.rsplit('=').next().unwrap_or_default()) {
        // No text has one.
    } else if let Some((_, members)) = COMPOSED.iter().find(|(known, _)| *known == plain) {
        own.properties
            .extend(members.iter().map(|&member| member.to_owned()));
    } else if !name.contains(|c: char| !c.is_ascii_alphanumeric() && !"_=- .".contains(c))
        && class.add_property(format!(
            r"\{}{{{name}}}",
            if is_negated { 'P' } else { 'p' }
        ))
    {
        return true;
    } else if let Some((low, high)) = block(&plain) {
        own.add(low, high);
    } else {
        return false;
    }
    if is_negated {
        let members = own.negated().members();
        own = Class::of(&Vec::from_iter(
            members.iter().map(|range| (range.start(), range.end())),
        ));
    }
    class.ranges.extend(own.ranges);
    class.properties.extend(own.properties);
    true
}

fn loosely(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

/// The ends of the block that a property such as `InCyrillic` names.
fn block(property: &str) -> Option<(u32, u32)> {
    let name = ["in", "blk=", "block="]
        .iter()
        .find_map(|prefix| property.strip_prefix(prefix))?;
    let name = match name {
        "ascii" => "basiclatin",
        "greek" => "greekandcoptic",
        "latin1" | "latin1sup" => "latin1supplement",
        "cjk" => "cjkunifiedideographs",
        _ => name,
    };
    // Blocks start at multiples of 16.
    let firsts = (0..=u32::from(char::MAX))
        .step_by(16)
        .filter_map(char::from_u32);
    let mut blocks = firsts.filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| loosely(block.name()) == name)?;
    Some((block.start(), block.end()))
}
