//! Lets the lanes, which read bytes, follow a machine that reads characters.
//!
//! They walk a copy of the block in which the first byte of each character outside ASCII names that
//! character's class. Mostly two bytes tell the class, so making the copy mispredicts few branches.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use lexgen_tables::lanes::{FIRST_NAME, OTHER_NAME};

use crate::machine::Machine;
use crate::vector::compact::{Column, Compactor};

/// In place of a name: the later bytes matter too.
const VARIES: u8 = 1;

/// The bytes that stand for characters.
#[derive(Debug)]
pub(super) struct Names {
    machine: &'static Machine,
    by_class: Vec<u8>,
    /// By the low six bits of a character's first two bytes. 0 until such a character has come.
    by_prefix: Box<[AtomicU8; 1 << 12]>,
}

impl Names {
    /// `None` if one class has all the characters outside ASCII, so that no copy is needed.
    pub(super) fn new(machine: &'static Machine) -> Option<Self> {
        let [_, .., last] = *machine.wide_classes else {
            return None;
        };
        let mut by_class = vec![OTHER_NAME; last.index() + 1];
        for (name, &class) in (FIRST_NAME..OTHER_NAME).zip(machine.wide_classes) {
            by_class[class.index()] = name;
        }
        Some(Self {
            machine,
            by_class,
            by_prefix: Box::new([const { AtomicU8::new(0) }; 1 << 12]),
        })
    }

    #[inline]
    fn name_at(&self, text: &[u8], pos: usize) -> u8 {
        let (class, _) = self.machine.classes.decode(text, pos);
        self.by_class[class.index()]
    }

    /// [`name_at`](Self::name_at), for the first character with its `prefix`.
    #[cold]
    fn learn(&self, text: &[u8], pos: usize, prefix: usize) -> u8 {
        let classes = &self.machine.classes;
        let (class, width) = classes.decode(text, pos);
        let is_shared = match width {
            2 => true,
            3 => {
                let first = (prefix as u32 - 0x800) << 6;
                (first..first + 64).all(|code| classes.of_non_ascii(code) == class)
            }
            _ => false,
        };
        let name = self.name_at(text, pos);
        self.by_prefix[prefix].store(if is_shared { name } else { VARIES }, Relaxed);
        name
    }

    /// Writes the copy of `text[..copy.len()]`. `firsts` is overwritten.
    pub(super) fn copy(
        &self,
        compactor: Compactor,
        text: &[u8],
        copy: &mut [u8],
        firsts: &mut Column,
    ) {
        copy.copy_from_slice(&text[..copy.len()]);
        let count = compactor.first_bytes(copy, firsts);
        for first in firsts[..count].iter().map(|&first| usize::from(first)) {
            let prefix = usize::from(text[first] & 0x3F) << 6 | usize::from(text[first + 1] & 0x3F);
            copy[first] = match self.by_prefix[prefix].load(Relaxed) {
                0 => self.learn(text, first, prefix),
                VARIES => self.name_at(text, first),
                name => name,
            };
        }
    }
}
