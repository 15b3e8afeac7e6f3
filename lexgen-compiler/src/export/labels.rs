//! Names a machine's symbols in the syntax of patterns.

use automata_core::Symbol;
use automata_core::regex::{Alphabet, Unit};
use regex_syntax::hir::Hir;

use crate::machine::Test;

/// A set of characters or bytes in the syntax of a pattern, cut short if it is long.
pub fn describe_set(alphabet: &Alphabet, wanted: impl Fn(Symbol) -> bool) -> String {
    const MOST_RANGES: usize = 8;
    let members = alphabet.ranges(&wanted);
    let others = alphabet.ranges(|class| !wanted(class));
    let show = |value: u32, special: &str| match char::from_u32(value)
        .filter(|c| alphabet.unit() == Unit::Char || c.is_ascii())
    {
        Some(' ') => "␣".to_owned(),
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c @ ('\t' | '\n' | '\r')) => c.escape_default().to_string(),
        Some(c) if c.is_ascii_graphic() || c.escape_debug().len() == 1 => c.to_string(),
        _ if value < 0x100 => format!("\\x{value:02X}"),
        _ => format!("\\u{{{value:X}}}"),
    };
    let (caret, ranges) = match members[..] {
        [(low, high)] if low == high => return show(low, ""),
        _ if others.is_empty() => return "any".to_owned(),
        _ if members
            .last()
            .is_some_and(|last| last.1 == alphabet.unit().max()) =>
        {
            ("^", others)
        }
        _ => ("", members),
    };
    let range =
        |&(low, high): &(u32, u32)| match (high - low, show(low, "\\]^-"), show(high, "\\]^-")) {
            (0, low, _) => low,
            (1, low, high) => low + &high,
            (_, low, high) => format!("{low}-{high}"),
        };
    let more = if ranges.len() > MOST_RANGES {
        "…"
    } else {
        ""
    };
    format!(
        "[{caret}{}{more}]",
        ranges
            .iter()
            .take(MOST_RANGES)
            .map(range)
            .collect::<String>()
    )
}

/// The symbols of one edge in a machine: classes, or outcomes of a test.
pub fn describe_symbols(alphabet: &Alphabet, tests: &[Test], symbols: &[Symbol]) -> String {
    let outcome = |symbol: &Symbol| {
        let offset = (*symbol as usize).checked_sub(alphabet.class_count())?;
        Some(format!(
            "{} {}",
            if offset % 2 == 1 { "if" } else { "unless" },
            describe_test(&tests[offset / 2])
        ))
    };
    match symbols.iter().map(outcome).collect::<Option<Vec<_>>>() {
        Some(outcomes) => outcomes.join(", "),
        None => describe_set(alphabet, |class| symbols.binary_search(&class).is_ok()),
    }
}

pub fn describe_test(test: &Test) -> String {
    match *test {
        Test::Look(look) => Hir::look(look).to_string(),
        Test::Behind(ref behind) => {
            let alphabet = Alphabet::new(behind.unit, std::slice::from_ref(&behind.members));
            let classes = alphabet.classes_in(&behind.members);
            let members = describe_set(&alphabet, |class| classes.contains(&class));
            format!("(?<{}{members})", if behind.negated { '!' } else { '=' })
        }
        Test::Ahead { start, negated } => {
            format!("(?{}start {start})", if negated { '!' } else { '=' })
        }
    }
}
