//! Reads the input around a position.

use crate::grammar::{ByteOrderMark, Grammar};
use crate::machine::look::Side;
use automata_core::regex::Unit;

pub(super) const MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The character or byte at `pos`, and where it ends.
pub(super) fn read(unit: Unit, input: &[u8], pos: usize) -> Option<(u32, usize)> {
    let byte = *input.get(pos)?;
    if unit == Unit::Char
        && !byte.is_ascii()
        && let [_, Side::Char(character)] = Side::around(input, pos)
    {
        return Some((character.into(), pos + character.len_utf8()));
    }
    Some((byte.into(), pos + 1))
}

/// What an assertion of `grammar` sees on the two sides of `pos`.
pub(super) fn sides(grammar: &Grammar, input: &[u8], pos: usize) -> [Side; 2] {
    let [before, after] = Side::around(input, pos);
    let is_start = grammar.byte_order_mark != ByteOrderMark::Ordinary && input[..pos] == *MARK;
    [if is_start { Side::Edge } else { before }, after]
}
