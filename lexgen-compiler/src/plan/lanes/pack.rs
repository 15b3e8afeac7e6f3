//! Packs the lanes' edges into a few arrays of 128 bytes, each of which one AVX-512 instruction can look up.
//!
//! In a lexer's table nearly every entry is as in one shared row, the restarts, or else is its state's
//! usual target. One of eight sets of classes tells which. The exceptions are packed by displacement (Tarjan and Yao,
//! 1979): each class's are shifted until they fall into free slots of a layer. The shift goes by the class and not by the
//! state, so that a step need not wait for it.
//!
//! Invariant: a slot names the class that owns it, and a class has one shift in each layer. So a lookup finds a slot
//! of its own only for the state that was put there, and the exceptions of other classes do no harm.
//!
//! Take state 1 in a number, with classes for a digit, for `.` and for a space. Its usual target is itself, for the set
//! of the first class. A space ends the token, as in the shared row. Only `.` is an exception: with the shift 5, slot 6
//! names that class and holds the state after the point.

use automata_core::Interner;
use lexgen_tables::lanes::LOST;

/// What one instruction can look up.
type Array = [u8; 128];

/// Each layer adds three lookups to a step. A table that needs more
/// than this is left to the scalar lanes.
const MOST_LAYERS: usize = 12;

/// The runtime has the same arrays, in this order.
pub struct Packed {
    /// The class of each byte.
    pub classes: [Array; 2],
    /// For each class, its entry in the shared row, and a bit for each set that it is in.
    pub shared: Array,
    pub memberships: Array,
    /// For each state, the bit of a set, and its target for the classes in that set.
    pub sets: Array,
    pub usual: Array,
    pub layers: Vec<Layer>,
}

pub struct Layer {
    /// For each class, what to add to a state to get a slot.
    pub shifts: Array,
    /// For each slot, the class that has an exception there, and its target.
    pub owners: Array,
    pub targets: Array,
    taken: u128,
}

/// A state's row. Sets of classes are bits.
struct PackedRow {
    state: u8,
    /// Where the target is not the usual one, and where it is not the shared one.
    unusual: u128,
    unshared: u128,
    /// The set for which the usual target is taken.
    set: u128,
    exception_count: u32,
}

impl PackedRow {
    fn exceptions(&self, set: u128) -> u128 {
        set & self.unusual | !set & self.unshared
    }

    /// How many fewer exceptions it would have with `set`.
    fn gain(&self, set: u128) -> u32 {
        let count = self.exceptions(set).count_ones();
        self.exception_count.saturating_sub(count)
    }
}

impl Packed {
    /// Packs `Lanes::edges`. `None` if they have too many classes or exceptions.
    pub(super) fn new(symbols: &[u8], edges: &[Vec<u8>]) -> Option<Self> {
        let mut packed = Self {
            classes: [[0; 128]; 2],
            shared: [0; 128],
            memberships: [0; 128],
            sets: [0; 128],
            usual: [0; 128],
            layers: Vec::new(),
        };
        let members = packed.classify(symbols, edges)?;
        let mut rows = Vec::new();
        for (state, row) in edges.iter().enumerate() {
            let is_lost = state + 1 == edges.len();
            let targets = Vec::from_iter(members.iter().map(|&symbol| row[symbol]));
            rows.push(packed.row(if is_lost { LOST } else { state as u8 }, &targets));
        }
        for bit in 0..8 {
            packed.add_set(bit, &mut rows);
        }
        // For each class, a bit for each state in which it is an exception.
        let mut columns = vec![0u128; members.len()];
        for row in &rows {
            for class in bits(row.exceptions(row.set)) {
                columns[class] |= 1 << row.state;
            }
        }
        // The fullest columns go first, while there is most room.
        let mut order = Vec::from_iter(0..columns.len());
        crate::sort::by_key(&mut order, |class| columns[class].count_zeros() as usize);
        for class in order {
            let target = |state: usize| edges[state.min(edges.len() - 1)][members[class]];
            packed.place(class, columns[class], target)?;
        }
        Some(packed)
    }

    /// The arrays, one after the other.
    pub fn bytes(&self) -> Vec<u8> {
        let [low, high] = self.classes;
        let mut arrays = vec![
            low,
            high,
            self.shared,
            self.memberships,
            self.sets,
            self.usual,
        ];
        for layer in &self.layers {
            arrays.extend([layer.shifts, layer.owners, layer.targets]);
        }
        arrays.concat()
    }

