//! Packs a table of 128 states by 256 bytes into a few arrays of 128 bytes, each of which one instruction
//! can look up.
//!
//! In a lexer's table nearly every entry is as in one shared row, the restarts, or else is its state's
//! usual target. One of eight sets of classes tells which. The exceptions are packed by row displacement
//! (Tarjan and Yao, 1979): each state's are shifted until they fall into free slots of a layer.
//!
//! Invariant: a slot names the state that owns it, and a state has one shift in each layer. So a lookup finds a slot
//! of its own only for the class that was put there, and the exceptions of other states do no harm.
//!
//! Take a state in a number, with classes 0 for a digit, 1 for `.` and 2 for a space. Its usual target is itself, for
//! the set {0}. A space ends the token, as in the shared row. Only `.` is an exception: with the shift 5, slot 6 names
//! this state and holds the state after the point.

use alloc::vec::Vec;

/// What one instruction can look up.
pub(super) type Array = [u8; 128];

/// Each layer adds three lookups to a step. A table that needs more
/// than this is left to the scalar lanes.
const MOST_LAYERS: usize = 12;

#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Packed {
    /// The class of each byte.
    pub(super) classes: [Array; 2],
    /// For each class, its entry in the shared row, and a bit for each set that it is in.
    pub(super) shared: Array,
    pub(super) memberships: Array,
    /// For each state, the bit of a set, and its target for the classes in that set.
    pub(super) sets: Array,
    pub(super) usual: Array,
    pub(super) layers: Vec<Layer>,
}

#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Layer {
    /// For each state, what to add to a class to get a slot.
    pub(super) shifts: Array,
    /// For each slot, the state that has an exception there, and its target.
    pub(super) owners: Array,
    pub(super) targets: Array,
    taken: u128,
}

/// A state's row. Sets of classes are bits.
struct Row {
    state: u8,
    targets: Vec<u8>,
    /// Where the target is not the usual one, and where it is not the shared one.
    unusual: u128,
    unshared: u128,
    /// The set for which the usual target is taken.
    set: u128,
}

impl Row {
    fn exceptions(&self, set: u128) -> u128 {
        set & self.unusual | !set & self.unshared
    }

    /// How many fewer exceptions it would have with `set`.
    fn gain(&self, set: u128) -> u32 {
        self.exceptions(self.set)
            .count_ones()
            .saturating_sub(self.exceptions(set).count_ones())
    }
}

impl Packed {
    /// `None` if the table has too many classes or exceptions.
    pub(super) fn new(rows: &[(u8, [u8; 256])], shared: &[u8; 256]) -> Option<Self> {
        let mut packed = Self {
            classes: [[0; 128]; 2],
            shared: [0; 128],
            memberships: [0; 128],
            sets: [0; 128],
            usual: [0; 128],
            layers: Vec::new(),
        };
        let members = packed.classify(rows, shared)?;
        let by_class = |(state, row): &(u8, [u8; 256])| {
            let targets = members.iter().map(|&byte| row[byte]).collect();
            packed.row(*state, targets)
        };
        let mut rows = Vec::from_iter(rows.iter().map(by_class));
        for bit in 0..8 {
            packed.add_set(bit, &mut rows);
        }
        // The fullest rows go first, while there is most room.
        while let Some(index) = (0..rows.len())
            .max_by_key(|&index| rows[index].exceptions(rows[index].set).count_ones())
        {
            packed.place(&rows.swap_remove(index))?;
        }
        Some(packed)
    }

    /// Puts bytes with the same column into a class, and returns one member of each.
    fn classify(&mut self, rows: &[(u8, [u8; 256])], shared: &[u8; 256]) -> Option<Vec<usize>> {
        let mut members = Vec::new();
        for (byte, slot) in self.classes.as_flattened_mut().iter_mut().enumerate() {
            let is_alike = |&other: &usize| {
                shared[other] == shared[byte] && rows.iter().all(|(_, row)| row[other] == row[byte])
            };
            let class = members.iter().position(is_alike).unwrap_or(members.len());
            if class == members.len() {
                members.push(byte);
            }
            *slot = class as u8;
            *self.shared.get_mut(class)? = shared[byte];
        }
        Some(members)
    }

    /// Also chooses the state's usual target.
    fn row(&mut self, state: u8, targets: Vec<u8>) -> Row {
        let mut counts = [0u8; 256];
        for (&target, shared) in targets.iter().zip(self.shared) {
            counts[usize::from(target)] += u8::from(target != shared);
        }
        let usual = targets
            .iter()
            .copied()
            .max_by_key(|&target| counts[usize::from(target)])
            .unwrap_or(0);
        self.usual[usize::from(state)] = usual;
        let unlike = |others: Array| {
            targets
                .iter()
                .zip(others)
                .rfold(0, |set, (&a, b)| set << 1 | u128::from(a != b))
        };
        Row {
            state,
            unusual: unlike([usual; 128]),
            unshared: unlike(self.shared),
            set: 0,
            targets,
        }
    }

    /// Adds the set that removes most exceptions, out of those that suit some row best.
    fn add_set(&mut self, bit: u8, rows: &mut [Row]) {
        let candidates = rows
            .iter()
            .filter(|row| row.gain(row.unshared) > 0)
            .map(|row| row.unshared);
        let Some(set) =
            candidates.max_by_key(|&set| rows.iter().map(|row| row.gain(set)).sum::<u32>())
        else {
            return;
        };
        for row in rows.iter_mut().filter(|row| row.gain(set) > 0) {
            row.set = set;
            self.sets[usize::from(row.state)] = 1 << bit;
        }
        for (sets, class) in self.memberships.iter_mut().zip(0..) {
            *sets |= u8::from(set >> class & 1 == 1) << bit;
        }
    }

    /// Puts the row's exceptions into the first layer that has room.
    fn place(&mut self, row: &Row) -> Option<()> {
        let exceptions = row.exceptions(row.set);
        let fit = |layer: &Layer| {
            (0..128).find(|&shift| layer.taken & exceptions.rotate_left(shift) == 0)
        };
        let (index, shift) = (0..MOST_LAYERS)
            .find_map(|index| Some((index, self.layers.get(index).map_or(Some(0), fit)?)))?;
        if index == self.layers.len() {
            self.layers.push(Layer {
                shifts: [0; 128],
                owners: [u8::MAX; 128],
                targets: [0; 128],
                taken: 0,
            });
        }
        let layer = &mut self.layers[index];
        layer.shifts[usize::from(row.state)] = shift as u8;
        layer.taken |= exceptions.rotate_left(shift);
        for (class, &target) in row
            .targets
            .iter()
            .enumerate()
            .filter(|(class, _)| exceptions >> class & 1 == 1)
        {
            let slot = (class + shift as usize) % 128;
            layer.owners[slot] = row.state;
            layer.targets[slot] = target;
        }
        Some(())
    }

    /// The entry for `state` and `byte`: the scalar twin of a step.
    #[cfg(test)]
    pub(super) fn target(&self, state: u8, byte: u8) -> u8 {
        let state = usize::from(state & 0x7F);
        let class = usize::from(self.classes.as_flattened()[usize::from(byte)]);
        let exception = self.layers.iter().find_map(|layer| {
            let slot = (class + usize::from(layer.shifts[state])) % 128;
            (usize::from(layer.owners[slot]) == state).then_some(layer.targets[slot])
        });
        exception.unwrap_or(if self.memberships[class] & self.sets[state] == 0 {
            self.shared[class]
        } else {
            self.usual[state]
        })
    }
}
