//! Numbers distinct lists of integers, keeping them all in one array.
//!
//! A `HashMap<Vec<u32>, _>` allocates per key, and its hasher dominates the subset construction when
//! that runs unoptimised inside a procedural macro.

use crate::NONE;

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Interner {
    items: Vec<u32>,
    offsets: Vec<usize>,
    /// Open addressing with linear probing, at most half full.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self::new()
    }
}

impl Interner {
    pub fn new() -> Self {
        Self {
            items: Vec::new(),
            offsets: vec![0],
            slots: vec![NONE; 64],
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn get(&self, id: u32) -> &[u32] {
        &self.items[self.offsets[id as usize]..self.offsets[id as usize + 1]]
    }

    /// The list's number, and whether the list is new.
    pub fn intern(&mut self, list: &[u32]) -> (u32, bool) {
        let slot = self.slot_for(list);
        if self.slots[slot] != NONE {
            return (self.slots[slot], false);
        }
        let id = self.len() as u32;
        self.items.extend_from_slice(list);
        self.offsets.push(self.items.len());
        self.slots[slot] = id;
        if self.len() * 2 > self.slots.len() {
            self.grow();
        }
        (id, true)
    }

    fn slot_for(&self, list: &[u32]) -> usize {
        let mut hash = list.len() as u64;
        for &item in list {
            hash = (hash ^ (hash >> 29) ^ item as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        let mask = self.slots.len() - 1;
        let mut slot = (hash >> 32) as usize & mask;
        while self.slots[slot] != NONE && self.get(self.slots[slot]) != list {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn grow(&mut self) {
        self.slots = vec![NONE; self.slots.len() * 4];
        for id in 0..self.len() as u32 {
            let slot = self.slot_for(self.get(id));
            self.slots[slot] = id;
        }
    }
}
