//! Writes a set of characters for Oniguruma, by the names of Unicode's properties where that is shorter.

use std::cell::RefCell;
use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// Both libraries know these. The larger come first.
const NAMES: &str = "ID_Continue XID_Continue Alphabetic ID_Start XID_Start L M N P S Lowercase Uppercase Ll Lu Lo Lm Lt \
    Mn Mc Nd Nl No Pc Sc Sm So Cf White_Space Zs Emoji Han Latin Greek Cyrillic";
/// With no more ranges than this, a set is written out.
const FEW_RANGES: usize = 8;

static PROPERTIES: LazyLock<Vec<(&str, ClassUnicode)>> = LazyLock::new(|| {
    let property = |name| match regex_syntax::parse(&format!(r"\p{{{name}}}"))
        .ok()?
        .into_kind()
    {
        HirKind::Class(Class::Unicode(class)) => Some((name, class)),
        _ => None,
    };
    NAMES.split_whitespace().filter_map(property).collect()
});

thread_local! {
    /// Each keyword's guard has the class of names.
    static LATEST: RefCell<(ClassUnicode, String)> = RefCell::new((ClassUnicode::empty(), String::new()));
}

pub fn of(characters: &str) -> ClassUnicode {
    ClassUnicode::new(
        characters
            .chars()
            .map(|one| ClassUnicodeRange::new(one, one)),
    )
}

pub fn without(class: &ClassUnicode, other: &ClassUnicode) -> ClassUnicode {
    let mut rest = class.clone();
    rest.difference(other);
    rest
}

pub fn is_within(class: &ClassUnicode, other: &ClassUnicode) -> bool {
    without(class, other).ranges().is_empty()
}

pub fn write(class: &ClassUnicode) -> String {
    if class.ranges().len() <= FEW_RANGES {
        return shortest(class);
    }
    LATEST.with_borrow_mut(|(known, text)| {
        if known != class {
            *known = class.clone();
            *text = shortest(class);
        }
        text.clone()
    })
}

fn shortest(class: &ClassUnicode) -> String {
    let mut complement = class.clone();
    complement.negate();
    match (class.ranges(), complement.ranges()) {
        ([], _) => "(?!)".to_owned(),
        (_, []) => r"[\s\S]".to_owned(),
        ([only], _) if only.len() == 1 => character(only.start(), r"\.+*?()|[]{}^$"),
        _ => {
            let [direct, negated] = [
                format!("[{}]", members(class)),
                format!("[^{}]", members(&complement)),
            ];
            std::cmp::min_by_key(direct, negated, String::len)
        }
    }
}

/// What stands between the brackets.
fn members(class: &ClassUnicode) -> String {
    let ascii = ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]);
    let mut text = String::new();
    let mut rest = class.clone();
    let mut named = ClassUnicode::empty();
    for (name, property) in PROPERTIES
        .iter()
        .filter(|_| class.ranges().len() > FEW_RANGES)
    {
        let shorter = without(&rest, property);
        if shorter.ranges().len() < rest.ranges().len()
            && is_within(&without(property, &ascii), class)
        {
            text += &format!(r"\p{{{name}}}");
            named.union(property);
            rest = shorter;
        }
    }
    text += &ranges(&rest);
    match without(&named, class) {
        extra if extra.ranges().is_empty() => text,
        extra => format!("[{text}]&&[^{}]", ranges(&extra)),
    }
}

fn ranges(class: &ClassUnicode) -> String {
    let range = |range: &ClassUnicodeRange| {
        let [low, high] = [range.start(), range.end()].map(|end| character(end, r"\[]^-&"));
        match range.len() {
            1 => low,
            2 => low + &high,
            _ => format!("{low}-{high}"),
        }
    };
    class.iter().map(range).collect()
}

fn character(character: char, special: &str) -> String {
    match character {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\t' => r"\t".to_owned(),
        _ if special.contains(character) => format!(r"\{character}"),
        ' '..='~' => character.to_string(),
        _ => format!(r"\x{{{:X}}}", u32::from(character)),
    }
}
