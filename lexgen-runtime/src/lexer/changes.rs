//! Writes a change to a lexer's modes in a few bytes, for a reader that must keep them at many places.
//!
//! Numbers are in LEB128: seven bits a byte, the lowest first.

use alloc::vec::Vec;

use lexgen_tables::layout::{Blocks, Line, LineStage};

use super::history::Ending;
use super::modes::Modes;

/// Whether they differ in nothing but the context.
#[inline]
pub(crate) fn same_stack<M: Modes>(a: &M, b: &M) -> bool {
    a.depth() == b.depth()
        && a.current() == b.current()
        && a.history().flags == b.history().flags
        && a.history().ending == b.history().ending
        && a.stack() == b.stack()
        && a.blocks()
            .zip(b.blocks())
            .is_none_or(|(a, b)| a.line == b.line && a.open_levels() == b.open_levels())
}

#[inline(always)]
pub(crate) fn write_context<M: Modes>(modes: &M, bytes: &mut Vec<u8>) {
    if M::HAS_HISTORY {
        write_number(modes.history().context.into(), bytes);
    }
}

#[inline(always)]
pub(crate) fn read_context<M: Modes>(modes: &mut M, bytes: &mut &[u8]) {
    if let Some(history) = modes.history_mut() {
        history.context = read_number(bytes) as u16;
    }
}

/// Writes the current mode, any flags and ending, how much of the stack is kept, what is pushed on that, and
/// likewise any blocks.
#[inline]
pub(crate) fn write_modes<M: Modes>(before: &M, after: &M, bytes: &mut Vec<u8>) {
    let kept = common_prefix_len(before.stack(), after.stack());
    bytes.push(after.current());
    if M::HAS_HISTORY {
        bytes.extend_from_slice(&[after.history().flags, after.history().ending as u8]);
    }
    write_number(kept, bytes);
    write_number(after.depth() - kept, bytes);
    bytes.extend_from_slice(&after.stack()[kept..]);
    if let (Some(before), Some(after)) = (before.blocks(), after.blocks()) {
        write_blocks(before, after, bytes);
    }
}

fn write_blocks(before: &Blocks, after: &Blocks, bytes: &mut Vec<u8>) {
    let Line {
        stage,
        margin,
        brackets,
        depth,
    } = after.line;
    let kept = common_prefix_len(before.open_levels(), after.open_levels());
    bytes.push(stage as u8);
    for number in [brackets, kept, depth] {
        write_number(number, bytes);
    }
    for level in after.open_levels()[kept..].iter().chain([&margin]) {
        write_number(level.width as usize, bytes);
        write_number(level.length as usize, bytes);
    }
}

fn read_blocks(blocks: &mut Blocks, bytes: &mut &[u8]) {
    use LineStage::{Begun, Checked, Ended, Measured, Measuring};
    let line = &mut blocks.line;
    line.stage = [Begun, Ended, Measuring, Measured, Checked][usize::from(read_byte(bytes))];
    line.brackets = read_number(bytes);
    let kept = read_number(bytes);
    line.depth = read_number(bytes);
    for level in blocks.levels[kept..line.depth]
        .iter_mut()
        .chain([&mut line.margin])
    {
        level.width = read_number(bytes) as u32;
        level.length = read_number(bytes) as u32;
    }
}

fn common_prefix_len<X: PartialEq>(a: &[X], b: &[X]) -> usize {
    let shorter = a.len().min(b.len());
    // After one push or pop, a single comparison of memory settles it.
    if a[..shorter] == b[..shorter] {
        return shorter;
    }
    let first_difference = a.iter().zip(b).position(|(x, y)| x != y);
    first_difference.unwrap_or(shorter)
}

#[inline]
pub(crate) fn read_modes<M: Modes>(modes: &mut M, bytes: &mut &[u8]) {
    let current = read_byte(bytes);
    if let Some(history) = modes.history_mut() {
        history.flags = read_byte(bytes);
        history.ending = match read_byte(bytes) {
            0 => Ending::Nothing,
            1 => Ending::Error,
            _ => Ending::Token,
        };
    }
    let kept = read_number(bytes);
    let depth = kept + read_number(bytes);
    let (pushed, rest) = bytes.split_at(depth - kept);
    modes.stack_mut()[kept..depth].copy_from_slice(pushed);
    *bytes = rest;
    modes.set(current, depth);
    if let Some(blocks) = modes.blocks_mut() {
        read_blocks(blocks, bytes);
    }
}

#[inline(always)]
pub(crate) fn write_number(mut number: usize, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline(always)]
pub(crate) fn read_number(bytes: &mut &[u8]) -> usize {
    let mut number = 0;
    let mut shift = 0;
    loop {
        let byte = read_byte(bytes);
        number |= usize::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return number;
        }
        shift += 7;
    }
}

#[inline(always)]
pub(crate) fn read_byte(bytes: &mut &[u8]) -> u8 {
    let byte = bytes[0];
    *bytes = &bytes[1..];
    byte
}