    /// Puts the symbols with the same column into a class, and returns one member of each. The shared row is the last.
    fn classify(&mut self, symbols: &[u8], edges: &[Vec<u8>]) -> Option<Vec<usize>> {
        let mut columns = Interner::new();
        let mut classes = Vec::new();
        let mut members = Vec::new();
        for (symbol, &shared) in edges.last()?.iter().enumerate() {
            let column = Vec::from_iter(edges.iter().map(|row| u32::from(row[symbol])));
            let (class, is_new) = columns.intern(&column);
            if is_new {
                *self.shared.get_mut(members.len())? = shared;
                members.push(symbol);
            }
            classes.push(class as u8);
        }
        for (class, &symbol) in self.classes.as_flattened_mut().iter_mut().zip(symbols) {
            *class = classes[usize::from(symbol)];
        }
        Some(members)
    }

    /// Also chooses the state's usual target.
    fn row(&mut self, state: u8, targets: &[u8]) -> PackedRow {
        let mut counts = [0u8; 256];
        let mut usual = 0;
        let mut unshared = 0;
        for (class, &target) in targets.iter().enumerate() {
            if target != self.shared[class] {
                unshared |= 1 << class;
                counts[usize::from(target)] += 1;
                if counts[usize::from(target)] > counts[usize::from(usual)] {
                    usual = target;
                }
            }
        }
        let mut unusual = 0;
        for (class, &target) in targets.iter().enumerate() {
            unusual |= u128::from(target != usual) << class;
        }
        self.usual[usize::from(state)] = usual;
        PackedRow {
            state,
            unusual,
            unshared,
            set: 0,
            exception_count: unshared.count_ones(),
        }
    }

    /// Adds the set that removes most exceptions, out of those that suit some row best.
    fn add_set(&mut self, bit: u8, rows: &mut [PackedRow]) {
        let mut candidates = Vec::new();
        for row in &*rows {
            if row.gain(row.unshared) > 1 && !candidates.contains(&row.unshared) {
                candidates.push(row.unshared);
            }
        }
        let total_gain = |&set: &u128| rows.iter().map(|row| row.gain(set)).sum::<u32>();
        let Some(set) = candidates.into_iter().max_by_key(total_gain) else {
            return;
        };
        for row in rows.iter_mut().filter(|row| row.gain(set) > 0) {
            row.exception_count -= row.gain(set);
            row.set = set;
            self.sets[usize::from(row.state)] = 1 << bit;
        }
        for (sets, class) in self.memberships.iter_mut().zip(0..) {
            *sets |= u8::from(set >> class & 1 == 1) << bit;
        }
    }

    /// Puts the class's exceptions in the states of `column` into the layers, as many as fit into each.
    fn place(
        &mut self,
        class: usize,
        mut column: u128,
        target: impl Fn(usize) -> u8,
    ) -> Option<()> {
        let mut index = 0;
        while column != 0 {
            if index == MOST_LAYERS {
                return None;
            }
            if index == self.layers.len() {
                self.layers.push(Layer::EMPTY);
            }
            let layer = &mut self.layers[index];
            let shift = layer.best_shift(column);
            let clashing = column & layer.taken.rotate_right(shift as u32);
            layer.shifts[class] = shift as u8;
            for state in bits(column & !clashing) {
                let slot = (state + shift) % 128;
                layer.owners[slot] = class as u8;
                layer.targets[slot] = target(state);
                layer.taken |= 1 << slot;
            }
            column = clashing;
            index += 1;
        }
        Some(())
    }
}

impl Layer {
    const EMPTY: Self = Self {
        shifts: [0; 128],
        owners: [u8::MAX; 128],
        targets: [0; 128],
        taken: 0,
    };

    /// The first shift with which the fewest of a column's exceptions fall on slots that are taken.
    fn best_shift(&self, column: u128) -> usize {
        let (mut best, mut fewest) = (0, u32::MAX);
        let mut shift = 0;
        while shift < 128 && fewest > 0 && self.taken != u128::MAX {
            let clashes = (column & self.taken.rotate_right(shift)).count_ones();
            if clashes < fewest {
                (best, fewest) = (shift, clashes);
            }
            shift += 1;
        }
        best as usize
    }
}

/// The indices of the bits that are set.
fn bits(mut set: u128) -> Vec<usize> {
    let mut indices = Vec::new();
    while set != 0 {
        indices.push(set.trailing_zeros() as usize);
        set &= set - 1;
    }
    indices
}
