//! Lets the lanes, which read bytes, follow a machine that reads characters.
//!
//! They walk a copy of the block in which the first byte of each character outside ASCII names that
//! character's class. Mostly two bytes tell the class, so making the copy mispredicts few branches.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use crate::machine::Machine;
use crate::machine::classes::number_at;
use crate::vector::sift::Sifter;

/// This and the bytes above it begin characters. In the copy, it plus a number stands for the class with
/// that index in [`Machine::wide_classes`].
pub(super) const FIRST: u8 = 0xC0;
/// Stands for all the classes that the other bytes are too few for.
const OTHER: u8 = 0xFF;

/// The class that `byte` stands for in the copy, if it is just one.
pub(super) fn class_of(machine: &Machine, byte: u8) -> Option<u16> {
    match (byte, machine.wide_classes) {
        (FIRST.., &[only]) => Some(only),
        (OTHER, [_, ..]) => None,
        (FIRST.., classes @ [_, ..]) => classes.get(usize::from(byte - FIRST)).copied(),
        _ => Some(number_at(machine.classes.direct, byte.into())),
    }
}

/// The bytes that stand for characters.
#[derive(Debug)]
pub(super) struct Names {
    by_class: Vec<u8>,
    /// By the low six bits of a character's first two bytes. 0 if the others matter too.
    by_opening: Box<[u8; 1 << 12]>,
}

impl Names {
    /// `None` if one class has all the characters outside ASCII, so that no copy is needed.
    pub(super) fn new(machine: &Machine) -> Option<Self> {
        let [_, .., last] = *machine.wide_classes else {
            return None;
        };
        let mut by_class = vec![OTHER; usize::from(last) + 1];
        (FIRST..OTHER)
            .zip(machine.wide_classes)
            .for_each(|(name, &class)| by_class[usize::from(class)] = name);
        let name = |code| {
            by_class
                .get(usize::from(machine.classes.of_non_ascii(code)))
                .copied()
                .unwrap_or(0)
        };
        let by_opening = Box::new(core::array::from_fn(|opening| match opening as u32 {
            code @ ..0x800 => name(code),
            opening @ ..0xC00 => {
                let first = (opening - 0x800) << 6;
                if (first..first + 64).all(|code| name(code) == name(first)) {
                    name(first)
                } else {
                    0
                }
            }
            _ => 0,
        }));
        Some(Self {
            by_class,
            by_opening,
        })
    }

    /// Writes the copy of `text[..copy.len()]`. `firsts` is room for as many offsets.
    pub(super) fn copy(
        &self,
        machine: &Machine,
        sifter: Sifter,
        text: &[u8],
        copy: &mut [u8],
        firsts: &mut [u16],
    ) {
        copy.copy_from_slice(&text[..copy.len()]);
        let count = sifter.first_bytes(copy, firsts);
        for first in firsts[..count].iter().map(|&first| usize::from(first)) {
            let opening =
                usize::from(text[first] & 0x3F) << 6 | usize::from(text[first + 1] & 0x3F);
            copy[first] = match self.by_opening[opening] {
                0 => self.by_class[usize::from(machine.classes.decode(text, first).0)],
                name => name,
            };
        }
    }
}
